"""Commands that add, edit, link and remove boxes."""

from PySide6.QtCore import QPointF, QRectF

from studio.gui.graphs.canvas import Canvas
from studio.gui.graphs.room import cleared
from studio.gui.graphs.tools.link import KeyLink
from studio.i18n import tr
from studio.model import graph_edits as edits
from studio.model.graph import END, START

_GAP = 50
_NEW_BOX = QRectF(-4, -16, 80, 44)


def add_box(canvas: Canvas) -> None:
    """After the selected boxes, or in the selected link, or else at the pointer."""
    scene, graph = canvas.drawing, canvas.graph
    sources = [i for i in sorted(scene.selected) if edits.can_link(graph, i, END)]
    if sources:
        area, row = scene.area_of(sources), graph.boxes[sources[0]].y
        x = area.right() + _GAP if canvas.side > 0 else area.left() - 2 * _GAP
        canvas.start_box(_free_place(canvas, QPointF(x, row)), sources)
    elif len(scene.selected_links) == 1:
        (link,) = scene.selected_links
        middle = scene.links[link].path().pointAtPercent(0.5)
        canvas.start_box(middle, link[:1], link[1:], edits.remove_links(graph, [link]))
    else:
        canvas.start_box(_free_place(canvas, canvas.pointer()))


def add_alternative(canvas: Canvas) -> None:
    """A box with the same ways in and out as the selected one: one more ending in a list."""
    (index,) = canvas.drawing.selected
    box, area = canvas.graph.boxes[index], canvas.drawing.boxes[index].area
    place = QPointF(box.x, area.bottom() + 20)
    graph = cleared(canvas.graph, index, area, area | _NEW_BOX.translated(place))
    canvas.start_box(place, edits.sources_of(graph, index), box.targets, graph)


def add_comment(canvas: Canvas) -> None:
    canvas.start_box(_free_place(canvas, canvas.pointer()), content="/")


def edit_box(canvas: Canvas) -> None:
    canvas.edit_box(min(canvas.drawing.selected))


def edit_conditions(canvas: Canvas) -> None:
    canvas.edit_box(min(canvas.drawing.selected), "conditions")


def link(canvas: Canvas) -> None:
    canvas.setFocus()
    if (tool := KeyLink(canvas)).sources:
        canvas.start_tool(tool)


def link_to_end(canvas: Canvas) -> None:
    links = [(i, END) for i in canvas.drawing.selected if edits.can_link(canvas.graph, i, END)]
    canvas.apply(tr("Link"), edits.add_links(canvas.graph, links))


def delete(canvas: Canvas) -> None:
    graph = edits.remove_links(canvas.graph, canvas.drawing.selected_links)
    canvas.apply(tr("Delete"), edits.delete_boxes(graph, canvas.drawing.selected), [])


def dissolve(canvas: Canvas) -> None:
    canvas.apply(tr("Delete"), edits.dissolve_boxes(canvas.graph, canvas.drawing.selected), [])


def inner_selection(canvas: Canvas) -> list[int]:
    """The selected boxes but the start and the end, which every graph has once."""
    return sorted(canvas.drawing.selected - {START, END})


def _free_place(canvas: Canvas, point: QPointF) -> QPointF:
    """The first place at or below `point` with room for a box."""
    while canvas.drawing.boxes_in(_NEW_BOX.translated(point)):
        point = point + QPointF(0, 10)
    return point
