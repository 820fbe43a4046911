"""The stems that begin each rest of many words, less those that nothing can follow."""

from itertools import chain
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from studio.lexicon.bulk.arrays import Flags, Groups, Ints, ints, joined
from studio.lexicon.bulk.endings import EndingArrays, Lookahead, set_bits
from studio.lexicon.bulk.hits import find_hits
from studio.lexicon.bulk.words import Words
from studio.lexicon.endings import Links
from studio.lexicon.stems import Entry, Stems


class Starts(NamedTuple):
    """Stems that may be followed, grouped by place: each one's entry, next place and list.

    `fits[set, kinds[entry]]` tells whether an entry fits a set of patterns.
    """

    by_place: Groups
    numbers: Ints
    places: Ints
    lists: Ints
    entries: list[Entry]
    kinds: Ints
    fits: Flags


def find_starts(
    words: Words, stems: Stems, endings: EndingArrays, ahead: Lookahead, sets: list[Links]
) -> Starts:
    """Also fills in the lookahead's offers. `sets` are the endings' sets of patterns, as links."""
    hits, rests, found = find_hits(words, stems)
    lengths, groups = ints(map(itemgetter(0), hits)), list(map(itemgetter(2), hits))
    entries, by_hit = list(chain.from_iterable(groups)), Groups.of_sizes(ints(map(len, groups)))
    lists = ints([entry[2] if entry[0] else endings.nowhere for entry in entries])
    letterless = np.repeat(lengths == 0, by_hit.sizes)
    patterns: dict[Links, int] = {}
    kinds = ints([patterns.setdefault(entry[1], len(patterns)) for entry in entries])
    fits = np.array([bool(own & wanted) for wanted in sets for own in patterns], np.bool_)
    fits = fits.reshape(len(sets), len(patterns))
    offers = np.bitwise_or.reduce(fits * set_bits(np.arange(len(sets)))[:, None], axis=0)[kinds]
    parts = []
    # Whether a stem can be followed depends on those of shorter rests, unless it has no letters.
    for bounds in words.by_length:
        some = slice(*np.searchsorted(rests, bounds))
        after = words.after(rests[some], lengths[found[some]])
        indices, numbers = by_hit.rows(found[some])
        promising = endings.promising(ahead, after[indices], lists[numbers])
        kept = np.flatnonzero(promising | letterless[numbers])
        indices, numbers = indices[kept], numbers[kept]
        before = words.first_places[rests[some][indices]]
        np.bitwise_or.at(ahead.offers, before, offers[numbers])
        parts.append((before, numbers, after[indices]))
    before, numbers, after = joined(parts)
    by_place = Groups.of_owners(before, len(words.letters))
    return Starts(by_place, numbers, after, lists[numbers], entries, kinds, fits)
