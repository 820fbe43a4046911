"""What a path from each box can begin with, so that searches skip the boxes that cannot help."""

from collections.abc import Callable, Iterable

from studio.compiler.flow import Flow
from studio.compiler.network import State
from studio.compiler.spell import Line, Node
from studio.model.graph import END, START
from studio.model.letters import BOUNDARY

_ANYTHING, _GRAPH_ENDS = "", "\0"
_LETTERS = 3
# What a line of a box begins a path with; None if it leaves that to the boxes after it.
Beginning = Callable[[Node, Line], str | None]


class Lookahead:
    def __init__(self, flow: Flow, beginning: Beginning) -> None:
        self._rtn, self._beginning = flow.rtn, beginning
        self._firsts: dict[tuple[str, int], set[str]] = {}
        for name, nodes in flow.rtn.items():
            self._firsts.update({(name, box): set() for box in nodes})
            self._firsts[name, END] = {_GRAPH_ENDS}
        waiting = set(flow.rtn)
        while waiting:
            name = waiting.pop()
            before = len(self._firsts[name, START])
            while sum(self._grow(name, box) for box in reversed(flow.rtn[name])):
                pass
            if len(self._firsts[name, START]) > before:
                waiting.update(flow.calls.predecessors(name))

    def allows(self, state: State, wanted: frozenset[str]) -> bool:
        """`wanted` comes from `one_of`."""
        return (
            state.leaving
            or state.box == END
            or not wanted.isdisjoint(self._firsts[state.graph, state.box])
        )

    def _grow(self, graph: str, box: int) -> int:
        node, own = self._rtn[graph][box], self._firsts[graph, box]
        before, goes_on = len(own), False
        for line in node.lines:
            called = self._firsts[line.call, START] if line.call else {_GRAPH_ENDS}
            own |= called - {_GRAPH_ENDS}
            if _GRAPH_ENDS in called:
                first = _ANYTHING if line.stem else self._beginning(node, line)
                goes_on |= first is None
                own.update(() if first is None else (first,))
        if goes_on:
            own.update(*(self._firsts[graph, target] for target in node.targets))
        return len(own) - before


def one_of(beginnings: Iterable[str]) -> frozenset[str]:
    return frozenset([*beginnings, _ANYTHING, _GRAPH_ENDS])


def first_letters(_node: Node, line: Line) -> str | None:
    return line.letters.replace(BOUNDARY, "")[:_LETTERS] or None


def beginnings_of(letters: str) -> frozenset[str]:
    """The values of `first_letters` that could read on into `letters`."""
    plain = letters.replace(BOUNDARY, "")
    return one_of(plain[:end] for end in range(1, _LETTERS + 1))


def first_tag(node: Node, _line: Line) -> str | None:
    output = node.meaning.output
    if output is None or output.glue == "+":
        return None
    return _ANYTHING if output.glue else output.tag
