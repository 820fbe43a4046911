"""Recognition: the stems and suffixes whose lexical forms the rules can pair with a word."""

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from studio.compiler.generate import Allomorph
from studio.i18n import tr
from studio.model.patterns import Pattern
from studio.model.progress import Progress
from studio.model.rows import Stem
from studio.twolevel.machine import START, Reading
from studio.twolevel.morphotactics import Node
from studio.twolevel.pairs import JOIN
from studio.twolevel.spelling import Symbols

if TYPE_CHECKING:
    from studio.twolevel.words import TwoLevel

RESULTS = 200

# Morphemes as `base/TAG`, and their lexical form.
Parse = tuple[tuple[str, ...], Symbols]


class Search:
    """One word's parses, each rest of the word worked out once."""

    def __init__(
        self, system: "TwoLevel", word: str, surface: Symbols, tolerance: int, progress: Progress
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
        # With a rule set aside, almost any string is some compound.
        compounds = patterns and reading[0] < len(self._surface) and not self._tolerance
        for after in sorted(joined) if compounds else ():
            for morphemes, rest in self._from_stem(after, patterns):
                yield morphemes, (JOIN, *rest)


def _first(parses: Iterator[Parse]) -> list[Parse]:
    return sorted(set(islice(parses, 10 * RESULTS)), key=_simplest)[:RESULTS]


def _simplest(parse: Parse) -> tuple[int, int, Parse]:
    """The fewest morphemes, and of those the longest first one."""
    morphemes = parse[0]
    return len(morphemes), -morphemes[0].rfind("/") if morphemes else 0, parse
