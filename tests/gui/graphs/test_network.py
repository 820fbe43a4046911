from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from studio.gui import theme
from studio.model.graph import Graph
from studio.store.change import Change
from tests.support.small_korean import FINAL, NOUN, VERB
from tests.support.toy import allomorph, paths, suffix

LEFT = Qt.MouseButton.LeftButton


def naming(name):
    def reply(dialog):
        QTest.keyClicks(dialog.name, name)
        QTest.mouseClick(next(b for b in dialog.findChildren(QPushButton) if b.isDefault()), LEFT)

    return reply


def test_calls_open_with_back_and_forward(desk):
    desk.open(VERB)
    desk.double_click(3)
    assert desk.tab.ref == FINAL
    desk.keys("Alt+Left")
    assert desk.tab.ref == VERB
    desk.keys("Alt+Right")
    assert desk.tab.ref == FINAL
    assert not desk.editors.commands.actions["forward"].isEnabled()


def test_a_missing_call_is_offered_for_creation(desk, answer):
    desk.keys("N")
    desk.type(":polite")
    answer("Create It")
    desk.keys("Return", "O")
    assert (desk.tab.ref, desk.saved) == (suffix("polite"), Graph())


def test_new_and_duplicate_refuse_a_taken_name(desk, answer, trigger):
    def reply(dialog):
        naming("VERB")(dialog)
        assert "already a graph" in dialog.problem.text()
        naming("2")(dialog)

    answer(reply)
    trigger(desk.window, "Duplicate Graph…")
    assert (desk.tab.ref, desk.saved) == (suffix("VERB2"), desk.store.graph(FINAL))
    desk.window.activateWindow()
    answer(naming("fresh"))
    trigger(desk.window, "New Graph…")
    desk.window.tree.refresh_now()
    assert desk.window.tree.item("graph:suffixes/fresh").text(0) == "fresh"


def test_the_tab_follows_a_rename_and_its_undo(desk, answer, trigger):
    tab = desk.tab
    answer(naming("closing"))
    trigger(desk.window, "Rename Graph…")
    assert (desk.tab, tab.ref) == (tab, suffix("closing"))
    assert desk.store.graph(VERB).boxes[3].content == ":closing"
    desk.session.undo_stack.undo()
    assert (desk.tab, tab.ref, desk.window.tabs.key_of(tab)) == (tab, FINAL, f"graph:{FINAL}")


def test_delete_says_who_depends_on_the_graph(desk, answer, trigger):
    def reply(box):
        assert "Graphs: verb" in box.text()
        box.defaultButton().click()

    answer(reply)
    trigger(desk.window, "Delete Graph…")
    assert FINAL not in desk.store.graph_refs()
    assert desk.tab is None


def test_callers_and_symbols_are_listed_and_lead_to_their_boxes(desk):
    desk.keys("U")
    menu = desk.tab.uses_menu
    next(action for action in menu.actions() if action.text() == "Graph verb").trigger()
    menu.close()
    assert (desk.tab.ref, desk.selected) == (VERB, {3})
    desk.tab.show_uses()
    assert desk.tab.uses_menu.actions()[0].text() == "Symbol verb"
    desk.tab.uses_menu.close()


def test_extract_and_inline(desk, answer, qtbot):
    desk.click(2)
    answer(naming("plain"))
    desk.keys("X")
    assert (desk.contents, desk.selected) == ([":plain"], {2})
    with qtbot.waitActive(desk.window):
        desk.window.activateWindow()
    desk.keys("I")
    assert (desk.contents, desk.steps) == (["다/<,EF>"], 2)


def test_replace_is_previewed_and_is_one_step(desk):
    desk.keys("Ctrl+Shift+F")
    search = desk.window.tabs.currentWidget()
    desk.type(",E")
    search.replacement.setFocus()
    desk.type(",X")
    expected = ["다/<,XF>", "ㅓㅆ/<었,XP+tense=past>"]
    desk.wait_for(lambda: [hit.after for hit in search.hits.rows], expected)
    assert desk.steps == 0
    search.hits.selectRow(0)
    QTest.mouseClick(search.replace_selected, LEFT)
    assert [hit.graph for hit in search.hits.rows] == [VERB]
    desk.keys("Ctrl+Z")
    search.replace_all.click()
    assert [desk.store.graph(ref).boxes[2].content for ref in (FINAL, VERB)] == expected
    assert desk.steps == 1


def test_the_call_graph_shows_cycles_and_pins_cuts(desk):
    desk.session.apply(Change("Loop", graphs={FINAL: paths("다/<,EF>", "고/<,EF> :verb")}))
    desk.keys("Ctrl+Shift+G")
    calls = desk.window.tabs.currentWidget()
    desk.wait_for(lambda: set(calls.drawing.map.cycle), {"final", "verb"})
    (uncut,) = {"final", "verb"} - set(calls.drawing.map.cuts)
    point = calls.view.mapFromScene(calls.drawing.nodes[uncut].sceneBoundingRect().center())
    QTest.mouseClick(calls.view.viewport(), LEFT, pos=point)
    QTest.mouseClick(calls.pin, LEFT)
    desk.wait_for(lambda: set(calls.drawing.map.cuts), {uncut})
    assert desk.store.grammar().pins == {uncut}
    QTest.mouseClick(calls.pin, LEFT)
    assert not desk.store.grammar().pins
    QTest.mouseClick(calls.open, LEFT)
    assert desk.tab.ref == suffix(uncut)


def test_a_call_to_a_cut_graph_is_marked(desk, trigger):
    trigger(desk.window, "Pin as a Cut")
    desk.open(VERB)
    desk.wait_for(lambda: desk.canvas.drawing.boxes[3].state.cuts, {"final"})


def test_a_trail_is_lit_through_its_calls(desk):
    trail = [(allomorph("eu"), 0), (allomorph("eu"), 2), (VERB, 0), (VERB, 2), (VERB, 3)]
    desk.open(NOUN)
    desk.session.navigator.show_trail.emit([*trail, (FINAL, 0), (FINAL, 2), (FINAL, 1)])
    assert (desk.tab.ref, desk.selected, desk.canvas.drawing.lit) == (FINAL, {2}, {0, 1, 2})
    QTest.mouseClick(desk.tab.trail_bar.earlier, LEFT)
    desk.wait_for(lambda: desk.tab.ref, VERB)
    assert desk.canvas.drawing.lit == {0, 1, 2, 3}
    assert desk.canvas.drawing.links[3, 1].pen().color() == theme.colors().highlight
    desk.keys("Esc")
    assert not desk.canvas.drawing.lit
    assert desk.tab.trail_bar.isHidden()


def test_stale_places_from_an_older_build_are_passed_over(desk):
    desk.session.navigator.show_graph.emit(VERB, [99])
    desk.session.navigator.show_trail.emit([(suffix("gone"), 2), (VERB, 0), (VERB, 99)])
    assert (desk.tab.ref, desk.canvas.drawing.lit) == (VERB, {0})


def test_the_search_opens_the_graph_with_that_very_name_or_ending(desk):
    graphs = {suffix("a_final"): paths("는구나/<,EF>"), suffix("other"): paths("구나/<,EF>")}
    desk.session.apply(Change("More", graphs=graphs))
    for text, name in (("구나", "other"), ("final", "final"), ("는구", "a_final")):
        desk.keys("Ctrl+P")
        desk.window.tree.refresh_now()
        desk.type(text)
        assert desk.window.tree.view.currentItem().text(0) == name
        desk.keys("Return")
        assert desk.tab.ref == suffix(name)
