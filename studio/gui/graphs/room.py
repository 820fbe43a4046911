"""Making room for a box that has grown, as inserting a row or a column does in a table.

All that lies beyond moves together, so boxes that were in line stay in line.
"""

from math import ceil

from PySide6.QtCore import QRectF

from studio.gui.graphs.face import faces_of
from studio.gui.graphs.tools.base import GRID
from studio.model import graph_edits as edits
from studio.model.graph import Graph

_GAP = 4


def with_content(graph: Graph, index: int, content: str) -> Graph:
    """The box gets `content`, and covers no box that it did not cover before."""
    edited = edits.set_content(graph, index, content)
    return cleared(edited, index, _areas(graph)[index], _areas(edited)[index])


def cleared(graph: Graph, index: int, old: QRectF, new: QRectF) -> Graph:
    """Move the other boxes out of `new`, away from the area `old` that box `index` had."""
    hit = [
        (graph.boxes[other], area)
        for other, area in enumerate(_areas(graph))
        if other != index and area.intersects(new) and not area.intersects(old)
    ]
    below = [(b.y, new.bottom() - area.top()) for b, area in hit if area.top() >= old.bottom()]
    above = [(-b.y, area.bottom() - new.top()) for b, area in hit if area.bottom() <= old.top()]
    beside = [
        (b.x, new.right() - area.left())
        for b, area in hit
        if area.left() >= old.right() and area.top() < old.bottom() and area.bottom() > old.top()
    ]
    for (dx, dy), found in (((0, 1), below), ((0, -1), above), ((1, 0), beside)):
        if found:
            first = min(place for place, _ in found)
            step = GRID * ceil((max(depth for _, depth in found) + _GAP) / GRID)
            beyond = [i for i, b in enumerate(graph.boxes) if b.x * dx + b.y * dy >= first]
            graph = edits.move_boxes(graph, set(beyond) - {index}, dx * step, dy * step)
    return graph


def _areas(graph: Graph) -> list[QRectF]:
    faces = zip(faces_of(graph), graph.boxes, strict=True)
    return [face.bounds.translated(box.x, box.y) for face, box in faces]
