"""Describing many words at once, with the same result as a search for each.

Rounds of moves lead forwards from the words. Backwards through them, the tails of each state are
put together from those of the states that it leads to, so dead ends drop out.
"""

from collections.abc import Iterator, Sequence
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from studio.formats.keys import Keys
from studio.lexicon.bulk.arrays import Flags, Groups, Ints, Objects, distinct, ints, objects, picked
from studio.lexicon.bulk.endings import NO_RUN, EndingArrays
from studio.lexicon.bulk.rounds import Round, explore
from studio.lexicon.bulk.stems import find_starts
from studio.lexicon.bulk.texts import Halves, Readings, write
from studio.lexicon.bulk.words import Words
from studio.lexicon.chains import GLUED, Chain
from studio.lexicon.costs import Costs
from studio.lexicon.endings import Endings
from studio.lexicon.files import LexiconFiles
from studio.lexicon.stems import Stems
from studio.lexicon.tails import Tails

# A word with more tails than this at any state is left to the search that can thin them out.
MOST_TAILS = 200
# A state can recur in every round, so the work on a word grows with the square of its length.
LONGEST_WORD = 24


class _Reached(NamedTuple):
    """The tails of a round's states. `crowded` states have too many, and are given none."""

    tails: Objects
    by_state: Groups
    crowded: Flags


class BulkSearch:
    def __init__(
        self, files: LexiconFiles, costs: Costs, stems: Stems, endings: Endings, tails: Tails
    ) -> None:
        """Raises TooLarge."""
        self._keys, self._costs, self._stems = files.keys, costs, stems
        self._endings, self._make = endings, tails
        self._arrays = EndingArrays(files)
        self._sets = [sum(map(endings.bit, own)) for own in self._arrays.pattern_sets]

    def describe(self, texts: Sequence[str], between: bytes) -> list[bytes | None]:
        """Each word's analyses joined, or None if it needs a search of its own."""
        usual = _usual(texts, self._keys)
        found = np.full(len(texts), None, object)
        if usual.any():
            (first, *later), entries = self._explore(list(compress(texts, usual.tolist())))
            found[usual] = self._write(first, self._reach(later, entries), entries, between)
        described: list[bytes | None] = found.tolist()
        return described

    def _explore(self, texts: list[str]) -> tuple[list[Round], Objects]:
        words = Words(texts, self._keys)
        ahead = self._arrays.lookahead(words)
        starts = find_starts(words, self._stems, self._arrays, ahead, self._sets)
        return explore(words, self._arrays, ahead, starts), objects(starts.entries)

    def _reach(self, rounds: list[Round], entries: Objects) -> _Reached:
        reached = _Reached(objects([]), Groups.of_sizes(ints([])), np.zeros(0, np.bool_))
        for own in reversed(rounds):
            moves, rows, crowded = _pair(own, reached)
            units, by_stem, tails = own.units[moves], own.by_stem[moves], reached.tails[rows]
            stems, after = picked(entries, units[by_stem]), picked(reached.tails, rows[by_stem])
            tails[by_stem] = objects(map(self._make.with_inner_stem, stems, after))
            by_run = ~by_stem & (units != NO_RUN)
            chains, after = self._chains(units[by_run]), picked(reached.tails, rows[by_run])
            tails[by_run] = objects(map(self._make.with_chain, chains, after))
            by_state = Groups.of_owners(own.sources[moves], len(crowded))
            by_state.starts[own.finished], by_state.sizes[own.finished] = len(tails), 1
            tails = np.concatenate([tails, objects([self._make.word_end])])
            reached = _Reached(tails, by_state, crowded)
        return reached

    def _chains(self, runs: Ints) -> Iterator[Chain]:
        chosen, numbers = distinct(runs)
        pieces = map(self._arrays.runs.__getitem__, runs[chosen].tolist())
        return picked(objects(map(self._endings.chain, pieces)), numbers)

    def _write(self, first: Round, reached: _Reached, entries: Objects, between: bytes) -> Objects:
        moves, rows, left_out = _pair(first, reached)
        tails = Halves.of(*(map(itemgetter(column), reached.tails) for column in range(3)))
        costs = [entry[4] + self._costs.edge[entry[3]] for entry in entries]
        stems = Halves.of(costs, map(itemgetter(5), entries), map(itemgetter(3), entries))
        # A suffix that becomes part of the stem changes the stem's text.
        words = first.sources[moves]
        left_out[words[tails.roles[rows] == GLUED.number]] = True
        kept = ~left_out[words]
        counts = np.bincount(words[kept], minlength=len(left_out))
        readings = Readings(counts, first.units[moves[kept]], rows[kept])
        found = objects(write(readings, stems, tails, self._costs.roles, between))
        found[left_out] = None
        return found


def _pair(own: Round, reached: _Reached) -> tuple[Ints, Ints, Flags]:
    """Each move with each tail of its target, and the states that are crowded."""
    sizes = np.bincount(own.sources, reached.by_state.sizes[own.targets], len(own.finished))
    crowded = sizes > MOST_TAILS
    crowded[own.sources[reached.crowded[own.targets]]] = True
    moves = np.flatnonzero(~crowded[own.sources])
    indices, rows = reached.by_state.rows(own.targets[moves])
    return moves[indices], rows, crowded


def _usual(words: Sequence[str], keys: Keys) -> Flags:
    """The words of a usual length, all of whose characters are visible and have letters."""
    lengths = ints(map(len, words))
    usual: Flags = (lengths > 0) & (lengths <= LONGEST_WORD)
    codes = np.frombuffer("".join(words).encode("utf-32-le", "surrogatepass"), "<u4")
    odd = np.bincount(codes) > 0
    odd[odd] = [not (keys[code] and chr(code).isprintable()) for code in odd.nonzero()[0].tolist()]
    usual[np.repeat(np.arange(len(words)), lengths)[odd[codes]]] = False
    return usual
