"""Paths and word forms straight from the graphs: shortest first, only as many as are asked for."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import NamedTuple

from studio.compiler.generate import Allomorph, StemGenerator, Trail
from studio.compiler.network import Network, State
from studio.model.analysis import Morpheme
from studio.model.grammar import Grammar
from studio.model.graph import END, START, GraphKind, GraphRef
from studio.model.patterns import Pattern
from studio.model.pieces import Piece, settle
from studio.model.rows import Stem

# Steps without a result after which a walk gives up: broken graphs can loop and read nothing.
_PATIENCE = 30_000
_FAR = 1 << 30


class Path(NamedTuple):
    """`written` is the composed text. A path that ends at a stem box has its pattern in `stem`."""

    written: str
    morphemes: tuple[Morpheme, ...]
    trail: Trail
    letters: str
    stem: Pattern | None = None


# Where a walk begins: a state, and the allomorph before it, if any.
Start = tuple[State, Allomorph | None]


class Previewer:
    """Keep one for each Grammar: setting it up costs more than a few hundred paths do."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.generator = StemGenerator(grammar)
        self.network = Network(grammar)
        self._hidden = grammar.hidden
        self._shortest: dict[tuple[str, int], int] | None = None

    def forms(self, stem: Stem, keep: Callable[[Piece], bool] | None = None) -> Iterator[Path]:
        """The words of a stem and of those derived from it; compounds are left out."""
        paths = self.walk(self.starts(self.generator.expand(stem).allomorphs), keep)
        return (path for path in paths if path.stem is None)

    def starts(self, allomorphs: Iterable[Allomorph]) -> list[Start]:
        return [(state, a) for a in allomorphs if (state := self.network.after_stem(a.kind))]

    def walk(
        self, starts: Iterable[Start], keep: Callable[[Piece], bool] | None = None
    ) -> Iterator[Path]:
        """A best-first search. It abandons a path at a suffix that `keep` refuses."""
        order = count(0, -1)
        heap: list[tuple[int, int, State, str, str, tuple[Piece, ...], Trail]] = []

        def push(
            state: State, letters: str, pending: str, pieces: tuple[Piece, ...], trail: Trail
        ) -> None:
            if (left := self._letters_left(state)) < _FAR:
                entry = (len(letters) + left, next(order), state, letters, pending, pieces, trail)
                heapq.heappush(heap, entry)

        for state, form in reversed(list(starts)):
            if form is None:
                push(state, "", "", (), ())
            else:
                stem, kind = form.stem, form.kind
                first = Piece(form.letters, stem.base, kind.tag, kind.features, stem_id=stem.id)
                push(state, form.letters, "", (first,), form.trail)
        idle = 0
        while heap and idle < _PATIENCE:
            idle += 1
            _, _, state, letters, pending, pieces, trail = heapq.heappop(heap)
            if state.graph and not state.leaving:
                trail = (*trail, (GraphRef(GraphKind.SUFFIX, state.graph), state.box))
            for target, read, output, pattern in reversed(self.network.moves(state)):
                if target is None:
                    idle = 0
                    yield self._path(letters, pending, pieces, trail, pattern)
                elif output is None:
                    push(target, letters + read, pending + read, pieces, trail)
                else:
                    piece = Piece(pending, *output, graph=state.graph, box=state.box)
                    if keep is None or keep(piece):
                        push(target, letters, "", (*pieces, piece), trail)

    def _path(
        self,
        letters: str,
        pending: str,
        pieces: tuple[Piece, ...],
        trail: Trail,
        stem: Pattern | None,
    ) -> Path:
        alphabet = self.grammar.alphabet
        whole = settle((*pieces, Piece(pending)) if pending else pieces, alphabet)
        morphemes = tuple(piece.morpheme(alphabet, self._hidden) for piece in whole)
        return Path(alphabet.compose(letters), morphemes, trail, letters, stem)

    def _letters_left(self, state: State) -> int:
        """A lower bound, which steers the search towards the ends of words."""
        if self._shortest is None:
            self._shortest = _shortest_ways(self.network)
        shortest = self._shortest
        here = (state.graph, ~state.box if state.leaving else state.box)
        return shortest[here] + sum(shortest[graph, ~box] for graph, box in state.stack)


def _shortest_ways(network: Network) -> dict[tuple[str, int], int]:
    """The fewest letters to the end of its graph from before each box, and from after (~box)."""
    shortest = {(name, END): 0 for name in ("", *network.rtn)}
    for name, nodes in network.rtn.items():
        shortest.update({(name, side): _FAR for box in nodes for side in (box, ~box)})

    def improves(name: str) -> bool:
        before, changed = shortest[name, START], True
        while changed:
            changed = False
            for box, node in reversed(network.rtn[name].items()):
                after = min([shortest[name, target] for target in node.targets], default=_FAR)
                lines = [shortest[x.call, START] if x.call else len(x.letters) for x in node.lines]
                shortest[name, ~box] = after
                if (total := after + min(lines, default=_FAR)) < shortest[name, box]:
                    shortest[name, box], changed = total, True
        return shortest[name, START] != before

    network.flow.propagate(improves)
    return shortest


def forms(grammar: Grammar, stem: Stem) -> Iterator[Path]:
    return Previewer(grammar).forms(stem)


def graph_paths(grammar: Grammar, name: str, sample: Allomorph | None = None) -> Iterator[Path]:
    """A suffix graph's paths, after `sample` if given."""
    previewer = Previewer(grammar)
    previewer.network.lenient = _lenient(sample)
    state = previewer.network.start(name, sample.kind.state if sample else ())
    return previewer.walk([(state, sample)])


def count_paths(grammar: Grammar, name: str, sample: Allomorph | None = None) -> int | None:
    """How many paths `graph_paths` has; None if they are endless, or too many to count at once."""
    network = Network(grammar, lenient=_lenient(sample))
    first = network.start(name, sample.kind.state if sample else ())
    counts: dict[State | None, int] = {None: 1}
    entered: dict[State, list[State | None]] = {}
    waiting = [first]
    while waiting:
        state = waiting[-1]
        if state in entered:
            counts[waiting.pop()] = sum(counts[target] for target in entered[state])
            continue
        entered[state] = [move.target for move in network.moves(state)]
        unknown = [target for target in entered[state] if target and target not in counts]
        if len(entered) > _PATIENCE or any(target in entered for target in unknown):
            return None
        waiting += unknown
    return counts[first]


def _lenient(sample: Allomorph | None) -> bool:
    """Without a real stem, a feature that nothing has set is unknown, and blocks nothing."""
    return not (sample and sample.kind.state)
