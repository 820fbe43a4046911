"""Stems as they might have been: with another symbol, with a further derivation, or new."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.model.analysis import Analysis
from studio.model.graph import GraphKind
from studio.model.rows import Stem
from studio.review.routes import Walker
from studio.review.spelling import SpelledWord
from studio.review.stem_finder import StemFinder


class Supposed(NamedTuple):
    """An allomorph that begins the word, of a stem that differs from `real` or is new."""

    form: Allomorph
    real: Stem | None = None
    derivation: str = ""
    unfitting: bool = False


def other_symbols(
    finder: StemFinder,
    word: SpelledWord,
    stems: Iterable[Stem],
    matched: list[Allomorph],
    freely: bool,
) -> Iterator[Supposed]:
    """A symbol is tried if the stem has its shape, or if it keeps an allomorph that matched."""
    walker = finder.walker
    spelled = {(form.stem, form.letters) for form in matched}
    begin_word = {form.stem for form in matched}
    for stem in stems:
        fitting = walker.shapes.fitting(stem.base, stem.tag)
        names = list(fitting)
        if freely or stem in begin_word:
            names += finder.symbols_for(stem.tag)
        for name in dict.fromkeys(names):
            if name == stem.symbol:
                continue
            for form in _beginning(walker, word, stem._replace(symbol=name, derivations=())):
                if freely or name in fitting or (stem, form.letters) in spelled:
                    yield Supposed(form, stem, unfitting=name not in fitting)


def borrowed_suffixes(finder: StemFinder, matched: list[Allomorph]) -> Iterator[Supposed]:
    """Each allomorph as if it took what the stem's other allomorphs do."""
    for form in matched:
        for other in finder.allomorphs(form.stem):
            if other.stem == form.stem and other.letters != form.letters:
                yield Supposed(form._replace(kind=other.kind), form.stem, unfitting=True)


def more_derivations(walker: Walker, word: SpelledWord, rows: Iterable[Stem]) -> Iterator[Supposed]:
    graphs = sorted(ref.name for ref in walker.grammar.graphs if ref.kind == GraphKind.DERIVATION)
    for row in rows:
        for name in graphs:
            if name not in row.derivations:
                for form in _beginning(walker, word, row._replace(derivations=(name,))):
                    if form.stem.base != row.base:
                        yield Supposed(form, row, name)


def new_stems(
    finder: StemFinder, word: SpelledWord, guesses: Iterable[Analysis]
) -> Iterator[Supposed]:
    """Those of the guesses, in their order. Without any, each beginning of the word as a noun."""
    named = list(dict.fromkeys(guess.morphemes[0][1:3] for guess in guesses))
    walker = finder.walker
    tags = walker.grammar.tags.values()
    if not named:
        nouns = [tag.name for tag in tags if tag.kind == "noun" and tag.guessable]
        nouns = nouns or [tag.name for tag in tags if tag.kind == "noun"]
        ends = range(min(2, len(word.word)), len(word.word) + 1)
        named = [(word.word[:end], tag) for end in ends for tag in nouns]
    for base, tag in named:
        for stem in walker.without_row(base, tag) or (
            Stem(base, tag, name) for name in finder.symbols_for(tag)
        ):
            yield from (Supposed(form) for form in _beginning(walker, word, stem))


def _beginning(walker: Walker, word: SpelledWord, stem: Stem) -> list[Allomorph]:
    return [form for form in walker.allomorphs(stem) if word.advance(0, form.letters)]
