"""Marks problems and cuts on a canvas, shortly after each change, saved or not."""

from PySide6.QtCore import QObject, QTimer, Signal

from studio.gui.graphs.canvas import Canvas
from studio.gui.tasks import Task
from studio.model.grammar import Grammar
from studio.model.graph import Graph, GraphKind, GraphRef
from studio.model.problems import Problem

_PAUSE_MS = 150  # The Paths dock goes first.


def wiring(graph: Graph) -> tuple[tuple[str, tuple[int, ...]], ...]:
    """All of a graph that bears on its meaning: moving a box leaves this as it is."""
    return tuple((box.content, box.targets) for box in graph.boxes)


def same_apart_from(ref: GraphRef, first: Grammar | None, second: Grammar) -> bool:
    """Whether two snapshots differ in nothing but one graph."""

    def rest(grammar: Grammar) -> dict[str, object]:
        graphs = {other: graph for other, graph in grammar.graphs.items() if other != ref}
        return vars(grammar) | {"graphs": graphs, "damaged": set(grammar.damaged)}

    return first is not None and (first is second or rest(first) == rest(second))


class Feedback(QObject):
    """It works only while its canvas can be seen."""

    updated = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._session = canvas, canvas.document.session
        self.problems: list[Problem] = []
        self.cuts: frozenset[str] = frozenset()
        self._checked: list[Problem] = []
        self._grammar: Grammar | None = None
        self._wiring: object = None
        self._task: Task | None = None
        self._built = wiring(canvas.graph)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._check)
        canvas.drafted.connect(self.refresh)
        self._session.rebuilt.connect(self._note_rebuild)

    def refresh(self) -> None:
        self._timer.start()

    def _check(self) -> None:
        grammar, ref, graph = self._session.grammar, self._canvas.document.ref, self._canvas.graph
        if not self._canvas.isVisible():
            return
        if wiring(graph) == self._wiring and same_apart_from(ref, self._grammar, grammar):
            self._mark()
            return
        if self._task in self._session.tasks.tasks:
            self._timer.start()
            return
        before = self._grammar
        self._grammar, self._wiring = grammar, wiring(graph)
        known = self.cuts if grammar is before or ref.kind != GraphKind.SUFFIX else None

        def work(_progress: object) -> tuple[list[Problem], frozenset[str]]:
            from studio.compiler.check import check_graph
            from studio.compiler.cycles import break_cycles

            cuts = break_cycles(grammar).graphs if known is None else known
            return check_graph(grammar, ref, graph), cuts

        self._task = self._session.run_task(work, self._receive)

    def _receive(self, found: tuple[list[Problem], frozenset[str]]) -> None:
        self._checked, self.cuts = found
        self._mark()

    def _note_rebuild(self) -> None:
        self._built = wiring(self._canvas.document.graph)
        self.refresh()

    def _mark(self) -> None:
        ref, now = self._canvas.document.ref, wiring(self._canvas.graph)
        if now != self._wiring:
            return
        # Only Rebuild tries the graph on every stem, and its findings hold until the next edit.
        of_stems = [p for p in self._session.problems if p.graph == ref and p.table]
        self.problems = self._checked + (of_stems[:3] if now == self._built else [])
        self._canvas.drawing.mark(self.problems, self.cuts)
        self.updated.emit()
