"""The Rules tab and the export of lexc, used with keys and clicks."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGraphicsSimpleTextItem

from studio.gui import theme
from studio.gui.widgets import messages
from studio.model.rows import Symbol
from studio.store.change import Change
from studio.store.errors import StorageError
from tests.support.toy import allomorph, fill, paths, stem, suffix

CONTROL = Qt.KeyboardModifier.ControlModifier
RULES = """Alphabet B A:a $:0 w ;
Stems irregular = $ ;
Rules
"B becomes w"
  B:w <=> _ $:0 +:0 A:@ ;
"No <b>" w /<= _ w ;
"""


@pytest.fixture
def window(make_window, empty_store):
    graphs = {suffix("root"): paths("a/<A,S>"), allomorph("irregular"): paths("Lw/<root,>")}
    rows = (Symbol("irregular", "", "irregular"), stem("doB", "V", "irregular"), stem("jaB", "V"))
    return make_window(fill(empty_store, graphs, *rows))


@pytest.fixture
def rest(qtbot, settle, window):
    """Wait as a user does, until typing has been saved and answered."""

    def wait():
        qtbot.wait(500)
        settle(window)

    return wait


@pytest.fixture
def tab(qtbot, window, settle):
    window.session.store.apply(Change("rules", files={"rules/main.twol": RULES}))
    qtbot.keyClick(window, Qt.Key.Key_8, CONTROL)
    settle(window)
    return window.tabs.currentWidget()


def saved(window):
    return (window.session.store.path / "rules" / "main.twol").read_text("utf-8")


def type_at_end(qtbot, tab, text):
    qtbot.keyClick(tab.editor, Qt.Key.Key_End, CONTROL)
    qtbot.keyClicks(tab.editor, text)


def test_the_first_rule_typed_makes_the_file_and_shows_its_table(qtbot, window, rest, trigger):
    trigger(window, "Two-Level Rules")
    tab = window.tabs.currentWidget()
    assert not (window.session.store.path / "rules" / "main.twol").exists()
    qtbot.keyClicks(tab.editor, "B:w <=> _ $:0 +:0 A:@")
    rest()
    model = tab.rule_view.model
    assert saved(window) == "B:w <=> _ $:0 +:0 A:@"
    assert model.rowCount() == 7
    assert [model.data(model.index(0, column)) for column in range(6)] == list("251111")


def test_the_cursor_picks_the_rule_and_its_automaton_is_drawn(qtbot, tab):
    view = tab.rule_view
    qtbot.mouseClick(view.views, Qt.MouseButton.LeftButton, pos=view.views.tabRect(1).center())
    items = view.automaton.scene().items()
    texts = {item.text() for item in items if isinstance(item, QGraphicsSimpleTextItem)}
    assert texts >= {*"1234567", "B:w", "$:0", "A:@"}
    for _ in range(5):
        qtbot.keyClick(tab.editor, Qt.Key.Key_Down)
    assert view.chooser.currentText() == "No <b>"


def test_an_error_is_marked_in_place_and_listed(qtbot, tab, rest, ime):
    qtbot.keyClick(tab.editor, Qt.Key.Key_End, CONTROL)
    ime(tab.editor, commit='"😀" B => _ zz ;')
    rest()
    (mark,) = tab.editor.extraSelections()
    assert mark.cursor.selectedText() == "zz"
    assert tab.problems.isVisible() and "“zz”" in tab.problems.rows[0].message
    assert tab.rule_view.chooser.count() == 2
    tab.editor.moveCursor(mark.cursor.MoveOperation.Start)
    tab.problems.selectRow(0)
    assert tab.editor.textCursor().position() == mark.cursor.selectionStart()


def test_highlighting_follows_the_theme_and_is_no_edit(window, tab, rest):
    def heading_color():
        (first, *_) = tab.editor.document().firstBlock().layout().formats()
        return first.format.foreground().color()

    assert heading_color() == theme.LIGHT.accent
    theme.set_mode("dark")
    rest()
    assert heading_color() == theme.DARK.accent
    assert window.session.undo_stack.count() == 0


def test_undo_and_redo_are_the_workspaces(qtbot, window, tab):
    type_at_end(qtbot, tab, "! note")
    qtbot.keyClick(tab.editor, Qt.Key.Key_Z, CONTROL)
    assert saved(window) == tab.editor.toPlainText() == RULES
    qtbot.keyClick(tab.editor, Qt.Key.Key_Z, CONTROL | Qt.KeyboardModifier.ShiftModifier)
    assert saved(window) == tab.editor.toPlainText() == RULES + "! note"


def test_closing_keeps_a_syllable_being_composed(qtbot, window, tab, ime):
    type_at_end(qtbot, tab, "! ")
    ime(tab.editor, commit="한", preedit="글")
    window.close()
    assert saved(window) == RULES + "! 한글"


def test_an_edit_from_outside_is_shown(window, tab):
    (window.session.store.path / "rules" / "main.twol").write_bytes(b"! one\r\n! two")
    window.session.announce()
    assert tab.editor.toPlainText() == "! one\n! two"


def test_a_file_that_cannot_be_read_is_not_overwritten(qtbot, window, tab, rest):
    path, data = window.session.store.path / "rules" / "main.twol", b"! x\n" * 200_000
    path.write_bytes(data)
    window.session.announce()
    qtbot.keyClicks(tab.editor, "abc")
    rest()
    assert "main.twol" in tab.status.text()
    assert path.read_bytes() == data


def test_text_that_the_disk_refuses_is_kept_and_retried_once(qtbot, window, tab, monkeypatch):
    def refuse(*_):
        raise StorageError("the disk is full")

    session = window.session
    with monkeypatch.context() as patch:
        patch.setattr(session.store, "apply", refuse)
        for text in ("! a", "b"):
            type_at_end(qtbot, tab, text)
            session.commit_input()
            session.announce()
    assert tab.editor.toPlainText() == RULES + "! ab"
    assert len(session.saver.unsaved) == 1 and session.saver.retry()
    assert saved(window) == RULES + "! ab"


def test_a_refused_word_leads_to_its_rule_and_follows_an_edit(qtbot, tab, rest):
    words = tab.words
    tab.pages.setCurrentWidget(words)
    qtbot.keyClicks(words.question, "doBa")
    rest()
    assert words.alignment.verdict.text() == "doBa: “B becomes w” refuses B:B: it requires B:w here"
    qtbot.mouseClick(words.alignment.rule_button, Qt.MouseButton.LeftButton)
    assert tab.editor.line == 4
    qtbot.keyClicks(tab.search, "<=>")
    qtbot.keyClicks(tab.editor, "=>")
    rest()
    assert words.alignment.verdict.text() == "Every rule accepts doBa."


def test_generating_shows_the_two_levels(qtbot, tab, rest):
    words = tab.words
    tab.pages.setCurrentWidget(words)
    qtbot.keyClick(words.mode, Qt.Key.Key_Down)
    qtbot.keyClicks(words.question, "doB$+A")
    rest()
    assert " ".join(map(str, words.alignment.word.alignment.pairs)) == "d:d o:o B:w $:0 +:0 A:a"


def test_compare_lists_a_disagreement_and_the_rule_behind_it(qtbot, window, tab, trigger, settle):
    trigger(window, "Compare Rules with Graphs")
    settle(window)
    view = tab.comparing
    assert "forms agreed: 2; disagreements: 0" in view.summary.text()
    window.session.apply(Change("slip", graphs={allomorph("irregular"): paths("<$>/<root,>")}))
    assert "Compare again" in view.summary.text()
    qtbot.mouseClick(view.start_button, Qt.MouseButton.LeftButton)
    settle(window)
    assert [(row.only_graphs, row.only_rules) for row in view.results.rows] == [
        (("doBa",), ("dowa",))
    ]
    assert "B becomes w" in view.alignment.verdict.text()
    with qtbot.waitSignal(window.session.navigator.explain_word) as signal:
        qtbot.mouseClick(view.graphs_button, Qt.MouseButton.LeftButton)
    assert signal.args == ["doBa"]


def test_the_file_menu_exports_the_lexicon_as_it_is_now(
    window, trigger, settle, shown_messages, monkeypatch, tmp_path
):
    target = tmp_path / "우리 말.lexc"
    monkeypatch.setattr(messages, "ask_save_path", lambda *_: target)
    trigger(window, "lexc for foma, HFST and xfst…")
    settle(window)
    assert "doB+V:dow" in target.read_text("utf-8")
    assert "Wrote 2 allomorphs" in shown_messages()[0]
    window.session.apply(Change("break", graphs={suffix("root"): paths(":missing")}))
    trigger(window, "lexc for foma, HFST and xfst…")
    settle(window)
    assert "have errors" in shown_messages()[0]
