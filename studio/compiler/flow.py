"""Facts about how paths run through a set of graphs, conditions aside."""

from collections.abc import Callable, Iterable
from functools import cached_property

import networkx as nx

from studio.compiler.spell import Line, Node, Nodes, Rtn
from studio.model.graph import END, START

# Whether a path may go through a line of a box, given the graphs known to be passable.
Passes = Callable[[Node, Line, set[str]], bool]


def calls_of(rtn: Rtn) -> "nx.DiGraph[str]":
    calls: nx.DiGraph[str] = nx.DiGraph()
    calls.add_nodes_from(rtn)
    calls.add_edges_from(
        (name, line.call)
        for name, nodes in rtn.items()
        for node in nodes.values()
        for line in node.lines
        if line.call
    )
    return calls


def reach(nodes: Nodes, first: Iterable[int], passable: Callable[[Node], bool]) -> set[int]:
    """The boxes that a path from `first` can come to, going through passable boxes only."""
    seen = set(first)
    waiting = list(seen)
    while waiting:
        node = nodes.get(waiting.pop())
        if node and passable(node):
            new = [target for target in node.targets if target not in seen]
            seen.update(new)
            waiting += new
    return seen


def is_blank(node: Node) -> bool:
    """Whether every path through the box is unchanged by it."""
    return not node.writes and not node.meaning.conditions and all(map(_is_empty, node.lines))


def _is_empty(line: Line) -> bool:
    return not (line.letters or line.call or line.stem or line.ends_word)


class Flow:
    def __init__(self, rtn: Rtn) -> None:
        self.rtn = rtn
        self.calls = calls_of(rtn)
        self._tails: dict[tuple[str, int], tuple[bool, bool]] = {}

    @cached_property
    def component(self) -> dict[str, int]:
        """Graphs that can call each other have the same number."""
        groups = nx.strongly_connected_components(self.calls)
        return {name: number for number, group in enumerate(groups) for name in group}

    def below(self, roots: Iterable[str]) -> set[str]:
        """The roots and every graph that they can call."""
        known = [root for root in roots if root in self.rtn]
        return {name for layer in nx.bfs_layers(self.calls, known) for name in layer}

    @cached_property
    def _callees_first(self) -> list[str]:
        return list(nx.dfs_postorder_nodes(self.calls))

    def propagate(self, changes: Callable[[str], bool]) -> None:
        """Visit each graph, and its callers again whenever a visit `changes` what is known."""
        waiting = set(self.rtn)
        while waiting:
            for name in self._callees_first:
                if name in waiting:
                    waiting.remove(name)
                    if changes(name):
                        waiting.update(self.calls.predecessors(name))

    def spread(self, holds: Callable[[str, set[str]], bool]) -> set[str]:
        """The least set of graphs for which `holds`, a fact that can pass from callee to caller."""
        found: set[str] = set()

        def joins(name: str) -> bool:
            if name in found or not holds(name, found):
                return False
            found.add(name)
            return True

        self.propagate(joins)
        return found

    def passable_boxes(self, passes: Passes) -> Callable[[Node], bool]:
        """Extend a test of lines to boxes, following calls."""

        def box_test(graphs: set[str]) -> Callable[[Node], bool]:
            return lambda node: any(passes(node, line, graphs) for line in node.lines)

        def crosses(name: str, graphs: set[str]) -> bool:
            return END in reach(self.rtn[name], [START], box_test(graphs))

        return box_test(self.spread(crosses))

    def is_tail(self, graph: str, box: int) -> bool:
        """Whether nothing can happen in the graph once this box's line is read."""
        return self._tail(graph, box)[0]

    def may_be_tail(self, graph: str, box: int) -> bool:
        return self._tail(graph, box)[1]

    def _tail(self, graph: str, box: int) -> tuple[bool, bool]:
        if (graph, box) not in self._tails:
            nodes = self.rtn[graph]
            after = reach(nodes, nodes[box].targets, lambda n: is_blank(n) and bool(n.lines))
            may = END in after and not nodes[box].writes
            self._tails[graph, box] = may and all(is_blank(nodes[b]) for b in after - {END}), may
        return self._tails[graph, box]
