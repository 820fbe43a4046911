"""What a panel's buttons do can be done from the menus, and so from the command palette."""

import pytest

from studio.annotate.model_files import model_stamp
from studio.gui.annotation.reading import Place
from studio.gui.tables.row_dialogs import NewRowDialog
from studio.gui.widgets import messages
from tests.support.tagged import both


def close_row_dialog(window):
    (dialog,) = [each for each in window.findChildren(NewRowDialog) if each.isVisible()]
    dialog.reject()
    return dialog.windowTitle()


def enabled(window, text):
    window.commands.refresh()
    return next(a for _, a in window.commands.listed() if a.text() == text).isEnabled()


@pytest.mark.parametrize("title", ["New Value", "New Setting", "Pin a Cut"])
def test_a_new_row_is_asked_for(window, trigger, title):
    trigger(window, f"{title}…")
    assert close_row_dialog(window).startswith(title)


def test_a_value_gets_a_feature_when_the_search_hides_them_all(window, trigger):
    trigger(window, "Tagset")
    tab = window.tabs.get("tagset")
    tab.features.search.setText("no such feature")
    trigger(window, "New Value…")
    close_row_dialog(window)
    assert tab.values.model.feature in window.session.grammar.features


def test_a_value_without_features_offers_one(make_window, empty_store, trigger, answer):
    window = make_window(empty_store)
    answer("New Feature…")
    trigger(window, "New Value…")
    assert close_row_dialog(window) == "New Feature"


def test_stepping_through_analyses(built_window, annotate, trigger):
    view = annotate(built_window, "산다").view
    view.select(Place(0))
    trigger(built_window, "Next Analysis")
    assert view.place.path == 1
    trigger(built_window, "Previous Analysis")
    assert view.place.path == 0
    view.select(None)
    assert not enabled(built_window, "Next Analysis")


def test_exporting_nouns(small_window, annotate, trigger, settle, monkeypatch, tmp_path):
    monkeypatch.setattr(messages, "ask_save_path", lambda *_: tmp_path / "nouns.csv")
    annotate(small_window, "학교에서")
    assert not enabled(small_window, "List of Nouns…")
    trigger(small_window, "Nouns")
    settle(small_window)
    trigger(small_window, "List of Nouns…")
    assert "학교,1" in (tmp_path / "nouns.csv").read_text(encoding="utf-8-sig")


def test_forgetting_the_training(built_window, trigger, settle, monkeypatch, tmp_path):
    monkeypatch.setattr(messages, "ask_open_paths", lambda *_: both(tmp_path))
    assert not enabled(built_window, "Forget Training")
    trigger(built_window, "Train…")
    settle(built_window)
    trigger(built_window, "Forget Training")
    assert not model_stamp(built_window.session.store.path)
    assert not enabled(built_window, "Forget Training")


def test_choosing_a_tagged_corpus(built_window, trigger, settle, monkeypatch, tmp_path):
    monkeypatch.setattr(messages, "ask_open_path", lambda *_: both(tmp_path)[0])
    trigger(built_window, "Choose Tagged Corpus…")
    settle(built_window)
    assert built_window.tabs.get("evaluation").result.morphemes[1].words
