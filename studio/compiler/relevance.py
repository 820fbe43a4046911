"""Which features a later condition can still test. Forgetting the rest keeps states few.

Sets of features are bits. From each box to the end of its graph, some features may be tested
before they are set (wanted), and some are set on every path (lost).
"""

from collections import defaultdict

from studio.compiler.flow import Flow
from studio.compiler.spell import Node
from studio.model.features import TAG, Features
from studio.model.graph import END, START

_OTHER_VALUE = "*"
_ALL = -1
Stack = tuple[tuple[str, int], ...]


class Relevance:
    def __init__(self, flow: Flow) -> None:
        self._rtn = flow.rtn
        self._values: defaultdict[str, set[str]] = defaultdict(set)
        for nodes in flow.rtn.values():
            for node in nodes.values():
                for condition in node.meaning.conditions:
                    self._values[condition.name].update(condition.values)
        self._bits = {name: 1 << number for number, name in enumerate(self._values)}
        self._facts = {
            name: dict.fromkeys(nodes, (0, _ALL)) | {END: (0, 0)}
            for name, nodes in flow.rtn.items()
        }
        self._kept: dict[tuple[Features, int], Features] = {}
        self._on_return: dict[Stack, int] = {(): 0}
        if not self._bits:
            return
        self._set = {
            name: {box: self._set_by(node) for box, node in nodes.items()}
            for name, nodes in flow.rtn.items()
        }
        flow.propagate(self._solve)

    def keep(self, features: Features, graph: str, box: int, stack: Stack) -> Features:
        if not self._bits:
            return ()
        wanted, lost = self._facts[graph][box]
        key = features, wanted | self._wanted_on_return(stack) & ~lost
        if key not in self._kept:
            self._kept[key] = tuple(
                (name, value if value in self._values[name] else _OTHER_VALUE)
                for name, value in features
                if self._bits.get(name, 0) & key[1]
            )
        return self._kept[key]

    def _wanted_on_return(self, stack: Stack) -> int:
        if stack not in self._on_return:
            wanted, lost = self._after(*stack[-1])
            self._on_return[stack] = wanted | self._wanted_on_return(stack[:-1]) & ~lost
        return self._on_return[stack]

    def _solve(self, graph: str) -> bool:
        facts, changed = self._facts[graph], True
        before = facts[START]
        while changed:
            changed = False
            for box, node in reversed(self._rtn[graph].items()):
                later, lost_later = self._after(graph, box)
                wanted, lost = 0, _ALL
                for callee in {line.call for line in node.lines}:
                    inner, lost_inside = self._facts[callee][START] if callee else (0, 0)
                    wanted |= inner | later & ~lost_inside
                    lost &= lost_inside | lost_later
                for condition in node.meaning.conditions:
                    wanted |= self._bits[condition.name]
                changed |= facts[box] != (wanted, lost)
                facts[box] = wanted, lost
        return facts[START] != before

    def _after(self, graph: str, box: int) -> tuple[int, int]:
        """The facts once the box's line is read, before its output applies."""
        wanted, lost, own = 0, _ALL, self._set[graph][box]
        for target in self._rtn[graph][box].targets:
            wanted |= self._facts[graph][target][0]
            lost &= self._facts[graph][target][1]
        return wanted & ~own, lost | own

    def _set_by(self, node: Node) -> int:
        names = {name for name, _ in node.meaning.assignments}
        if output := node.meaning.output:
            names.update(dict(output.features), [TAG] if output.tag else [])
        return sum(self._bits.get(name, 0) for name in names)
