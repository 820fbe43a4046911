"""A word of the DAG: a frame with the word on top and its morphemes inside."""

from collections.abc import Mapping
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from studio.annotate.dag import NodeKind
from studio.annotate.layout import Point, WordLayout
from studio.gui import theme
from studio.gui.annotation.cards import Card, Face, fonts, line_height, shortened, width_of
from studio.gui.annotation.reading import Place, Reading
from studio.i18n import tr

GAP = 14  # between two words, where their joint is
_INSET, _PADDING = 10, 7
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip


class Fold(QGraphicsItem):
    """The link in a word's heading that shows more of its analyses, or fewer."""

    def __init__(self, text: str, parent: QGraphicsItem) -> None:
        super().__init__(parent)
        self.text = text
        self._frame = QRectF(0, 0, width_of(text, fonts().small) + 14, line_height(fonts().word))
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def boundingRect(self) -> QRectF:
        return self._frame

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        colors, radius = theme.colors(), self._frame.height() / 2
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colors.tint(colors.accent, 0.12))
        painter.drawRoundedRect(self._frame, radius, radius)
        painter.setPen(colors.accent)
        painter.setFont(fonts().small)
        painter.drawText(self._frame, Qt.AlignmentFlag.AlignCenter, self.text)


class Word(QGraphicsItem):
    """Its origin is where the line of best analyses enters its `frame`."""

    def __init__(
        self, reading: Reading, number: int, layout: WordLayout, faces: Mapping[int, Face]
    ) -> None:
        super().__init__()
        dag, token = reading.dag, reading.sentence.tokens[number]
        self.number, self.title, self.unknown = number, shortened(token.surface), token.unknown
        self.bare = dag.nodes[dag.paths[number][0][0]].kind == NodeKind.PUNCTUATION
        self.is_last = number + 1 == len(dag.paths)
        self.spaced = bool(dag.nodes[dag.joints[number + 1]].text)
        self._paths = [[dag.joints[number], *p, dag.joints[number + 1]] for p in dag.paths[number]]
        self._chosen: int | None = None
        self._links = {link: _curve(points) for link, points in layout.links.items()}
        self._exit = layout.width
        self.cards = {
            node: Card(reading, node, faces[node], layout.widths[node], self)
            for node in dict.fromkeys(node for path in dag.paths[number] for node in path)
        }
        for node, card in self.cards.items():
            card.setPos(*layout.centres[node])

        heading = line_height(fonts().word)
        top = layout.top - heading - 2 * _PADDING + 2
        self._heading = QRectF(
            _INSET, top + _PADDING - 2, width_of(self.title, fonts().word), heading
        )
        self.fold = self._make_fold(reading)
        needed = self._heading.right() + _INSET
        if self.fold:
            needed += self.fold.boundingRect().width() + 4
        self.frame = QRectF(0, top, max(layout.width, needed), layout.bottom + _PADDING - top)
        if self.fold:
            left = self.frame.right() - self.fold.boundingRect().width() - 6
            self.fold.setPos(left, self._heading.top())

    def choose(self, place: Place | None) -> None:
        """Light up the path of `place`, if it is in this word."""
        chosen = place.path if place and place.token == self.number else None
        if chosen is None and self._chosen is None:
            return
        self._chosen = chosen
        path = [] if chosen is None else self._paths[chosen][1:-1]
        for node, card in self.cards.items():
            card.on_path = node in path
            card.current = bool(place and path) and place is not None and node == path[place.step]
        self.update()

    def boundingRect(self) -> QRectF:
        return self.frame.adjusted(-GAP, -1, GAP, 1)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        colors = theme.colors()
        if not self.bare:
            self._paint_frame(painter)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(theme.mix(colors.canvas, colors.line, 0.55), 1))
        for curve in self._links.values():
            painter.drawPath(curve)
        for path, pen in ((0, QPen(colors.line, 1.6)), (self._chosen, QPen(colors.accent, 2.2))):
            if path is not None:
                painter.setPen(pen)
                for link in pairwise(self._paths[path]):
                    painter.drawPath(self._links[link])
        self._paint_joints(painter)

    def _paint_frame(self, painter: QPainter) -> None:
        colors = theme.colors()
        plain = theme.mix(colors.canvas, colors.text, 0.035)
        painter.setBrush(colors.tint(colors.error, 0.06) if self.unknown else plain)
        painter.setPen(QPen(colors.tint(colors.error, 0.4) if self.unknown else colors.border, 1))
        painter.drawRoundedRect(self.frame, 9, 9)
        painter.setFont(fonts().word)
        painter.setPen(colors.error if self.unknown else colors.text)
        painter.drawText(self._heading, _LEFT, self.title)

    def _paint_joints(self, painter: QPainter) -> None:
        """A ring between two words is a space; a dot is the start or end of the sentence."""
        colors = theme.colors()
        start, end = QPointF(-GAP / 2, 0), QPointF(self.frame.right() + GAP / 2, 0)
        painter.setPen(QPen(colors.line, 1.6))
        painter.drawLine(start + QPointF(3.5, 0), QPointF(0, 0))
        painter.drawLine(QPointF(self._exit, 0), end if self.spaced else end + QPointF(3.5, 0))
        painter.setBrush(colors.line)
        if self.number == 0:
            painter.drawEllipse(start, 2.8, 2.8)
        if self.spaced or self.is_last:
            painter.setBrush(colors.line if self.is_last else colors.canvas)
            painter.drawEllipse(end, 2.8, 2.8)

    def _make_fold(self, reading: Reading) -> Fold | None:
        if hidden := reading.hidden[self.number]:
            return Fold(tr("{count} more", count=hidden), self)
        return Fold(tr("fewer"), self) if self.number in reading.options.unfolded else None


def wrap(words: list[Word], width: float) -> QRectF:
    """Set the words in rows no wider than `width`, and return the area that they cover."""
    # Punctuation stays in the row of the word that it touches.
    groups: list[list[Word]] = []
    for word in words:
        if groups and len(groups[-1]) == 1 and word.bare and not groups[-1][0].spaced:
            groups[-1].append(word)
        else:
            groups.append([word])
    rows: list[list[Word]] = [[]]
    used = 0.0
    for group in groups:
        needed = sum(word.frame.width() + GAP for word in group)
        if rows[-1] and used + needed > width:
            rows.append([])
            used = 0
        rows[-1] += group
        used += needed
    area, top = QRectF(), 0.0
    for row in filter(None, rows):
        line, left = top - min(word.frame.top() for word in row), 0.0
        for word in row:
            word.setPos(left, line)
            left += word.frame.width() + GAP
            area |= word.sceneBoundingRect()
        top = area.bottom() + 10
    return area


def _curve(points: list[Point]) -> QPainterPath:
    path = QPainterPath(QPointF(*points[0]))
    for (left, upper), (right, lower) in pairwise(points):
        middle = (left + right) / 2
        path.cubicTo(middle, upper, middle, lower, right, lower)
    return path
