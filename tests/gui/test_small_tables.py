import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from studio.gui.tables import matrix
from studio.gui.tables.add_stem import StemDialog
from studio.gui.tables.row_dialogs import ChoiceDialog, NewRowDialog
from studio.model.graph import GraphKind, GraphRef
from studio.model.rows import Letter, Priority
from studio.review.first_suffixes import Suffix
from tests.support.grids import CTRL, click, column_texts, dialog_of, edit, pick, press
from tests.support.small_tables import contents, furnish, stem

Key = Qt.Key
B_GRAPH = GraphRef(GraphKind.ALLOMORPH, "b")


@pytest.fixture
def store(empty_store):
    return furnish(empty_store)


@pytest.fixture
def window(make_window, store):
    window = make_window(store)
    window.resize(1700, 1000)
    return window


@pytest.fixture
def show(window, settle):
    """`show(table, key)` goes to a row as a problem's link does, and returns its page."""

    def go(table, key=""):
        window.session.navigator.show_row.emit(table, key)
        settle(window)
        tab = window.tabs.currentWidget()
        return getattr(tab, table, tab)

    return go


def row_of(page, name):
    return column_texts(page.grid).index(name)


def test_renaming_a_symbol(window, store, show, rebuild, settle):
    before, page = contents(store), show("symbols", "softened")
    row = page.grid.currentIndex().row()
    edit(page.grid, row, "name", "a_vowel_stem")
    edit(page.grid, row_of(page, "b_irregular"), "name", "p_irregular")
    assert column_texts(page.grid)[row] == "a_vowel_stem"
    assert stem(store, "춥다").symbol == "p_irregular"
    assert store.graph(B_GRAPH).boxes[3].content == "[L우/<a_vowel_stem,>"
    paths = rebuild(window).paths
    counts = [column_texts(page.grid, f)[row_of(page, "p_irregular")] for f in ("stems", "endings")]
    assert counts == ["1", str(paths["bare"] + paths["a_vowel_stem"])]
    page.grid.setFocus()
    for _ in range(2):
        press(Key.Key_Z, CTRL)
    assert (contents(store), column_texts(page.grid)[row]) == (before, "softened")


def test_a_name_that_is_taken_changes_nothing(store, show):
    before, page = contents(store), show("symbols")
    edit(page.grid, row_of(page, "vowel"), "name", "bare")
    assert page.message.text() == "“bare” was not saved: there is already a row “bare”"
    assert contents(store) == before


def test_deleting_a_symbol_asks_where_its_stems_go(window, store, show):
    show("symbols", "b_irregular")
    press(Key.Key_Delete)
    dialog = dialog_of(window, ChoiceDialog)
    dialog.accept()
    assert dialog.isVisible()
    pick(dialog.choice, "regular")
    dialog.accept()
    assert stem(store, "춥다").symbol == "regular"
    assert "b_irregular" not in store.grammar().symbols


def test_a_new_symbol_is_checked_and_can_be_merged_away(window, store, show, qtbot, trigger):
    page = show("symbols")
    page.add()
    dialog = dialog_of(window, NewRowDialog)
    qtbot.keyClicks(dialog.editors["name"], "new")
    qtbot.keyClicks(dialog.editors["suffix_graph"], "pla")
    dialog.accept()
    assert dialog.error.text() == "Suffix graph: there is no graph suffixes/pla"
    qtbot.keyClicks(dialog.editors["suffix_graph"], "in")
    dialog.accept()
    assert page.current_row()[:2] == ("new", "plain")
    page.reveal("bare")
    trigger(window, "Merge…")
    dialog = dialog_of(window, ChoiceDialog)
    pick(dialog.choice, "new")
    dialog.accept()
    assert store.graph(B_GRAPH).boxes[2].content == "[/<new,>"


def test_a_symbol_leads_to_its_graph_and_its_stems(window, show, settle, qtbot):
    page = show("symbols", "b_irregular")
    with qtbot.waitSignal(window.session.navigator.show_graph) as shown:
        page.open_graph()
    assert shown.args[0] == B_GRAPH
    page.show_stems()
    settle(window)
    assert column_texts(window.tabs.currentWidget().page.grid) == ["춥다"]


