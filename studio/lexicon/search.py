"""Searching for one word: a stem, then endings that link from list to list and to more stems.

A first pass runs backwards and finds which links can finish the word from each letter. A second
runs forwards and builds the analyses, without meeting a dead end. Both remember their results by
the end of the word that they cover: words share their ends, so most of a new word has been seen
before, and compounds take polynomial time.
"""

from collections.abc import Iterable
from operator import itemgetter

from studio.formats.keys import Keys
from studio.formats.manifest import WORD_END
from studio.lexicon.endings import Endings, Front, Links
from studio.lexicon.stems import Entry, Hit, Stems
from studio.lexicon.tails import Tail, Tails, cheapest
from studio.model import limits

_WORD_START: Links = 0
_LENGTH = itemgetter(0)

# Stems that can begin the rest of a word, each with the number of letters left after it.
Starts = list[tuple[Entry, int]]


class _Memory(dict[tuple[int, int], list[Tail]]):
    """For the first character of a word's end: tails by list and letters left, and its stems.

    Letters would not do as a key, since 學 and 학 may have the same ones and yet begin other stems.
    """

    __slots__ = ("starts",)
    starts: Starts


# A word's end: its letters, and for each number of letters left, the front and the memory.
_End = tuple[str, tuple[Front, ...], tuple[_Memory, ...]]


class WordSearch:
    def __init__(self, keys: Keys, stems: Stems, endings: Endings, tails: Tails) -> None:
        self._keys, self._stems, self._endings, self._make = keys, stems, endings, tails
        self._word_end = [tails.word_end]
        self._ends: dict[str, _End] = {}

    @property
    def remembered(self) -> int:
        return len(self._ends)

    def clear(self) -> None:
        self._ends.clear()

    def search(self, word: str, hits: list[Hit] | None = None) -> list[Tail]:
        """The word's tails in no order. `hits` stand in for the stems that begin it."""
        end = self._scan(word)
        hits = self._stems.starting(word, end[0]) if hits is None else hits
        if not all(map(_LENGTH, hits)):
            # After an allomorph with no letters, another stem may begin the word.
            end = self._scan_inner(word)
        return self._after_stems(_starts(hits, end), end, _WORD_START)

    def ending_places(self, word: str) -> set[int]:
        """The numbers of letters after which some list of endings can finish the word."""
        fronts = self._scan(word)[1]
        return {read for read, front in enumerate(reversed(fronts)) if front.open}

    def _scan(self, text: str) -> _End:
        letters, fronts, memories = self._ends.get(text[1:]) or self._scan_inner(text[1:])
        own, front = self._keys[ord(text[0])], fronts[-1]
        for letter in own[::-1]:
            front = front[letter]
            fronts += (front,)
        return own + letters, fronts, memories + (_Memory(),) * len(own)

    def _scan_inner(self, text: str) -> _End:
        """Inside a word, a stem opens the links to the patterns that it fits."""
        if not text:
            end: _End = "", (self._endings.word_end,), (_Memory(),)
        elif not self._keys[ord(text[0])]:
            end = self._scan(text)
        else:
            letters, fronts, memories = end = self._scan(text)
            starts = _starts(filter(_LENGTH, self._stems.starting(text, letters)), end)
            patterns = 0
            for entry, _ in starts:
                patterns |= entry[1]
            if patterns:
                memories[-1].starts = starts
                end = letters, (*fronts[:-1], fronts[-1][patterns]), memories
        self._ends[text] = end
        return end

    def _after_stems(self, starts: Starts, end: _End, patterns: Links) -> list[Tail]:
        """The ways on through those stems that fit a pattern, or through all at a word's start."""
        with_stem = self._make.with_inner_stem if patterns else self._make.with_first_stem
        found: list[Tail] = []
        for entry, left in starts:
            if entry[1] & patterns or not patterns:
                for tail in self._follow(entry[2], left, end):
                    found.append(with_stem(entry, tail))
        return found

    def _follow(self, owner: int, left: int, end: _End) -> list[Tail]:
        """All ways to read the last letters of the word from a list of endings."""
        _, fronts, memories = end
        if known := memories[left].get((owner, left)):
            return known
        found: list[Tail] = []
        for length, links, link, chains in self._endings.steps(fronts[left], owner):
            if link >= 0:
                tails = self._follow(link, left - length, end)
            elif link == WORD_END:
                tails = self._word_end
            else:
                tails = self._after_stems(memories[left - length].starts, end, links)
            for chain in chains:
                found += [self._make.with_chain(chain, t) for t in tails] if chain else tails
        if len(found) > limits.ANALYSES_PER_WORD:
            found = cheapest(found)
        memories[left][owner, left] = found
        return found


def _starts(hits: Iterable[Hit], end: _End) -> Starts:
    letters, fronts, _ = end
    starts: Starts = []
    for length, links, entries in hits:
        left = len(letters) - length
        if links := links & fronts[left].open:
            for entry in entries:
                if entry[0] & links:
                    starts.append((entry, left))
    return starts
