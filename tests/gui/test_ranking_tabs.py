import pytest
from PySide6.QtCore import Qt

from studio.annotate.model_files import RANKING_FILE
from studio.gui.widgets import messages
from studio.store.change import Change
from tests.support.tagged import both

TEXT = "친구가 뷁쀍을 먹었다. 친구가 뷁쀼를 먹었다."


@pytest.fixture
def click(qtbot, settle, built_window):
    def press(button):
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        settle(built_window)

    return press


@pytest.fixture
def corpora(monkeypatch, tmp_path):
    paths = both(tmp_path)
    monkeypatch.setattr(messages, "ask_open_paths", lambda *_: paths)
    return paths


@pytest.fixture
def nouns(built_window, annotate, trigger, settle):
    annotate(built_window, TEXT)
    trigger(built_window, "Nouns")
    settle(built_window)
    return built_window.tabs.get("nouns")


def listed(tab):
    return [(noun.base, noun.times) for noun in tab.table.rows]


def best_tag(window):
    sentence = window.session.annotator.sentence("물 없이 산다.")
    return sentence.tokens[1].analyses[0].morphemes[0].tag


def test_training_takes_effect_and_can_be_undone(built_window, corpora, trigger, settle, click):
    assert best_tag(built_window) == "MAG"
    trigger(built_window, "Train…")
    settle(built_window)
    tab = built_window.tabs.get("training")
    assert best_tag(built_window) == "VA"
    assert tab.corpora.rows == [("kaist.conllu", 60), ("sejong.conllu", 90)]
    assert "Sentences: 35" in tab.report.text()
    click(tab.forget_button)
    assert (best_tag(built_window), tab.state.text()) == ("MAG", "The workspace is untrained.")
    built_window.session.undo_stack.undo()
    assert (best_tag(built_window), tab.state.text()) == ("VA", "The workspace is trained.")


def test_a_bad_corpus_is_reported(built_window, corpora, trigger, settle, shown_messages):
    corpora[0].write_text("not a corpus", encoding="utf-8")
    trigger(built_window, "Train…")
    settle(built_window)
    assert "sejong.conllu:1" in shown_messages()[0]
    assert not built_window.session.undo_stack.count()


def test_training_asks_for_each_doubtful_encoding(built_window, corpora, trigger, settle, answer):
    def choose(dialog):
        dialog.encodings.setCurrentIndex(dialog.encodings.findData("johab"))
        dialog.accept()

    corpora[1].write_bytes(corpora[1].read_text(encoding="utf-8").encode("johab"))
    answer("Cancel")
    trigger(built_window, "Train…")
    settle(built_window)
    assert not built_window.session.undo_stack.count()
    answer(choose)
    trigger(built_window, "Train…")
    settle(built_window)
    assert best_tag(built_window) == "VA"
    assert len(built_window.tabs.get("training").corpora.rows) == 2


def test_a_damaged_model_is_shown_and_can_be_forgotten(
    built_window, trigger, click, annotate, shown_messages
):
    built_window.session.apply(Change("damage", files={RANKING_FILE: "{"}))
    pane = annotate(built_window, TEXT)
    trigger(built_window, "Training")
    tab = built_window.tabs.get("training")
    assert shown_messages() == []
    assert "damaged" in tab.state.text()
    click(tab.forget_button)
    assert pane.view.reading


def test_nouns_are_counted_searched_and_filtered(nouns, ime):
    assert listed(nouns) == [("친구", 2), ("뷁쀍", 1), ("뷁쀼", 1)]
    assert nouns.summary.text() == "Nouns: 4; different: 3; new: 2"
    nouns.only_new.click()
    assert listed(nouns) == [("뷁쀍", 1), ("뷁쀼", 1)]
    ime(nouns.search, preedit="쀼")
    assert listed(nouns) == [("뷁쀼", 1)]


def test_a_new_noun_prefills_add_stem(nouns, built_window, qtbot):
    nouns.table.selectRow(0)
    assert not nouns.add_button.isEnabled()
    nouns.table.selectRow(1)
    with qtbot.waitSignal(built_window.session.navigator.add_stem) as request:
        qtbot.keyClick(nouns.table, Qt.Key.Key_Return)
    assert request.args == ["뷁쀍", "NNP"]


def test_several_new_nouns_are_added_as_one_step(nouns, built_window, click, settle):
    session = built_window.session
    nouns.table.selectAll()
    assert nouns.add_button.text() == "Add 2 Stems"
    click(nouns.add_button)
    added = [stem for base in ("뷁쀍", "뷁쀼") for stem in session.store.stems_named(base)]
    assert [(s.symbol, s.needs_review) for s in added] == [
        ("noun_consonant", True),
        ("noun_vowel", True),
    ]
    assert nouns.summary.text().endswith("new: 0")
    session.undo_stack.undo()
    settle(built_window)
    assert nouns.summary.text().endswith("new: 2")


def test_the_syllable_method_offers_training(nouns, built_window, corpora, qtbot, click, settle):
    qtbot.keyClick(nouns.method, Qt.Key.Key_Down)
    assert listed(nouns) == []
    click(nouns.train_button)
    built_window.tabs.setCurrentWidget(nouns)
    settle(built_window)
    assert not nouns.train_button.isVisible()
    assert {("친구", 2), ("뷁쀼", 1)} <= set(listed(nouns))


def test_a_file_is_counted_and_exported(nouns, built_window, monkeypatch, tmp_path, click):
    source, target = tmp_path / "글.txt", tmp_path / "명사.csv"
    source.write_text("학교에 갔다.", encoding="utf-16")
    monkeypatch.setattr(messages, "ask_open_path", lambda *_: source)
    monkeypatch.setattr(messages, "ask_save_path", lambda *_: target)
    click(nouns.open_button)
    click(nouns.export_button)
    assert target.read_text(encoding="utf-8-sig") == "base,count,tag,new\n학교,1,NNG,\n"
