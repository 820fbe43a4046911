"""Look-up: a word is a stem, then endings that link from list to list and perhaps to more stems.

A first pass runs backwards and finds which links can finish the word from each letter. A second
runs forwards and builds the analyses, without meeting a dead end. Both remember their results by
the end of the word that they cover: words share their ends, so most of a new word has been seen
before, and compounds take polynomial time.
"""

import threading
from collections import defaultdict
from collections.abc import Collection
from operator import itemgetter
from pathlib import Path
from typing import Self

from studio.formats.manifest import WORD_END
from studio.lexicon.chains import GLUED, Chain, Chains, Tail, prepend
from studio.lexicon.costs import Costs
from studio.lexicon.endings import Endings, Front, Links
from studio.lexicon.files import LexiconFiles
from studio.lexicon.stems import Entry, Hit, Stems
from studio.model import limits
from studio.model.analysis import Analysis, Morpheme
from studio.model.pieces import Piece
from studio.model.priorities import rules_marked

# Remembered results are dropped when they cover this many ends of words, which bounds memory.
_ENDS_REMEMBERED = 200_000
_BY_COST = itemgetter(0, 1)

_WORD_START: Links = 0

# The places in a word, by the number of letters left.
Fronts = tuple[Front, ...]
# Stems that can begin the rest of a word, each with the letters left after it.
Starts = list[tuple[Entry, str]]


