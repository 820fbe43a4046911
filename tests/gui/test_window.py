"""Menus, the palette, tabs, panels and the tree."""

from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QLabel, QListWidget

from studio import i18n
from studio.gui import theme
from studio.gui.errors import ErrorReporter, log_path
from studio.gui.shell.palette import Palette
from studio.gui.shell.resource_tree import Entry
from studio.gui.widgets import messages
from studio.gui.widgets.editors import LineEdit
from studio.gui.widgets.plain import label, tooltip

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def window(small_window):
    return small_window


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_shortcuts_are_in_menus_and_do_not_clash(make_window, empty_store, language):
    i18n.set_language(language)
    window = make_window(empty_store)
    listed = {action for _, action in window.commands.listed()}
    assert {a for a in window.findChildren(QAction) if a.shortcuts()} <= listed
    keys = [key for action in listed for key in action.shortcuts()]
    keys += [QKeySequence.mnemonic(menu.title()) for menu in window.commands.menus.values()]
    keys += [shortcut.key() for shortcut in window.findChildren(QShortcut)]
    assert [key for key, count in Counter(k.toString() for k in keys).items() if count > 1] == []
    entries = Counter((place, action.text()) for place, action in window.commands.listed())
    assert [entry for entry, count in entries.items() if count > 1] == []


def test_the_palette_runs_a_command(qtbot, window):
    qtbot.keyClick(window, Qt.Key.Key_K, CTRL)
    palette = window.findChild(Palette)
    assert len(palette.view.rows) >= len(list(window.commands.listed()))
    qtbot.keyClicks(palette.field, "theme dark")
    qtbot.keyClick(palette.field, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: theme.colors().dark)
    assert window.palette().window().color().lightness() < 80


def test_the_korean_palette_knows_the_manuals_english_names(qtbot, make_window, empty_store):
    i18n.set_language("ko")
    window = make_window(empty_store)
    qtbot.keyClick(window, Qt.Key.Key_K, CTRL)
    palette = window.findChild(Palette)
    qtbot.keyClicks(palette.field, "add stem")
    assert [command.text for command in palette.view.rows] == [i18n.tr("Add Stem…")]
    palette.close()


def test_editor_actions_go_to_the_editor_in_use(qtbot, window):
    class Editor(QListWidget):
        def do_delete(self):
            self.addItem("deleted")

        def do_zoom_in(self):
            self.addItem("zoomed")

    editor = window.open_tab("editor", "Editor", Editor)
    qtbot.keyClick(editor, Qt.Key.Key_Delete)
    window.tree.search.setFocus()
    qtbot.keyClick(window.tree.search, Qt.Key.Key_Delete)
    qtbot.keyClick(window.tree.search, Qt.Key.Key_Equal, CTRL)
    assert [editor.item(row).text() for row in range(editor.count())] == ["deleted", "zoomed"]


@pytest.mark.parametrize("leaving", ["tab", "close"])
def test_leaving_keeps_a_pending_syllable(window, ime, leaving):
    field, saved = window.open_tab("field", "Field", LineEdit), []
    window.session.committing.connect(lambda: saved.append(field.text()))
    ime(field, commit="학", preedit="교")
    if leaving == "tab":
        window.open_tab("other", "Other", QLabel)
    else:
        window.close()
    ime(field, commit="교")
    assert saved[0] == field.text() == "학교"


def test_a_panel_is_made_on_first_use_and_follows_its_tabs(window):
    dock = window.add_dock("notes", "Notes", QLabel, for_tabs=["note"])
    assert dock.built is None
    window.open_tab("note:a", "A", QLabel)
    assert dock.built.isVisible()
    window.open_tab("other", "Other", QLabel)
    assert dock.isHidden()
    window.open_tab("note:a", "A", QLabel)
    dock.close()
    window.open_tab("note:b", "B", QLabel)
    assert dock.isHidden()
    assert window.tabs.count() == 3


def test_few_panels_show_at_first_and_the_layout_resets(window, trigger):
    def shown():
        return [key for key, dock in window.docks.items() if not dock.isHidden()]

    assert shown() == ["resources", "annotation"]
    trigger(window, "Editor Only")
    assert shown() == []
    trigger(window, "Editor Only")
    assert shown() == ["resources", "annotation"]
    window.docks["problems"].reveal()
    window.docks["annotation"].setFloating(True)
    trigger(window, "Reset the Layout")
    assert shown() == ["resources", "annotation"]
    assert not window.docks["annotation"].isFloating()


def test_searching_the_tree(qtbot, window, ime):
    opened, names = [], [f"어미 {number}" for number in range(20)]
    window.tree.add_section(
        "endings", "Endings", lambda: [Entry(n, n, lambda n=n: opened.append(n)) for n in names]
    )
    window.tree.refresh_now()
    heading = window.tree.item("어미 0").parent()
    assert not heading.isExpanded()
    qtbot.keyClick(window, Qt.Key.Key_P, CTRL)
    ime(window.focusWidget(), commit="17 어", preedit="미")
    assert heading.isExpanded()
    qtbot.keyClick(window.tree.search, Qt.Key.Key_Return)
    assert opened == ["어미 17"]
    assert (window.tree.search.text(), heading.isExpanded()) == ("", False)
    qtbot.keyClicks(window.tree.search, "qqq")
    assert window.tree.no_match.isVisible()
    qtbot.keyClick(window.tree.search, Qt.Key.Key_Escape)
    assert not window.tree.no_match.isVisible()


def test_the_manual_opens_and_follows_links(window, trigger):
    trigger(window, "Graph Notation")
    manual = window.tabs.currentWidget()
    assert "<SS>" in manual.browser.toPlainText()
    manual.browser.anchorClicked.emit("app.md")
    assert "Rebuild" in manual.browser.toPlainText()
    assert manual.contents.currentItem().text() != "Graph notation"


def test_users_text_stays_text(window):
    box = messages.show_error(window, "<b>x</b>")
    assert box.textFormat() == label("<E>").textFormat() == Qt.TextFormat.PlainText
    assert "&lt;E&gt;" in tooltip("<E>")
    box.close()


def test_an_unexpected_error_is_logged_and_shown_once(qtbot, window, shown_messages):
    reporter = ErrorReporter()
    for expected in (1, 0):
        try:
            {}["어절"]
        except KeyError as error:
            reporter.report(KeyError, error, error.__traceback__)
        qtbot.wait(1)
        assert sum(str(log_path()) in text for text in shown_messages()) == expected
    assert log_path().read_text(encoding="utf-8").count("KeyError: '어절'") == 2


@pytest.mark.parametrize("name", ["Corpus", "Nouns", "Rebuild", "Add Stem…"])
def test_an_english_name_comes_first_in_the_korean_palette(make_window, starter_store, name):
    i18n.set_language("ko")
    palette = Palette(make_window(starter_store))
    palette.field.setText(name.lower())
    assert palette.view.current_row().text == i18n.tr(name)
