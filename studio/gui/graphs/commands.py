"""The Graph menu: each command, its key, and when it can run."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from studio.gui import settings
from studio.gui.graphs import arrange, box_commands, graph_commands
from studio.gui.graphs.box_commands import inner_selection
from studio.gui.graphs.canvas import SNAP_SETTING, Canvas
from studio.gui.session import Session
from studio.i18n import later, tr
from studio.model.graph import END, GraphKind, GraphRef
from studio.model.graph_edits import can_link
from studio.store.graph_changes import is_pinned

if TYPE_CHECKING:
    from studio.gui.graphs.editors import Editors
    from studio.gui.graphs.tab import GraphTab


class Command(NamedTuple):
    text: str
    run: Callable[[Canvas], object]
    keys: tuple[str, ...] = ()
    can_run: Callable[[Canvas], object] = bool
    icon: str = ""


def _one_box(canvas: Canvas) -> bool:
    return len(canvas.drawing.selected) == 1 and END not in canvas.drawing.selected


def _one_inner_box(canvas: Canvas) -> bool:
    return _one_box(canvas) and bool(inner_selection(canvas)) and _linkable(canvas)


def _linkable(canvas: Canvas) -> bool:
    return any(can_link(canvas.graph, index, END) for index in canvas.drawing.selected)


def _several(canvas: Canvas) -> bool:
    return len(canvas.drawing.selected) > 1


def _on_graph(run: Callable[[QWidget, Session, GraphRef], None]) -> Callable[[Canvas], None]:
    return lambda canvas: run(canvas.window(), canvas.document.session, canvas.document.ref)


_calls = graph_commands.selected_calls
_ADDING = {
    "add_box": Command(later("Add Box"), box_commands.add_box, ("N", "Ins"), icon="add"),
    "add_alternative": Command(
        later("Add Alternative"), box_commands.add_alternative, ("A",), _one_inner_box
    ),
    "add_comment": Command(later("Add Comment"), box_commands.add_comment, ("C",), icon="text"),
}
_BOXES = {
    "edit_box": Command(later("Edit Box"), box_commands.edit_box, ("Return", "Enter"), _one_box),
    "conditions": Command(
        later("Edit Conditions"), box_commands.edit_conditions, ("[",), _one_inner_box
    ),
    "link": Command(later("Link or Unlink…"), box_commands.link, ("L",), _linkable),
    "link_to_end": Command(later("Link to the End"), box_commands.link_to_end, ("E",), _linkable),
    "dissolve": Command(later("Delete and Rejoin"), box_commands.dissolve, ("D",), inner_selection),
}
_CALLS = {
    "open_call": Command(later("Open Called Graph"), graph_commands.open_call, ("O",), _calls),
    "extract": Command(later("Extract Subgraph…"), graph_commands.extract, ("X",), inner_selection),
    "inline": Command(later("Inline Subgraph"), graph_commands.inline, ("I",), _calls),
}
_LAYOUT = {"lay_out": Command(later("Auto-Layout"), arrange.lay_out, ("Ctrl+L",), icon="graph")}
_ALIGNING = {
    "column": Command(later("Align in a Column"), arrange.align_column, ("V",), _several),
    "row": Command(later("Align in a Row"), arrange.align_row, ("H",), _several),
    "down": Command(later("Space Evenly Down"), arrange.spread_down, ("Shift+V",), _several),
    "across": Command(later("Space Evenly Across"), arrange.spread_across, ("Shift+H",), _several),
    "grid": Command(
        later("Move to the Grid"), arrange.snap_to_grid, ("G",), lambda c: c.drawing.selected
    ),
}
_GRAPH = {
    "duplicate": Command(later("Duplicate Graph…"), _on_graph(graph_commands.duplicate_graph)),
    "rename": Command(later("Rename Graph…"), _on_graph(graph_commands.rename_graph)),
    "delete": Command(later("Delete Graph…"), _on_graph(graph_commands.delete_graph)),
    "pin": Command(
        later("Pin as a Cut"),
        _on_graph(graph_commands.toggle_pin),
        can_run=lambda canvas: canvas.document.ref.kind == GraphKind.SUFFIX,
    ),
}


class Commands(QObject):
    """The keys of `canvas_actions` work only while a canvas has the focus, so never in a field."""

    def __init__(self, editors: Editors) -> None:
        super().__init__(editors)
        self._editors, window = editors, editors.window
        self._commands: dict[str, Command] = {}
        self.actions: dict[str, QAction] = {}
        self.canvas_actions: list[QAction] = []
        window.add_action("graph/file", tr("New Graph…"), editors.new_graph, "Ctrl+N")
        self._add("graph/file", _GRAPH)
        self._add("graph/add", _ADDING)
        self._add("graph/boxes", _BOXES)
        self._add("graph/arrange", _LAYOUT)
        self.align_menu = window.commands.submenu("graph/arrange", tr("Align"))
        self._add("graph/arrange", _ALIGNING)
        snaps = settings.get_flag(SNAP_SETTING, True)
        snap = window.add_action("graph/arrange", tr("Snap"), self._set_snap, checked=snaps)
        for action in (*(self.actions[name] for name in _ALIGNING), snap):
            window.commands.menus["graph"].removeAction(action)
            self.align_menu.addAction(action)
        self._add("graph/calls", _CALLS)
        self._add("graph/go", self._going())
        window.add_action("graph/go", tr("Call Graph"), editors.open_call_graph, "Ctrl+Shift+G")
        search = tr("Find and Replace in Graphs")
        window.add_action("edit/find", search, editors.open_search, "Ctrl+Shift+F")
        self.actions["add_box"].setIconText(tr("Box"))
        self.actions["add_comment"].setIconText(tr("Comment"))
        self.actions["lay_out"].setIconText(tr("Layout"))

    def refresh(self) -> None:
        tab = self._editors.current
        for name, command in self._commands.items():
            usable = tab and (not tab.document.damage or name in ("delete", "back", "forward"))
            self.actions[name].setEnabled(bool(tab and usable and command.can_run(tab.canvas)))
        pinned = tab and is_pinned(self._editors.session.grammar, tab.ref)
        self.actions["pin"].setText(tr("Unpin the Cut") if pinned else tr("Pin as a Cut"))

    def context_menu(self, tab: GraphTab) -> QMenu:
        menu, scene = QMenu(tab), tab.canvas.drawing
        for group in (_BOXES, _ADDING, _CALLS):
            menu.addActions([self.actions[n] for n in group if self.actions[n].isEnabled()])
            menu.addSeparator()
        if inner_selection(tab.canvas):
            menu.addAction(tr("Copy"), tab.do_copy)
            menu.addAction(tr("Duplicate"), tab.do_duplicate)
        menu.addAction(tr("Paste"), tab.do_paste)
        if inner_selection(tab.canvas) or scene.selected_links:
            menu.addAction(tr("Delete"), tab.do_delete)
        menu.addSeparator()
        if _several(tab.canvas):
            menu.addMenu(self.align_menu)
        elif not scene.selected:
            menu.addActions([self.actions[name] for name in ("lay_out", "rename", "pin")])
        return menu

    def _going(self) -> dict[str, Command]:
        editors = self._editors

        def stepper(text: str, by: int, key: str, icon: str) -> Command:
            return Command(
                text, lambda _: editors.step(by), (key,), lambda _: editors.can_step(by), icon
            )

        return {
            "back": stepper(later("Back"), -1, "Alt+Left", "back"),
            "forward": stepper(later("Forward"), 1, "Alt+Right", "forward"),
            "uses": Command(later("Show What Uses It"), lambda _: editors.show_uses(), ("U",)),
        }

    def _add(self, place: str, commands: dict[str, Command]) -> None:
        for name, command in commands.items():
            text, run = tr(command.text), partial(self._run, command)
            action = self._editors.window.add_action(
                place, text, run, command.keys, icon=command.icon
            )
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.setShortcutVisibleInContextMenu(True)
            action.setAutoRepeat(False)
            action.setEnabled(False)
            if command.keys:
                action.setToolTip(f"{text} ({action.shortcut().toString()})")
            self._commands[name], self.actions[name] = command, action
            self.canvas_actions.append(action)

    def _run(self, command: Command) -> None:
        if (tab := self._editors.current) and command.can_run(tab.canvas):
            command.run(tab.canvas)

    def _set_snap(self, snaps: bool) -> None:
        settings.put(SNAP_SETTING, snaps)
        for tab in self._editors.tabs():
            tab.canvas.snaps = snaps
