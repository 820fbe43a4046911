"""A word's two levels, pair by pair, and what the rules object to."""

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from studio.gui import theme
from studio.gui.rules.editor import fixed_font
from studio.gui.widgets.buttons import tool_button
from studio.gui.widgets.plain import label, set_tone
from studio.i18n import tr
from studio.twolevel.machine import Alignment
from studio.twolevel.words import Word

_PADDING, _SCALE = 5, 1.15


class AlignmentView(QWidget):
    rule_requested = Signal(int)  # The line of the first rule that objects.

    def __init__(self) -> None:
        super().__init__()
        self.word: Word | None = None
        self._strip = _Strip()
        scroll = QScrollArea()
        scroll.setWidget(self._strip)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setFixedHeight(self._strip.sizeHint().height() + 12)
        self.verdict = label(wrap=True)
        self.rule_button = tool_button("forward", tr("Show Rule"), self._request, with_text=True)
        row = QHBoxLayout()
        row.addWidget(self.verdict, 1)
        row.addWidget(self.rule_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(scroll)
        layout.addLayout(row)
        self.hide()

    def show_word(self, word: Word | None) -> None:
        self.word = word
        self.setVisible(word is not None)
        if word:
            self._strip.show_alignment(word.alignment or Alignment((), ()))
            accepted = tr("Every rule accepts {word}.", word=word.written)
            refused = f"{word.written}: {word.verdict}" if word.written else word.verdict
            self.verdict.setText(accepted if word.accepted else refused)
            set_tone(self.verdict, "success" if word.accepted else "error")
            self.rule_button.setVisible(bool(word.alignment and word.alignment.objections))

    def _request(self) -> None:
        if self.word and self.word.alignment:
            self.rule_requested.emit(self.word.alignment.objections[0].line)


class _Strip(QWidget):
    """Pairs that differ are tinted, and refused ones red."""

    def __init__(self) -> None:
        super().__init__()
        self._alignment = Alignment((), ())
        self._titles = tr("lexical"), tr("surface")
        self._metrics = QFontMetrics(fixed_font(_SCALE))
        self._row = self._metrics.height() + _PADDING

    def show_alignment(self, alignment: Alignment) -> None:
        self._alignment = alignment
        self.setAccessibleName(" ".join(map(str, alignment.pairs)))
        self.adjustSize()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(self._edges()[-1] + _PADDING, 2 * self._row + 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, edges, height = theme.colors(), self._edges(), 2 * self._row
        pairs, objections = self._alignment
        refused = {each.position for each in objections if not each.gap}
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(colors.muted)
            for level, title in enumerate(self._titles if pairs else ()):
                area = QRectF(0, level * self._row, edges[0], self._row)
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, title)
            painter.setFont(fixed_font(_SCALE))
            for position, pair in enumerate(pairs):
                cell = QRectF(edges[position], 1, edges[position + 1] - edges[position] - 2, height)
                tone = colors.error if position in refused else colors.accent
                is_plain = pair.lexical == pair.surface and position not in refused
                painter.setPen(tone if position in refused else colors.border)
                painter.setBrush(colors.canvas if is_plain else colors.tint(tone))
                painter.drawRoundedRect(cell, 4, 4)
                for level, symbol in enumerate(pair):
                    painter.setPen(colors.text if symbol else colors.muted)
                    area = QRectF(cell.left(), 1 + level * self._row, cell.width(), self._row)
                    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, symbol or "0")
            for position in (each.position for each in objections if each.gap):
                painter.fillRect(QRectF(edges[position] - 3, 0, 4, height + 2), colors.error)

    def _edges(self) -> list[int]:
        edges = [max(map(self.fontMetrics().horizontalAdvance, self._titles)) + 2 * _PADDING]
        for pair in self._alignment.pairs:
            widest = max(self._metrics.horizontalAdvance(symbol or "0") for symbol in pair)
            edges.append(edges[-1] + widest + 2 * _PADDING + 2)
        return edges
