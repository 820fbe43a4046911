import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from studio.gui.tables.add_stem import StemDialog
from studio.gui.tables.bulk_edit import BulkDialog
from studio.gui.tables.importing import ImportDialog
from studio.gui.tables.row_dialogs import ChoiceDialog
from studio.gui.widgets import messages
from studio.model.rows import Stem
from studio.store.change import Change
from tests.support.grids import (
    CTRL,
    SHIFT,
    click,
    column_texts,
    dialog_of,
    edit,
    pick,
    place_of,
    press,
)
from tests.support.small_tables import contents, furnish, stem

Key = Qt.Key
BASES = ["공부", "먹다", "춥다", "학교", "학생", "한글"]


@pytest.fixture
def store(empty_store):
    return furnish(empty_store)


@pytest.fixture
def window(make_window, store):
    window = make_window(store)
    window.resize(1700, 1000)
    return window


@pytest.fixture
def page(window, settle):
    press(Key.Key_1, CTRL)
    settle(window)
    return window.tabs.get("stems").page


def test_adding_a_word_through_to_its_dag(window, store, ime, settle, rebuild, annotate):
    press(Key.Key_A, CTRL | SHIFT)
    dialog = dialog_of(window, StemDialog)
    ime(dialog.base, commit="눕", preedit="다")
    pick(dialog.tag, "Verb (VV)")
    settle(window)
    offered = [dialog.classes.topLevelItem(row).text(0) for row in (0, 1)]
    assert offered[0].startswith("누워,  누우니")
    assert offered[1].startswith("눕어,  눕으니")
    press(Key.Key_Return, widget=dialog.base)
    assert stem(store, "눕다")[:3] == ("눕다", "VV", "b_irregular")
    assert rebuild(window).ok
    pane = annotate(window, "누워")
    shown = [each[1:3] for card in pane.view.cards() for each in card.node.morphemes]
    assert shown == [("눕다", "VV"), ("어", "EC")]


def test_a_guess_prefills_the_dialog_and_down_takes_the_other_class(window, store, settle):
    window.session.navigator.add_stem.emit("입", "VV")
    dialog = dialog_of(window, StemDialog)
    settle(window)
    press(Key.Key_Down, widget=dialog.base)
    press(Key.Key_Return, widget=dialog.base)
    assert stem(store, "입다").symbol == "regular"


def test_a_duplicate_is_warned_of(window, store, answer):
    window.session.navigator.add_stem.emit("먹다", "")
    dialog = dialog_of(window, StemDialog)
    assert dialog.duplicates.text() == "먹다 is there already: VV regular"
    answer("Cancel")
    press(Key.Key_Return, widget=dialog.base)
    assert (store.stem_count(), dialog.isVisible()) == (6, True)


def test_searching_filtering_and_sorting(window, page, ime, settle):
    def listed():
        settle(window)
        return column_texts(page.grid)

    assert listed() == BASES
    press(Key.Key_F, CTRL)
    ime(page.search, commit="ㅎ", preedit="ㄱ")
    assert listed() == ["학교", "한글"]
    pick(page.filters.symbol, "consonant")
    assert listed() == ["한글"]
    window.session.navigator.show_stems.emit("vowel")
    assert listed() == ["공부", "학교"]
    click(page.grid, None, "base")
    assert listed() == ["학교", "공부"]
    page.list_only()
    edit(page.grid, listed().index("학생"), "symbol", "vowel")
    pick(page.filters.state, "Has a problem")
    assert listed() == ["학생"]
    assert "consonant fits" in page.model.index(0, 0).data(Qt.ItemDataRole.ToolTipRole)


def test_the_panel_follows_the_selection_and_edits(window, page, store, settle):
    window.session.navigator.show_stem.emit(stem(store, "춥다").id)
    settle(window)
    panel = window.tabs.get("stems").panel
    assert panel.samples.text().startswith("추워, 추우니")
    edit(page.grid, 0, "symbol", "regular")
    settle(window)
    assert panel.samples.text().startswith("춥어, 춥으니")


def test_a_bad_cell_stays_open_and_completion_mends_it(page, store):
    edit(page.grid, 0, "symbol", "conso")
    assert page.grid.is_editing
    assert page.message.text() == "“conso” is not a compatibility symbol"
    press(Key.Key_Tab)
    assert (stem(store, "공부").symbol, stem(store, "공부").needs_review) == ("consonant", False)
    assert page.session.undo_stack.count() == 1
    assert page.grid.currentIndex().column() == place_of(page.grid, "symbol") + 1


@pytest.mark.parametrize("ending", ["enter", "click", "tab", "rebuild", "close"])
@pytest.mark.parametrize("opened", [True, False])
def test_a_syllable_being_composed_is_kept_once(window, page, store, ime, settle, ending, opened):
    click(page.grid, 0, "note")
    if opened:
        press(Key.Key_F2)
        ime(QApplication.focusWidget(), commit="하")
    ime(QApplication.focusWidget(), preedit="늘")
    {
        "enter": lambda: press(Key.Key_Return),
        "click": lambda: click(page.grid, 2, "tag"),
        "tab": lambda: press(Key.Key_2, CTRL),
        "rebuild": lambda: press(Key.Key_F5),
        "close": window.close,
    }[ending]()
    settle(window)
    assert stem(store, "공부").note == ("하늘" if opened else "늘")


def test_a_change_from_elsewhere_leaves_an_open_editor_alone(window, page, store, ime, settle):
    click(page.grid, 1, "note")
    press(Key.Key_F2)
    ime(QApplication.focusWidget(), commit="하", preedit="늘")
    window.session.apply(Change("Add", put=[Stem("가게", "NNG", "vowel")]))
    settle(window)
    press(Key.Key_Return)
    settle(window)
    assert (stem(store, "먹다").note, column_texts(page.grid)[0]) == ("하늘", "가게")