def test_a_cell_of_the_matrix_opens_its_graph(window, settle, qtbot, ime):
    press(Key.Key_4, CTRL)
    settle(window)
    tab = window.tabs.currentWidget()
    ime(tab.suffix_search, commit="으니")
    assert tab.model.suffixes == [Suffix("으니", "EC")]
    cells = {name: tab.model.index(row, 0).data() for row, name in enumerate(tab.model.symbols)}
    assert cells == {"b_irregular": "니", "closed": "으니", "regular": "으니", "softened": "니"}
    tab.view.setCurrentIndex(tab.model.index(0, 0))
    with qtbot.waitSignal(window.session.navigator.show_graph) as shown:
        press(Key.Key_Return, widget=tab.view)
    assert shown.args == [GraphRef(GraphKind.SUFFIX, "after_u"), [3]]


def test_the_matrix_goes_on_while_its_tab_is_left(window, settle, qtbot, monkeypatch):
    starts, go_on, real = [], threading.Event(), matrix.symbol_matrix

    def slow(*arguments):
        starts.append(arguments)
        go_on.wait(30)
        return real(*arguments)

    monkeypatch.setattr(matrix, "symbol_matrix", slow)
    for key in (Key.Key_4, Key.Key_2, Key.Key_4, Key.Key_2):
        press(key, CTRL)
        qtbot.waitUntil(lambda: bool(starts))
        qtbot.wait(5)
    go_on.set()
    settle(window)
    press(Key.Key_4, CTRL)
    settle(window)
    assert "regular" in window.tabs.currentWidget().model.symbols
    assert len(starts) == 1


def test_tags_show_their_use_and_take_edits(window, store, show):
    page = show("tags", "NNG")
    row = page.grid.currentIndex().row()
    assert [column_texts(page.grid, f)[row] for f in ("stems", "boxes", "kaist")] == [
        "4",
        "1",
        "ncn",
    ]
    edit(page.grid, row, "name", "N")
    click(page.grid, row, "guessable")
    press(Key.Key_Space)
    assert (stem(store, "학교").tag, store.grammar().tags["N"].guessable) == ("N", False)


def test_values_are_renamed_and_deleted_with_their_uses(window, store, show, settle, answer):
    show("features", "kind")
    values = window.tabs.currentWidget().values
    assert column_texts(values.grid, "stems") == ["1", "1", "1"]
    edit(values.grid, row_of(values, "place"), "value", "site")
    assert stem(store, "학교").features == (("kind", "site"),)
    click(values.grid, row_of(values, "thing"), "value")
    answer("Delete")
    press(Key.Key_Delete)
    assert stem(store, "한글").features == (("rare", ""),)
    assert store.grammar().features["kind"].values == ("site", "person")


def test_mappings_letters_priorities_and_settings_are_editable(window, store, show, qtbot):
    page = show("mappings", "kaist")
    edit(page.grid, column_texts(page.grid, "pattern").index("JKS"), "target", "jcx")
    assert ("kaist", "JKS", "jcx") in store.grammar().mappings

    page = show("letters")
    QApplication.clipboard().setText("ㅘ\tmedial\tㅗㅏ\nÄ\tany\tä")
    press(Key.Key_V, CTRL)
    assert {Letter("ㅘ", "medial", "ㅗㅏ"), Letter("Ä", "any", "ä")} < set(store.rows(Letter))
    page.trial.setText("과일")
    assert page.spelling.text().split() == ["ㄱ", "ㅗ", "ㅏ", "|", "ㅣ", "ㄹ"]

    page = show("priorities", "?NNG")
    edit(page.grid, page.grid.currentIndex().row(), "cost", "-7")
    assert Priority("?NNG", "#VV", -7) in store.rows(Priority)

    show("settings")
    press(Key.Key_Space, widget=window.tabs.currentWidget().loose)
    assert store.grammar().alphabet.loose


def test_every_editor_opens_on_an_empty_workspace(
    make_window, empty_store, settle, trigger, answer
):
    window = make_window(empty_store)
    titles = ("Stems", "Symbols", "Tagset", "Symbol Matrix", "Priority Rules", "Letters")
    for title in (*titles, "Workspace Settings"):
        trigger(window, title)
        settle(window)
        for key in (Key.Key_Delete, Key.Key_F2, Key.Key_Return):
            press(key)
        assert window.tabs.tabText(window.tabs.currentIndex()) == title
    answer("Cancel")
    window.session.navigator.add_stem.emit("talo", "")
    assert (window.findChild(StemDialog), window.session.undo_stack.count()) == (None, 0)
