"""Checks on whole paths: recursion, loops, unclosed letters and what follows a stem box."""

from collections.abc import Callable, Iterable, Iterator

import networkx as nx

from studio.compiler.flow import Flow, reach
from studio.compiler.spell import Line, Node, Nodes
from studio.i18n import tr
from studio.model import limits
from studio.model.graph import END, START, GraphKind, GraphRef
from studio.model.problems import Problem, Severity

BoxTest = Callable[[Node], bool]


def check_suffix_paths(flow: Flow, roots: set[str], names: Iterable[str]) -> Iterator[Problem]:
    """The problems in the graphs `names`. Words begin their suffixes in `roots`."""
    checks = _SuffixChecks(flow, roots)
    for name in names:
        ref = GraphRef(GraphKind.SUFFIX, name)
        for severity, code, message, box in checks.run(name):
            yield Problem(severity, code, message, ref, box)


def check_edit_paths(flow: Flow, kind: GraphKind, roots: set[str]) -> Iterator[Problem]:
    unnamed = flow.passable_boxes(
        lambda node, line, graphs: not node.meaning.output and line.call in {"", *graphs}
    )
    for name, nodes in flow.rtn.items():
        ref = GraphRef(kind, name)
        calls = [box for box, _, line in _lines(nodes) if _recurs(flow, name, line)]
        for box in [*_loops(nodes, lambda _: True), *calls]:
            message = tr("this loop would make endlessly many forms")
            yield Problem(Severity.ERROR, "endless-edits", message, ref, box)
        if name in roots or not flow.calls.in_degree(name):
            for box in sorted(reach(nodes, [START], unnamed) - {END}):
                if END in nodes[box].targets and unnamed(nodes[box]):
                    message = tr("a path ends here without an output that names a symbol")
                    yield Problem(Severity.ERROR, "no-symbol", message, ref, box)


class _SuffixChecks:
    def __init__(self, flow: Flow, roots: set[str]) -> None:
        self.flow = flow
        self.empty = flow.passable_boxes(
            lambda _, line, graphs: line.call in graphs if line.call else not line.reads
        )
        self.open = flow.passable_boxes(
            lambda node, line, graphs: not node.closes and (not line.call or line.call in graphs)
        )
        self.left_recursive = self._left_recursive()
        self.stem_first = flow.spread(lambda n, found: self._meets_stem(n, [START], found))
        self.with_stems = flow.spread(
            lambda n, found: any(
                line.stem or line.call in found for *_, line in _lines(flow.rtn[n])
            ),
        )
        self.ends_open = self._ends_open(roots)

    def run(self, name: str) -> Iterator[tuple[Severity, str, str, int]]:
        nodes = self.flow.rtn[name]
        for box in _loops(nodes, self.empty):
            yield (
                Severity.ERROR,
                "empty-loop",
                tr("this loop can turn without reading a letter"),
                box,
            )
        for box, node in nodes.items():
            if (name, box) in self.left_recursive:
                message = tr(
                    "left recursion: this call can come back here without reading a letter"
                )
                yield Severity.ERROR, "left-recursion", message, box
            if any(line.reads and not line.stem for line in node.lines) and self._unclosed(
                name, box
            ):
                message = tr("on some path no output closes these letters")
                yield Severity.ERROR, "unclosed-letters", message, box
            if any(line.call or line.stem for line in node.lines):
                yield from self._after_call(name, box, node)

    def _after_call(
        self, name: str, box: int, node: Node
    ) -> Iterator[tuple[Severity, str, str, int]]:
        if self.flow.is_tail(name, box):
            return
        if any(line.stem or line.call in self.with_stems for line in node.lines):
            severity = Severity.WARNING if self.flow.may_be_tail(name, box) else Severity.ERROR
            message = tr("nothing can follow a stem box: the stem goes on with its own symbol")
            yield severity, "after-stem", message, box
        if any(_recurs(self.flow, name, line) for line in node.lines):
            message = tr(
                "more follows this recursive call, so it nests at most {depth} deep",
                depth=limits.NESTED_RECURSION,
            )
            yield Severity.WARNING, "nested-recursion", message, box

    def _left_recursive(self) -> set[tuple[str, int]]:
        sites = [
            (name, box, line.call)
            for name, nodes in self.flow.rtn.items()
            for box in reach(nodes, [START], self.empty) - {END}
            for line in nodes[box].lines
            if line.call
        ]
        first_calls = nx.DiGraph([(name, call) for name, _, call in sites])
        group = {
            n: i for i, g in enumerate(nx.strongly_connected_components(first_calls)) for n in g
        }
        return {(name, box) for name, box, call in sites if group[name] == group[call]}

    def _meets_stem(self, name: str, first: Iterable[int], graphs: set[str]) -> bool:
        nodes = self.flow.rtn[name]
        boxes = reach(nodes, first, self.open) - {END}
        return any(line.stem or line.call in graphs for box in boxes for line in nodes[box].lines)

    def _ends_open(self, roots: set[str]) -> set[str]:
        """The graphs after whose end a word can stop, or a stem begin, with no further output."""
        self.ends_open = set(roots)
        size = -1
        while size != len(self.ends_open):
            size = len(self.ends_open)
            for name, nodes in self.flow.rtn.items():
                for box, _, line in _lines(nodes):
                    if line.call and line.call not in self.ends_open and self._unclosed(name, box):
                        self.ends_open.add(line.call)
        return self.ends_open

    def _unclosed(self, name: str, box: int) -> bool:
        nodes = self.flow.rtn[name]
        targets = nodes[box].targets
        if nodes[box].closes:
            return False
        if name in self.ends_open and END in reach(nodes, targets, self.open):
            return True
        return name in self.with_stems and self._meets_stem(name, targets, self.stem_first)


def _lines(nodes: Nodes) -> Iterator[tuple[int, Node, Line]]:
    return ((box, node, line) for box, node in nodes.items() for line in node.lines)


def _recurs(flow: Flow, name: str, line: Line) -> bool:
    return bool(line.call) and flow.component[line.call] == flow.component[name]


def _loops(nodes: Nodes, passable: BoxTest) -> list[int]:
    """One box from each loop of passable boxes."""
    links = [(box, t) for box, node in nodes.items() if passable(node) for t in node.targets]
    sources = {box for box, _ in links}
    links = [link for link in links if link[1] in sources]
    if not links:
        return []
    groups = nx.strongly_connected_components(nx.DiGraph(links))
    return sorted(min(g) for g in groups if len(g) > 1 or (min(g), min(g)) in links)
