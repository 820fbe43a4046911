"""What the canvas expects of a gesture."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from studio.gui import theme

if TYPE_CHECKING:
    from studio.gui.graphs.canvas import Canvas

Modifiers = Qt.KeyboardModifier
GRID = 10
ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Tool:
    """Points are in the scene. A gesture that is cancelled gets no `finish`."""

    hint = ""
    by_mouse = True

    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self.scene = canvas, canvas.drawing
        self._sketch: QGraphicsPathItem | None = None

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        """The pointer has moved far enough to count as a drag."""

    def press_key(self, event: QKeyEvent) -> None:
        """Any key but Escape."""

    def release_key(self, event: QKeyEvent) -> None:
        """A key went up, and not by auto-repeat."""

    def finish(self) -> None:
        """Make the edit, if there is one."""

    def interrupt(self) -> None:
        """Something else needs the canvas. Keep what the user can be sure to want."""

    def sketch(self, path: QPainterPath, width: float = 1.0) -> QGraphicsPathItem:
        """Draw over the graph until the gesture ends."""
        if self._sketch is None:
            pen = QPen(theme.colors().accent, width, Qt.PenStyle.DashLine)
            pen.setCosmetic(True)
            self._sketch = QGraphicsPathItem()
            self._sketch.setPen(pen)
            self._sketch.setZValue(10)
            self.scene.addItem(self._sketch)
        self._sketch.setPath(path)
        return self._sketch

    def erase(self) -> None:
        if self._sketch is not None:
            self.scene.removeItem(self._sketch)
            self._sketch = None
