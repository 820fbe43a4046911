import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from studio.formats.grf import read_graph
from studio.gui.shell.rebuild_bar import RebuildControl
from tests.support.small_korean import FINAL, VERB

LEFT = Qt.MouseButton.LeftButton


def switch_tabs(desk):
    bar = desk.window.tabs.tabBar()
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(bar.currentIndex() - 1).center())


ENDINGS = {
    "enter": lambda desk: desk.keys("Return"),
    "click on the canvas": lambda desk: desk.click((500, 380)),
    "click in a field": lambda desk: QTest.mouseClick(desk.window.tree.search, LEFT),
    "click on a label": lambda desk: QTest.mouseClick(desk.paths.count, LEFT),
    "switch tabs": switch_tabs,
    "rebuild key": lambda desk: desk.keys("F5"),
    "rebuild button": lambda desk: QTest.mouseClick(
        desk.window.findChild(RebuildControl).button, LEFT
    ),
    "close the tab": lambda desk: desk.keys("Ctrl+W"),
    "close the window": lambda desk: desk.window.close(),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_syllable_being_composed_is_kept_exactly_once(desk, ime, ending):
    desk.keys("Ctrl+W")
    desk.open(VERB)
    desk.open(FINAL)
    desk.double_click(2)
    field = QApplication.focusWidget()
    ime(field, preedit="ㄴ")
    ime(field, preedit="넥")
    ime(field, commit="네", preedit="ㄱ")
    ime(field, preedit="까")
    ENDINGS[ending](desk)
    if late := QApplication.focusWidget():
        ime(late, commit="까")  # Some input methods commit after they were told to stop.
    assert read_graph(desk.store.path / FINAL.path).boxes[2].content == "다네까/<,EF>"
    assert desk.steps == 1
    assert desk.window.tree.search.text() == ""


def test_composition_survives_moving_between_fields_and_is_previewed(desk):
    desk.double_click(2)
    desk.compose("네")
    desk.wait_for(desk.forms, ["컸다네"])
    assert desk.canvas.editor.lines.composition.pending == "네"
    desk.keys("Tab", "Home")
    desk.compose("고")
    desk.keys("Return")
    assert desk.contents == ["다네/<고,EF>"]


@pytest.mark.parametrize("tabs", range(3))
def test_canvas_keys_do_nothing_while_typing(desk, tabs):
    before = desk.saved
    desk.double_click(2)
    editor = desk.canvas.editor
    desk.keys(*["Tab"] * tabs)
    desk.keys(*"NACLEDOXIVHGU[", "Space", "Ins", "Del", "Backspace", "Up", "Down", "Home", "End")
    desk.keys("Ctrl+L", "Ctrl+D", "F2", "Alt+Left", "Ctrl+A", "Del", "Del", "PgDown")
    assert desk.canvas.editor is editor
    assert (desk.canvas.tool, desk.saved, desk.selected) == (None, before, {2})
    assert [box[1:] for box in desk.canvas.graph.boxes] == [box[1:] for box in before.boxes]
