"""Fitting a conditional random field to lattices in which some paths are marked as right.

The probability of a path falls exponentially with its cost. Training raises the probability of the
right paths together, so it needs no single right analysis for a word.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
_STEPS = 60
_RATE, _MOMENTUM, _MEMORY = 0.25, 0.8, 0.99
# The weight of the Gaussian prior that keeps rare clues from deciding much.
PRIOR = 1.0
_WIDEST = 200.0


class Choice(NamedTuple):
    """One analysis. `fault` is 0 if it is right and grows as it is less so; costs are in nats."""

    cost: float
    fault: float
    clues: Sequence[Hashable]
    left: Hashable
    right: Hashable


# The fixed cost of a right side before a left side, and the clues of the two together.
Link = Callable[[Hashable, Hashable], tuple[float, Iterable[Hashable]]]


class _Bags:
    """Lists of clues, flattened so that all of them are weighed at once."""

    def __init__(self, numbers: dict[Hashable, int]) -> None:
        self._numbers = numbers
        self._costs: list[float] = []
        self._owners: list[int] = []
        self._clues: list[int] = []

    def add(self, cost: float, clues: Iterable[Hashable]) -> int:
        numbers, place = self._numbers, len(self._costs)
        own = [numbers.setdefault(clue, len(numbers)) for clue in clues]
        self._clues += own
        self._owners += [place] * len(own)
        self._costs.append(cost)
        return place

    def freeze(self) -> None:
        self.owners, self.clues = np.array(self._owners, np.intp), np.array(self._clues, np.intp)
        self.fixed: Floats = np.array(self._costs)

    def costs(self, weights: Floats) -> Floats:
        return self.fixed + _sums(self.owners, weights[self.clues], len(self.fixed))

    def spread(self, uses: Floats) -> Floats:
        return _sums(self.clues, uses[self.owners], len(self._numbers))


class _Column(NamedTuple):
    """The nth words of all sentences. `sources` are places among the previous column's nodes."""

    bags: Indices
    faults: Floats
    words: Indices
    sources: Indices
    targets: Indices
    link_bags: Indices


class Lattices:
    """Each sentence is its words' choices, between a start and an end that have one each."""

    def __init__(self, sentences: Sequence[Sequence[Sequence[Choice]]], link: Link) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._bags, self._link = _Bags(self._numbers), link
        self._choice_bags: dict[int, int] = {}
        self._link_bags: dict[tuple[Hashable, Hashable], int] = {}
        # With the longest first, the sentences that go on are always the first of a column.
        remaining = sorted(sentences, key=len, reverse=True)
        self._columns = []
        for place in range(len(remaining[0])):
            remaining = [sentence for sentence in remaining if len(sentence) > place]
            self._columns.append(self._column(remaining, place))
        self._bags.freeze()

    def fit(self, on_step: Callable[[int, int], None]) -> dict[Hashable, float]:
        """Each clue's cost, by gradient descent with a rate of its own for each clue (Adam)."""
        weights, drift, scale = np.zeros((3, len(self._numbers)))
        for step in range(1, _STEPS + 1):
            on_step(step, _STEPS)
            costs = self._bags.costs(weights)
            surplus = self._uses(costs, only_right=True) - self._uses(costs, only_right=False)
            gradient = self._bags.spread(surplus) + PRIOR * weights
            drift += (1 - _MOMENTUM) * (gradient - drift)
            scale += (1 - _MEMORY) * (gradient**2 - scale)
            size = np.sqrt(scale / (1 - _MEMORY**step)) + PRIOR
            weights -= _RATE * min(1, 2 - 1.9 * step / _STEPS) * drift / size
        return dict(zip(self._numbers, weights.tolist(), strict=True))

    def _column(self, sentences: Sequence[Sequence[Sequence[Choice]]], place: int) -> _Column:
        bags: list[int] = []
        faults, words, sources, targets, link_bags = [], [], [], [], []
        first_source = 0
        for number, sentence in enumerate(sentences):
            before = sentence[place - 1] if place else ()
            for choice in sentence[place]:
                for source, other in enumerate(before, first_source):
                    sources.append(source)
                    targets.append(len(bags))
                    link_bags.append(self._link_bag(other.right, choice.left))
                if id(choice) not in self._choice_bags:
                    self._choice_bags[id(choice)] = self._bags.add(choice.cost, choice.clues)
                bags.append(self._choice_bags[id(choice)])
                faults.append(choice.fault)
                words.append(number)
            first_source += len(before)
        own, *others = (np.array(a, np.intp) for a in (bags, words, sources, targets, link_bags))
        return _Column(own, np.array(faults), *others)

    def _link_bag(self, right: Hashable, left: Hashable) -> int:
        bag = self._link_bags.get((right, left))
        if bag is None:
            bag = self._link_bags[right, left] = self._bags.add(*self._link(right, left))
        return bag

    def _uses(self, costs: Floats, only_right: bool) -> Floats:
        """How often each bag is expected on a path, by the forward-backward algorithm."""
        forward, inflows = np.ones(0), []
        for column in self._columns:
            own = _odds(costs[column.bags] + column.faults * only_right)
            flow = forward[column.sources] * _odds(costs[column.link_bags])
            arriving = _sums(column.targets, flow, len(own)) if len(flow) else np.ones(len(own))
            forward = own * arriving
            forward /= np.bincount(column.words, forward)[column.words]
            inflows.append(flow / arriving[column.targets])
        bags, shares = [], []
        onward = np.ones(0)
        for place in reversed(range(len(self._columns))):
            column = self._columns[place]
            # A node that nothing follows ends its sentence, and so is on every path.
            nodes = np.concatenate([onward, np.ones(len(column.bags) - len(onward))])
            links = inflows[place] * nodes[column.targets]
            onward = _sums(column.sources, links, 0)
            bags += [column.bags, column.link_bags]
            shares += [nodes, links]
        return _sums(np.concatenate(bags), np.concatenate(shares), len(costs))


def _sums(places: Indices, values: Floats, size: int) -> Floats:
    return np.bincount(places, values, size).astype(np.float64)


def _odds(costs: Floats) -> Floats:
    return np.exp(-np.clip(costs, -_WIDEST, _WIDEST))
