"""The forms of a lemma, straight from the resources.

Recursion makes them endless, and by length alone rare chains of short suffixes would crowd out
everyday words. So the simplest forms are chosen, and then put in order of length. A form is simple
if its path passes few forks in the graphs, and has few letters, few suffixes and no derivation.
"""

import heapq
import math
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
from studio.review.routes import Visit, Walker, stem_piece, suffix_piece, walker_for
from studio.review.stem_finder import StemFinder
from studio.store.workspace import Store

DEFAULT_LIMIT = 15_000
# What these add to a path, beside the logarithm of the number of ways at each fork.
_LETTER, _SUFFIX, _DERIVATION = 0.4, 1.0, 4.0
# Steps after which a search gives up, for each form asked for: a filter may refuse them all.
_PATIENCE = 15
# Bounds on the paths between two outputs, which only absurd graphs reach.
_DEEPEST, _MOST_WAYS = 250, 20_000


class Form(NamedTuple):
    word: str
    analysis: Analysis


class Forms(NamedTuple):
    """They are `complete` if the lemma has no others that pass the filter."""

    forms: list[Form]
    complete: bool


class _Step(NamedTuple):
    """From one closed morpheme to the next, or with no `target` to the end of the word."""

    cost: float
    letters: str = ""
    pieces: tuple[Piece, ...] = ()
    target: State | None = None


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
        self._walker, self._query, self._progress, self._patience = (
            walker,
            query,
            progress,
            patience,
        )
        self._ways: dict[State, list[_Step]] = {}
        self._steps: dict[State, list[_Step]] = {}
        self._closed: dict[tuple[Piece, ...], tuple[Morpheme, str]] = {}
        self.exhausted = False

    def forms(self, allomorphs: list[Allomorph]) -> Iterator[Form]:
        """Simplest first. A step's next best sibling waits until the step is taken."""
        alphabet, order, seen = self._walker.alphabet, count(), set[tuple[str, str]]()
        heap: list[tuple[float, int, _Word, list[_Step], int]] = []

        def offer(word: _Word, steps: list[_Step], index: int) -> None:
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

    def _from(self, state: State) -> list[_Step]:
        if state not in self._steps:
            steps = []
            for cost, letters, pieces, target in self._ways_from(state):
                if target:
                    derives = self._walker.kind(pieces[-1].tag) == "affix"
                    cost += _SUFFIX + _LETTER * len(letters) + _DERIVATION * derives
                steps.append(_Step(cost, letters, pieces, target))
            self._steps[state] = sorted(steps, key=lambda step: step.cost)
        return self._steps[state]

    def _ways_from(self, state: State, depth: int = 0) -> list[_Step]:
        """A loop that closes no morpheme is not gone round."""
        if state in self._ways or depth > _DEEPEST:
            return self._ways.get(state, [])
        self._ways[state] = []
        refusing, moves = self._walker.exits(state)
        forks = []
        for move in () if refusing else moves:
            visit = Visit(state, move)
            if move.target is None:
                ways = [] if move.stem else [_Step(0)]
            elif visit.closes:
                ways = [_Step(0, "", (suffix_piece("", visit),), move.target)]
            else:
                ways = [_before(visit, way) for way in self._ways_from(move.target, depth + 1)]
            forks += [ways] * bool(ways)
        fork = math.log(len(forks) or 1)
        every = (way._replace(cost=way.cost + fork) for ways in forks for way in ways)
        self._ways[state] = list(islice(every, _MOST_WAYS))
        return self._ways[state]


def _before(visit: Visit, way: _Step) -> _Step:
    """The way with one more move at its head."""
    letters = visit.move.letters
    if visit.move.output:
        return way._replace(pieces=(suffix_piece("", visit), *way.pieces))
    if not letters or not way.pieces:
        return way
    first = way.pieces[0]._replace(letters=letters + way.pieces[0].letters)
    return way._replace(letters=letters + way.letters, pieces=(first, *way.pieces[1:]))
