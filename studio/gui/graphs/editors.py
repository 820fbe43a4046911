"""The open graphs: their tabs, the way back and forward, and the path that is lit."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from studio.gui.graphs import graph_commands
from studio.gui.graphs.commands import Commands
from studio.gui.graphs.tab import GraphTab
from studio.gui.graphs.trail import Trail, lit_in
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.model.graph import END, START, Graph, GraphKind, GraphRef, find_graph
from studio.store.change import Change

if TYPE_CHECKING:
    from studio.gui.graphs.call_tab import CallTab
    from studio.gui.graphs.search_tab import SearchTab


def tab_key(ref: GraphRef) -> str:
    return f"graph:{ref}"


class Editors(QObject):
    current_changed = Signal()

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self.window, self.session = window, window.session
        self.trail: Trail = ()
        self._graphs: Mapping[GraphRef, Graph] = {}
        self._last_edit: tuple[GraphRef, Graph] | None = None  # With the graph as it was.
        self._history: list[GraphRef] = []
        self._place = -1
        self.commands = Commands(self)
        self.session.navigator.show_graph.connect(self.show_graph)
        self.session.navigator.show_trail.connect(self.show_trail)
        self.session.changed.connect(self._follow_change)
        self.session.undo_stack.indexChanged.connect(self._show_undone)
        window.tabs.current_changed.connect(self._follow_tab)

    @property
    def current(self) -> GraphTab | None:
        tab = self.window.tabs.currentWidget()
        return tab if isinstance(tab, GraphTab) else None

    def tabs(self) -> list[GraphTab]:
        widgets = map(self.window.tabs.widget, range(self.window.tabs.count()))
        return [tab for tab in widgets if isinstance(tab, GraphTab)]

    def find(self, ref: GraphRef) -> GraphRef | None:
        grammar = self.session.grammar
        return find_graph({**grammar.graphs, **grammar.damaged}, *ref)

    def open(self, ref: GraphRef) -> GraphTab | None:
        """None if there is no such graph."""
        self.session.commit_input()
        if not (found := self.find(ref)):
            return None
        tab = self.window.open_tab(
            tab_key(found), found.name, lambda: GraphTab(self, found), "graph"
        )
        self._light(tab)
        return tab

    def show_graph(self, ref: GraphRef, boxes: Iterable[int] | None) -> None:
        if not (tab := self.open(ref)):
            graph_commands.offer_to_create(self.window, self.session, ref)
        elif present := [box for box in boxes or () if 0 <= box < len(tab.canvas.graph.boxes)]:
            self.clear_trail()
            tab.canvas.drawing.select(present)
            tab.canvas.drawing.light(present)
            tab.canvas.reveal(present)

    def show_trail(self, trail: Trail) -> None:
        """Opens the graph of the trail's last box; a bar leads to the others."""
        if steps := [(ref, box) for ref, box in trail if self.find(ref)]:
            self.session.commit_input()
            self.trail = steps
            ref, box = next((step for step in reversed(steps) if step[1] != END), steps[-1])
            if (tab := self.open(ref)) and box < len(tab.canvas.graph.boxes):
                tab.canvas.drawing.select([box])
                tab.canvas.reveal([box])

    def visit_trail(self, ref: GraphRef) -> None:
        if tab := self.open(ref):
            tab.canvas.reveal(tab.canvas.drawing.lit - {START, END})

    def set_trail(self, trail: Trail) -> None:
        """Light a path in the graph in front, and in the others as they are visited."""
        self.trail = trail
        for tab in self.tabs():
            self._light(tab)
        if self.current and trail:
            self.current.canvas.reveal(self.current.canvas.drawing.lit - {START, END})

    def clear_trail(self) -> None:
        self.set_trail(())

    def close_missing(self) -> None:
        for tab in self.tabs():
            if not tab.document.exists:
                self.window.tabs.close_widget(tab)

    def can_step(self, by: int) -> bool:
        return self._step_to(by) is not None

    def step(self, by: int) -> None:
        if (place := self._step_to(by)) is not None:
            self._place = place
            self.open(self._history[place])

    def new_graph(self) -> None:
        kind = self.current.ref.kind if self.current else GraphKind.SUFFIX
        graph_commands.new_graph(self.window, self.session, kind)

    def show_uses(self) -> None:
        if self.current:
            self.current.show_uses()

    def open_search(self) -> SearchTab:
        from studio.gui.graphs.search_tab import SearchTab

        title = tr("Find in Graphs")
        return self.window.open_tab("search", title, lambda: SearchTab(self.session), "search")

    def open_call_graph(self) -> CallTab:
        from studio.gui.graphs.call_tab import CallTab

        came_from = self.current and self.current.ref
        tab = self.window.open_tab("calls", tr("Call Graph"), lambda: CallTab(self.session), "cut")
        if came_from and came_from.kind == GraphKind.SUFFIX:
            tab.show_around(came_from.name)
        return tab

    def _step_to(self, by: int) -> int | None:
        places = range(self._place + by, len(self._history) if by > 0 else -1, by)
        known = self.session.grammar.graphs
        return next((p for p in places if self._history[p] in known), None)

    def _light(self, tab: GraphTab) -> None:
        boxes, links = lit_in(tab.canvas.graph, tab.ref, self.trail)
        tab.canvas.drawing.light(boxes, links)
        tab.trail_bar.show_trail(self.trail if boxes else (), tab.ref)

    def _follow_tab(self) -> None:
        if tab := self.current:
            self._graphs = self.session.grammar.graphs
            if self._history[self._place : self._place + 1] != [tab.ref]:
                self._history[self._place + 1 :] = [tab.ref]
                self._place += 1
        self.commands.refresh()
        self.current_changed.emit()

    def _follow_change(self, change: Change | None) -> None:
        self._last_edit = None
        if change and change.graphs:
            renamed = self._follow_rename(change)
            edited = [ref for ref, graph in change.graphs.items() if graph and ref in self._graphs]
            if len(edited) == 1 and not renamed and not change.touched_tables:
                self._last_edit = edited[0], self._graphs[edited[0]]
        self._graphs = self.session.grammar.graphs
        for tab in self.tabs():
            tab.document.reload()
        if self.trail and (change is None or any(r in change.graphs for r, _ in self.trail)):
            self.clear_trail()
        self.close_missing()
        self.commands.refresh()

    def _show_undone(self) -> None:
        """One history serves the whole workspace, so bring what it changed into sight."""
        edit, self._last_edit = self._last_edit, None
        if edit and not self.session.saver.replaying and (tab := self.open(edit[0])):
            before = {box[:3] for box in edit[1].boxes}
            boxes = enumerate(tab.canvas.graph.boxes)
            if changed := [index for index, box in boxes if box[:3] not in before]:
                tab.canvas.drawing.select(changed)
                tab.canvas.reveal(changed)

    def _follow_rename(self, change: Change) -> bool:
        """A step that removes one graph and brings one of its kind is a rename, or undoes one."""
        gone = [ref for ref, graph in change.graphs.items() if graph is None]
        new = [ref for ref, graph in change.graphs.items() if graph and ref not in self._graphs]
        if not (len(gone) == len(new) == 1 and gone[0].kind == new[0].kind):
            return False
        self._history = [new[0] if ref == gone[0] else ref for ref in self._history]
        if isinstance(tab := self.window.tabs.get(tab_key(gone[0])), GraphTab):
            tab.document.ref = new[0]
            self.window.tabs.rename(tab_key(gone[0]), tab_key(new[0]), new[0].name)
            self.window.tree.select(self.window.tabs.key_of(self.window.tabs.currentWidget()))
            self.current_changed.emit()
        return True
