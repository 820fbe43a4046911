"""Beginnings of real words that lead into a suffix graph, to show its paths on."""

import heapq
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

import networkx as nx

from studio.compiler.generate import Allomorph, StemGenerator
from studio.compiler.network import Network, State
from studio.model.edits import StemClass
from studio.model.features import STEM
from studio.model.grammar import Grammar
from studio.model.graph import END, START
from studio.model.rows import Stem

_PATIENCE = 20_000
_AFTER_FIRST = 2_000  # Once there is a sample, better ones are worth only a short search.
_VISITS = 30  # How often the search may pass one box, each time with other features.
_STATES_PER_SAMPLE = 1_500


class Sample(NamedTuple):
    """`form` is an allomorph whose letters and state go on through `added` letters of suffixes."""

    form: Allomorph
    added: int = 0


class Sampler:
    """Finds samples for one graph, and tells which of its boxes each can reach."""

    def __init__(self, grammar: Grammar, name: str, network: Network) -> None:
        """`network` need hold no more than the graph and those that it calls."""
        self._grammar, self._name, self._network = grammar, name, network
        self._reach: dict[State, frozenset[int]] = {}

    def leading_in(self, stems: Iterable[Stem], thorough: bool = False) -> list[Sample]:
        """Samples that differ in what the graph can see of them, fewest suffixes first."""
        network, order, generator = self._whole, count(), StemGenerator(self._grammar)
        heap: list[tuple[int, bool, int, State, str, Allomorph]] = [
            (0, form.stem != stem, rank, state, "", form)
            for stem in stems
            for form, rank in zip(generator.expand(stem).allomorphs, order, strict=False)
            if (state := network.after_stem(form.kind))
        ]
        heapq.heapify(heap)
        callers = nx.ancestors(network.flow.calls, self._name) | {self._name}
        visits: Counter[tuple[object, ...]] = Counter()
        seen: set[State] = set()
        found: dict[object, Sample] = {}
        patience = _PATIENCE
        while heap and len(seen) < patience:
            _, derived, rank, state, letters, form = heapq.heappop(heap)
            hopeful = state.graph in callers or any(graph in callers for graph, _ in state.stack)
            if state in seen or not hopeful or visits[state[:4]] >= _VISITS:
                continue
            seen.add(state)
            visits[state[:4]] += 1
            if state[:3] == (self._name, START, False):
                patience = patience if thorough else min(patience, len(seen) + _AFTER_FIRST)
                # An empty state would stand for an unknown stem, which passes any condition.
                kind = form.kind._replace(state=state.features or ((STEM, form.kind.tag),))
                sample = Sample(
                    form._replace(letters=form.letters + letters, kind=kind), len(letters)
                )
                found.setdefault(self._start(sample), sample)
                continue
            for target, more, _, _ in network.moves(state):
                if target:
                    entry = (len(letters + more), derived, rank, target, letters + more, form)
                    heapq.heappush(heap, entry)
        return list(found.values())

    def best_stem(self, samples: Sequence[Sample], focus: int | None) -> Stem | None:
        """The stem that reaches the box `focus`, then with the fewest suffixes the most boxes."""
        of_stem: dict[Stem, list[Sample]] = {}
        for sample in samples:
            of_stem.setdefault(sample.form.stem, []).append(sample)

        def merit(stem: Stem) -> tuple[bool, int, int, int]:
            needed = self.covering(of_stem[stem], focus)
            boxes = self.boxes_reached(needed)
            suffixes = max((each.added for each in needed), default=0)
            return focus in boxes, -suffixes, len(boxes), -len(needed)

        return max(of_stem, key=merit, default=None)

    def covering(self, samples: Iterable[Sample], focus: int | None) -> list[Sample]:
        """Those of a stem's samples that reach a box which none before them does.

        Longer ways in than the first make odd words, so they serve only to reach `focus`.
        """
        needed: list[Sample] = []
        longer = []
        for sample in samples:
            if needed and (
                sample.form.stem != needed[0].form.stem or sample.added > needed[0].added
            ):
                longer.append(sample)
            elif not self.boxes_reached([sample]) <= self.boxes_reached(needed):
                needed.append(sample)
        if focus not in self.boxes_reached(needed):
            needed += [each for each in longer if focus in self.boxes_reached([each])][:1]
        return needed

    def boxes_reached(self, samples: Iterable[Sample]) -> frozenset[int]:
        return frozenset().union(*(self._boxes_from(self._start(each)) for each in samples))

    @cached_property
    def _whole(self) -> Network:
        return Network(self._grammar)

    def _start(self, sample: Sample) -> State:
        return self._network.start(self._name, sample.form.kind.state)

    def _boxes_from(self, first: State) -> frozenset[int]:
        if first not in self._reach:
            self._reach[first] = frozenset(self._explore(first))
        return self._reach[first]

    def _explore(self, first: State) -> Iterable[int]:
        """Where calls make the search too long, every box gets the benefit of the doubt."""
        boxes, seen, waiting = set(), {first}, [first]
        for state in waiting:
            if len(seen) > _STATES_PER_SAMPLE:
                return self._network.rtn[self._name]
            targets = [move.target for move in self._network.moves(state)]
            if not state.stack and targets and state.box != END:
                boxes.add(state.box)
            for target in filter(None, targets):
                # A call that needs no return leads only to this graph's blank boxes.
                if not target.stack and not state.leaving and not target.leaving:
                    target = state._replace(leaving=True)
                if target not in seen:
                    seen.add(target)
                    waiting.append(target)
        return boxes


def bare_sample(grammar: Grammar, text: str) -> Sample:
    """Letters that no stem accounts for, taken as they are."""
    letters = grammar.alphabet.spell(text)
    return Sample(Allomorph(Stem(text, "", ""), letters, StemClass("", (), "", ()), ()))
