"""The forms of a lemma, straight from the resources.

Recursion makes them endless, and by length alone rare chains of short suffixes would crowd out
everyday words. So the simplest forms are chosen, and then put in order of length. A form is simple
if its path passes few forks and has few letters and suffixes, above all few that derive or that
are optional.
"""

import heapq
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.compiler.network import State
from studio.i18n import tr
from studio.model import limits
from studio.model.analysis import Analysis, Morpheme
from studio.model.errors import InputError, NotationError
from studio.model.grammar import Grammar
from studio.model.pieces import Piece
from studio.model.progress import Progress, silent
from studio.review.expectation import parse_expectation
from studio.review.queries import Query, parse_query
from studio.review.routes import Walker, stem_piece, walker_for
from studio.review.stem_finder import StemFinder
from studio.review.steps import Step, steps_for
from studio.store.workspace import Store

DEFAULT_LIMIT = 15_000
# What these add to a path, beside its forks.
_LETTER, _SUFFIX, _DERIVATION, _OPTIONAL = 0.3, 1.0, 4.0, 2.5
# What a suffix gains by a tag or feature that the filter asks for.
_ASKED_FOR = 5.0
# Steps after which a search gives up, for each form asked for: a filter may refuse them all.
_PATIENCE = 15


class Form(NamedTuple):
    word: str
    analysis: Analysis


class Forms(NamedTuple):
    """They are `complete` if the lemma has no others that pass the filter."""

    forms: list[Form]
    complete: bool


class _Word(NamedTuple):
    """`pieces` make the last morpheme, which a later step may add to; `text` lacks it."""

    cost: float
    letters: str
    morphemes: tuple[Morpheme, ...]
    text: str
    pieces: tuple[Piece, ...]


def generate(
    store: Store,
    grammar: Grammar,
    lemma: str,
    wanted: str = "",
    limit: int = DEFAULT_LIMIT,
    progress: Progress = silent,
) -> Forms:
    """`lemma` is `base` or `base/TAG`, and `wanted` a query of tags and features.

    Compounds are left out. Raises StudioError.
    """
    walker = walker_for(grammar)
    query = parse_query(wanted, grammar.tags.values(), grammar.features.values(), lemmas=False)
    allomorphs = _allomorphs(StemFinder(walker, store), lemma)
    # A low limit takes the head of the usual list rather than changing it.
    pool = max(limit, DEFAULT_LIMIT)
    search = _Search(walker, query, progress, _PATIENCE * pool)
    forms = list(islice(search.forms(allomorphs), pool))
    forms.sort(key=lambda form: len(form.word))
    return Forms(forms[:limit], search.exhausted and len(forms) <= limit)


def _allomorphs(finder: StemFinder, lemma: str) -> list[Allomorph]:
    named = parse_expectation(lemma, loosely=True)
    if len(named) != 1 or len(named[0].base) > limits.WORD_LENGTH:
        raise NotationError(tr("give one lemma, as base or base/TAG"))
    base, tag, features = named[0]
    citations = dict.fromkeys(
        ["", *(each.citation for each in finder.walker.grammar.tags.values())]
    )
    for citation in citations:
        if found := [
            form
            for form in finder.named(base + citation)
            if tag in ("", form.kind.tag) and set(features) <= set(form.kind.features)
        ]:
            return found
    raise InputError(tr("there is no stem {stem}", stem=named[0]))


class _Search:
    def __init__(self, walker: Walker, query: Query, progress: Progress, patience: int) -> None:
        self._walker, self._query = walker, query
        self._progress, self._patience = progress, patience
        self._steps: dict[State, list[Step]] = {}
        self._closed: dict[tuple[Piece, ...], tuple[Morpheme, str]] = {}
        self.exhausted = False

    def forms(self, allomorphs: list[Allomorph]) -> Iterator[Form]:
        """Simplest first. A step's next best sibling waits until the step is taken."""
        alphabet, order, seen = self._walker.alphabet, count(), set[tuple[str, str]]()
        heap: list[tuple[float, int, _Word, list[Step], int]] = []

        def offer(word: _Word, steps: list[Step], index: int) -> None:
            if index < len(steps):
                heapq.heappush(
                    heap, (word.cost + steps[index].cost, next(order), word, steps, index)
                )

        for form in allomorphs:
            if state := self._walker.network.after_stem(form.kind):
                offer(_Word(0, form.letters, (), "", (stem_piece(form),)), self._from(state), 0)
        for done in range(self._patience):
            if not heap:
                self.exhausted = True
                return
            if done % 4096 == 0:
                self._progress(tr("Generating forms"), len(seen), 0)
            cost, _, word, steps, index = heapq.heappop(heap)
            offer(word, steps, index + 1)
            _, letters, pieces, target = steps[index]
            _, read, morphemes, text, last = word
            if pieces and pieces[0].glue == "-":
                pieces = last + pieces
            else:
                morpheme, written = self._close(last)
                morphemes, text = (*morphemes, morpheme), text + written
            if target:
                if len(morphemes) < limits.WORD_LENGTH and not self._query.refuses(text):
                    longer = _Word(cost, read + letters, morphemes, text, pieces)
                    offer(longer, self._from(target), 0)
            elif self._query.matches(text):
                spelling = alphabet.compose(read)
                # Letters that make no syllable cannot be written, so no text has such a word.
                writable = spelling and alphabet.fits(read, alphabet.spell(spelling))
                if (
                    writable
                    and len(spelling) <= limits.WORD_LENGTH
                    and (spelling, text) not in seen
                ):
                    seen.add((spelling, text))
                    yield Form(spelling, Analysis(morphemes))

    def _close(self, pieces: tuple[Piece, ...]) -> tuple[Morpheme, str]:
        if pieces not in self._closed:
            morpheme = self._walker.morphemes(pieces)[0]
            self._closed[pieces] = morpheme, f" {morpheme}"
        return self._closed[pieces]

    def _from(self, state: State) -> list[Step]:
        if state not in self._steps:
            steps = []
            ways = steps_for(self._walker).leaving(state)
            optional = any(way.target is None for way in ways)
            for cost, letters, pieces, target in ways:
                if target:
                    derives = self._walker.kind(pieces[-1].tag) == "affix"
                    cost += _SUFFIX + _LETTER * len(letters) + _DERIVATION * derives
                    cost += _OPTIONAL * optional
                    if self._query.required:
                        text = self._close(pieces)[1]
                        asked = sum(bool(term.search(text)) for term in self._query.required)
                        cost = max(cost - _ASKED_FOR * asked, _SUFFIX)
                steps.append(Step(cost, letters, pieces, target))
            self._steps[state] = sorted(steps, key=lambda step: step.cost)
        return self._steps[state]