def test_a_bulk_edit_is_one_step_to_undo(window, page, store, qtbot, trigger, settle):
    many = [Stem(f"가{n}", "NNG", "vowel", (("kind", "thing"),)) for n in range(700)]
    window.session.apply(Change("Add", put=many))
    before = contents(store)
    page.list_only("ㄱ")
    page.grid.setFocus()
    press(Key.Key_A, CTRL)  # Before the listing has arrived.
    trigger(window, "Change Selected Stems…")
    dialog = dialog_of(window, BulkDialog)
    pick(dialog.column, "Features")
    pick(dialog.action, "Add")
    qtbot.keyClicks(dialog.value, "rare")
    press(Key.Key_Return, widget=dialog.value)
    settle(window)
    assert store.stem_values("features")[("kind", "thing"), ("rare", "")] == 701
    assert column_texts(page.grid, "features")[-1] == "rare"
    trigger(window, "Undo: Change 701 stems")
    assert contents(store) == before


def test_copying_and_pasting_cells(window, page, store):
    click(page.grid, 3, "base")
    click(page.grid, 4, "tag", SHIFT)
    press(Key.Key_C, CTRL)
    assert QApplication.clipboard().text() == "학교\t學校\tNNG\n학생\t學生\tNNG"
    QApplication.clipboard().setText("7\tsheet\r\nx\tsheet\r\n")
    click(page.grid, 3, "weight")
    press(Key.Key_V, CTRL)
    assert page.message.text() == "Nothing was changed: line 2, Weight: “x” is not a whole number"
    QApplication.clipboard().setText("7\tsheet\r\n8\tsheet\r\n")
    press(Key.Key_V, CTRL)
    assert column_texts(page.grid, "weight")[3:5] == ["7", "8"]
    QApplication.clipboard().setText("9")
    click(page.grid, 5, "weight", SHIFT)
    press(Key.Key_V, CTRL)
    assert store.stem_values("weight") == {0: 3, 9: 3}
    press(Key.Key_Delete)
    assert (store.stem_values("weight"), window.session.undo_stack.count()) == ({0: 6}, 3)


def test_pasted_rows_become_new_stems(window, page, store, answer, settle):
    QApplication.clipboard().setText("바다\t명사\n덥\t형용사\n")
    click(page.grid, 0, "base")
    answer("Add as New Stems…")
    press(Key.Key_V, CTRL)
    dialog = dialog_of(window, ImportDialog)
    settle(window)
    dialog.accept()
    settle(window)
    assert column_texts(page.grid) == ["덥다", "바다"]
    assert store.stem_count() == len(BASES) + 2


def test_duplicate_delete_and_undo(window, page, store, settle):
    before = contents(store)
    click(page.grid, 1, "base")
    press(Key.Key_D, CTRL)
    settle(window)
    assert (column_texts(page.grid)[1:3], page.grid.currentIndex().row()) == (["먹다"] * 2, 2)
    click(page.grid, 3, "base", SHIFT)
    press(Key.Key_Delete)
    settle(window)
    assert column_texts(page.grid) == [base for base in BASES if base != "춥다"]
    for _ in range(2):
        press(Key.Key_Z, CTRL)
    settle(window)
    assert (contents(store), column_texts(page.grid)) == (before, BASES)


def test_an_import_is_previewed_and_undone_in_one_step(
    window, store, tmp_path, monkeypatch, settle, trigger, shown_messages
):
    file, before = tmp_path / "새 낱말.csv", contents(store)
    file.write_text("표제어,품사,漢\n바다,명사,海\n먹다,동사,\n산,<b>,\n", encoding="cp949")
    monkeypatch.setattr(messages, "ask_open_path", lambda *_: file)
    press(Key.Key_I, CTRL)
    dialog = dialog_of(window, ImportDialog)
    settle(window)
    assert [chooser.currentText() for chooser in dialog.fields] == ["Base form", "Tag", "Note"]
    pick(dialog.fields[2], "Hanja")
    settle(window)
    views = (dialog.added, dialog.skipped, dialog.refused)
    assert [[entry.line for entry in view.rows] for view in views] == [[2], [3], [4]]
    assert contents(store) == before
    press(Key.Key_Return, widget=dialog)
    assert stem(store, "바다").hanja == "海"
    assert "새 낱말.csv:4: the tag “<b>”" in shown_messages()[0]
    settle(window)
    page = window.tabs.currentWidget().page
    assert [row.base for row in page.model.rows_at([range(9)])] == ["바다"]
    assert page.message.text().startswith("Added: 1 ")
    trigger(window, "Undo: Import 새 낱말.csv")
    assert contents(store) == before


def test_exporting_the_listed_stems(window, page, tmp_path, monkeypatch, settle, shown_messages):
    monkeypatch.setattr(messages, "ask_save_path", lambda *_: tmp_path / "a.dict")
    page.list_only("ㅁ")
    page.export()
    dialog = dialog_of(window, ChoiceDialog)
    pick(dialog.choice, "Kiwi user dictionary")
    dialog.accept()
    settle(window)
    assert (tmp_path / "a.dict").read_text(encoding="utf-8") == "먹\tVV\t0.00\n"
    assert shown_messages()[0].startswith("Stems exported: 1")


def test_finding_no_problem_is_told_as_good_news(window, page, settle):
    pick(page.filters.state, "Has a problem")
    settle(window)
    assert (page.model.rowCount(), page.grid.empty_text) == (
        0,
        "None of these stems has a problem.",
    )
