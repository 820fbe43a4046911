"""Selecting with a rubber band, and dragging the canvas itself."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath

from studio.gui import theme
from studio.gui.graphs.tools.base import Modifiers, Tool

if TYPE_CHECKING:
    from studio.gui.graphs.canvas import Canvas


class Band(Tool):
    """It adds to what was selected when it began."""

    def __init__(self, canvas: Canvas, point: QPointF) -> None:
        super().__init__(canvas)
        self._origin, self._before = point, self.scene.selected

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        rect, path = QRectF(self._origin, point).normalized(), QPainterPath()
        path.addRect(rect)
        fill = QColor(theme.colors().accent)
        fill.setAlphaF(0.08)
        self.sketch(path).setBrush(fill)
        if (boxes := self._before.union(self.scene.boxes_in(rect))) != self.scene.selected:
            self.scene.select(boxes)


class Pan(Tool):
    def __init__(self, canvas: Canvas, point: QPointF) -> None:
        super().__init__(canvas)
        self._held = point

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        self.canvas.pan(((point - self._held) * self.canvas.zoom).toPoint())
