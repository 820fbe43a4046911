"""Look-up: a word is a stem, then endings that link from list to list and perhaps to more stems.

Every partial result is remembered by the letters that it covers. Words share their endings, so
most of a new word has been seen before, and compounds take polynomial time.
"""

from collections.abc import Iterable
from operator import itemgetter
from pathlib import Path
from typing import Self

import orjson

from studio.formats.manifest import FIRST_PATTERN, WORD_END
from studio.formats.packed_table import KEY_START
from studio.lexicon.chains import Chain, Chains, Tail
from studio.lexicon.costs import Costs
from studio.lexicon.files import LexiconFiles
from studio.lexicon.stems import Entry, Hit, Kind, Stems
from studio.model import limits
from studio.model.analysis import Analysis, Morpheme
from studio.model.patterns import Pattern
from studio.model.pieces import Piece
from studio.model.priorities import rules_marked

# Remembered results are dropped after this many words, which bounds memory.
_WORDS_REMEMBERED = 100_000
_BY_COST = itemgetter(0, 1)

# The endings of one list with which some letters begin: their length, link and morphemes.
Steps = list[tuple[int, int, list[Chain | None]]]


class Lexicon:
    """Words are given in composed (NFC) form."""

    def __init__(self, files: LexiconFiles) -> None:
        self.files, self.manifest, self.alphabet = files, files.manifest, files.alphabet
        self._hidden = frozenset(f.name for f in self.manifest.features if f.hidden)
        self.costs = Costs(rules_marked(self.manifest.priorities, ""))
        self._stems = Stems(files, self._hidden, self.costs)
        self._chains = Chains(self.alphabet, self._hidden, self.costs)
        self._end: list[Tail] = [(0, "", self.costs.edge, None, None)]
        self._records: dict[str, dict[int, list[list[int]]]] = {}
        self._pieces: dict[int, Piece] = {}
        self._fits: dict[tuple[int, Kind], bool] = {}
        self._steps: dict[tuple[int, str], Steps] = {}
        self._tails: dict[tuple[int, str], list[Tail]] = {}
        self._longest: dict[str, str] = {}
        self._hits: dict[str, list[Hit]] = {}
        self._words = 0

    @classmethod
    def open(cls, workspace: Path | str, previous: bool = False) -> Self:
        """The last good lexicon, or the different one before it. Raises NotBuilt."""
        return cls(LexiconFiles(Path(workspace), previous))

    def analyse(self, word: str) -> tuple[Analysis, ...]:
        """The word's analyses, cheapest first."""
        return self._analyses(self._search(word), guessed=False)

    def analyse_as(self, word: str, base: str, tag: str, symbol: str) -> tuple[Analysis, ...]:
        """The analyses that the word would have if it began with this stem, marked as guesses.

        The tag must be guessable, and among the symbol's tags.
        """
        letters = self.alphabet.key(self.alphabet.spell(word))
        hits = list(self._stems.without_row(base, tag, symbol, letters))
        return self._analyses(self._search(word, hits), guessed=True) if hits else ()

    def describe(self, word: str) -> list[str]:
        """The same as `str` of each analysis, without the work of making the analyses."""
        return [text[1:] for text in self._search(word)]

    def _search(self, word: str, hits: list[Hit] | None = None) -> dict[str, Tail]:
        """Whole analyses by their text, cheapest first."""
        if len(word) > limits.WORD_LENGTH:
            return {}
        self._words += 1
        if self._words > _WORDS_REMEMBERED:
            self._forget()
        spelled = self.alphabet.spell(word)
        letters = self.alphabet.key(spelled)
        try:
            tails = self._after_stems(
                self._stems.starting(letters) if hits is None else hits, letters
            )
        except RecursionError:
            return {}
        if self.alphabet.loose:
            tails = [tail for tail in tails if self._boundaries_fit(tail, spelled)]
        edge = self.costs.edge
        return _cheapest([(tail[0] + edge[tail[2]], *tail[1:]) for tail in tails])

    def _forget(self) -> None:
        self._words = 0
        for memory in (
            self._tails,
            self._longest,
            self._hits,
            self._stems,
            self._chains,
            self._steps,
        ):
            memory.clear()

    def _after_stems(self, hits: list[Hit], letters: str, link: int = 0) -> list[Tail]:
        found: list[Tail] = []
        for length, entries in hits:
            rest = letters[length:]
            for entry in entries:
                if link and not (length and self._accepts(link, entry)):
                    continue
                owner, cost, text, role = entry[:4]
                tails = self._tails.get((owner, rest))
                for tail in self._follow(owner, rest) if tails is None else tails:
                    if isinstance(tail[3], Chain) and tail[3].glued_left:
                        chain = self._chains[(self._stems.piece(entry), *tail[3].pieces)]
                        whole = _prepend(chain, tail[4])
                        found.append((whole[0] + cost - role.cost, *whole[1:]))
                    else:
                        found.append(
                            (cost + role[tail[2]] + tail[0], text + tail[1], role, entry, tail)
                        )
        return found

    def _accepts(self, link: int, entry: Entry) -> bool:
        pattern: Pattern = self.files.patterns[FIRST_PATTERN - link]
        kind = entry[4]
        if (link, kind) not in self._fits:
            self._fits[link, kind] = pattern.fits_tag(kind.tag, kind.state)
        return self._fits[link, kind] and (not pattern.bases or entry[5] in pattern.bases)

    def _follow(self, link: int, rest: str) -> list[Tail]:
        """All ways to read the rest of the word from a link."""
        found = self._tails.get((link, rest))
        if found is not None:
            return found
        if link == WORD_END:
            return [] if rest else self._end
        if link <= FIRST_PATTERN:
            hits = self._hits.get(rest)
            if hits is None:
                hits = self._hits[rest] = self._stems.starting(rest)
            found = self._after_stems(hits, rest, link)
        else:
            found = self._after_endings(link, rest)
        if len(found) > limits.ANALYSES_PER_WORD:
            found = list(_cheapest(found).values())
        self._tails[link, rest] = found
        return found

    def _after_endings(self, owner: int, rest: str) -> list[Tail]:
        longest = self._longest.get(rest)
        if longest is None:
            keys = self.files.endings.trie.prefixes(KEY_START + rest)
            longest = self._longest[rest] = keys[-1] if keys else ""
        found: list[Tail] = []
        for length, link, chains in self._steps_of(owner, longest):
            if tails := self._follow(link, rest[length:]):
                for chain in chains:
                    found += [self._attach(chain, tail) for tail in tails] if chain else tails
        return found

    def _attach(self, chain: Chain, tail: Tail) -> Tail:
        following = tail[3]
        if isinstance(following, Chain) and (chain.glued_right or following.glued_left):
            return _prepend(self._chains[chain.pieces + following.pieces], tail[4])
        return _prepend(chain, tail)

    def _steps_of(self, owner: int, longest: str) -> Steps:
        """The longest key that fits decides all that do. Links that read nothing are followed."""
        steps = self._steps.get((owner, longest))
        if steps is None:
            grouped: dict[tuple[int, int], dict[tuple[Piece, ...], None]] = {}
            for key in self.files.endings.trie.prefixes(longest):
                for link, *numbers in self._record(key).get(owner, ()):
                    own = tuple(map(self._piece, numbers))
                    if key != KEY_START or link < 0:
                        grouped.setdefault((len(key) - 1, link), {})[own] = None
                        continue
                    for length, further, chains in self._steps_of(link, longest):
                        longer = (own + (chain.pieces if chain else ()) for chain in chains)
                        grouped.setdefault((length, further), {}).update(dict.fromkeys(longer))
            steps = self._steps[owner, longest] = [
                (length, link, [self._chains[own] if own else None for own in _capped(runs)])
                for (length, link), runs in grouped.items()
            ]
        return steps

    def _record(self, key: str) -> dict[int, list[list[int]]]:
        if key not in self._records:
            by_owner: dict[int, list[list[int]]] = {}
            for owner, *ending in orjson.loads(self.files.endings.keyed(key)):
                by_owner.setdefault(owner, []).append(ending)
            self._records[key] = by_owner
        return self._records[key]

    def _piece(self, number: int) -> Piece:
        return self._pieces.get(number) or self._pieces.setdefault(number, self.files.piece(number))

    def _boundaries_fit(self, tail: Tail, spelled: str) -> bool:
        letters = ""
        while (unit := tail[3]) is not None:
            letters += (
                "".join(p.letters for p in unit.pieces) if isinstance(unit, Chain) else unit[6]
            )
            tail = tail[4]
        return self.alphabet.fits(letters, spelled)

    def _analyses(self, tails: dict[str, Tail], guessed: bool) -> tuple[Analysis, ...]:
        return tuple(Analysis(self._morphemes(tail), guessed, tail[0]) for tail in tails.values())

    def _morphemes(self, tail: Tail) -> tuple[Morpheme, ...]:
        morphemes: list[Morpheme] = []
        while (unit := tail[3]) is not None:
            if isinstance(unit, Chain):
                morphemes += unit.morphemes
            else:
                *_, kind, base, letters, row = unit
                surface = self.alphabet.compose(letters)
                morphemes.append(Morpheme(surface, base, kind.tag, kind.features, row))
            tail = tail[4]
        return tuple(morphemes)


def _prepend(chain: Chain, tail: Tail) -> Tail:
    return (
        chain.cost + chain.last[tail[2]] + tail[0],
        chain.text + tail[1],
        chain.first,
        chain,
        tail,
    )


def _capped(runs: Iterable[tuple[Piece, ...]]) -> list[tuple[Piece, ...]]:
    return list(runs)[: limits.ANALYSES_PER_WORD]


def _cheapest(tails: list[Tail]) -> dict[str, Tail]:
    """Of analyses that differ only in where they come from, the cheapest stands for all."""
    tails.sort(key=_BY_COST)
    distinct: dict[str, Tail] = {}
    for tail in tails:
        if len(distinct) < limits.ANALYSES_PER_WORD:
            distinct.setdefault(tail[1], tail)
    return distinct
