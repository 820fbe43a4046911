"""The menus, and the routing of editor actions to the widget that has the focus."""

import re
from collections.abc import Callable, Iterator, Sequence

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QMainWindow,
    QMenu,
    QPlainTextEdit,
    QTextEdit,
    QWidget,
)

from studio.gui.icons import icon
from studio.i18n import later, tr

Shortcut = str | QKeySequence.StandardKey | Sequence[str]

# Each menu's groups, in order. A group that is not listed comes where "" stands.
_MENUS = {
    "file": (later("&File"), ("workspace", "new", "", "import", "export", "snapshots", "quit")),
    "edit": (later("&Edit"), ("undo", "clipboard", "find", "")),
    "view": (later("&View"), ("palette", "zoom", "tabs", "", "panels", "appearance")),
    "graph": (later("&Graph"), ("",)),
    "lexicon": (later("&Lexicon"), ("build", "")),
    "text": (later("&Text"), ("pane", "sentences", "dag", "")),
    "review": (later("&Review"), ("",)),
    "help": (later("&Help"), ("", "about")),
}
_SUBMENUS = {
    "file/import": later("Import"),
    "file/export": later("Export"),
    "view/panels": later("Panels"),
}
# These act on what is selected where the focus is, so they never fall back to the current tab.
_FOCUS_ONLY = {"cut", "copy", "paste", "delete", "select_all", "duplicate", "rename"}
_TEXT_METHODS = {"cut": "cut", "copy": "copy", "paste": "paste", "select_all": "selectAll"}


class Actions(QObject):
    def __init__(self, window: QMainWindow, current_tab: Callable[[], QWidget | None]) -> None:
        super().__init__(window)
        self._window, self._current_tab = window, current_tab
        self._groups: dict[str, dict[str, list[QAction]]] = {name: {} for name in _MENUS}
        self._submenus: dict[str, QMenu] = {}
        self._editor_actions: dict[str, QAction] = {}
        self.menus = {name: window.menuBar().addMenu(tr(t)) for name, (t, _) in _MENUS.items()}
        for menu in self.menus.values():
            menu.aboutToShow.connect(self.refresh)
            menu.menuAction().setVisible(False)

    def create(
        self, place: str, text: str, shortcut: Shortcut = "", icon_name: str = ""
    ) -> QAction:
        action = QAction(text, self._window)
        if isinstance(shortcut, QKeySequence.StandardKey):
            action.setShortcuts(shortcut)
        elif shortcut:
            keys = [shortcut] if isinstance(shortcut, str) else shortcut
            action.setShortcuts([QKeySequence(key) for key in keys])
        if icon_name:
            action.setIcon(icon(icon_name))
            action.setProperty("icon_name", icon_name)
            action.setIconVisibleInMenu(False)
        self._place(place, action)
        return action

    def submenu(self, place: str, title: str) -> QMenu:
        menu = QMenu(title, self._window)
        self._place(place, menu.menuAction())
        return menu

    def editor_action(self, place: str, text: str, name: str, shortcut: Shortcut = "") -> QAction:
        if name not in self._editor_actions:
            action = self._editor_actions[name] = self.create(place, text, shortcut)
            action.triggered.connect(lambda: self._run(name))
            action.setEnabled(False)
        return self._editor_actions[name]

    def run(self, name: str) -> None:
        """Trigger the action that has this object name."""
        if action := self._window.findChild(QAction, name):
            action.trigger()

    def refresh(self) -> None:
        """Enable the editor actions that something would serve now."""
        for name, action in self._editor_actions.items():
            action.setEnabled(self._handler(name) is not None)

    def listed(self) -> Iterator[tuple[str, QAction]]:
        """Every action in the menus, with the titles of the menus that lead to it."""
        for menu in self.menus.values():
            yield from _walk(menu, plain_title(menu.title()))

    def _run(self, name: str) -> None:
        if handler := self._handler(name):
            handler()

    def _handler(self, name: str) -> Callable[[], object] | None:
        focus = QApplication.focusWidget() or self._window.focusWidget()
        if isinstance(focus, QLineEdit | QPlainTextEdit | QTextEdit) and name in _FOCUS_ONLY:
            return getattr(focus, _TEXT_METHODS[name]) if name in _TEXT_METHODS else None
        tab = None if name in _FOCUS_ONLY else self._current_tab()
        for widget in (focus, tab and tab.focusProxy(), tab):
            while widget is not None:
                if handler := getattr(widget, f"do_{name}", None):
                    return handler  # type: ignore[no-any-return]
                widget = widget.parentWidget()
        return None

    def _place(self, place: str, action: QAction) -> None:
        name, _, group = place.partition("/")
        if place in _SUBMENUS:
            if place not in self._submenus:
                self._submenus[place] = QMenu(tr(_SUBMENUS[place]), self._window)
                self._insert(name, group, self._submenus[place].menuAction())
            self._submenus[place].addAction(action)
        else:
            self._insert(name, group, action)

    def _insert(self, name: str, group: str, action: QAction) -> None:
        menu, groups, order = self.menus[name], self._groups[name], _MENUS[name][1]
        is_new = group not in groups
        members = groups.setdefault(group, [])
        ranked = sorted(groups, key=lambda each: order.index(each if each in order else ""))
        following = ranked[ranked.index(group) + 1 :]
        if is_new and group != "export":  # Export stays next to Import.
            separator = QAction(menu)
            separator.setSeparator(True)
            added = [separator, action]
        else:
            added = [action]
        if following:
            menu.insertActions(groups[following[0]][0], added)
        else:
            menu.addActions(added)
        members += added
        menu.menuAction().setVisible(True)


def plain_title(text: str) -> str:
    """Without its mnemonic, which Korean menus write as 파일(&F)."""
    return re.sub(r"\(&\w\)|&(.)", lambda match: match[1] or "", text)


def _walk(menu: QMenu, path: str) -> Iterator[tuple[str, QAction]]:
    for action in menu.actions():
        if isinstance(submenu := action.menu(), QMenu):
            yield from _walk(submenu, f"{path} › {plain_title(action.text())}")
        elif not action.isSeparator():
            yield path, action
