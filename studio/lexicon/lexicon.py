"""Look-up: the analyses of one word, or of many at once."""

import threading
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from studio.lexicon.chains import Chain, Chains
from studio.lexicon.costs import Costs
from studio.lexicon.endings import Endings
from studio.lexicon.files import LexiconFiles
from studio.lexicon.search import WordSearch
from studio.lexicon.stems import Hit, Stems
from studio.lexicon.tails import BY_COST, Tail, Tails, cheapest
from studio.model import limits
from studio.model.analysis import Analysis, Morpheme
from studio.model.pieces import Piece
from studio.model.priorities import rules_marked

if TYPE_CHECKING:
    from studio.lexicon.bulk.search import BulkSearch

# All that is remembered is dropped past this many ends of words or stems, which bounds memory.
_MOST_REMEMBERED = 200_000
# Fewer words would not repay loading NumPy, and more characters would take much memory.
_FEWEST_IN_BULK, _CHARACTERS_IN_BULK = 500, 400_000


class Lexicon:
    """Words are given in composed (NFC) form. Threads may share a lexicon, and take turns."""

    def __init__(self, files: LexiconFiles) -> None:
        self.files, self.manifest, self.alphabet = files, files.manifest, files.alphabet
        hidden = frozenset(feature.name for feature in self.manifest.features if feature.hidden)
        self.costs = Costs(rules_marked(self.manifest.priorities, ""))
        self._chains = Chains(self.alphabet, hidden, self.costs)
        self._endings = Endings(files, self._chains)
        self._stems = Stems(files, hidden, self.costs, self._endings.bit)
        self._tails = Tails(self._stems, self._chains, self.costs.edge)
        self._single = WordSearch(files.keys, self._stems, self._endings, self._tails)
        self._turn = threading.Lock()

    @classmethod
    def open(cls, workspace: Path | str, previous: bool = False) -> Self:
        """The last good lexicon, or the different one before it. Raises NotBuilt."""
        return cls(LexiconFiles(Path(workspace), previous))

    def analyse(self, word: str) -> tuple[Analysis, ...]:
        """The word's analyses, cheapest first."""
        with self._turn:
            return self._analyses(self._search(word), guessed=False)

    def analyse_as(self, word: str, stems: Iterable[tuple[str, str, str]]) -> tuple[Analysis, ...]:
        """The analyses that the word would have if it began with these stems, marked as guesses.

        A stem is a base, a guessable tag, and a symbol that has that tag.
        """
        letters = word.translate(self.files.keys)
        with self._turn:
            hits = [hit for stem in stems for hit in self._stems.without_row(*stem, letters)]
            return self._analyses(self._search(word, hits), guessed=True) if hits else ()

    def ending_places(self, word: str) -> set[int]:
        """The numbers of letters after which endings can finish the word, whatever came before."""
        with self._turn:
            return self._single.ending_places(word)

    def describe(self, word: str) -> list[str]:
        """The same as `str` of each analysis, without the work of making the analyses."""
        return [text.decode() for text in self._texts(word)]

    def describe_all(self, words: Sequence[str], between: bytes) -> list[bytes]:
        """The same for each word, joined and in UTF-8. Many words take much less time each."""
        batches = 1 + sum(map(len, words)) // _CHARACTERS_IN_BULK
        found: list[bytes | None] = []
        for n in range(batches):
            some = words[n * len(words) // batches : (n + 1) * len(words) // batches]
            with self._turn:
                self._bound_memory()
                bulk = self._bulk if len(some) >= _FEWEST_IN_BULK else None
                found += bulk.describe(some, between) if bulk else [None] * len(some)
        return [
            between.join(self._texts(word)) if text is None else text
            for word, text in zip(words, found, strict=True)
        ]

    def _texts(self, word: str) -> Iterable[bytes]:
        with self._turn:
            return {tail[1]: None for tail in self._search(word)}

    @cached_property
    def _bulk(self) -> "BulkSearch | None":
        """None if the lexicon is of a kind that has to be searched word by word."""
        if self.alphabet.loose:
            return None
        from studio.lexicon.bulk.endings import TooLarge
        from studio.lexicon.bulk.search import BulkSearch

        try:
            return BulkSearch(self.files, self.costs, self._stems, self._endings, self._tails)
        except TooLarge:
            return None

    def _search(self, word: str, hits: list[Hit] | None = None) -> list[Tail]:
        """Whole analyses, cheapest first. Some may differ only in where they come from."""
        if not 0 < len(word) <= limits.WORD_LENGTH:
            return []
        self._bound_memory()
        found = self._single.search(word, hits)
        if self.alphabet.loose:
            spelled = self.alphabet.spell(word)
            found = [tail for tail in found if self.alphabet.fits(self._letters(tail), spelled)]
        if len(found) > limits.ANALYSES_PER_WORD:
            return cheapest(found)
        found.sort(key=BY_COST)
        return found

    def _bound_memory(self) -> None:
        if self._single.remembered + self._stems.remembered > _MOST_REMEMBERED:
            for memory in (self._single, self._stems, self._chains, self._endings):
                memory.clear()

    def _analyses(self, tails: list[Tail], guessed: bool) -> tuple[Analysis, ...]:
        return tuple([Analysis(self._morphemes(t), guessed, t[0]) for t in cheapest(tails)])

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
