"""Boxes stay apart as they grow, and drawings open large enough to read."""

from itertools import combinations

import pytest
from PySide6.QtWidgets import QApplication

from studio.gui.graphs.call_scene import TEXT_SIZE
from studio.model.graph import Box, Graph, GraphKind, GraphRef
from studio.store.change import Change
from tests.support.small_korean import FINAL

CROWDED = Graph(
    (
        Box("<E>", 100, 250, (2, 3, 4)),
        Box("", 600, 250),
        Box("다/<,EF>", 200, 200, (1,)),
        Box("네/<,EF>", 200, 250, (5,)),
        Box("지/<,EF>", 200, 300, (6,)),
        Box("요/<,EF>", 290, 250, (1,)),
        Box("요/<,EF>", 290, 300, (1,)),
    )
)


def overlapping(desk):
    pairs = combinations(enumerate(desk.canvas.drawing.boxes), 2)
    return [(i, j) for (i, a), (j, b) in pairs if a.area.intersects(b.area)]


def type_lines(desk):
    desk.keys("Return")
    for line in "가나다라마":
        desk.keys("Shift+Return")
        desk.type(line)
    desk.keys("Return")


def type_a_long_line(desk):
    desk.keys("Return")
    desk.type("가나다라마바사아자차")
    desk.keys("Return")


def paste_lines(desk):
    QApplication.clipboard().setText("\n".join("가나다라마바사"))
    desk.keys("Ctrl+V")


def add_an_alternative(desk):
    desk.keys("A")
    desk.type("군")
    desk.keys("Tab")
    desk.type(",EF")
    desk.keys("Return")
    assert desk.saved.boxes[3].y < desk.saved.boxes[7].y < desk.saved.boxes[4].y


@pytest.mark.parametrize("grow", [type_lines, type_a_long_line, paste_lines, add_an_alternative])
def test_neighbours_move_aside_in_line_and_in_the_same_step(desk, grow):
    desk.session.apply(Change("Crowd", graphs={FINAL: CROWDED}))
    desk.click(3)
    assert not overlapping(desk)
    grow(desk)
    assert not overlapping(desk)
    boxes = desk.saved.boxes
    assert boxes[3][1:3] == (200, 250)
    assert (boxes[4].y, boxes[3].y, boxes[5].x) == (boxes[6].y, boxes[5].y, boxes[6].x)
    desk.session.undo_stack.undo()
    assert desk.saved == CROWDED


def test_a_cancelled_alternative_moves_nothing(desk):
    desk.session.apply(Change("Crowd", graphs={FINAL: CROWDED}))
    desk.click(3)
    desk.keys("A", "Esc")
    assert desk.canvas.graph == desk.saved == CROWDED


def test_a_graph_too_tall_to_fit_opens_with_text_that_is_easy_to_read(desk):
    ref = GraphRef(GraphKind.SUFFIX, "tall")
    tall = Graph((*CROWDED.boxes, Box("/far below", 100, 4000)))
    desk.session.apply(Change("Tall", graphs={ref: tall}))
    desk.editors.open(ref)
    desk.wait_for(lambda: round(desk.canvas.zoom * desk.canvas.drawing.box_style.size), 11)


def test_the_call_graph_opens_readably_in_a_small_window(window, trigger, settle):
    window.resize(1000, 700)
    trigger(window, "Call Graph")
    settle(window)
    tab = window.tabs.currentWidget()
    assert tab.drawing.nodes
    assert tab.view.zoom * TEXT_SIZE >= 9
    tab.view.do_zoom_fit()
    whole = tab.view.zoom
    window.resize(1010, 700)
    settle(window)
    assert tab.view.zoom == whole < 9 / TEXT_SIZE
