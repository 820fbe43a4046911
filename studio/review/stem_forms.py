"""Showing a stem by its forms, straight from the graphs: to choose its symbol, and to check it."""

from collections.abc import Sequence
from itertools import combinations, islice
from typing import NamedTuple

from studio.compiler.preview import Path, Previewer
from studio.model.grammar import Grammar
from studio.model.rows import Stem, Symbol
from studio.model.shapes import ShapeIndex

SAMPLES = 4
_FORMS_COMPARED = 250
# The base forms and tags of a word's suffixes: what stays the same from one class to the next.
Ending = tuple[tuple[str, str], ...]


class Proposal(NamedTuple):
    """`fits` tells whether one of the symbol's shapes fits the base form."""

    symbol: Symbol
    samples: tuple[str, ...]
    fits: bool = True


class StemSheet(NamedTuple):
    """`allomorphs` are each written form with its symbol."""

    allomorphs: list[tuple[str, str]]
    derived: list[Stem]
    forms: list[Path]


class StemForms:
    """Keep one for each Grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.shapes = ShapeIndex(grammar.symbols.values(), grammar.alphabet)
        self._previewer = Previewer(grammar)

    def propose(self, base: str, tag: str, others: Sequence[str] = ()) -> list[Proposal]:
        """The symbols that fit, likeliest first, then `others`, with forms that tell them apart."""
        fitting = self.shapes.fitting(base, tag)
        symbols = [self.grammar.symbols[name] for name in dict.fromkeys([*fitting, *others])]
        tables = [self._endings(Stem(base, tag, symbol.name)) for symbol in symbols]
        endings = _telling(tables)
        return [
            Proposal(symbol, _samples(table, endings), symbol.name in fitting)
            for symbol, table in zip(symbols, tables, strict=True)
        ]

    def sheet(self, stem: Stem, most: int = 150) -> StemSheet:
        """The stem's allomorphs, the stems derived from it, and its own shortest forms."""
        generator, compose = self._previewer.generator, self.grammar.alphabet.compose
        own = stem._replace(derivations=())
        allomorphs = [(compose(a.letters), a.kind.symbol) for a in generator.expand(own).allomorphs]
        forms: dict[tuple[str, Ending], Path] = {}
        for path in islice(self._previewer.forms(own), most):
            forms.setdefault((path.written, _ending(path)), path)
        derived = generator.expand(stem).derived
        return StemSheet(list(dict.fromkeys(allomorphs)), derived, list(forms.values()))

    def _endings(self, stem: Stem) -> dict[Ending, list[str]]:
        """The stem's shortest words, by their ending."""
        table: dict[Ending, list[str]] = {}
        for path in islice(self._previewer.forms(stem), _FORMS_COMPARED):
            if path.written not in (written := table.setdefault(_ending(path), [])):
                written.append(path.written)
        return table


def _ending(path: Path) -> Ending:
    return tuple((morpheme.base, morpheme.tag) for morpheme in path.morphemes[1:])


def _telling(tables: list[dict[Ending, list[str]]]) -> list[Ending]:
    """All endings: first those that separate the most classes not yet told apart."""
    everything = list(dict.fromkeys(ending for table in tables for ending in table if ending))
    pairs = list(combinations(range(len(tables)), 2))

    def separated(ending: Ending) -> set[tuple[int, int]]:
        forms = [table.get(ending) for table in tables]
        return {(a, b) for a, b in pairs if forms[a] and forms[b] and forms[a] != forms[b]}

    splits = {ending: separated(ending) for ending in everything}
    chosen: list[Ending] = []
    alike = set(pairs)
    while everything and len(chosen) < SAMPLES:
        best = max(everything, key=lambda ending: len(splits[ending] & alike))
        if not splits[best] & alike:
            break
        chosen.append(best)
        alike -= splits[best]
    rest = sorted(everything, key=lambda ending: not splits[ending])
    return list(dict.fromkeys([*chosen, *rest, ()]))


def _samples(table: dict[Ending, list[str]], endings: list[Ending]) -> tuple[str, ...]:
    words = dict.fromkeys("/".join(table[ending][:2]) for ending in endings if ending in table)
    return tuple(islice(words, SAMPLES))
