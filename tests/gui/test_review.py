"""The review panels, driven as a linguist would."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QPushButton

from studio.compiler.rebuild import rebuild as build
from studio.gui.widgets import messages
from studio.model import rows
from studio.model.rows import Symbol, Tag
from studio.review.compare import Effect
from studio.store.change import Change
from tests.support.gold import conllu
from tests.support.small_korean import NOUN, SMALL_KOREAN, centre_of, pane_of
from tests.support.toy import paths, stem

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def small(make_window, empty_store, settle):
    guessing = (
        Tag("NNG", kind="noun", guessable=True),
        Symbol("noun", "noun", tags=("NNG",), shapes=("*",)),
    )
    empty_store.apply(SMALL_KOREAN)
    empty_store.apply(Change("guess", put=guessing))
    assert build(empty_store).ok
    window = make_window(empty_store)
    settle(window)
    return window


@pytest.fixture
def attach(monkeypatch, tmp_path, trigger, settle):
    def choose(window, **texts):
        for name, data in texts.items():
            (tmp_path / f"{name}.txt").write_bytes(data)
        chosen = [tmp_path / f"{name}.txt" for name in texts]
        monkeypatch.setattr(messages, "ask_open_paths", lambda *_: chosen)
        trigger(window, "Attach Texts…")
        settle(window)
        return window.tabs.get("corpus")

    return choose


def press(qtbot, parent, text):
    qtbot.wait(1)
    (found,) = [b for b in parent.findChildren(QPushButton) if b.text() == text and b.isVisible()]
    qtbot.mouseClick(found, LEFT)


def click_cell(qtbot, table, row, column):
    table.scrollTo(index := table.model().index(row, column))
    qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())


def choose_in_dag(qtbot, window, base, text):
    view = pane_of(window).view
    point = centre_of(view, next(card for card in view.cards() if base in card.face[:2]))
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, view.mapToGlobal(point))
    QApplication.sendEvent(view.viewport(), event)
    menu = QApplication.activePopupWidget()
    (action,) = [each for each in menu.actions() if each.text() == text]
    qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())


def badge(window, start):
    shown = [b for b in window.statusBar().children() if hasattr(b, "tone") and b.isVisible()]
    return next((each for each in shown if each.text().startswith(start)), None)


def test_the_whole_loop(qtbot, built_window, attach, settle, rebuild):
    window, word = built_window, "뷁봇에서"
    corpus = attach(window, news="뷁봇에서 공부했다. 뷁봇을 봤다.\n".encode())
    assert [row.base for row in corpus.unknown.rows] == ["뷁봇"]
    window.session.navigator.show_text.emit(word)
    settle(window)
    assert pane_of(window).view.reading.sentence.tokens[0].unknown
    passed = badge(window, "Tests").text()

    choose_in_dag(qtbot, window, "뷁봇", "Why Not?")
    settle(window)
    panel = window.docks["why_not"].content()
    assert panel.isVisible() and panel.cards[0].attempt.summary.startswith("There is no stem 뷁봇/")

    qtbot.mouseClick(panel.cards[0].fixes[0], LEFT)
    settle(window)
    dialog = QApplication.activeModalWidget()
    assert dialog.base.text() == "뷁봇"
    press(qtbot, dialog, "Add")
    qtbot.waitUntil(lambda: "not been rebuilt" in panel.cards[0].attempt.summary, timeout=60_000)

    assert rebuild(window).ok
    assert panel.explanation.satisfied and corpus.unknown.rows == []
    assert badge(window, "Words changed").text() == "Words changed: 2"
    qtbot.mouseClick(badge(window, "Words changed"), LEFT)
    settle(window)
    listed = {row.word: row.effect for row in window.tabs.currentWidget().words.rows}
    assert listed == {word: Effect.NOW_KNOWN, "뷁봇을": Effect.NOW_KNOWN}

    choose_in_dag(qtbot, window, "뷁봇", "Test: Must Have This Analysis")
    settle(window)
    (saved,) = [row for row in window.session.store.rows(rows.TestWord) if row.word == word]
    assert saved.wanted and saved.analysis.startswith("뷁봇/") and " 에서/JKB" in saved.analysis
    assert badge(window, "Tests").text() != passed and badge(window, "Tests").tone == "success"

    window.session.apply(Change("remove", delete=window.session.store.stems_named("뷁봇")))
    rebuild(window)
    assert (badge(window, "Tests").text(), badge(window, "Tests").tone) == (
        "Tests: 1 failed",
        "error",
    )


def test_a_fix_opens_the_graph_and_the_explanation_stays(qtbot, small, trigger, settle, ime):
    trigger(small, "Why Not? Explain a Word…")
    panel = small.docks["why_not"].content()
    ime(panel.word, commit="학교", preedit="로")
    qtbot.keyClick(panel.word, Qt.Key.Key_Return)
    settle(small)
    assert panel.cards[0].attempt.summary == "After 학교, no path reads 로."
    press(qtbot, panel.cards[0], "Open Graph noun")
    settle(small)
    assert small.tabs.key_of(small.tabs.currentWidget()) == "graph:suffixes/noun"
    assert not panel.visibleRegion().isEmpty()


def test_users_text_stays_text_in_an_explanation(small, settle):
    small.session.apply(Change("describe", put=(Symbol("noun", "noun", description="<h1>&"),)))
    small.session.navigator.explain_word.emit("학교로")
    settle(small)
    assert "&lt;h1&gt;&amp;" in small.docks["why_not"].content().cards[0].details.text()


def test_the_corpus(qtbot, small, attach, settle, shown_messages):
    text = "학교에서 컸다. 바다에서 컸다. 바다에 이.\r\n"
    corpus = attach(small, old=text.encode("cp949"), empty=b"")
    assert "empty.txt" in shown_messages()[0]
    assert (small.session.store.path / "texts/old.txt").read_bytes() == text.encode()
    assert "66.67% of 6 words" in corpus.figures.text()
    assert [row.written for row in corpus.unknown_contexts.rows] == ["바다에서", "바다에"]
    click_cell(qtbot, corpus.unknown, 0, 2)
    dialog = QApplication.activeModalWidget()
    assert (dialog.base.text(), dialog.tag.currentData()) == ("바다", "NNG")
    dialog.reject()

    corpus.do_find()
    page = corpus.concordance
    qtbot.keyClicks(page.query, "tense=past\r")
    settle(small)
    assert [row.left for row in page.lines.rows] == ["학교에서 ", "바다에서 "]
    click_cell(qtbot, page.lines, 1, 1)
    qtbot.keyClick(page.lines, Qt.Key.Key_Return)
    assert pane_of(small).input.value() == "바다에서 컸다."
    qtbot.keyClicks(page.query, "x\r")
    settle(small)
    assert "not a value" in page.status.text() and page.lines.rows == []

    small.session.undo_stack.undo()
    settle(small)
    assert corpus.texts.rows == corpus.unknown.rows == []


def test_a_lost_analysis_is_listed_and_can_be_kept_as_a_test(
    qtbot, small, settle, rebuild, trigger
):
    small.session.navigator.show_text.emit("학교에서")
    small.session.apply(Change("edit", graphs={NOUN: paths("<E>")}))
    rebuild(small)
    assert badge(small, "Words changed").tone == "warning"
    trigger(small, "Changes")
    tab = small.tabs.currentWidget()
    assert [(row.word, row.lost) for row in tab.words.rows] == [
        ("학교에서", ("학교/NNG 에서/JKB",))
    ]
    press(qtbot, tab, "Must Have It")
    settle(small)
    qtbot.mouseClick(badge(small, "Tests: 1 failed"), LEFT)
    press(qtbot, small.tabs.currentWidget(), "Why?")
    settle(small)
    summary = small.docks["why_not"].content().cards[0].attempt.summary
    assert summary == "No path leads from 학교/NNG to 에서/JKB."


def test_test_words_are_added_edited_and_deleted(qtbot, small, trigger, settle, ime):
    def saved():
        settle(small)
        return small.session.store.rows(rows.TestWord)

    trigger(small, "Test Words")
    tab = small.tabs.currentWidget()
    press(qtbot, tab, "Add Test Word…")
    dialog = QApplication.activeModalWidget()
    ime(dialog.word, commit="컸다")
    dialog.analysis.setText("크다/VV")
    press(qtbot, dialog, "Save")
    assert "“VV” is not in the tagset" in dialog.error.text()
    dialog.offered.setCurrentRow(0)
    press(qtbot, dialog, "Save")
    assert [row.analysis for row in saved()] == [
        "크다/VA 었/EP[tense=past] 다/EF[mood=declarative]"
    ]

    press(qtbot, tab, "Edit…")
    dialog = QApplication.activeModalWidget()
    dialog.analysis.clear()
    dialog.wanted.setCurrentIndex(1)
    press(qtbot, dialog, "Save")
    assert saved() == [("컸다", "", False, "")] and tab.table.rows[0].failure
    press(qtbot, tab, "Delete")
    assert saved() == [] and badge(small, "Tests") is None
    small.session.undo_stack.undo()
    assert len(saved()) == len(tab.table.rows) == 1


def test_forms_follow_edits_and_filters(qtbot, small, settle):
    small.session.navigator.show_text.emit("학교에")
    settle(small)
    choose_in_dag(qtbot, small, "학교", "Generate the Forms of 학교")
    settle(small)
    tab = small.tabs.currentWidget()
    assert [form.word for form in tab.table.rows] == ["학교", "학교에", "학교에서"]
    qtbot.keyClicks(tab.wanted, "JKB")
    small.session.apply(Change("edit", graphs={NOUN: paths("<E>", "로/<,JKB>")}))
    qtbot.waitUntil(lambda: [form.word for form in tab.table.rows] == ["학교로"], timeout=60_000)


def test_evaluation_asks_for_a_doubtful_encoding_once(
    small, trigger, settle, answer, monkeypatch, tmp_path
):
    def choose(dialog):
        dialog.encodings.setCurrentIndex(dialog.encodings.findData("cp1252"))
        dialog.accept()

    gold = conllu(tmp_path, "kylä kylä N")
    gold.write_bytes(gold.read_text(encoding="utf-8").encode("cp1252"))
    monkeypatch.setattr(messages, "ask_open_path", lambda *_: gold)
    answer("Cancel")
    trigger(small, "Choose Tagged Corpus…")
    settle(small)
    tab = small.tabs.currentWidget()
    assert (tab.result, tab.title.text()) == (None, "")
    answer(choose)
    trigger(small, "Choose Tagged Corpus…")
    settle(small)
    assert [miss.word for miss in tab.misses.rows] == ["kylä"]
    small.session.apply(Change("add", put=(stem("kylä", "NNG", "noun"),)))
    trigger(small, "Rebuild")
    settle(small)
    assert tab.result.morphemes[1].recall == 1


def test_evaluation_leads_to_the_fix_and_shows_the_gain(
    qtbot, small, trigger, settle, rebuild, monkeypatch, tmp_path
):
    gold = conllu(tmp_path, "학교에 학교+에 N+JKB", "바다 바다 N")
    monkeypatch.setattr(messages, "ask_open_path", lambda *_: gold)
    trigger(small, "Evaluation")
    tab = small.tabs.currentWidget()
    press(qtbot, tab, "Choose Tagged Corpus…")
    settle(small)
    assert (tab.figures.cells[1][1].text(), tab.causes.item(0).text()) == (
        "50.00%",
        "No analysis (1)",
    )
    press(qtbot, tab, "Why Not?")
    settle(small)
    assert pane_of(small).input.value() == "학교에 바다"
    assert small.docks["why_not"].content().cards[0].attempt.summary == "There is no stem 바다/NNG."
    small.session.apply(Change("add", put=(stem("바다", "NNG", "noun"),)))
    rebuild(small)
    assert tab.figures.cells[1][1].text() == "100.00% (+50.00)" and tab.misses.rows == []
