import random

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from studio.gui.shell.rebuild_bar import RebuildControl
from studio.model.graph_edits import links_of
from tests.support.small_korean import FINAL, VERB, drawn, pane_of

LEFT, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier


def test_add_an_ending_rebuild_and_find_it_in_the_dag(desk, qtbot):
    window, tree = desk.window, desk.window.tree
    desk.keys("Ctrl+W")
    qtbot.mouseClick(tree.search, LEFT)
    desk.type("final")
    desk.keys("Return")
    desk.drag(desk.tip(0), (300, 260))
    desk.type("네")
    desk.keys("Tab")
    desk.type(",EF")
    desk.keys("Return")
    desk.drag(desk.tip(3), 1)
    with qtbot.waitSignal(desk.session.rebuilt, timeout=60_000):
        qtbot.mouseClick(window.findChild(RebuildControl).button, LEFT)
    qtbot.mouseClick(pane_of(window).input.viewport(), LEFT)
    desk.keys("Ctrl+A")
    desk.type("컸네")
    desk.keys("Return")
    expected = [[("ㅋ", "크다", "VA"), ("ㅓㅆ", "었", "EP"), ("네", "네", "EF")]]
    desk.wait_for(lambda: drawn(window), expected)


def test_double_click_adds_a_box_with_lines_output_and_conditions(desk):
    desk.double_click((302, 298))
    desk.type("고")
    desk.keys("Shift+Return")
    desk.type("며")
    desk.keys("Tab")
    desk.type(",EF+mo")
    desk.keys("Tab", "Down", "Return", "Tab")
    desk.type("!te")
    desk.keys("Tab", "Return")
    assert desk.saved.boxes[3][:3] == ("고+며/[!tense]<,EF+mood=declarative>", 300, 300)
    assert desk.steps == 1
    labels = [label.text for label in desk.canvas.drawing.boxes[3].face.labels]
    assert labels == ["고", "며", "[!tense]", "<,EF+mood=declarative>"]


def test_a_call_completes_and_a_blank_or_cancelled_box_leaves_nothing(desk):
    desk.double_click((300, 300))
    desk.click((500, 330))
    desk.double_click((300, 300))
    desk.type("x")
    desk.keys("Esc")
    assert (desk.steps, len(desk.canvas.graph.boxes)) == (0, 3)
    desk.double_click((300, 300))
    desk.type(":no")
    desk.keys("Tab", "Return")
    assert desk.contents[-1] == ":noun"


def test_opening_a_box_and_closing_it_changes_nothing(desk):
    desk.double_click(2)
    assert desk.canvas.editor.output.text() == ",EF"
    desk.keys("Return")
    assert desk.steps == 0


def test_links_are_drawn_selected_split_and_deleted(desk):
    desk.drag(desk.tip(2), (400, 300), 2)
    assert (2, 2) in links_of(desk.saved)
    desk.drag(desk.tip(2), 0)
    assert (desk.steps, desk.canvas.editor) == (1, None)
    desk.double_click((200, 200))
    desk.keys("Return")
    assert set(links_of(desk.saved)) == {(0, 3), (3, 2), (2, 2), (2, 1)}
    desk.click((500, 200))
    desk.keys("Del")
    assert (2, 1) not in links_of(desk.saved)
    assert desk.steps == 3


def test_dragging_snaps_and_escape_takes_it_back(desk):
    desk.drag(2, (346, 283))
    assert desk.saved.boxes[2][1:3] == (340, 280)
    desk.drag(2, (450, 250), release=False)
    desk.keys("Esc")
    QTest.mouseRelease(desk.canvas.viewport(), LEFT)
    assert (desk.canvas.drawing.boxes[2].pos().toTuple(), desk.steps) == ((340, 280), 1)


def test_a_box_moved_off_the_page_shifts_the_graph_but_not_the_view(desk):
    desk.canvas.centerOn(200, 100)
    before = desk.point(1)
    desk.drag(2, (303, -30))
    assert min(box.y for box in desk.saved.boxes) > 0
    assert desk.point(1) == before


def test_a_held_arrow_key_is_one_step(desk):
    desk.click(2)
    for repeating in (False, True, True):
        for kind in (QEvent.Type.KeyRelease,) * repeating + (QEvent.Type.KeyPress,):
            event = QKeyEvent(kind, Qt.Key.Key_Down, Qt.KeyboardModifier.NoModifier, "", repeating)
            QApplication.sendEvent(desk.canvas, event)
    QTest.keyRelease(desk.canvas, Qt.Key.Key_Down)
    assert (desk.saved.boxes[2].y, desk.steps) == (230, 1)
    desk.keys("Shift+Left")
    assert desk.saved.boxes[2].x == 299