class Lexicon:
    """Words are given in composed (NFC) form. Threads may share a lexicon, and take turns."""

    def __init__(self, files: LexiconFiles) -> None:
        self.files, self.manifest, self.alphabet = files, files.manifest, files.alphabet
        hidden = frozenset(feature.name for feature in self.manifest.features if feature.hidden)
        self.costs = Costs(rules_marked(self.manifest.priorities, ""))
        self._chains = Chains(self.alphabet, hidden, self.costs)
        self._endings = Endings(files, self._chains)
        self._stems = Stems(files, hidden, self.costs, self._endings.bit)
        self._word_end: list[Tail] = [(0, b"", self.costs.edge, None, None)]
        self._turn = threading.Lock()
        self._keys = files.keys
        self._scanned: dict[str, tuple[str, Fronts]] = {}
        self._starts: dict[str, Starts] = {}
        self._tails: defaultdict[int, dict[str, list[Tail]]] = defaultdict(dict)

    @classmethod
    def open(cls, workspace: Path | str, previous: bool = False) -> Self:
        """The last good lexicon, or the different one before it. Raises NotBuilt."""
        return cls(LexiconFiles(Path(workspace), previous))

    def analyse(self, word: str) -> tuple[Analysis, ...]:
        """The word's analyses, cheapest first."""
        with self._turn:
            return self._analyses(self._search(word), guessed=False)

    def analyse_as(self, word: str, base: str, tag: str, symbol: str) -> tuple[Analysis, ...]:
        """The analyses that the word would have if it began with this stem, marked as guesses.

        The tag must be guessable, and among the symbol's tags.
        """
        letters = word.translate(self.files.keys)
        with self._turn:
            hits = list(self._stems.without_row(base, tag, symbol, letters))
            return self._analyses(self._search(word, hits), guessed=True) if hits else ()

    def describe(self, word: str) -> list[str]:
        """The same as `str` of each analysis, without the work of making the analyses."""
        return [text.decode() for text in self.describe_encoded(word)]

    def describe_encoded(self, word: str) -> Collection[bytes]:
        """The same in UTF-8, which is half the size and ready to be written."""
        with self._turn:
            return {tail[1]: None for tail in self._search(word)}

    def _search(self, word: str, hits: list[Hit] | None = None) -> list[Tail]:
        """Whole analyses, cheapest first. Some may differ only in where they come from."""
        if not 0 < len(word) <= limits.WORD_LENGTH:
            return []
        if len(self._scanned) > _ENDS_REMEMBERED:
            self._forget()
        _, fronts, starts = self._scan(word, hits)
        found = self._after_stems(starts, fronts, _WORD_START)
        if self.alphabet.loose:
            spelled = self.alphabet.spell(word)
            found = [tail for tail in found if self.alphabet.fits(self._letters(tail), spelled)]
        if len(found) > limits.ANALYSES_PER_WORD:
            return _cheapest(found)
        found.sort(key=_BY_COST)
        return found

    def _forget(self) -> None:
        memories = (
            self._scanned,
            self._starts,
            self._tails,
            self._stems,
            self._chains,
            self._endings,
        )
        for memory in memories:
            memory.clear()

    def _scan(self, text: str, hits: list[Hit] | None = None) -> tuple[str, Fronts, Starts]:
        """The letters of a word's end, its fronts, and the stems that can begin it."""
        letters, fronts = self._scanned.get(text[1:]) or self._scan_inner(text[1:])
        own, front = self._keys[ord(text[0])], fronts[-1]
        for letter in own[::-1]:
            front = front[letter]
            fronts += (front,)
        if hits is None:
            hits = self._stems.starting(text, own, letters)
        letters = own + letters
        starts: Starts = []
        for length, links, entries in hits:
            if links := links & fronts[~length].open:
                rest = letters[length:]
                for entry in entries:
                    if entry[0] & links:
                        starts.append((entry, rest))
        return letters, fronts, starts

    def _scan_inner(self, text: str) -> tuple[str, Fronts]:
        """Inside a word, a stem opens the links to the patterns that it fits."""
        if not text:
            return "", (self._endings.word_end,)
        letters, fronts, starts = self._scan(text)
        patterns = 0
        for entry, rest in starts:
            if rest != letters:
                patterns |= entry[1]
        if patterns:
            self._starts[letters] = [start for start in starts if start[1] != letters]
            fronts = (*fronts[:-1], fronts[-1][patterns])
        scanned = self._scanned[text] = letters, fronts
        return scanned

    def _after_stems(self, starts: Starts, fronts: Fronts, patterns: Links) -> list[Tail]:
        """The ways on through those stems that fit a pattern, or through all at a word's start."""
        found: list[Tail] = []
        edge, known = self.costs.edge, self._tails
        for entry, rest in starts:
            _, fits, owner, role, cost, text, _ = entry
            if not patterns:
                cost += edge[role]
            elif fits & patterns:
                text = b" " + text
            else:
                continue
            for tail in known[owner].get(rest) or self._follow(owner, rest, fronts):
                if tail[2] is not GLUED:
                    found.append(
                        (cost + role[tail[2]] + tail[0], text + tail[1], role, entry, tail)
                    )
                    continue
                whole = prepend(self._chains[(self._stems.piece(entry), *tail[3].pieces)], tail[4])
                found.append((whole[0] + cost - role.cost, whole[1][not patterns :], *whole[2:]))
        return found

    def _follow(self, owner: int, rest: str, fronts: Fronts) -> list[Tail]:
        """All ways to read the rest of the word from a list of endings."""
        found: list[Tail] = []
        front = fronts[len(rest)]
        for length, links, link, chains in front.steps.get(owner) or self._endings.steps(
            front, owner
        ):
            left = rest[length:]
            if link >= 0:
                tails = self._tails[link].get(left) or self._follow(link, left, fronts)
            elif link == WORD_END:
                tails = self._word_end
            else:
                tails = self._after_stems(self._starts[left], fronts, links)
            for chain in chains:
                if chain is None:
                    found += tails
                    continue
                for tail in tails:
                    if tail[2] is GLUED or (chain.glued_right and isinstance(tail[3], Chain)):
                        found.append(prepend(self._chains[chain.pieces + tail[3].pieces], tail[4]))
                    else:
                        found.append(prepend(chain, tail))
        if len(found) > limits.ANALYSES_PER_WORD:
            found = _cheapest(found)
        self._tails[owner][rest] = found
        return found

    def _analyses(self, tails: list[Tail], guessed: bool) -> tuple[Analysis, ...]:
        return tuple([Analysis(self._morphemes(t), guessed, t[0]) for t in _cheapest(tails)])

    def _morphemes(self, tail: Tail) -> tuple[Morpheme, ...]:
        morphemes: list[Morpheme] = []
        while (unit := tail[3]) is not None:
            if isinstance(unit, Chain):
                morphemes += unit.morphemes
            else:
                kind, base, letters, row = unit[6]
                surface = self.alphabet.compose(letters) if letters else base
                morphemes.append(Morpheme(surface, base, kind.tag, kind.features, int(row)))
            tail = tail[4]
        return tuple(morphemes)

    def _letters(self, tail: Tail) -> str:
        pieces: list[Piece] = []
        while (unit := tail[3]) is not None:
            pieces += unit.pieces if isinstance(unit, Chain) else [self._stems.piece(unit)]
            tail = tail[4]
        return "".join([piece.letters for piece in pieces])


def _cheapest(tails: list[Tail]) -> list[Tail]:
    """Of analyses that differ only in where they come from, the cheapest stands for all."""
    distinct: dict[bytes, Tail] = {}
    for tail in sorted(tails, key=_BY_COST):
        distinct.setdefault(tail[1], tail)
    return list(distinct.values())[: limits.ANALYSES_PER_WORD]
