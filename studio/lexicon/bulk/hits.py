"""Asking the tries of stems about every rest of many words, one block at a time."""

from collections import defaultdict
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from studio.formats.packed_table import KEY_START
from studio.lexicon.bulk.arrays import Groups, Ints, distinct, in_order, ints, joined
from studio.lexicon.bulk.words import Words
from studio.lexicon.stems import Block, Hit, Stems


class Hits(NamedTuple):
    """The hit `hits[numbers[n]]` begins the rest `rests[n]`. The rests are in order."""

    hits: list[Hit]
    rests: Ints
    numbers: Ints


def find_hits(words: Words, stems: Stems) -> Hits:
    """The same as `Stems.starting` gives for each rest but the empty one."""
    chosen, route_of = distinct(words.opening_codes[1:])
    routes = list(map(stems.__getitem__, words.openings(chosen + 1)))
    by_route, routed = Groups.of_owners(route_of, len(routes)), in_order(route_of)[1] + 1

    def rests_on(some_routes: list[int]) -> Ints:
        return routed[by_route.rows(ints(some_routes))[1]]

    hits = [hit for short, _, _ in routes for hit in short]
    indices, numbers = Groups.of_sizes(ints([len(route[0]) for route in routes])).rows(route_of)
    pairs = [(indices + 1, numbers)]

    askers: defaultdict[Block, list[int]] = defaultdict(list)
    for number, (_, blocks, _) in enumerate(routes):
        for block in blocks:
            askers[block].append(number)
    for block, asking in askers.items():
        rests = rests_on(asking)
        found = list(map(block.prefixes, words.keys(rests, KEY_START)))
        numbered: defaultdict[str, int] = defaultdict(count(len(hits)).__next__)
        numbers = ints(map(numbered.__getitem__, chain.from_iterable(found)))
        hits += map(block.__getitem__, numbered)
        pairs.append((np.repeat(rests, ints(map(len, found))), numbers))

    rests = rests_on([number for number, (_, _, has_runs) in enumerate(routes) if has_runs])
    runs = list(map(stems.runs, words.texts(rests), words.keys(rests)))
    before_runs = len(hits)
    hits += chain.from_iterable(runs)
    pairs.append((np.repeat(rests, ints(map(len, runs))), np.arange(before_runs, len(hits))))

    rests, numbers = joined(pairs)
    rests, order = in_order(rests)
    return Hits(hits, rests, numbers[order])
