"""Times the graph editor: `python benchmarks/graph_editor.py WORKSPACE`.

It drags in a generated graph of 500 boxes, then edits some of the workspace's own suffix graphs
and waits for the Paths dock. It works on a copy, offscreen unless QT_QPA_PLATFORM says otherwise.
Times are of CPU, painting included.
"""

import os
import random
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from studio.gui import theme
from studio.gui.graphs.canvas import Canvas
from studio.gui.graphs.editors import Editors
from studio.gui.session import Session
from studio.gui.window import MainWindow
from studio.model import graph_edits as edits
from studio.model.graph import END, START, Box, Graph, GraphKind, GraphRef
from studio.store.change import Change
from studio.store.workspace import Store

COLUMNS, ROWS, FRAMES, GRAPHS = 20, 25, 60, 20
LEFT = Qt.MouseButton.LeftButton


def large_graph() -> Graph:
    """Each box links to two in the next column, and one in twenty also links back."""
    rng, boxes = random.Random(0), []
    for column in range(COLUMNS):
        for row in range(ROWS):
            near = range(max(row - 2, 0), min(row + 3, ROWS))
            targets = [2 + (column + 1) * ROWS + other for other in rng.sample(near, 2)]
            targets = targets if column < COLUMNS - 1 else [END]
            if column and rng.random() < 0.05:
                targets.append(2 + (column - 1) * ROWS + row)
            content = f"{chr(0xAC00 + rng.randrange(11172))}다/<,EF>"
            boxes.append(Box(content, 160 + 120 * column, 40 + 50 * row, tuple(targets)))
    start = Box("<E>", 20, 25 * ROWS, tuple(range(2, 2 + ROWS)))
    return Graph((start, Box("", 240 + 120 * COLUMNS, 25 * ROWS), *boxes))


def milliseconds(action: Callable[[], object]) -> float:
    began = time.process_time()
    action()
    QApplication.processEvents()
    return 1000 * (time.process_time() - began)


def report(title: str, times: list[float]) -> None:
    print(f"{title}: median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms")


def rest(window: MainWindow) -> None:
    QTest.qWait(400)
    while window.session.tasks.busy:
        QTest.qWait(400)


def time_drag(window: MainWindow, canvas: Canvas, title: str, selected: range) -> None:
    viewport, item = canvas.viewport(), canvas.drawing.boxes[selected[len(selected) // 2]]
    canvas.drawing.select(selected)
    canvas.centerOn(item)
    rest(window)
    point = canvas.mapFromScene(item.pos()) + QPoint(1, 0)
    QTest.mousePress(viewport, LEFT, pos=point)
    # Steps that are longer than the grid's, so that every frame moves something.
    places = [point + QPoint(15 + 15 * (n % 6), 15 * (n % 4)) for n in range(FRAMES)]
    report(title, [milliseconds(partial(QTest.mouseMove, viewport, place)) for place in places])
    drop = milliseconds(lambda: QTest.mouseRelease(viewport, LEFT, pos=places[-1]))
    print(f"  dropping and saving: {drop:.0f} ms")
    assert window.session.undo_stack.undoText() == "Move"
    window.session.undo_stack.undo()


def time_paths(window: MainWindow, editors: Editors, refs: list[GraphRef]) -> None:
    panel, loop = window.docks["paths"].reveal(), QEventLoop()
    panel.listed.connect(loop.quit)
    opening, editing = [], []
    for ref in refs:
        opening.append(milliseconds(lambda ref=ref: (editors.open(ref), loop.exec())))
        rest(window)
        canvas = editors.current.canvas
        new = len(canvas.graph.boxes)
        graph = edits.add_box(canvas.graph, "다/<,EF>", 100, 20)
        edit = partial(canvas.apply, "Add", edits.add_links(graph, [(START, new), (new, END)]))
        editing.append(milliseconds(lambda edit=edit: (edit(), loop.exec())))
        window.session.undo_stack.undo()
        rest(window)
    report("from opening a graph to its paths", opening)
    report("from an edit to its paths", editing)


def main(workspace: Path) -> None:
    app = QApplication([])
    theme.set_mode("light")
    window = MainWindow(Session(Store.open(workspace)))
    window.resize(1600, 1000)
    window.show()
    editors = window.findChild(Editors)
    refs = sorted(ref for ref in window.session.grammar.graphs if ref.kind == GraphKind.SUFFIX)

    ref, graph = GraphRef(GraphKind.SUFFIX, "five_hundred_boxes"), large_graph()
    window.session.apply(Change("Add", graphs={ref: graph}))
    opening = milliseconds(lambda: editors.open(ref))
    print(f"opening 500 boxes and {len(edits.links_of(graph))} links: {opening:.0f} ms")
    canvas = editors.current.canvas
    for view, zoom in (("actual size", canvas.do_zoom_reset), ("all in view", canvas.do_zoom_fit)):
        for selected in (range(264, 265), range(252, 277), range(2, 502)):
            zoom()
            time_drag(window, canvas, f"a frame dragging {len(selected)}, {view}", selected)
    window.session.undo_stack.undo()
    time_paths(window, editors, refs[:: max(len(refs) // GRAPHS, 1)])
    window.close()
    app.quit()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EOJEOL_HOME"] = str(Path(folder, "home"))
        main(shutil.copytree(sys.argv[1], Path(folder, "workspace")))
