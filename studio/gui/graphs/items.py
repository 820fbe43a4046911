"""The scene's items: they paint what they are told and decide nothing."""

import math
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import (
    QGraphicsItem,
    QGraphicsPathItem,
    QStyleOptionGraphicsItem,
    QWidget,
)

from studio.gui import theme
from studio.gui.graphs.face import TIP, Face, Label, Role, Shape, Style, font_for
from studio.gui.graphs.routing import Route

_ROOM = 9.0  # Around a box, for its halo and badges.
_CORNER = 9.0
_UNREADABLE = 3.0  # Text smaller than this many pixels is not worth drawing.
_TEXT_FLAGS = (
    Qt.AlignmentFlag.AlignAbsolute
    | Qt.AlignmentFlag.AlignLeft
    | Qt.AlignmentFlag.AlignVCenter
    | Qt.TextFlag.TextDontClip
    | Qt.TextFlag.TextSingleLine
)


class BoxState(NamedTuple):
    """`tone` is that of the box's worst problem; `cuts` are the cut graphs that it calls."""

    on_path: bool = True
    selected: bool = False
    lit: bool = False
    tone: str = ""
    cuts: frozenset[str] = frozenset()


class BoxItem(QGraphicsItem):
    def __init__(self, face: Face, style: Style) -> None:
        super().__init__()
        self.face, self.style, self.state = face, style, BoxState()
        self._bounds = face.bounds.adjusted(-_ROOM, -_ROOM, _ROOM, _ROOM)
        self.setZValue(1 if face.shape == Shape.COMMENT else 3)

    def show_state(self, state: BoxState) -> None:
        if state != self.state:
            self.state = state
            self.update()

    @property
    def inlet(self) -> QPointF:
        return self.pos() + QPointF(self.face.body.right() * self.style.right_to_left, 0)

    @property
    def outlet(self) -> QPointF:
        return self.pos() + QPointF(self.face.body.right() * (not self.style.right_to_left), 0)

    @property
    def area(self) -> QRectF:
        return self.face.bounds.translated(self.pos())

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        colors, state, face = theme.colors(), self.state, self.face
        if state.lit or state.selected:
            halo = QColor(colors.highlight if state.lit else colors.accent)
            halo.setAlphaF(0.5 if state.lit else 0.25)
            painter.setPen(QPen(colors.accent, 1) if state.selected else Qt.PenStyle.NoPen)
            painter.setBrush(halo)
            painter.drawRoundedRect(face.body.adjusted(-3, -3, 3, 3), 5, 5)
        ink = colors.tone(state.tone) if state.tone else colors.line
        pen = QPen(ink, 1.6 if state.tone else 1)
        if face.shape == Shape.BOX:
            self._paint_box(painter, pen)
        elif face.shape == Shape.ARROW:
            painter.setPen(pen)
            painter.setBrush(ink if state.on_path else colors.canvas)
            painter.drawPolygon(self._arrow(face.body))
        elif face.shape == Shape.END:
            painter.setPen(QPen(ink, 1.4))
            painter.setBrush(colors.canvas)
            painter.drawEllipse(face.frame)
            painter.setBrush(ink)
            radius = face.frame.width() / 4.5
            painter.drawEllipse(face.frame.center(), radius, radius)
        if painter.worldTransform().m11() * self.style.size >= _UNREADABLE:
            for label in face.labels:
                painter.setFont(font_for(label.role, self.style.size))
                painter.setPen(self._text_color(label))
                painter.drawText(label.rect, _TEXT_FLAGS, label.text)
        if state.tone:
            self._paint_badge(painter, ink)

    def _paint_box(self, painter: QPainter, pen: QPen) -> None:
        colors, frame = theme.colors(), self.face.frame
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colors.surface)
        painter.drawRoundedRect(frame, 3, 3)
        bands = [label for label in self.face.labels if label.role in (Role.CALL, Role.PATTERN)]
        for label in bands:
            band = QRectF(frame.left(), label.rect.top(), frame.width(), label.rect.height())
            first, last = band.top() < frame.top() + 2, band.bottom() > frame.bottom() - 2
            painter.setBrush(colors.tint(self._band_color(label), 0.22))
            painter.drawRoundedRect(band.adjusted(0, -1.5 * first, 0, 1.5 * last), 2, 2)
        if self.state.on_path:
            painter.setBrush(pen.color())
        else:
            painter.setBrush(colors.tint(colors.line, 0.4))
            pen.setStyle(Qt.PenStyle.DashLine)
        left = 0 if self.style.right_to_left else frame.right()
        painter.drawPolygon(self._arrow(QRectF(left, -0.7 * TIP, TIP, 1.4 * TIP)))
        painter.setPen(pen)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(frame, 3, 3)
        for label in bands:
            if label.role == Role.CALL and label.text in self.state.cuts:
                paint_scissors(painter, QPointF(frame.left() - 1.5, label.rect.top() + 1))

    def _paint_badge(self, painter: QPainter, color: QColor) -> None:
        centre = self.face.frame.topRight()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color)
        painter.drawEllipse(centre, 5, 5)
        painter.setPen(QPen(theme.colors().canvas, 1.5, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(centre + QPointF(0, -2.6), centre + QPointF(0, 0.2))
        painter.drawPoint(centre + QPointF(0, 2.6))

    def _arrow(self, rect: QRectF) -> list[QPointF]:
        base, tip = rect.left(), rect.right()
        if self.style.right_to_left:
            base, tip = tip, base
        return [QPointF(base, rect.top()), QPointF(tip, 0), QPointF(base, rect.bottom())]

    def _band_color(self, label: Label) -> QColor:
        if label.role == Role.PATTERN:
            return theme.colors().kind("particle")
        return theme.colors().kind("ending" if label.text in self.state.cuts else "affix")

    def _text_color(self, label: Label) -> QColor:
        colors = theme.colors()
        if label.role == Role.COMMENT:
            return colors.success
        if label.role == Role.MARK or not self.state.on_path:
            return colors.muted
        if label.role == Role.CONDITION:
            return theme.mix(colors.kind("modifier"), colors.text, 0.3)
        return colors.accent if label.role in (Role.OUTPUT, Role.BRACKET) else colors.text


def paint_scissors(painter: QPainter, centre: QPointF) -> None:
    """The mark of a cut graph."""
    colors = theme.colors()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colors.warning)
    painter.drawEllipse(centre, 5.5, 5.5)
    painter.setPen(QPen(colors.canvas, 0.9))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for side in (-1, 1):
        painter.drawLine(centre + QPointF(-1.9 * side, -3.6), centre + QPointF(1.1 * side, 1.1))
        painter.drawEllipse(centre + QPointF(1.8 * side, 2.2), 1.15, 1.15)


class LinkItem(QGraphicsPathItem):
    """Qt paints these without calling Python, which keeps large graphs quick."""

    def show_state(self, on_path: bool, selected: bool, lit: bool, near: bool) -> None:
        """`near` is for the links of a selected box."""
        colors = theme.colors()
        if selected or lit:
            pen = QPen(colors.accent if selected else colors.highlight, 2.4)
        else:
            pen = QPen(colors.accent if near else colors.line, 1)
        if not on_path:
            pen.setStyle(Qt.PenStyle.DashLine)
        self.setPen(pen)
        self.setZValue(2 if selected or lit or near else 0)


def route_path(route: Route, side: int = 1) -> QPainterPath:
    """`side` is -1 for a route that was found in a mirror."""
    points = [QPointF(x * side, y) for x, y in route.points]
    path = QPainterPath(points[0])
    if not route.backward:
        for start, end in pairwise(points):
            third = QPointF((end.x() - start.x()) / 3, 0)
            path.cubicTo(start + third, end - third, end)
        return path
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        path.lineTo(_towards(corner, before))
        path.quadTo(corner, _towards(corner, after))
    path.lineTo(points[-1])
    middle = (points[2] + points[3]) / 2
    path.moveTo(middle + QPointF(3 * side, -3.5))
    path.lineTo(middle - QPointF(3 * side, 0))
    path.lineTo(middle + QPointF(3 * side, 3.5))
    return path


def _towards(corner: QPointF, other: QPointF) -> QPointF:
    step = other - corner
    length = math.hypot(step.x(), step.y())
    return corner + step * min(0.5, _CORNER / length) if length else corner
