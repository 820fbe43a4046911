"""Writing the analyses of many words, each from a first stem and a tail."""

from collections.abc import Iterable, Iterator
from itertools import islice, repeat
from operator import add, attrgetter, itemgetter
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from studio.lexicon.bulk.arrays import (
    Ints,
    Objects,
    distinct,
    firsts,
    in_order,
    ints,
    objects,
    picked,
)
from studio.lexicon.costs import Role

_WIDEST_SPAN = 1 << 32


class Halves(NamedTuple):
    """First stems, or the tails after them. Costs are floats, which no weight overflows."""

    costs: NDArray[np.float64]
    texts: Objects
    roles: Ints

    @classmethod
    def of(cls, costs: Iterable[int], texts: Iterable[bytes], roles: Iterable[Role]) -> Self:
        numbers = ints(map(attrgetter("number"), roles))
        return cls(np.fromiter(costs, np.float64), objects(texts), numbers)


class Readings(NamedTuple):
    """Each word's number of analyses; then for each of those, its stem's row and its tail's."""

    counts: Ints
    stems: Ints
    tails: Ints


def write(
    readings: Readings, stems: Halves, tails: Halves, roles: list[Role], between: bytes
) -> list[bytes]:
    """Each word's distinct analyses, by cost and then by text."""
    first, second = stems.roles[readings.stems], tails.roles[readings.tails]
    chosen, pairs = distinct(first * len(roles) + second)
    sides = zip(first[chosen].tolist(), second[chosen].tolist(), strict=True)
    costs = np.array([roles[a][roles[b]] for a, b in sides], np.float64)[pairs]
    costs += stems.costs[readings.stems] + tails.costs[readings.tails]

    def texts(rows: Ints) -> Iterator[bytes]:
        halves = (
            picked(stems.texts, readings.stems[rows]),
            picked(tails.texts, readings.tails[rows]),
        )
        return map(add, *halves)

    places, order = in_order(_places(readings.counts, costs))
    new = firsts(places)
    tied = np.flatnonzero(~new | ~np.roll(new, -1))
    ranked = sorted(
        zip(places[tied].tolist(), texts(order[tied]), order[tied].tolist(), strict=True)
    )
    order[tied] = ints(map(itemgetter(2), ranked))
    by_word = map(islice, repeat(texts(order)), readings.counts.tolist())
    return list(map(between.join, map(dict.fromkeys, by_word)))


def _places(counts: Ints, costs: NDArray[np.float64]) -> Ints:
    """Numbers that put analyses in order of word, and then of cost."""
    levels = costs - costs.min(initial=0)
    if levels.max(initial=0) > _WIDEST_SPAN:
        levels = np.unique(costs, return_inverse=True)[1]
    span = int(levels.max(initial=0)) + 1
    places: Ints = np.repeat(np.arange(len(counts)) * span, counts) + levels.astype(np.int64)
    return places