def test_band_select_align_and_paste_into_another_graph(desk):
    desk.open(VERB)
    desk.drag(3, (403, 260))
    desk.drag((180, 150), (480, 300))
    assert desk.selected == {2, 3}
    desk.click(0, SHIFT)
    desk.keys("H")
    assert {box.y for box in desk.saved.boxes} == {200}
    desk.keys("Ctrl+X")
    assert desk.contents == []
    desk.open(FINAL)
    desk.click((200, 320))
    desk.keys("Ctrl+V")
    assert desk.saved.boxes[3:] == (
        ("ㅓㅆ/<었,EP+tense=past>", 200, 320, (4,), False),
        (":final", 400, 320, (), False),
    )
    assert desk.selected == {3, 4}


def test_a_pasted_column_becomes_lines(desk):
    QApplication.clipboard().setText("네\r\n다\r\n지\r\n")
    desk.click((300, 320))
    desk.keys("Ctrl+V")
    desk.click(2)
    desk.keys("Ctrl+V")
    assert desk.contents == ["다+네+지/<,EF>", "네+다+지"]


def test_a_graph_is_built_from_the_keyboard_alone(desk):
    desk.keys("Tab", "Tab", "A")
    desk.type("네/<,EF>")
    desk.keys("Return", "N")
    desk.type("요/<,EF>")
    desk.keys("Return", "L", "End", "Return")
    assert set(links_of(desk.saved)) == {(0, 2), (2, 1), (0, 3), (3, 1), (3, 4), (4, 1)}
    desk.keys("Home", "Ctrl+Right", "Ctrl+Down")
    assert desk.selected == {3}
    desk.keys("L", "End", "Return", "D")
    assert set(links_of(desk.saved)) == {(0, 2), (2, 1), (0, 3), (3, 1)}
    desk.keys("Esc", "C")
    desk.type("a+b/c")
    desk.keys("Return", "Ctrl+L")
    assert desk.contents == ["다/<,EF>", "요/<,EF>", "/a\\+b\\/c"]
    start, end, first, second, comment = desk.saved.boxes
    assert start.x < first.x == second.x < end.x
    assert comment.y < first.y < second.y


def test_the_context_menu_acts_on_the_box_under_the_pointer(desk):
    point = desk.point(2)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, desk.canvas.mapToGlobal(point))
    QApplication.sendEvent(desk.canvas.viewport(), event)
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "Delete").trigger()
    menu.close()
    assert desk.contents == []


def test_undo_brings_its_graph_into_sight(desk):
    desk.drag(2, (303, 300))
    desk.open(VERB)
    desk.keys("Ctrl+Z")
    assert (desk.tab.ref, desk.selected, desk.saved.boxes[2].y) == (FINAL, {2}, 200)


@pytest.mark.parametrize("seed", range(3))
def test_each_gesture_is_one_step_and_undo_restores_the_exact_file(desk, seed):
    rng, file = random.Random(seed), desk.store.path / FINAL.path
    file.write_bytes(file.read_text("utf-8").encode("utf-16"))
    desk.session.watcher.check()

    def box():
        return rng.randrange(len(desk.canvas.graph.boxes))

    def spot():
        return rng.randrange(150, 550), rng.randrange(60, 380)

    def typing(opening):
        opening()
        if desk.canvas.editor:
            desk.type(rng.choice(["고", "a+b", ""]))
            desk.keys(rng.choice(["Return", "Return", "Esc"]))

    gestures = [
        lambda: typing(lambda: desk.double_click(spot())),
        lambda: typing(lambda: desk.drag(desk.tip(box()), spot())),
        lambda: typing(lambda: desk.drag(desk.tip(box()), box())),
        lambda: typing(lambda: desk.drag(box(), spot())),
        lambda: typing(lambda: desk.keys(rng.choice(["N", "A", "C", "Return"]))),
        lambda: desk.keys(rng.choice(["Del", "D", "E", "Up", "V", "Shift+V", "G", "Ctrl+D"])),
        lambda: desk.keys(rng.choice(["Ctrl+X", "Ctrl+V", "Ctrl+L"])),
    ]
    history = [file.read_bytes()]
    for _ in range(40):
        for _ in range(rng.randrange(3)):
            desk.click(box(), SHIFT)
        rng.choice(gestures)()
        if file.read_bytes() != history[-1]:
            history.append(file.read_bytes())
        assert desk.steps == len(history) - 1
        assert desk.canvas.graph == desk.saved
        assert set(desk.canvas.drawing.links) == set(links_of(desk.saved))
    assert len(history) > 12
    for key, states in (("Ctrl+Z", history[-2::-1]), ("Ctrl+Shift+Z", history[1:])):
        for state in states:
            desk.keys(key)
            assert file.read_bytes() == state
            places = [item.pos().toTuple() for item in desk.canvas.drawing.boxes]
            assert places == [box[1:3] for box in desk.saved.boxes]
