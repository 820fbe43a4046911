import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QStyleOptionViewItem

from studio.gui.graphs.listing import PAGE, Lister
from studio.gui.graphs.suggestions import suggest
from studio.model.graph import GraphKind
from studio.model.rows import Symbol
from studio.store.change import Change
from tests.support.small_korean import FINAL, NOUN, SMALL_KOREAN, VERB
from tests.support.toy import allomorph, derivation, linked, paths, stem, suffix

LEFT = Qt.MouseButton.LeftButton


def test_paths_are_composed_on_a_stem_counted_and_lit(desk):
    desk.wait_for(desk.forms, ["컸다"])
    desk.keys("Tab", "Tab", "A")
    desk.type("지만/<,EF>")
    desk.wait_for(desk.forms, ["컸다", "컸지만"])
    assert desk.paths.count.text() == "Paths: 2"
    desk.keys("Return")
    rows = desk.paths.rows
    QTest.mouseClick(rows.viewport(), LEFT, pos=rows.visualRect(rows.model().index(1, 0)).center())
    assert desk.canvas.drawing.lit == {0, 3, 1}
    desk.paths.on_stem.click()
    desk.wait_for(desk.forms, ["다", "지만"])


def test_a_recursive_graph_is_listed_a_page_at_a_time(desk):
    desk.session.apply(Change("Loop", graphs={FINAL: linked([2], ("다+고/<,EF>", 2, 1))}))
    desk.wait_for(lambda: len(desk.forms()), PAGE)
    desk.wait_for(lambda: "endless" in desk.paths.count.text(), True)
    desk.paths.rows.scrollToBottom()
    desk.wait_for(lambda: len(desk.forms()), 2 * PAGE)
    assert len(set(desk.forms())) == 2 * PAGE


def test_the_sample_changes_to_a_stem_that_reaches_the_selected_box(desk):
    endings = paths("다/[stem=VA]<,EF>", "네/[stem=VA]<,EF>", "요/[stem=NNG]<,EF>")
    desk.session.apply(Change("Share", graphs={FINAL: endings, NOUN: paths(":final")}))
    desk.wait_for(desk.forms, ["학교요"])
    assert "another stem" in desk.paths.note.text()
    desk.canvas.drawing.select([2])
    desk.wait_for(lambda: set(desk.forms()), {"컸다", "컸네"})


def test_a_typed_stem_goes_through_an_allomorph_or_derivation_graph(desk):
    longer = Change(
        "Derive",
        put=[stem("공부", "NNG", "noun", derivations=("hada",)), Symbol("hada", "verb")],
        graphs={derivation("hada"): paths("하다/<hada,VA>")},
    )
    desk.session.apply(longer)
    desk.open(derivation("hada"))
    desk.wait_for(lambda: [row[:2] for row in desk.paths.rows.rows], [("공부하다", "hada, VA")])
    desk.open(allomorph("eu"))
    desk.wait_for(desk.forms, ["ㅋ"])
    desk.paths.stem.setFocus()
    desk.type("다")
    desk.wait_for(lambda: "runs off" in desk.paths.note.text(), True)
    desk.keys("Home")
    desk.type("바쁘")
    desk.wait_for(desk.forms, ["바ㅃ"])


def test_problems_are_marked_as_they_are_typed(desk):
    desk.open(VERB)
    desk.double_click(2)
    desk.keys("Tab", "End")
    desk.type("x")
    assert "“pastx” is not a value" in desk.canvas.editor.problem.text()
    desk.wait_for(lambda: desk.canvas.drawing.boxes[2].state.tone, "error")
    assert desk.steps == 0
    desk.keys("Backspace", "Return")
    desk.wait_for(lambda: desk.canvas.drawing.problems, {})


@pytest.mark.parametrize(
    ("kind", "field", "before", "first"),
    [
        (GraphKind.SUFFIX, "lines", "a+:NO", "noun"),
        (GraphKind.SUFFIX, "lines", "<NNG|V", "VA>"),
        (GraphKind.SUFFIX, "lines", "a/<,J", "JKB"),
        (GraphKind.SUFFIX, "output", "었,adjec", "VA"),
        (GraphKind.SUFFIX, "output", ",EP+tense=", "past"),
        (GraphKind.SUFFIX, "output", "었", None),
        (GraphKind.ALLOMORPH, "output", "ve", "verb,"),
        (GraphKind.SUFFIX, "conditions", "tense, stem!=NNG|V", "VA"),
        (GraphKind.SUFFIX, "conditions", "!len", "length"),
    ],
)
def test_suggestions(empty_store, kind, field, before, first):
    empty_store.apply(SMALL_KOREAN)
    _, found = suggest(empty_store.grammar(), kind, field, before)
    assert (found[0].text if found else None) == first


def test_conditions_hold_after_a_stem_that_sets_nothing_they_test(starter_store):
    listing = Lister(starter_store, suffix("past")).listing(starter_store.grammar(), "가다", None)
    assert {row.description.split()[0] for row in listing.rows} == {"었/EP[tense=past]"}


def test_a_long_output_loses_its_features_before_its_morphemes(desk):
    def shown(width):
        option = QStyleOptionViewItem()
        option.rect = QRect(0, 0, width, 20)
        rows.itemDelegateForColumn(1).initStyleOption(option, rows.source.index(0, 1))
        return option.text

    desk.open(VERB)
    desk.wait_for(lambda: bool(desk.forms()), True)
    rows = desk.paths.rows
    assert (shown(900), shown(100)) == ("었/EP[tense=past] 다/EF", "었/EP 다/EF")


def test_the_paths_open_wide_and_come_back_as_the_user_left_them(desk, trigger):
    dock = desk.window.docks["paths"]
    desk.wait_for(dock.width, 320)
    desk.window.resizeDocks([dock], [400], Qt.Orientation.Horizontal)
    desk.wait_for(dock.width, 400)
    trigger(desk.window, "Stems")
    desk.open(VERB)
    desk.wait_for(dock.width, 400)


def test_a_box_without_links_says_that_it_is_ignored(desk):
    desk.double_click((300, 300))
    desk.type("네/<,EF>")
    desk.keys("Return")
    assert desk.tab.hint.text().startswith("On no path yet")
    desk.click(2)
    assert desk.tab.hint.text().startswith("Enter edits")
