"""The suffix graphs as one network of states, explored on demand.

Calls, conditions and `<#>` are all resolved here: what can follow a state depends on the state
alone. The compiler, the previews and the explanations walk this same network.
"""

from collections.abc import Iterator
from typing import NamedTuple

from studio.compiler.flow import Flow
from studio.compiler.relevance import Relevance
from studio.compiler.spell import Line, Node, resolve, spell_graphs
from studio.model import limits
from studio.model.edits import StemClass
from studio.model.features import TAG, Condition, Features
from studio.model.grammar import Grammar
from studio.model.graph import END, START, GraphKind
from studio.model.letters import BOUNDARY
from studio.model.notation import Output
from studio.model.patterns import Pattern

Site = tuple[str, int]
# How far a word has got: anywhere, just after a boundary, or past `<#>`.
INSIDE, AT_BOUNDARY, ENDED = 0, 1, 2


class State(NamedTuple):
    """About to enter a box, or, if `leaving`, to apply its output and follow its links.

    `stack` holds the call boxes to return to, and `features` what conditions can see.
    """

    graph: str
    box: int
    leaving: bool = False
    stack: tuple[Site, ...] = ()
    features: Features = ()
    position: int = INSIDE


# What follows a symbol that names no graph: the end of the word, in no graph.
NO_SUFFIXES = State("", END)


class Move(NamedTuple):
    """Read `letters`, then close them with `output`, which belongs to the box moved from.

    With no `target`, the word ends, or goes on with any stem that fits `stem`.
    """

    target: State | None
    letters: str = ""
    output: Output | None = None
    stem: Pattern | None = None


class Network:
    """With `exact`, states keep every feature instead of those that still matter.

    With `lenient`, a condition on a feature that nothing has set holds, which suits a graph that
    is looked at without its callers.
    """

    def __init__(self, grammar: Grammar, exact: bool = False, lenient: bool = False) -> None:
        self.grammar, self.lenient = grammar, lenient
        self.rtn = spell_graphs(grammar, GraphKind.SUFFIX)
        self.flow = Flow(self.rtn)
        self._relevance = None if exact else Relevance(self.flow)

    def start(self, graph: str, features: Features = ()) -> State:
        return self._enter(graph, START, (), features, INSIDE)

    def after_stem(self, kind: StemClass) -> State | None:
        """Where the suffixes of an allomorph begin; None if its symbol or graph is missing."""
        symbol = self.grammar.symbols.get(kind.symbol)
        if symbol and not symbol.suffix_graph:
            return NO_SUFFIXES
        graph = resolve(self.grammar, GraphKind.SUFFIX, symbol.suffix_graph if symbol else "")
        return self.start(graph, kind.state) if graph else None

    def refusing(self, state: State) -> list[Condition]:
        """The conditions that keep a path out of the state's box."""
        if state.leaving or state.box == END:
            return []
        known = dict(state.features)
        return [
            condition
            for condition in self.rtn[state.graph][state.box].meaning.conditions
            if not condition.holds(known) and (condition.name in known or not self.lenient)
        ]

    def moves(self, state: State) -> list[Move]:
        graph, box, leaving, stack, features, position = state
        if box == END:
            if not stack:
                return [Move(None)]
            return [Move(State(*stack[-1], True, stack[:-1], features, position))]
        node = self.rtn[graph][box]
        if leaving:
            return self._leave(state, node)
        if node.meaning.conditions and self.refusing(state):
            return []
        return [move for line in node.lines for move in self._read(state, line)]

    def _leave(self, state: State, node: Node) -> list[Move]:
        features, output = state.features, node.meaning.output
        if node.writes:
            changed: dict[str, str | None] = dict(features)
            if output:
                changed.update(output.features)
                if output.tag:
                    changed[TAG] = output.tag
            changed.update(node.meaning.assignments)
            features = tuple(sorted((n, v) for n, v in changed.items() if v is not None))
        return [
            Move(
                self._enter(state.graph, target, state.stack, features, state.position), "", output
            )
            for target in node.targets
        ]

    def _read(self, state: State, line: Line) -> Iterator[Move]:
        graph, box, _, stack, features, position = state
        if line.call:
            if (deeper := self._stack_for(state, line.call)) is not None:
                yield Move(self._enter(line.call, START, deeper, features, position))
        elif position == ENDED and (line.letters or line.stem):
            return
        elif line.stem:
            if all(self.flow.may_be_tail(*site) for site in (*stack, (graph, box))):
                yield Move(None, stem=line.stem)
        else:
            letters = (
                line.letters.removeprefix(BOUNDARY) if position == AT_BOUNDARY else line.letters
            )
            if line.ends_word:
                position = ENDED
            elif letters:
                position = AT_BOUNDARY if letters.endswith(BOUNDARY) else INSIDE
            yield Move(State(graph, box, True, stack, features, position), letters)

    def _stack_for(self, state: State, callee: str) -> tuple[Site, ...] | None:
        """A tail call needs no return; other recursion is bounded, to keep the states finite."""
        site, stack, component = (state.graph, state.box), state.stack, self.flow.component
        if self.flow.is_tail(*site):
            return stack
        nested = sum(component[graph] == component[callee] for graph, _ in stack)
        if nested < limits.NESTED_RECURSION:
            return (*stack, site)
        return stack if self.flow.may_be_tail(*site) else None

    def _enter(
        self, graph: str, box: int, stack: tuple[Site, ...], features: Features, position: int
    ) -> State:
        if features and self._relevance:
            features = self._relevance.keep(features, graph, box, stack)
        return State(graph, box, False, stack, features, position)
