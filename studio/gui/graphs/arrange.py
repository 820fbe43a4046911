"""Commands that move boxes into order."""

from itertools import accumulate

from studio.gui.graphs.canvas import Canvas
from studio.gui.graphs.layout import laid_out, measure
from studio.gui.graphs.tools.base import GRID
from studio.gui.waiting import wait_for
from studio.i18n import tr
from studio.model.errors import Cancelled
from studio.model.graph_edits import Point, place_boxes

_GAP = 10


def lay_out(canvas: Canvas) -> None:
    graph, areas = canvas.graph, measure(canvas.graph)
    try:
        tidy = wait_for(lambda _: laid_out(graph, areas), tr("Lay out"), canvas, patience=0.5)
    except Cancelled:
        return
    if canvas.graph == graph:
        canvas.apply(tr("Lay out"), tidy)
        canvas.do_zoom_fit()


def align_column(canvas: Canvas) -> None:
    boxes = _selected(canvas)
    left = min(x for x, _ in boxes.values())
    _place(canvas, {index: (left, y) for index, (_, y) in boxes.items()})


def align_row(canvas: Canvas) -> None:
    """The leftmost box gives the row."""
    boxes = _selected(canvas)
    row = min(boxes.values())[1]
    _place(canvas, {index: (x, row) for index, (x, _) in boxes.items()})


def spread_down(canvas: Canvas) -> None:
    _spread(canvas, 1)


def spread_across(canvas: Canvas) -> None:
    _spread(canvas, 0)


def snap_to_grid(canvas: Canvas) -> None:
    boxes = _selected(canvas).items()
    _place(canvas, {i: (round(x / GRID) * GRID, round(y / GRID) * GRID) for i, (x, y) in boxes})


def _spread(canvas: Canvas, axis: int) -> None:
    """Equal gaps between the outermost boxes, or beyond them if they would overlap."""
    boxes, areas = _selected(canvas), measure(canvas.graph)
    order = sorted(boxes, key=lambda index: (boxes[index][axis], index))
    sizes = [areas[i][axis + 2] - areas[i][axis] for i in order]
    start = boxes[order[0]][axis] + areas[order[0]][axis]
    end = boxes[order[-1]][axis] + areas[order[-1]][axis + 2]
    gap = max(_GAP, (end - start - sum(sizes)) / (len(order) - 1))
    edges = accumulate((size + gap for size in sizes), initial=start)
    places = {}
    for index, edge in zip(order, edges, strict=False):
        value, (x, y) = round(edge - areas[index][axis]), boxes[index]
        places[index] = (x, value) if axis else (value, y)
    _place(canvas, places)


def _selected(canvas: Canvas) -> dict[int, Point]:
    return {i: (canvas.graph.boxes[i].x, canvas.graph.boxes[i].y) for i in canvas.drawing.selected}


def _place(canvas: Canvas, places: dict[int, Point]) -> None:
    canvas.apply(tr("Align"), place_boxes(canvas.graph, places))
