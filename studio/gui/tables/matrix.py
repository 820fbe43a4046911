"""The matrix of compatibility symbols against the suffixes that can follow them directly."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QTableView, QVBoxLayout, QWidget

from studio.gui import theme
from studio.gui.session import Session
from studio.gui.tables.grid_model import ROOT
from studio.gui.tables.stem_filters import Chooser
from studio.gui.tasks import Task
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.fitting import OneLine
from studio.gui.widgets.plain import tooltip
from studio.gui.widgets.table import Index, paint_hint
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, find_graph
from studio.review.first_suffixes import Join, Matrix, Suffix, symbol_matrix

_ROLE = Qt.ItemDataRole


class MatrixModel(QAbstractTableModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.matrix = Matrix([], {})
        self.symbols: list[str] = []
        self.suffixes: list[Suffix] = []

    def narrow(self, symbol_text: str, suffix_text: str, tag: str | None) -> None:
        """Rows and columns that would be empty are left out."""
        cells, words = self.matrix.cells, suffix_text.split()
        symbols = [name for name in cells if symbol_text.strip().casefold() in name.casefold()]
        wanted = [
            suffix
            for suffix in self.matrix.suffixes
            if tag in (None, suffix.tag) and (not words or any(w in suffix.base for w in words))
        ]
        self.beginResetModel()
        self.suffixes = [s for s in wanted if any(s in cells[name] for name in symbols)]
        self.symbols = [n for n in symbols if not (tag or words) or cells[n].keys() & wanted]
        self.endResetModel()

    def joins(self, index: Index) -> list[Join]:
        return self.matrix.cells[self.symbols[index.row()]].get(self.suffixes[index.column()], [])

    def describe(self, index: Index) -> str:
        symbol, suffix = self.symbols[index.row()], "/".join(self.suffixes[index.column()])
        if not (joins := self.joins(index)):
            return tr("{suffix} cannot follow {symbol} directly.", suffix=suffix, symbol=symbol)
        graphs = ", ".join(dict.fromkeys(join.graph.name for join in joins))
        return f"{symbol} + {suffix}:  {self._spellings(joins)}  ({graphs})"

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.symbols)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.suffixes)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role not in (_ROLE.DisplayRole, _ROLE.ToolTipRole):
            return None
        if orientation == Qt.Orientation.Horizontal:
            text = "\n".join(self.suffixes[section])
            return text if role == _ROLE.DisplayRole else tooltip(text)
        name = self.symbols[section]
        symbol = self._session.grammar.symbols.get(name)
        return name if role == _ROLE.DisplayRole else tooltip(symbol.description if symbol else "")

    def data(self, index: Index, role: int = 0) -> Any:
        if role == _ROLE.DisplayRole:
            return self._spellings(self.joins(index))
        if role == _ROLE.BackgroundRole and (joins := self.joins(index)):
            tag, colors = self._session.grammar.tags.get(joins[0].suffix.tag), theme.colors()
            return colors.tint(colors.kind(tag.kind if tag else ""), 0.2)
        if role == _ROLE.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        return tooltip(self.describe(index)) if role == _ROLE.ToolTipRole else None

    def _spellings(self, joins: list[Join]) -> str:
        compose = self._session.grammar.alphabet.compose
        return " ".join(dict.fromkeys(compose(join.letters) or "∅" for join in joins))


class MatrixView(QTableView):
    empty_text = ""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not (self.model().rowCount() and self.model().columnCount()):
            paint_hint(self.viewport(), self.empty_text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.doubleClicked.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)


class MatrixTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._task: Task | None = None
        self._asked: Grammar | None = None  # What is shown, or on its way.
        self.model, self.view = MatrixModel(session, self), MatrixView()
        self.symbol_search = SearchField(tr("Find a symbol"))
        self.suffix_search = SearchField(tr("Find suffixes: 어 니 고"))
        self.tag = Chooser(tr("Tag"), [(tr("Any tag"), None)])
        self.message = OneLine()
        self.message.setText(
            tr("A cell shows how the suffix is spelled there. Double-click it to open its graph.")
        )
        self._arrange()
        self.symbol_search.searched.connect(self._narrow)
        self.suffix_search.searched.connect(self._narrow)
        self.tag.activated.connect(self._narrow)
        self.view.doubleClicked.connect(self._open)
        self.view.selectionModel().currentChanged.connect(self._describe)
        session.changed.connect(self._refresh)

    def do_find(self) -> None:
        self.suffix_search.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self._refresh)  # Restoring the tabs shows each for an instant.

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._task:
            self._task.drop()
        super().closeEvent(event)

    def _arrange(self) -> None:
        view = self.view
        view.setModel(self.model)
        view.setAccessibleName(tr("Symbol Matrix"))
        view.setSelectionMode(view.SelectionMode.SingleSelection)
        view.setTabKeyNavigation(False)
        view.setWordWrap(False)
        view.horizontalHeader().setDefaultSectionSize(
            self.fontMetrics().horizontalAdvance("가") * 6
        )
        view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        bar = QHBoxLayout()
        for widget in (self.symbol_search, self.suffix_search, self.tag):
            widget.setMaximumWidth(260)
            bar.addWidget(widget, 1)
        bar.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 6, 6, 2)
        layout.addLayout(bar)
        layout.addWidget(view, 1)
        layout.addWidget(self.message)
        self.setFocusProxy(view)

    def _refresh(self) -> None:
        store, grammar = self._session.store, self._session.grammar
        if self.isVisible() and grammar != self._asked:
            self._asked, self.view.empty_text = grammar, tr("Following the graphs")
            self.view.viewport().update()
            self._task = self._session.run_task(
                lambda progress: (grammar, symbol_matrix(store, grammar, progress)),
                self._fill,
                label=tr("Symbol Matrix"),
                key="matrix",
                on_error=self._give_up,
            )

    def _give_up(self, error: StudioError) -> None:
        self._asked = None
        cancelled = tr("Cancelled. Come back to this tab to start again.")
        self.view.empty_text = cancelled if isinstance(error, Cancelled) else str(error)
        self.model.matrix = Matrix([], {})
        self._narrow()

    def _fill(self, result: tuple[Grammar, Matrix]) -> None:
        grammar, matrix = result
        used = {suffix.tag for suffix in matrix.suffixes}
        tags = [tag for tag in grammar.tags.values() if tag.name in used]
        entries = ((f"{tag.name}  {tag.description}".strip(), tag.name) for tag in tags)
        self.tag.set_entries([(tr("Any tag"), None), *entries])
        self.view.empty_text = tr("No symbol combines with such a suffix.")
        bars = (self.view.horizontalScrollBar(), self.view.verticalScrollBar())
        places = [bar.value() for bar in bars]
        self.model.matrix = matrix
        self._narrow()
        self.view.doItemsLayout()
        for bar, place in zip(bars, places, strict=True):
            bar.setValue(place)

    def _narrow(self) -> None:
        texts = self.symbol_search.shown_text(), self.suffix_search.shown_text()
        self.model.narrow(*texts, self.tag.currentData())

    def _describe(self, index: QModelIndex) -> None:
        if index.isValid():
            self.message.setText(self.model.describe(index))

    def _open(self, index: QModelIndex) -> None:
        """For a gap, the symbol's own graph is the one responsible."""
        navigator, grammar = self._session.navigator, self._session.grammar
        name = self.model.symbols[index.row()]
        if joins := self.model.joins(index):
            boxes = sorted({join.box for join in joins if join.graph == joins[0].graph})
            navigator.show_graph.emit(joins[0].graph, boxes)
        elif (symbol := grammar.symbols.get(name)) and (
            ref := find_graph(grammar.graphs, GraphKind.ALLOMORPH, symbol.allomorph_graph)
            or find_graph(grammar.graphs, GraphKind.SUFFIX, symbol.suffix_graph)
        ):
            navigator.show_graph.emit(ref, [])
        else:
            navigator.show_row.emit("symbols", name)
