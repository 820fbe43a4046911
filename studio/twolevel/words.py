"""Recognising and generating words with the rules, the stems and the order of suffixes."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import StudioError
from studio.model.progress import Progress, silent
from studio.store.workspace import Store
from studio.twolevel.machine import Alignment, Machine
from studio.twolevel.morphotactics import Morphotactics, Node, Suffix
from studio.twolevel.pairs import JOIN
from studio.twolevel.ruleset import RuleSet
from studio.twolevel.search import RESULTS, Parse, Search
from studio.twolevel.spelling import Symbols, split_symbols
from studio.twolevel.stems import StemTrie

_NEAR_MISSES = 10
# A word that is refused is tried again with up to this many rules allowed to fail.
_TOLERANCE = 2


class Word(NamedTuple):
    """A word beside a lexical form. It has no alignment if the feasible pairs allow none."""

    written: str
    analysis: str
    lexical: Symbols
    alignment: Alignment | None

    @property
    def accepted(self) -> bool:
        return self.alignment is not None and not self.alignment.objections

    @property
    def verdict(self) -> str:
        """Why the word is refused; empty if it is not."""
        if self.alignment:
            return "; ".join(objection.message for objection in self.alignment.objections)
        if not self.written:
            return tr("the rules allow no surface form")
        return tr("the feasible pairs cannot match the two forms")


class TwoLevel:
    """For one thread, and for one state of the workspace."""

    def __init__(self, ruleset: RuleSet, store: Store) -> None:
        self.ruleset, self.store = ruleset, store
        self.machine = Machine(ruleset)
        self.morphotactics = Morphotactics(ruleset.grammar, ruleset.ignored)
        self.stems = StemTrie(store, ruleset.grammar)
        self._forms: dict[Suffix, Symbols] = {}

    def recognize(self, word: str, progress: Progress = silent) -> list[Word]:
        """The word's analyses or, failing those, the ones that the fewest rules refuse."""
        word = _cleaned(word)
        surface = self.ruleset.spelling.spell(word)
        for tolerance in range(_TOLERANCE + 1):
            parses = Search(self, word, surface, tolerance, progress).parses()
            words = [self.paired(word, " ".join(names), own, surface) for names, own in parses]
            if words:
                return sorted(words, key=_strangeness)[:_NEAR_MISSES] if tolerance else words
        return []

    def generate(self, text: str, surface: str = "") -> list[Word]:
        """The words for `돕다+어`, for a stem with each suffix, or for a lexical form.

        With `surface`, that word beside each lexical form instead, whether or not it is accepted.
        """
        spelling, words = self.ruleset.spelling, []
        for morphemes, lexical in self._parses(_cleaned(text)):
            analysis = " ".join(morphemes)
            if surface:
                symbols = self._typed_surface(_cleaned(surface))
                words.append(self.paired(spelling.write(symbols), analysis, lexical, symbols))
                continue
            surfaces = sorted(self.machine.generate(lexical))[:RESULTS]
            words += [self.paired(spelling.write(s), analysis, lexical, s) for s in surfaces]
            words += [Word("", analysis, lexical, None)] * (not surfaces)
        return [word for word in words if word.written] or words

    def paired(self, written: str, analysis: str, lexical: Symbols, surface: Symbols) -> Word:
        return Word(written, analysis, lexical, self.machine.align(lexical, surface))

    def suffix_form(self, suffix: Suffix) -> Symbols:
        """With the join before it."""
        if suffix not in self._forms:
            self._forms[suffix] = (JOIN, *self.ruleset.suffix_form(*suffix))
        return self._forms[suffix]

    def after_stem(self, forms: Iterable[Allomorph]) -> Node:
        """The allomorphs say only which suffix graphs follow. Their letters are never read."""
        return frozenset(filter(None, map(self.morphotactics.after_stem, forms)))

    def _typed_surface(self, text: str) -> Symbols:
        return split_symbols(text, self.ruleset.feasible.symbols, self.ruleset.spelling)

    def _parses(self, text: str) -> list[Parse]:
        first, *wanted = [part.partition("/")[::2] for part in re.split(r"\s*\+\s*|\s+", text)]
        ways: list[tuple[tuple[str, ...], Symbols, Node]] = [
            ((f"{stem.base}/{stem.tag}",), self.ruleset.stem_form(stem), self.after_stem(forms))
            for stem, forms in self.stems.named(first[0]).items()
            if first[1] in ("", stem.tag) and (stem.id or first[1] or not self._is_lexical(text))
        ]
        if not ways:
            if not self._is_lexical(text):
                raise StudioError(tr("the workspace has no stem {stem}", stem=_shown(first)))
            return [((), self._typed_surface(text))]
        for part in wanted or [None]:
            longer = [
                ((*morphemes, str(suffix)), lexical + self.suffix_form(suffix), target)
                for morphemes, lexical, node in ways
                for suffix, target in self.morphotactics.following(node)[2].items()
                if part in (None, suffix, (suffix.base, ""))
            ]
            if part and not longer:
                message = tr(
                    "the graphs do not let {suffix} follow {before}",
                    suffix=_shown(part),
                    before=" ".join(ways[0][0]),
                )
                raise StudioError(message)
            ways = longer[:RESULTS] if part else ways + longer
        ending = [way[:2] for way in ways if self.morphotactics.following(way[2])[0]]
        if not ending:
            raise StudioError(tr("the graphs end no word after {before}", before=text))
        return list(dict.fromkeys(ending))

    def _is_lexical(self, text: str) -> bool:
        """A form that needs spelling, and has none of the rules' own marks, is an analysis."""
        spelling, typed = self.ruleset.spelling, self._typed_surface(text)
        plain = text.replace(" ", "")
        letters = spelling.spell(plain.replace(JOIN, ""))
        marked = tuple(symbol for symbol in typed if symbol != JOIN) != letters
        return "/" not in text and (marked or "".join(typed) == plain)


def _strangeness(word: Word) -> tuple[int, int]:
    """A change that was left undone is a likelier mistake than one made out of place."""
    objections = word.alignment.objections if word.alignment else ()
    return sum(objection.uncalled_for for objection in objections), len(objections)


def _shown(part: tuple[str, ...]) -> str:
    return "/".join(filter(None, part))


def _cleaned(text: str) -> str:
    text = unicodedata.normalize("NFC", text).strip()
    if len(text) > limits.WORD_LENGTH:
        raise StudioError(tr("a word has at most {limit} characters", limit=limits.WORD_LENGTH))
    return text
