"""Showing a stem by its forms, straight from the graphs: to choose its symbol, and to check it.

A symbol decides only how a stem meets its first suffix, so one word for each such suffix shows all
that there is to see.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from studio.compiler.network import State
from studio.compiler.preview import Previewer
from studio.model.grammar import Grammar
from studio.model.rows import Stem, Symbol, Tag
from studio.review.first_suffixes import Join, Suffix, first_suffixes
from studio.store.symbol_choice import SymbolChooser
from studio.store.workspace import Store

SAMPLES = 4
_MOST_COMPARED = 12


class Form(NamedTuple):
    """The shortest word with one first suffix. It is `bare` if nothing follows the suffix."""

    written: str
    join: Join
    bare: bool


# The words of a stem, by their first suffix.
Paradigm = dict[Suffix, list[Form]]


class Proposal(NamedTuple):
    """`fits` tells whether one of the symbol's shapes fits the base form."""

    symbol: Symbol
    samples: tuple[str, ...]
    fits: bool = True


class StemSheet(NamedTuple):
    """`allomorphs` are each written form with its symbol. `groups` are the forms by tag."""

    allomorphs: list[tuple[str, str]]
    derived: list[Stem]
    groups: list[tuple[str, list[Form]]]
    samples: tuple[str, ...]


