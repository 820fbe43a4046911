"""The forward pass over many words.

A state is a place and a link. Each round takes every state one stem or one ending further, and
merges those that meet. The states before the first round are the words.
"""

from typing import NamedTuple

import numpy as np

from studio.lexicon.bulk.arrays import Flags, Ints, distinct, in_order, joined
from studio.lexicon.bulk.endings import EndingArrays, Lookahead
from studio.lexicon.bulk.stems import Starts
from studio.lexicon.bulk.words import Words


class Round(NamedTuple):
    """Which states are at the word's end, and the moves from the others, in order of source.

    A move's unit is a stem's entry if `by_stem`, or else an ending's run of pieces.
    """

    finished: Flags
    sources: Ints
    units: Ints
    by_stem: Flags
    targets: Ints


def explore(words: Words, endings: EndingArrays, ahead: Lookahead, starts: Starts) -> list[Round]:
    word_end = endings.word_end
    sources, rows = starts.by_place.rows(words.word_places)
    units, places, links = starts.numbers[rows], starts.places[rows], starts.lists[rows]
    finished, by_stem = np.zeros(len(words.word_places), np.bool_), np.ones(len(rows), np.bool_)
    rounds = []
    while True:
        states, targets = distinct(places * endings.link_count + links)
        rounds.append(Round(finished, sources, units, by_stem, targets))
        if not len(states):
            return rounds
        places, links = places[states], links[states]
        finished = links == word_end

        lists = np.flatnonzero(links < word_end)
        asked, runs, after, onward = endings.follow(words, ahead, places[lists], links[lists])
        kept = np.flatnonzero(endings.promising(ahead, after, onward))
        by_endings = lists[asked[kept]], runs[kept], after[kept], onward[kept]

        sets = np.flatnonzero(links > word_end)
        asked, rows = starts.by_place.rows(places[sets])
        asked = sets[asked]
        fit = starts.fits[links[asked] - word_end - 1, starts.kinds[starts.numbers[rows]]]
        fit &= starts.places[rows] != places[asked]
        rows = rows[fit]
        by_stems = asked[fit], starts.numbers[rows], starts.places[rows], starts.lists[rows]

        sources, *columns = joined([by_endings, by_stems])
        sources, order = in_order(sources)
        units, places, links = (column[order] for column in columns)
        by_stem = order >= len(kept)
