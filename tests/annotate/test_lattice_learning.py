from itertools import pairwise, product
from math import exp, log

import pytest

from studio.annotate.lattice_learning import PRIOR, Choice, Lattices


def link(right, left):
    return 0.3 * (right == left), [(right, left)]


def word(right, *names):
    return [
        Choice(0.2 * n, 30.0 * (name != right), [name], name, name) for n, name in enumerate(names)
    ]


EDGE = word("|", "|")
SENTENCES = [
    [EDGE, word("b", "a", "b"), word("a", "a", "b", "c"), EDGE],
    [EDGE, word("c", "a", "c"), EDGE],
    [EDGE, word("a", "a"), word("b", "c", "b"), word("b", "a", "b"), EDGE],
]


def loss(weights):
    """The objective, worked out by listing every path."""
    total = PRIOR / 2 * sum(weight**2 for weight in weights.values())
    for sentence in SENTENCES:
        every = right = 0
        for path in product(*sentence):
            links = [link(a.right, b.left) for a, b in pairwise(path)]
            bags = [*links, *((choice.cost, choice.clues) for choice in path)]
            odds = exp(-sum(cost + sum(map(weights.get, clues)) for cost, clues in bags))
            every += odds
            right += odds * exp(-sum(choice.fault for choice in path))
        total -= log(right / every)
    return total


def test_fitting_reaches_the_minimum_of_the_objective():
    weights = Lattices(SENTENCES, link).fit(lambda *_: None)
    assert loss(weights) < loss(dict.fromkeys(weights, 0)) - 1
    for clue, weight in weights.items():
        slope = (loss({**weights, clue: weight + 1e-5}) - loss(weights)) / 1e-5
        assert slope == pytest.approx(0, abs=0.01)