class StemForms:
    """Keep one for each Grammar."""

    def __init__(self, store: Store, grammar: Grammar) -> None:
        self.grammar = grammar
        self._chooser = SymbolChooser(store, grammar)
        self._previewer = Previewer(grammar)
        self._tails: dict[State, list[tuple[Join, str]]] = {}
        self._rests: dict[State, str | None] = {}

    def propose(self, stem: Stem, everything: bool = False) -> list[Proposal]:
        """The symbols that fit, likeliest first, each with forms that tell it from the others.

        The other symbols for the tag follow if `everything` is asked for, or if none fits.
        """
        fitting = self._chooser.fitting(stem.base, stem.tag)
        rest = [s for s in self.grammar.symbols.values() if s.name not in fitting]
        others = [symbol for symbol in rest if stem.tag in symbol.tags]
        symbols = [self.grammar.symbols[name] for name in fitting]
        if everything or not symbols:
            symbols += others or rest
        # A lone symbol is best shown by the forms in which its neighbours would differ.
        compared = symbols if len(symbols) > 1 else symbols + others[:2]
        paradigms = _aligned([self.paradigm(stem._replace(symbol=s.name)) for s in compared])
        suffixes = self._telling(paradigms)
        return [
            Proposal(symbol, _samples(paradigm, suffixes), symbol.name in fitting)
            for symbol, paradigm in zip(symbols, paradigms, strict=False)
        ]

    def sheet(self, stem: Stem) -> StemSheet:
        generator, compose = self._previewer.generator, self.grammar.alphabet.compose
        own = generator.expand(stem._replace(derivations=())).allomorphs
        allomorphs = dict.fromkeys((compose(a.letters), a.kind.symbol) for a in own)
        paradigm, tags = self.paradigm(stem), self.grammar.tags
        groups: dict[Tag, list[Form]] = {}
        for suffix, forms in paradigm.items():
            groups.setdefault(tags.get(suffix.tag, Tag(suffix.tag)), []).extend(forms)
        ordered = [
            (tag.description or tag.name, sorted(groups[tag], key=lambda form: len(form.written)))
            for tag in sorted(groups, key=lambda tag: (tag.kind == "affix", len(groups[tag])))
        ]
        same = (p for p in self.propose(stem) if p.symbol.name == stem.symbol)
        samples = next((p.samples for p in same), _samples(paradigm, self._telling([paradigm])))
        return StemSheet(list(allomorphs), generator.expand(stem).derived, ordered, samples)

    def paradigm(self, stem: Stem) -> Paradigm:
        found: Paradigm = {}
        allomorphs = self._previewer.generator.expand(stem._replace(derivations=())).allomorphs
        for start, allomorph in self._previewer.starts(allomorphs):
            for join, rest in self._tails_from(start):
                letters = (allomorph.letters if allomorph else "") + join.letters + rest
                form = Form(self.grammar.alphabet.compose(letters), join, not rest)
                forms = found.setdefault(join.suffix, [])
                if all(known.written != form.written for known in forms):
                    forms.append(form)
        return found

    def _tails_from(self, start: State) -> list[tuple[Join, str]]:
        """Each spelling of each first suffix, with the fewest letters that finish the word."""
        if start not in self._tails:
            best: dict[tuple[Suffix, str], tuple[Join, str]] = {}
            for join in first_suffixes(self._previewer.network, start):
                known = best.get((join.suffix, join.letters))
                if known and not known[1]:
                    continue
                rest = self._rest(join.after)
                if rest is not None and (known is None or len(rest) < len(known[1])):
                    best[join.suffix, join.letters] = join, rest
            self._tails[start] = list(best.values())
        return self._tails[start]

    def _rest(self, state: State) -> str | None:
        if state not in self._rests:
            words = (p.letters for p in self._previewer.walk([(state, None)]) if p.stem is None)
            self._rests[state] = next(words, None)
        return self._rests[state]

    def _telling(self, paradigms: list[Paradigm]) -> list[Suffix]:
        """All suffixes, the most useful first.

        Those that separate rivals not yet told apart lead; then come those on which some differ,
        taking each tag in turn.
        """
        first: dict[Suffix, Form] = {}
        for paradigm in paradigms:
            for suffix, forms in paradigm.items():
                first.setdefault(suffix, forms[0])
        rivals = paradigms[:_MOST_COMPARED]
        pairs = set(combinations(range(len(rivals)), 2))

        def separated(suffix: Suffix) -> set[tuple[int, int]]:
            words = [{form.written for form in rival.get(suffix, ())} for rival in rivals]
            return {(a, b) for a, b in pairs if words[a] and words[b] and not words[a] & words[b]}

        def rarity(suffix: Suffix) -> tuple[bool, bool, bool, int]:
            tag, form = self.grammar.tags.get(suffix.tag), first[suffix]
            derives = tag is not None and tag.kind == "affix"
            return not splits[suffix], derives, not form.bare, len(form.written)

        splits = {suffix: separated(suffix) for suffix in first}
        ranked = sorted(first, key=rarity)
        chosen: list[Suffix] = []
        alike = set(pairs)
        while ranked and len(chosen) < SAMPLES:
            used, best = {suffix.tag for suffix in chosen}, rarity(ranked[0])[:3]
            longest = rarity(ranked[0])[3] + 1
            fresh = {s for s in ranked if s.tag not in used and rarity(s) <= (*best, longest)}
            suffix = max(ranked, key=lambda s: (len(splits[s] & alike), s in fresh))
            ranked.remove(suffix)
            chosen.append(suffix)
            alike -= splits[suffix]
        return chosen + ranked


def _aligned(paradigms: list[Paradigm]) -> list[Paradigm]:
    """Give one name to a suffix that one line of a box makes in two spellings (니, 으니)."""
    names: dict[tuple[object, ...], Suffix] = {}
    aligned: list[Paradigm] = []
    for paradigm in paradigms:
        aligned.append({})
        for suffix, forms in paradigm.items():
            join = forms[0].join
            name = names.setdefault((join.graph, join.box, join.last), suffix)
            aligned[-1].setdefault(name, forms)
    return aligned


def _samples(paradigm: Paradigm, suffixes: Sequence[Suffix]) -> tuple[str, ...]:
    words: dict[str, None] = {}
    for suffix in suffixes:
        if suffix in paradigm and len(words) < SAMPLES:
            words["/".join(form.written for form in paradigm[suffix][:2])] = None
    return tuple(words)
