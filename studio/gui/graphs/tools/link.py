"""Drawing links, with the mouse or the keyboard."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainterPath

from studio.gui.graphs.neighbours import neighbour, reading_order
from studio.gui.graphs.tools.base import ARROWS, Modifiers, Tool
from studio.i18n import later, tr
from studio.model import graph_edits as edits
from studio.model.graph import END

if TYPE_CHECKING:
    from studio.gui.graphs.canvas import Canvas

_REACH = 10  # How near, in pixels, a box must be to catch the link.


class Linking(Tool):
    def __init__(self, canvas: Canvas, sources: Collection[int]) -> None:
        super().__init__(canvas)
        self.sources = [i for i in sorted(sources) if edits.can_link(self.scene.graph, i, END)]
        self.target: int | None = None

    def accepts(self, target: int) -> bool:
        return bool(self.sources) and edits.can_link(self.scene.graph, self.sources[0], target)

    def aim(self, target: int | None, loose_end: QPointF) -> None:
        self.target = target
        path = QPainterPath()
        end = loose_end if target is None else self.scene.boxes[target].inlet
        for source in self.sources:
            start = self.scene.boxes[source].outlet
            bend = QPointF(max(20, abs(end.x() - start.x()) / 3) * self.canvas.side, 0)
            path.moveTo(start)
            path.cubicTo(start + bend, end - bend, end)
        if target is not None:
            item = self.scene.boxes[target]
            path.addRoundedRect(item.face.body.translated(item.pos()).adjusted(-4, -4, 4, 4), 5, 5)
        self.sketch(path, 2)

    def link(self, target: int) -> None:
        links = [(source, target) for source in self.sources]
        self.canvas.apply(tr("Link"), edits.add_links(self.scene.graph, links), [target])


class DragLink(Linking):
    """Dropped on empty canvas, it starts a new box there."""

    hint = later("Drop on a box to link to it, or on empty canvas for a new box · Esc cancels")

    def __init__(self, canvas: Canvas, source: int) -> None:
        selected = canvas.drawing.selected
        super().__init__(canvas, selected if source in selected else [source])
        self._source, self._has_left = source, False
        self._point: QPointF | None = None
        self._over_box = False

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        box = self.scene.box_at(point, _REACH / self.canvas.zoom)
        # A box links to itself only if the pointer goes away and comes back.
        self._has_left |= box != self._source
        self._point, self._over_box = point, box is not None
        self.aim(box if box is not None and self._has_left and self.accepts(box) else None, point)

    def finish(self) -> None:
        if self.target is not None:
            self.link(self.target)
        elif self._point is None:
            self.scene.select([self._source])
        elif not self._over_box:
            self.canvas.start_box(self._point, sources=self.sources)


class KeyLink(Linking):
    hint = later("Arrows or Tab choose the next box · Enter links or unlinks · Esc cancels")
    by_mouse = False

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, canvas.drawing.selected)
        self._choices = list(filter(self.accepts, reading_order(self.scene.graph)))
        if self.sources:
            ahead = neighbour(self.scene, self.sources[0], (canvas.side, 0), self._choices)
            self._choose(END if ahead is None else ahead)

    def press_key(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.target is None or key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.canvas.finish_tool()
        elif key in ARROWS:
            self._choose(neighbour(self.scene, self.target, ARROWS[key], self._choices))
        elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            place = self._choices.index(self.target) + (1 if key == Qt.Key.Key_Tab else -1)
            self._choose(self._choices[place % len(self._choices)])
        elif key == Qt.Key.Key_End:
            self._choose(END)

    def finish(self) -> None:
        if self.target is None:
            return
        links = [(source, self.target) for source in self.sources]
        if all(link in self.scene.links for link in links):
            self.canvas.apply(tr("Unlink"), edits.remove_links(self.scene.graph, links))
        else:
            self.link(self.target)

    def _choose(self, target: int | None) -> None:
        if target is not None:
            self.aim(target, QPointF())
            self.canvas.reveal([target])
