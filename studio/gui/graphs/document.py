"""One graph file as the editor sees it: saving edits, and following changes made elsewhere."""

from itertools import count

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from studio.gui.session import Session
from studio.gui.widgets import messages
from studio.i18n import tr
from studio.model.errors import InputError
from studio.model.grammar import Grammar
from studio.model.graph import Graph, GraphRef, find_graph
from studio.store.change import Change


class GraphDocument(QObject):
    """`graph` is the last version that could be read. With `damage`, the file cannot be now."""

    changed = Signal()

    def __init__(self, session: Session, ref: GraphRef, parent: QWidget) -> None:
        super().__init__(parent)
        self.session, self.ref, self._widget = session, ref, parent
        self.graph = Graph()
        self.damage: InputError | None = None
        self.exists = True
        self.held = False  # An edit is under way, so the graph must not change beneath it.
        self.reload()

    def reload(self) -> None:
        if self.held:
            return
        grammar = self.session.grammar
        graph = self._unsaved() or grammar.graphs.get(self.ref)
        self.damage = grammar.damaged.get(self.ref)
        self.exists = graph is not None or self.damage is not None
        self.graph = graph or self.graph
        self.changed.emit()

    def release(self) -> None:
        self.held = False
        self.reload()

    def edit(self, label: str, graph: Graph) -> None:
        """Save `graph`, which was made from `self.graph`, as one undo step."""
        self.held = True
        try:
            if graph != self.graph:
                self._save(label, graph)
        finally:
            self.release()

    def _save(self, label: str, graph: Graph) -> None:
        # Earlier edits that the disk refused go first, or a later retry would undo this one.
        behind = self._unsaved() is not None and not self.session.saver.retry()
        target: GraphRef | None = self.ref
        if not behind:
            self.session.watcher.check()
            if self.session.grammar.graphs.get(self.ref) != self.graph:
                target = self._settle_conflict()
        saved = target and self.session.apply(Change(label, graphs={target: graph}))
        if saved and target != self.ref:
            self.session.navigator.show_graph.emit(target, [])

    def _settle_conflict(self) -> GraphRef | None:
        """Where the edit goes; None if it is given up. Closing the question keeps both."""
        grammar = self.session.grammar
        copy = GraphRef(self.ref.kind, free_name(grammar, self.ref))
        choices: dict[str, GraphRef | None] = {tr("Keep Both"): copy}
        if self.ref not in grammar.damaged:
            choices[tr("Keep Mine")] = self.ref
        choices[tr("Keep Theirs")] = None
        question = tr(
            "Another program changed {graph} while you were editing it.\n\n"
            "Keep Both saves your version as {copy}.",
            graph=self.ref,
            copy=copy.name,
        )
        return list(choices.values())[messages.choose(self._widget, question, list(choices)) or 0]

    def _unsaved(self) -> Graph | None:
        kept = (change.graphs.get(self.ref) for change in reversed(self.session.saver.unsaved))
        return next(filter(None, kept), None)


def free_name(grammar: Grammar, ref: GraphRef) -> str:
    """The graph's name with a number that no other graph has."""
    known = dict.fromkeys([*grammar.graphs, *grammar.damaged])
    names = (f"{ref.name}_{number}" for number in count(2))
    return next(name for name in names if not find_graph(known, ref.kind, name))
