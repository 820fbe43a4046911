"""Beside the DAG: the selected path's feature matrix, or else a key to the colours."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QSizePolicy,
    QStackedWidget,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from studio.gui import theme
from studio.gui.annotation.reading import Place, Reading
from studio.gui.widgets.buttons import button, tool_button
from studio.gui.widgets.plain import label, tooltip
from studio.i18n import later, tr
from studio.model.analysis import Analysis

_KINDS = {
    "noun": later("noun"),
    "predicate": later("predicate"),
    "modifier": later("modifier"),
    "particle": later("particle"),
    "ending": later("ending"),
    "affix": later("affix"),
    "guessed": later("guessed"),
    "unknown": later("unknown word"),
}

# A value, and whether the column's own morpheme sets it.
Cell = tuple[str, bool]


def feature_matrix(analysis: Analysis) -> dict[str, list[Cell]]:
    """For each feature, its value after each morpheme. A further stem starts afresh."""
    names = dict.fromkeys(name for morpheme in analysis.morphemes for name, _ in morpheme.features)
    matrix: dict[str, list[Cell]] = {name: [] for name in names}
    state: dict[str, str] = {}
    for morpheme in analysis.morphemes:
        own = {name: value or "+" for name, value in morpheme.features}
        state = (state if morpheme.graph else {}) | own
        for name, cells in matrix.items():
            cells.append((state.get(name, ""), name in own))
    return matrix


class Details(QStackedWidget):
    why_this = Signal()
    why_not = Signal()
    add_stem = Signal()
    stepped = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Reading, Place] | None = None
        self.title = label(bold=True)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.rank = label("", "muted")
        self.note = label("", "error", wrap=True)
        self.matrix = QTableWidget()
        self.matrix.setAccessibleName(tr("Feature matrix"))
        self.matrix.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.matrix.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.matrix.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.matrix.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.matrix.setFont(theme.font(0.92))
        self.matrix.verticalHeader().setMinimumSectionSize(8)
        self.matrix.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.previous = tool_button("back", tr("Previous Analysis"), lambda: self.stepped.emit(-1))
        self.next = tool_button("forward", tr("Next Analysis"), lambda: self.stepped.emit(1))
        self.this_button = button(tr("Why this?"), self.why_this.emit)
        self.not_button = button(tr("Why not?"), self.why_not.emit)
        self.add_button = button(tr("Add Stem…"), self.add_stem.emit)
        self.addWidget(_legend())
        self.addWidget(self._page())
        theme.notifier().changed.connect(self._fill)

    def show_place(self, reading: Reading | None, place: Place | None) -> None:
        self._shown = (reading, place) if reading and place else None
        self.setCurrentIndex(1 if self._shown else 0)
        self._fill()

    def _page(self) -> QWidget:
        heading, buttons = QHBoxLayout(), QHBoxLayout()
        heading.setSpacing(0)
        heading.addWidget(self.title, 1)
        for widget in (self.previous, self.rank, self.next):
            heading.addWidget(widget)
        for each in (self.add_button, self.this_button, self.not_button):
            buttons.addWidget(each)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(heading)
        layout.addWidget(self.note)
        layout.addWidget(self.matrix, 1)
        layout.addStretch()
        layout.addLayout(buttons)
        return page

    def _fill(self) -> None:
        if self._shown is None:
            return
        reading, place = self._shown
        _, token, analysis, morpheme, _ = reading.target(place)
        count = len(reading.originals[place.token]) + reading.hidden[place.token]
        self.title.setText(token.surface)
        self.rank.setText(f"{place.path + 1} / {count}")
        for widget in (self.previous, self.rank, self.next):
            widget.setVisible(count > 1)
        self.previous.setEnabled(place.path > 0)
        self.next.setEnabled(place.path + 1 < count)
        guessed = tr("A guess: the lexicon does not have this word.")
        self.note.setText(guessed if analysis else tr("The lexicon has no analysis of this word."))
        self.note.setVisible(token.unknown)
        self.add_button.setVisible(token.unknown)
        self.this_button.setVisible(not token.unknown)
        self.this_button.setEnabled(morpheme is not None)
        self.matrix.setVisible(analysis is not None)
        if analysis:
            self._fill_matrix(reading, analysis, place.step)

    def _fill_matrix(self, reading: Reading, analysis: Analysis, step: int) -> None:
        colors, morphemes = theme.colors(), analysis.morphemes
        rows = [(tr("tag"), [(m.tag, True) for m in morphemes]), *feature_matrix(analysis).items()]
        self.matrix.clear()
        self.matrix.setRowCount(len(rows))
        self.matrix.setColumnCount(len(morphemes))
        self.matrix.setHorizontalHeaderLabels([morpheme.base for morpheme in morphemes])
        self.matrix.setVerticalHeaderLabels([name for name, _ in rows])
        for row, (_, cells) in enumerate(rows):
            for column, (value, own) in enumerate(cells):
                item = QTableWidgetItem(value)
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                item.setForeground(colors.text if own else colors.muted)
                tag = reading.tags.get(morphemes[column].tag)
                if own:
                    item.setBackground(colors.tint(colors.kind(tag.kind if tag else ""), 0.16))
                    item.setFont(theme.font(0.92, bold=column == step))
                if tag and row == 0:
                    item.setToolTip(tooltip(tag.description))
                self.matrix.setItem(row, column, item)
        self._share_width()
        self.matrix.scrollTo(self.matrix.model().index(0, min(step, len(morphemes) - 1)))

    def _share_width(self) -> None:
        self.matrix.resizeColumnsToContents()
        header, count = self.matrix.horizontalHeader(), self.matrix.columnCount()
        room = self.width() - self.matrix.verticalHeader().sizeHint().width() - 18
        spare = max(room - header.length(), 0) // count
        for column in range(count):
            header.resizeSection(column, header.sectionSize(column) + spare)


class _Swatch(QWidget):
    def __init__(self, kind: str) -> None:
        super().__init__()
        self._kind = kind
        self.setFixedSize(22, 15)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors = theme.colors()
        hue = colors.error if self._kind == "unknown" else colors.kind(self._kind)
        pen = QPen(hue, 1.5)
        if self._kind in ("guessed", "unknown"):
            pen.setDashPattern([2, 1.5])
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen)
            painter.setBrush(colors.canvas if self._kind == "guessed" else colors.tint(hue, 0.16))
            painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 4, 4)


def _legend() -> QWidget:
    grid = QGridLayout()
    grid.setHorizontalSpacing(8)
    for number, (kind, name) in enumerate(_KINDS.items()):
        row, column = divmod(number, 2)
        grid.addWidget(_Swatch(kind), row, 2 * column)
        grid.addWidget(label(tr(name)), row, 2 * column + 1)
        grid.setColumnStretch(2 * column + 1, 1)
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(10, 6, 4, 0)
    layout.setSpacing(12)
    layout.addLayout(grid)
    hint = tr("The filled path is the likeliest. Click a morpheme for its features and its source.")
    layout.addWidget(label(hint, "muted", wrap=True))
    layout.addStretch()
    return page
