"""Every way to read a word when a rule or two may be broken, with a cost for each.

The costs only order explanations. They say that fewer morphemes, longer and commoner stems and
fewer broken rules are likelier, and nothing about any language.
"""

import heapq
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.compiler.network import State
from studio.model.features import BUILT_IN
from studio.model.letters import BOUNDARY
from studio.model.patterns import Pattern
from studio.model.progress import Progress, silent
from studio.review.routes import Route, Visit, Walker, accepts
from studio.review.spelling import SpelledWord
from studio.review.stem_finder import StemFinder

SUFFIX, STEM, LATER_STEM, SHORT_LATER_STEM, RAREST_STEM = 4, 5, 10, 14, 16
REFUSAL, EACH_CONDITION, CLASS_CONDITION, MISFIT = 22, 4, 3, 26
RUN_TOGETHER, RUN_TOGETHER_STEMS = 12, 40
STOP, STOP_AT_END, EACH_LETTER_LEFT, INSIDE_CHARACTER = 22, 8, 5, 12
MOST_FAULTS = 2
_WEIGHT_UNIT = 500
# Past this many nodes the search makes do with what it has, so that any word is answered soon.
_MOST_NODES = 120_000
_GOAL = 0


class _Junction(NamedTuple):
    """Before a further stem: one that fits `pattern`, or with None the next word's."""

    pattern: Pattern | None


class _Edge(NamedTuple):
    source: int
    step: Allomorph | Visit
    cost: int
    faults: int


# For each node: the cost of the best way on, its first step and the node after that.
_Ways = dict[int, tuple[int, Allomorph | Visit | None, int]]


