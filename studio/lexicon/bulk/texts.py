"""Writing the analyses of many words, each from a first stem and a tail."""

from collections.abc import Iterable
from itertools import islice
from operator import add, attrgetter
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from studio.lexicon.bulk.arrays import Ints, Objects, distinct, ints, objects, picked
from studio.lexicon.costs import Role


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
    texts = map(add, picked(stems.texts, readings.stems), picked(tails.texts, readings.tails))
    ranked = zip(costs.data, texts, strict=True)
    return [
        between.join({text: None for _, text in sorted(islice(ranked, count))})
        for count in readings.counts.tolist()
    ]
