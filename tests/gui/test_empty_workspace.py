"""Describing a language from nothing."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from studio.gui.tables.add_stem import StemDialog
from studio.gui.tables.row_dialogs import NewRowDialog
from tests.support.grids import dialog_of, press


@pytest.fixture
def window(make_window, empty_store):
    return make_window(empty_store)


def test_add_stem_leads_through_the_tag_and_symbol_it_needs(window, trigger, answer, ime, settle):
    for offer, name in (("New Tag…", "N"), ("New Symbol…", "noun")):
        answer(offer)
        trigger(window, "Add Stem…")
        dialog = dialog_of(window, NewRowDialog)
        ime(dialog.editors["name"], commit=name)
        dialog.accept()
    trigger(window, "Add Stem…")
    dialog = dialog_of(window, StemDialog)
    ime(dialog.base, commit="ev")
    press(Qt.Key.Key_Return, widget=dialog.base)
    settle(window)
    assert [stem[:3] for stem in window.session.store.iter_stems()] == [("ev", "N", "noun")]


@pytest.mark.parametrize("row", ["Symbol", "Tag", "Feature", "Mapping", "Priority Rule", "Letter"])
def test_the_menus_add_a_row_to_each_table(window, trigger, row):
    trigger(window, f"New {row}…")
    assert dialog_of(window, NewRowDialog).windowTitle() == f"New {row}"


def test_a_field_with_choices_lists_them_for_the_mouse(window, trigger, qtbot):
    def arrows(field):
        return [b for b in dialog.editors[field].findChildren(QToolButton) if b.isVisible()]

    trigger(window, "New Tag…")
    dialog = dialog_of(window, NewRowDialog)
    assert not arrows("description")
    qtbot.mouseClick(*arrows("kind"), Qt.MouseButton.LeftButton)
    listed = dialog.editors["kind"].completions
    (noun,) = listed.findItems("noun", Qt.MatchFlag.MatchExactly)
    place = listed.visualItemRect(noun).center()
    qtbot.mouseClick(listed.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert dialog.editors["kind"].text() == "noun"
