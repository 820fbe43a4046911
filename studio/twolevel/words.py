"""Recognising and generating words with the rules, the stems and the order of suffixes."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import StudioError
from studio.model.patterns import Pattern
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.store.workspace import Store
from studio.twolevel.machine import START, Alignment, Machine, Reading
from studio.twolevel.morphotactics import Morphotactics, Node, Suffix
from studio.twolevel.pairs import JOIN
from studio.twolevel.ruleset import RuleSet
from studio.twolevel.spelling import Symbols, split_symbols
from studio.twolevel.stems import StemTrie

RESULTS = 200
# A word that is refused is tried again with up to this many rules allowed to fail.
_TOLERANCE = 2

# Morphemes as `base/TAG`, and their lexical form.
Parse = tuple[tuple[str, ...], Symbols]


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
            if parses := _Search(self, word, surface, tolerance, progress).parses():
                return [
                    Word(word, " ".join(morphemes), lexical, self.machine.align(lexical, surface))
                    for morphemes, lexical in sorted(parses, key=lambda p: (len(p[0]), p))
                ]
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
        ways = [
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


class _Search:
    """One word's parses, each rest of the word worked out once."""

    def __init__(
        self, system: TwoLevel, word: str, surface: Symbols, tolerance: int, progress: Progress
    ) -> None:
        self._system, self._surface, self._tolerance = system, surface, tolerance
        self._progress = progress
        spell = system.ruleset.spelling.spell
        self._rests = {len(spell(word[:start])): word[start:] for start in range(len(word))}
        self._stems: dict[Reading, list[tuple[Stem, list[Allomorph], Reading]]] = {}
        self._tails: dict[tuple[Node, Reading], list[Parse]] = {}

    def parses(self) -> list[Parse]:
        try:
            return _first(self._from_stem((0, START), None))
        except RecursionError:
            return []

    def _read(self, readings: set[Reading], lexical: Symbols) -> set[Reading]:
        return self._system.machine.read(readings, lexical, self._surface, self._tolerance)

    def _from_stem(self, start: Reading, patterns: frozenset[Pattern] | None) -> Iterator[Parse]:
        for stem, forms, after in self._stems_at(start):
            if patterns is not None:
                forms = [
                    form
                    for form in forms
                    if after[0] > start[0]
                    and any(p.matches(stem.base, stem.tag, dict(form.kind.state)) for p in patterns)
                ]
            if forms and (tails := self._tails_of(self._system.after_stem(forms), after)):
                own = self._system.ruleset.stem_form(stem)
                yield from (((f"{stem.base}/{stem.tag}", *m), own + rest) for m, rest in tails)

    def _stems_at(self, start: Reading) -> list[tuple[Stem, list[Allomorph], Reading]]:
        if start not in self._stems:
            trie, ruleset = self._system.stems, self._system.ruleset
            rows = list(trie.runs(self._rests.get(start[0], "")))
            waiting = [("", {start})]
            while waiting:
                self._progress(tr("Running the rules"), 0, 0)
                prefix, readings = waiting.pop()
                for character in trie.next_characters(prefix):
                    if after := self._read(readings, ruleset.spelling.spell(character)):
                        rows += trie.spelled(prefix + character)
                        waiting.append((prefix + character, after))
            self._stems[start] = [
                (stem, forms, after)
                for row in dict.fromkeys(rows)
                for stem, forms in trie.family(row).items()
                for after in sorted(self._read({start}, ruleset.stem_form(stem)))
            ]
        return self._stems[start]

    def _tails_of(self, node: Node, reading: Reading) -> list[Parse]:
        if (node, reading) not in self._tails:
            # Suffixes that the rules delete whole could otherwise follow each other for ever.
            self._tails[node, reading] = []
            self._tails[node, reading] = _first(self._find_tails(node, reading))
        return self._tails[node, reading]

    def _find_tails(self, node: Node, reading: Reading) -> Iterator[Parse]:
        system = self._system
        ends, patterns, suffixes = system.morphotactics.following(node)
        if ends and system.machine.accepts({reading}, self._surface, self._tolerance):
            yield (), ()
        joined = self._read({reading}, (JOIN,))
        for suffix, target in suffixes.items():
            own = system.suffix_form(suffix)
            for after in sorted(self._read(joined, own[1:])):
                for morphemes, rest in self._tails_of(target, after):
                    yield (str(suffix), *morphemes), own + rest
        for after in sorted(joined) if patterns and reading[0] < len(self._surface) else ():
            for morphemes, rest in self._from_stem(after, patterns):
                yield morphemes, (JOIN, *rest)


def _first(parses: Iterator[Parse]) -> list[Parse]:
    return sorted(set(islice(parses, 10 * RESULTS)), key=lambda p: (len(p[0]), p))[:RESULTS]


def _shown(part: tuple[str, ...]) -> str:
    return "/".join(filter(None, part))


def _cleaned(text: str) -> str:
    text = unicodedata.normalize("NFC", text).strip()
    if len(text) > limits.WORD_LENGTH:
        raise StudioError(tr("a word has at most {limit} characters", limit=limits.WORD_LENGTH))
    return text
