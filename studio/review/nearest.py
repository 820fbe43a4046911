"""The nearest attempts at a word, when nobody has said which analysis it should have."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.model.analysis import Analysis
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.review.attempts import Attempt, Cause
from studio.review.diagnosis import Diagnosis
from studio.review.expectation import brief
from studio.review.lattice import MOST_FAULTS, Lattice
from studio.review.routes import Route, letters_of
from studio.review.suppositions import (
    Supposed,
    borrowed_suffixes,
    more_derivations,
    new_stems,
    other_symbols,
)

# Costs on the lattice's scale.
_OTHER_SYMBOL, _UNFITTING_SYMBOL, _UNMATCHED_STEM, _DERIVATION = 31, 2, 8, 34
_NEW_STEM, _EACH_LETTER, _EACH_RANK, _SWALLOWS_WORD, _NEW_STEMS = 30, 1, 8, 22, 2
_HAS_FORM, _HAS_NEIGHBOUR, _CHANCE_SPLIT = -12, -8, 11
_ONLY_STOPPED, _NOT_REBUILT = 16, -1000
# Attempts that cost this much more than the best would only distract.
_MARGIN, _MOST_WORKED_OUT = 24, 8


class _Lead(NamedTuple):
    """Of the leads with one `key`, only the cheapest is worked out."""

    cost: int
    key: object
    stem: object
    work_out: Callable[[], Attempt]


class Nearest:
    """With `only`, attempts begin with an allomorph of one of those stems."""

    def __init__(
        self,
        diagnosis: Diagnosis,
        analyses: Sequence[Analysis],
        guesses: Sequence[Analysis] = (),
        only: Sequence[Stem] | None = None,
        progress: Progress = silent,
    ) -> None:
        walker, finder, word = diagnosis.walker, diagnosis.finder, diagnosis.word
        self._diagnosis, self._progress = diagnosis, progress
        self._known = {brief(analysis.morphemes) for analysis in analyses}
        self._lattice = Lattice(walker, finder, word, progress)
        found = (form for form, _ in self._lattice.stems_at(0))
        self._forms = [form for form in found if only is None or form.stem in only]
        matched = list(dict.fromkeys(form.stem for form in self._forms))
        stems = only or dict.fromkeys([*matched, *finder.candidates(word)])
        self._supposed = list(other_symbols(finder, word, stems, self._forms, bool(only)))
        self._supposed += borrowed_suffixes(finder, self._forms)
        self._guessed: list[Supposed] = []
        if only is None:
            rows = (stem for stem in matched if stem.id and finder.row(stem) == stem)
            self._supposed += more_derivations(walker, word, rows)
            if guesses or not analyses:
                self._guessed += new_stems(finder, word, guesses)
        starts = [(form, 0) for form in self._forms]
        starts += ((each.form, MOST_FAULTS) for each in self._supposed + self._guessed)
        self._lattice.explore(starts)
        self._alternatives: dict[object, Stem] = {}

    def attempts(self) -> list[Attempt]:
        """The likeliest first. A stem appears once, with its best attempt."""
        leads: dict[object, _Lead] = {}
        for lead in sorted(
            [*self._real(), *self._imagined(), *self._new()], key=lambda lead: lead.cost
        ):
            leads.setdefault(lead.key, lead)
        best: dict[object, Attempt] = {}
        for lead in list(leads.values())[:_MOST_WORKED_OUT]:
            least = min((each.cost for each in best.values() if each.cost >= 0), default=lead.cost)
            if lead.cost > least + _MARGIN:
                break
            attempt = self._work_out(lead)
            # That some short stem begins the word is news only if nothing else was found.
            little = 2 * len(attempt.unread) > len(self._diagnosis.word.word) and not attempt.forms
            if not (best and little):
                best[lead.stem] = _better(best.get(lead.stem, attempt), attempt)
        return sorted(best.values(), key=lambda attempt: attempt.cost)

    def _work_out(self, lead: _Lead) -> Attempt:
        self._progress("", 0, 0)
        attempt = lead.work_out()
        if attempt.cause == Cause.CONDITION and lead.key in self._alternatives:
            attempt = self._diagnosis.with_alternative(attempt, self._alternatives[lead.key])
        if attempt.cause == Cause.JUNCTION:
            more = _CHANCE_SPLIT * self._oddities(attempt) * bool(attempt.forms)
        elif attempt.cause == Cause.STOPPED:
            more = _HAS_NEIGHBOUR * bool(attempt.forms)
        else:
            more = _HAS_FORM * bool(attempt.forms)
        return attempt._replace(cost=lead.cost + more)

    def _oddities(self, split: Attempt) -> int:
        """Two words found through derivation, or with a bare stem, are more often chance."""
        is_bound, morphemes = self._diagnosis.walker.is_bound, split.morphemes
        derived = sum(bool(m.graph) and not is_bound(m.tag) for m in morphemes)
        bare = sum(not (a.graph or b.graph) for a, b in pairwise(morphemes))
        return derived + bare + (not morphemes[-1].graph)

    def _key(self, route: Route) -> str:
        return brief(self._diagnosis.morphemes(route))

    def _real(self) -> Iterator[_Lead]:
        diagnosis, lattice = self._diagnosis, self._lattice
        analysed = set()
        for form in self._forms:
            if found := lattice.whole(form, faultless=True):
                analysed.add(form.stem)
                if (key := self._key(found[1])) not in self._known:
                    cost = found[0] + _NOT_REBUILT
                    yield _Lead(cost, key, form.stem.base, partial(diagnosis.not_rebuilt, found[1]))
        for form in self._forms:
            if form.stem in analysed:
                continue
            if (found := lattice.whole(form)) and (key := self._key(found[1])) not in self._known:
                yield _Lead(found[0], key, form.stem.base, partial(diagnosis.faulty, found[1]))
            if found := lattice.stopped(form):
                stop = partial(self._stopped, found[1])
                yield _Lead(found[0], (self._key(found[1]),), form.stem.base, stop)

    def _stopped(self, route: Route) -> Attempt:
        return self._diagnosis.with_neighbours(self._diagnosis.stopped(route), route)

    def _imagined(self) -> Iterator[_Lead]:
        diagnosis = self._diagnosis
        for supposed in self._supposed:
            if not (found := self._lattice.whole(supposed.form, faultless=True)):
                continue
            cost, route = found
            form, real, derivation, unfitting = supposed
            if real is None or (key := self._key(route)) in self._known:
                continue
            if derivation:
                if (derivation, real.tag) in diagnosis.finder.derivations_in_use:
                    make = partial(diagnosis.underived, route, real, derivation)
                    yield _Lead(cost + _DERIVATION, key, real.base, make)
            else:
                if form.stem != real:
                    self._alternatives.setdefault(key, form.stem)
                stop = self._best_stop(each for each in self._forms if each.stem == real)
                cost += _OTHER_SYMBOL + unfitting * _UNFITTING_SYMBOL + _UNMATCHED_STEM * (not stop)
                yield _Lead(cost, key, real.base, partial(diagnosis.other_class, route, real, stop))

    def _new(self) -> Iterator[_Lead]:
        """The guesser has put them in order; how likely any new stem is depends on the word."""
        listed = {form.stem[:2] for form in self._forms}
        found: dict[str, tuple[int, Allomorph, Route]] = {}
        for form, *_ in self._guessed:
            way = self._lattice.whole(form, faultless=True)
            if way and form.stem[:2] not in listed:
                found.setdefault(form.stem.base, (way[0], form, way[1]))
        least = min(
            (cost + _EACH_LETTER * len(f.letters) for cost, f, _ in found.values()), default=0
        )
        ways = [(form, route) for _, form, route in found.values()][:_NEW_STEMS]
        if ways and len(self._diagnosis.morphemes(ways[0][1])) == 1:
            ways.sort(key=lambda way: not self._inflects_like_others(*way))
        for rank, (form, route) in enumerate(ways):
            cost = _NEW_STEM + least + _EACH_RANK * rank + self._swallowed(form)
            make = partial(self._diagnosis.missing_stem, form.stem.base, form.stem.tag, route)
            yield _Lead(cost, form.stem, form.stem, make)

    def _inflects_like_others(self, new: Allomorph, route: Route) -> bool:
        """An ending after a stem of a familiar shape is less often chance than a bare word is."""
        tags = self._diagnosis.walker.grammar.tags
        following = [tags.get(each.tag) for each in self._diagnosis.morphemes(route)[1:2]]
        inflected = any(tag and tag.kind == "ending" for tag in following)
        return inflected and new.stem.tag in tags and self._diagnosis.finder.rhymes(new.stem)

    def _swallowed(self, new: Allomorph) -> int:
        """A new stem is unlikely as far as it is a known stem and its suffixes over again."""
        shares = [0.0]
        for _, route in filter(None, map(self._lattice.stopped, self._forms)):
            share = min(len(letters_of(route)) / len(new.letters), 1)
            last = self._diagnosis.morphemes(route)[-1]
            if share == 1 or self._diagnosis.walker.is_bound(last.tag):
                shares.append(share)
        return round(_SWALLOWS_WORD * max(shares) ** 2)

    def _best_stop(self, forms: Iterable[Allomorph]) -> Route | None:
        stops = filter(None, map(self._lattice.stopped, forms))
        return min(stops, key=lambda found: found[0], default=(0, None))[1]


def _better(first: Attempt, second: Attempt) -> Attempt:
    """Of two with one stem. An account of the whole word tells more than a place to stop does."""

    def cost(attempt: Attempt) -> int:
        return attempt.cost + _ONLY_STOPPED * bool(attempt.unread)

    return min(first, second, key=cost)._replace(cost=min(first.cost, second.cost))
