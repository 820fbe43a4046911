"""Which features a later condition can still test. Forgetting the rest keeps states few."""

from collections import defaultdict

from studio.compiler.flow import Flow
from studio.compiler.spell import Node
from studio.model.features import TAG, Features
from studio.model.graph import END, START

_OTHER_VALUE = "*"


class Relevance:
    def __init__(self, flow: Flow) -> None:
        self._rtn = flow.rtn
        self._values: defaultdict[str, set[str]] = defaultdict(set)
        for nodes in flow.rtn.values():
            for node in nodes.values():
                for condition in node.meaning.conditions:
                    self._values[condition.name].update(condition.values)
        self._bits = {name: 1 << number for number, name in enumerate(self._values)}
        # The features wanted on entering each box, as bits.
        self._wanted = {name: dict.fromkeys([END, *nodes], 0) for name, nodes in flow.rtn.items()}
        self._kept: dict[tuple[Features, int], Features] = {}
        self._after: dict[tuple[tuple[str, int], ...], int] = {(): 0}
        waiting = set(flow.rtn) if self._bits else set()
        while waiting:
            name = waiting.pop()
            before = self._wanted[name][START]
            self._solve(name)
            if self._wanted[name][START] != before:
                waiting.update(flow.calls.predecessors(name))

    def keep(
        self, features: Features, graph: str, box: int, stack: tuple[tuple[str, int], ...]
    ) -> Features:
        if stack not in self._after:
            self._after[stack] = 0
            for site in stack:
                self._after[stack] |= self._wanted_after(*site)
        key = features, self._wanted[graph][box] | self._after[stack]
        if key not in self._kept:
            self._kept[key] = tuple(
                (name, value if value in self._values[name] else _OTHER_VALUE)
                for name, value in features
                if self._bits.get(name, 0) & key[1]
            )
        return self._kept[key]

    def _solve(self, graph: str) -> None:
        wanted, changed = self._wanted[graph], True
        while changed:
            changed = False
            for box, node in reversed(self._rtn[graph].items()):
                bits = self._wanted_after(graph, box)
                for condition in node.meaning.conditions:
                    bits |= self._bits[condition.name]
                for line in node.lines:
                    if line.call:
                        bits |= self._wanted[line.call][START]
                changed |= bits != wanted[box]
                wanted[box] = bits

    def _wanted_after(self, graph: str, box: int) -> int:
        node, bits = self._rtn[graph][box], 0
        for target in node.targets:
            bits |= self._wanted[graph][target]
        return bits & ~self._overwritten(node) if bits and node.writes else bits

    def _overwritten(self, node: Node) -> int:
        names = {name for name, _ in node.meaning.assignments}
        if output := node.meaning.output:
            names.update(dict(output.features), [TAG] if output.tag else [])
        return sum(self._bits.get(name, 0) for name in names)
