"""Moving the selected boxes, by dragging or with the arrow keys."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainterPath

from studio.gui.graphs.tools.base import ARROWS, GRID, Modifiers, Tool
from studio.i18n import later, tr
from studio.model.graph_edits import move_boxes

if TYPE_CHECKING:
    from studio.gui.graphs.canvas import Canvas

_PULL = 5  # How near, in pixels, another box's row or column must be to attract.
_NEIGHBOURHOOD = 400


class Move(Tool):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.boxes = self.scene.selected
        self.offset = (0, 0)

    def shift(self, dx: int, dy: int) -> None:
        if (dx, dy) != self.offset:
            self.offset = (dx, dy)
            self.scene.drag(self.boxes, dx, dy)

    def finish(self) -> None:
        self.canvas.apply(tr("Move"), move_boxes(self.scene.graph, self.boxes, *self.offset))


class Drag(Move):
    """The box that was grabbed snaps to other boxes' rows and columns, or else to the grid."""

    hint = later("Shift keeps to one direction · Alt moves freely · Esc cancels")

    def __init__(self, canvas: Canvas, grabbed: int, point: QPointF) -> None:
        super().__init__(canvas)
        self._grabbed, self._origin, self._moved = grabbed, point, False
        self._others = [b for i, b in enumerate(self.scene.graph.boxes) if i not in self.boxes]

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        self._moved = True
        box, step = self.scene.graph.boxes[self._grabbed], point - self._origin
        x, y = round(box.x + step.x()), round(box.y + step.y())
        guides = QPainterPath()
        if self.canvas.snaps and not modifiers & Modifiers.AltModifier:
            x, y = self._snap(x, y, guides)
        if modifiers & Modifiers.ShiftModifier:
            x, y = (x, box.y) if abs(step.x()) > abs(step.y()) else (box.x, y)
            guides.clear()
        self.shift(x - box.x, y - box.y)
        self.sketch(guides)

    def finish(self) -> None:
        if self._moved:
            super().finish()
        else:
            self.scene.select([self._grabbed])

    def _snap(self, x: int, y: int, guides: QPainterPath) -> tuple[int, int]:
        pull = _PULL / self.canvas.zoom
        near = [b for b in self._others if abs(b.x - x) + abs(b.y - y) < _NEIGHBOURHOOD]
        column = min(near, key=lambda b: (abs(b.x - x), abs(b.y - y)), default=None)
        row = min(near, key=lambda b: (abs(b.y - y), abs(b.x - x)), default=None)
        column = column if column and abs(column.x - x) <= pull else None
        row = row if row and abs(row.y - y) <= pull else None
        x = column.x if column else round(x / GRID) * GRID
        y = row.y if row else round(y / GRID) * GRID
        for other in filter(None, (column, row)):
            guides.moveTo(other.x, other.y)
            guides.lineTo(x, y)
        return x, y


class Nudge(Move):
    """A key that is held down repeats, but is one gesture."""

    by_mouse = False

    def press_key(self, event: QKeyEvent) -> None:
        if direction := ARROWS.get(Qt.Key(event.key())):
            step = 1 if event.modifiers() & Modifiers.ShiftModifier else GRID
            self.shift(self.offset[0] + direction[0] * step, self.offset[1] + direction[1] * step)
            self.canvas.reveal(self.boxes)

    def release_key(self, event: QKeyEvent) -> None:
        if Qt.Key(event.key()) in ARROWS:
            self.canvas.finish_tool()

    def interrupt(self) -> None:
        self.finish()
