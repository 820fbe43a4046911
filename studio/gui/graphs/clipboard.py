"""Cutting, copying and pasting boxes. On the clipboard they are a small `.grf` file."""

from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QPointF
from PySide6.QtWidgets import QApplication

from studio.formats.grf import format_graph, parse_graph
from studio.gui.graphs.box_commands import delete, inner_selection
from studio.gui.graphs.canvas import Canvas
from studio.gui.graphs.room import with_content
from studio.gui.graphs.tools.base import GRID
from studio.i18n import tr
from studio.model import graph_edits as edits
from studio.model.errors import InputError
from studio.model.graph import END, Box, Graph
from studio.model.graph_edits_text import BoxText

MIME_TYPE = "application/x-unitex-graph"


def copy(canvas: Canvas) -> None:
    """Other programs get the boxes' lines as text."""
    if boxes := edits.copy_boxes(canvas.graph, inner_selection(canvas)):
        data = QMimeData()
        data.setData(MIME_TYPE, format_graph(edits.paste_boxes(Graph(), boxes)).encode())
        data.setText("\n".join(line for box in boxes for line in BoxText.of(box.content).lines))
        QApplication.clipboard().setMimeData(data)


def cut(canvas: Canvas) -> None:
    copy(canvas)
    delete(canvas)


def duplicate(canvas: Canvas) -> None:
    selection = inner_selection(canvas)
    if boxes := edits.copy_boxes(canvas.graph, selection):
        height = canvas.drawing.area_of(selection).height()
        corner = QPointF(min(b.x for b in boxes), min(b.y for b in boxes) + height + GRID)
        _add(canvas, tr("Duplicate"), boxes, corner)


def paste(canvas: Canvas) -> None:
    """Boxes land at the pointer. A column of text adds lines to the selected box, or makes one."""
    data = QApplication.clipboard().mimeData()
    if data is None:
        return
    if boxes := _boxes_in(data):
        _add(canvas, tr("Paste"), boxes, canvas.pointer())
        return
    if not (text := data.text().replace("\t", "\n")).strip():
        return
    selection = inner_selection(canvas)
    if len(selection) == 1 and not edits.is_note(canvas.graph.boxes[selection[0]].content):
        old = BoxText.of(canvas.graph.boxes[selection[0]].content)
        kept = () if old.lines == (edits.EMPTY,) else old.lines
        new = BoxText.typed("\n".join([*kept, text]), ",".join(old.brackets), old.output)
        content = new._replace(lines=tuple(dict.fromkeys(new.lines))).content
        canvas.apply(tr("Paste"), with_content(canvas.graph, selection[0], content))
    else:
        _add(canvas, tr("Paste"), [Box(BoxText.typed(text).content)], canvas.pointer())


def _boxes_in(data: QMimeData) -> Sequence[Box]:
    try:
        graph = parse_graph(bytes(data.data(MIME_TYPE).data()).decode(errors="replace"))
    except InputError:
        return ()
    return edits.copy_boxes(graph, range(END + 1, len(graph.boxes)))


def _add(canvas: Canvas, label: str, boxes: Sequence[Box], corner: QPointF) -> None:
    dx = round(corner.x() / GRID) * GRID - min(box.x for box in boxes)
    dy = round(corner.y() / GRID) * GRID - min(box.y for box in boxes)
    taken = {(box.x, box.y) for box in canvas.graph.boxes}
    while (boxes[0].x + dx, boxes[0].y + dy) in taken:
        dx, dy = dx + 2 * GRID, dy + 2 * GRID
    added = range(len(canvas.graph.boxes), len(canvas.graph.boxes) + len(boxes))
    canvas.apply(label, edits.paste_boxes(canvas.graph, boxes, dx, dy), added)
    canvas.reveal(canvas.drawing.selected)
