"""Rules against graphs: the forms of sample stems on which the two descriptions disagree.

The order of suffixes comes from the graphs with the conditions on sound left out. So a form that a
wrong condition blocks is found, as well as one that is misspelled.
"""

import unicodedata
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from studio.compiler.network import State
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.twolevel.machine import START, Draft
from studio.twolevel.morphotactics import Morphotactics, Node
from studio.twolevel.spelling import Symbols
from studio.twolevel.words import TwoLevel, Word

STEMS_PER_CLASS, SUFFIXES = 2, 1
# The sample is drawn from this many of a class's oldest stems.
_CANDIDATES = 200


class Disagreement(NamedTuple):
    """`shared` are the forms that both descriptions give for the analysis."""

    stem: Stem
    analysis: str
    lexical: Symbols
    only_graphs: tuple[str, ...]
    only_rules: tuple[str, ...]
    shared: tuple[str, ...]


class Comparison(NamedTuple):
    classes: int
    stems: int
    agreed: int
    disagreements: list[Disagreement]

    def __str__(self) -> str:
        return tr(
            "Classes: {classes}; stems: {stems}; forms agreed: {agreed:,}; "
            "disagreements: {count:,}",
            classes=self.classes,
            stems=self.stems,
            agreed=self.agreed,
            count=len(self.disagreements),
        )


def sample_stems(system: TwoLevel, per_class: int = STEMS_PER_CLASS) -> list[Stem]:
    """For each symbol its example, then stems that differ from those chosen in tag and ending."""
    grammar, sample = system.ruleset.grammar, []
    run_tags = {tag.symbol: tag.name for tag in grammar.tags.values() if tag.characters}
    for name, symbol in sorted(grammar.symbols.items()):
        rows = [row for row in system.store.stems_named(symbol.example) if row.symbol == name]
        rows += system.store.sample_stems(name, max(per_class, _CANDIDATES))
        if not rows and symbol.example and name in run_tags:
            rows = [Stem(symbol.example, run_tags[name], name)]
        seen: set[object] = set()
        ranks = {}
        for row in dict.fromkeys(rows):
            traits = {row.tag, system.ruleset.stem_form(row)[-3:]}
            ranks[row] = len(traits & seen)
            seen |= traits
        sample += sorted(ranks, key=ranks.__getitem__)[:per_class]
    return sample


def named_stems(system: TwoLevel, base: str) -> list[Stem]:
    if stems := list(system.stems.named(unicodedata.normalize("NFC", base))):
        return stems
    raise StudioError(tr("the workspace has no stem {stem}", stem=base))


def compare(
    system: TwoLevel, stems: list[Stem], suffixes: int = SUFFIXES, progress: Progress = silent
) -> Comparison:
    """Every sequence of up to `suffixes` suffixes; one that cannot end a word gets one more."""
    step, done, agreed, found = tr("Comparing rules and graphs"), 0, 0, []
    walk = _Walk(system, suffixes, lambda: progress(step, done, len(stems)))
    for stem in stems:
        for sequence, graphs, rules in walk.paradigm(stem):
            agreed += len(graphs & rules)
            if graphs != rules:
                sides = (tuple(sorted(s)) for s in (graphs - rules, rules - graphs, graphs & rules))
                analysis = " ".join(sequence.morphemes)
                found.append(Disagreement(stem, analysis, sequence.lexical, *sides))
        done += 1
    return Comparison(len({stem.symbol for stem in stems}), len(stems), agreed, found)


def disputed_words(system: TwoLevel, disagreement: Disagreement) -> list[Word]:
    """Each form beside the lexical one, which shows the rule that refuses or makes it."""
    spelling, lexical = system.ruleset.spelling, disagreement.lexical
    made = {spelling.write(surface): surface for surface in system.machine.generate(lexical)}
    return [
        system.paired(word, disagreement.analysis, lexical, made.get(word) or spelling.spell(word))
        for word in (*disagreement.only_graphs, *disagreement.only_rules)
    ]


class _Sequence(NamedTuple):
    """A stem and some suffixes, with what the rules and the graphs have made of them so far."""

    morphemes: tuple[str, ...]
    lexical: Symbols
    node: Node
    drafts: set[Draft]
    paths: set[tuple[str, State]]


class _Walk:
    def __init__(self, system: TwoLevel, suffixes: int, tick: Callable[[], None]) -> None:
        self._system, self._suffixes, self._tick = system, suffixes, tick
        self._graphs = Morphotactics(system.ruleset.grammar)
        self._explored: set[object] = set()

    def paradigm(self, stem: Stem) -> Iterator[tuple[_Sequence, set[str], set[str]]]:
        """Each sequence that ends a word, with the graphs' forms and the rules'."""
        system = self._system
        forms, lexical = system.stems.family(stem)[stem], system.ruleset.stem_form(stem)
        paths = {(f.letters, state) for f in forms if (state := self._graphs.after_stem(f))}
        drafts = system.machine.extend({((), START)}, lexical)
        morphemes = (f"{stem.base}/{stem.tag}",)
        first = _Sequence(morphemes, lexical, system.after_stem(forms), drafts, paths)
        compose, write = system.ruleset.grammar.alphabet.compose, system.ruleset.spelling.write
        for whole in self._words(first):
            graphs = {compose(text) for text, at in whole.paths if self._graphs.choices(at).ends}
            yield whole, graphs, set(map(write, system.machine.finish(whole.drafts)))

    def _words(self, sequence: _Sequence) -> Iterator[_Sequence]:
        ends = self._system.morphotactics.following(sequence.node)[0]
        if ends:
            yield sequence
        if len(sequence.morphemes) > self._suffixes + (not ends):
            return
        self._tick()
        # Where both sides have been in the same states before, what follows can tell nothing
        # new; one word is enough to check the letters so far.
        situation = (
            len(sequence.morphemes),
            sequence.morphemes[-1],
            frozenset(state for _, state in sequence.drafts),
            frozenset(state for _, state in sequence.paths),
        )
        if len(sequence.morphemes) == 1 or situation not in self._explored:
            self._explored.add(situation)
            for longer in self._longer(sequence):
                yield from self._words(longer)
        elif not ends:
            following = self._system.morphotactics.following
            yield from islice((s for s in self._longer(sequence) if following(s.node)[0]), 1)

    def _longer(self, sequence: _Sequence) -> Iterator[_Sequence]:
        system, (morphemes, lexical, node, drafts, paths) = self._system, sequence
        choices = [(letters, self._graphs.choices(state).suffixes) for letters, state in paths]
        for suffix, target in system.morphotactics.following(node)[2].items():
            form = system.suffix_form(suffix)
            extended = system.machine.extend(drafts, form)
            read = {(a + b, state) for a, own in choices for b, state in own.get(suffix, ())}
            if read or extended:
                yield _Sequence((*morphemes, str(suffix)), lexical + form, target, extended, read)