class Lattice:
    def __init__(
        self, walker: Walker, finder: StemFinder, word: SpelledWord, progress: Progress = silent
    ) -> None:
        self._walker, self._finder, self._word, self._progress = walker, finder, word, progress
        self._numbers: dict[tuple[State | _Junction, int], int] = {}
        self._into: list[list[_Edge]] = [[]]
        self._after_morphemes: dict[int, int] = {}
        self._stems: dict[int, list[tuple[Allomorph, int]]] = {}
        self._stem_ends = {end for _, end in self.stems_at(0)}

    def stems_at(self, position: int) -> list[tuple[Allomorph, int]]:
        if position not in self._stems:
            self._stems[position] = self._finder.starting(self._word, position)
        return self._stems[position]

    def explore(self, starts: Iterable[tuple[Allomorph, int]]) -> None:
        """Call once, with each first allomorph and the rules that it has broken already."""
        levels: list[deque[tuple[State | _Junction, int]]] = [
            deque() for _ in range(MOST_FAULTS + 1)
        ]
        for form, faults in starts:
            if first := self._after(form, 0):
                self._after_morphemes[self._number(first)] = first[1]
                levels[faults].append(first)
        done = set()
        for level, waiting in enumerate(levels):
            while waiting and len(self._into) < _MOST_NODES:
                place = waiting.popleft()
                if (source := self._numbers[place]) in done:
                    continue
                done.add(source)
                if len(done) % 4096 == 0:
                    self._progress("", len(done), 0)
                for step, target, cost, faults in self._edges(*place):
                    if level + faults <= MOST_FAULTS:
                        number = self._number(target) if target else _GOAL
                        self._into[number].append(_Edge(source, step, cost, faults))
                        if target:
                            levels[level + faults].append(target)
                            if isinstance(step, Allomorph) or step.closes:
                                self._after_morphemes[number] = target[1]

    def whole(self, form: Allomorph, faultless: bool = False) -> tuple[int, Route] | None:
        """The cheapest route from this first allomorph to the end of the word."""
        return self._follow(form, self._faultless_ways if faultless else self._whole_ways)

    def stopped(self, form: Allomorph) -> tuple[int, Route] | None:
        """The best route that breaks no rule and gives up after some morpheme."""
        return self._follow(form, self._stopped_ways)

    def stem_cost(self, form: Allomorph) -> int:
        return STEM + min(max(form.stem.weight // _WEIGHT_UNIT, 0), RAREST_STEM)

    @cached_property
    def _whole_ways(self) -> _Ways:
        return self._ways({_GOAL: 0}, faultless=False)

    @cached_property
    def _faultless_ways(self) -> _Ways:
        return self._ways({_GOAL: 0}, faultless=True)

    @cached_property
    def _stopped_ways(self) -> _Ways:
        stops = {number: self._stop_cost(place) for number, place in self._after_morphemes.items()}
        return self._ways(stops, faultless=True)

    def _stop_cost(self, position: int) -> int:
        word = self._word
        if position == word.end:
            return STOP_AT_END
        inside = position not in word.breaks and len(word.text(position)) > 1
        left = len(word.key[position:].replace(BOUNDARY, ""))
        return STOP + EACH_LETTER_LEFT * left + INSIDE_CHARACTER * inside

    def _ways(self, goals: dict[int, int], faultless: bool) -> _Ways:
        """Dijkstra's search, backwards."""
        ways: _Ways = {number: (cost, None, number) for number, cost in goals.items()}
        heap = sorted((cost, number) for number, cost in goals.items())
        while heap:
            cost, number = heapq.heappop(heap)
            if cost > ways[number][0]:
                continue
            for source, step, more, faults in self._into[number]:
                if not (faults and faultless) and (
                    source not in ways or cost + more < ways[source][0]
                ):
                    ways[source] = cost + more, step, number
                    heapq.heappush(heap, (cost + more, source))
        return ways

    def _follow(self, form: Allomorph, ways: _Ways) -> tuple[int, Route] | None:
        place = self._after(form, 0)
        if place is None or (number := self._numbers.get(place)) not in ways:
            return None
        route: list[Allomorph | Visit] = [form]
        cost, step, following = ways[number]
        while step:
            route.append(step)
            _, step, following = ways[following]
        return cost + self.stem_cost(form), tuple(route)

    def _number(self, place: tuple[State | _Junction, int]) -> int:
        number = self._numbers.setdefault(place, len(self._into))
        if number == len(self._into):
            self._into.append([])
        return number

    def _after(self, form: Allomorph, position: int) -> tuple[State, int] | None:
        state = self._walker.network.after_stem(form.kind)
        end = self._word.advance(position, form.letters)
        return None if state is None or end is None else (state, end)

    def _edges(
        self, state: State | _Junction, position: int
    ) -> Iterator[tuple[Allomorph | Visit, tuple[State | _Junction, int] | None, int, int]]:
        word = self._word
        if isinstance(state, _Junction):
            yield from self._further_stems(state.pattern, position)
            return
        allows = self._walker.letters_ahead.allows
        if not allows(state, word.ahead[position]):
            return
        refusing, moves = self._walker.exits(state)
        faults = int(bool(refusing))
        cost = faults * REFUSAL
        for condition in refusing:
            cost += EACH_CONDITION + CLASS_CONDITION * (condition.name in BUILT_IN)
        for move in moves:
            if move.target:
                after = word.advance(position, move.letters) if move.letters else position
                visit = Visit(state, move)
                if after is not None and (visit.closes or allows(move.target, word.ahead[after])):
                    yield visit, (move.target, after), cost + SUFFIX * visit.closes, faults
            elif position == word.end:
                if not move.stem:
                    yield Visit(state, move), None, cost, faults
            elif move.stem:
                yield Visit(state, move), (_Junction(move.stem), position), cost, faults
            elif position in word.breaks:
                # Bare stems side by side are more often one new stem than two words.
                apart = RUN_TOGETHER_STEMS if position in self._stem_ends else RUN_TOGETHER
                yield Visit(state, move), (_Junction(None), position), cost + apart, faults + 1

    def _further_stems(
        self, pattern: Pattern | None, position: int
    ) -> Iterator[tuple[Allomorph, tuple[State, int], int, int]]:
        for form, end in self.stems_at(position):
            if pattern and pattern.tags and form.kind.tag not in pattern.tags:
                continue
            if not pattern and self._walker.is_bound(form.kind.tag):
                continue
            if end > position and (target := self._after(form, position)):
                faults = int(pattern is not None and not accepts(pattern, form))
                short = len(self._word.text(position, end)) < 2
                cost = self.stem_cost(form) + (LATER_STEM if pattern else 0)
                cost += SHORT_LATER_STEM * short // (1 if pattern else 2)
                yield form, target, cost + MISFIT * faults, faults
