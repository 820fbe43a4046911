"""Telling what went wrong on one route: where it stopped, why, and what would mend it."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from studio.compiler.generate import Allomorph
from studio.compiler.network import State
from studio.i18n import tr
from studio.model.analysis import Analysis, Morpheme
from studio.model.graph import START, GraphKind, GraphRef
from studio.model.rows import Stem
from studio.review import wording
from studio.review.attempts import (
    AddStem,
    Attempt,
    Cause,
    Finding,
    Fix,
    OpenGraph,
    OpenStem,
    Rebuild,
    place_name,
)
from studio.review.continuations import corrections, neighbours, slots_like, what_follows
from studio.review.realise import Realiser
from studio.review.routes import (
    Route,
    Visit,
    Walker,
    accepts,
    letters_of,
    pieces_of,
    split_route,
    trail_of,
)
from studio.review.spelling import SpelledWord
from studio.review.stem_finder import StemFinder

_FORMS_SHOWN = 3
# How far from the stop another letter is tried.
_LETTERS_AROUND = 4


class Diagnosis:
    """Each public method makes an attempt of a route through one word."""

    def __init__(
        self,
        walker: Walker,
        finder: StemFinder,
        word: SpelledWord,
        analyse: Callable[[str], Iterable[Analysis]],
    ) -> None:
        self.walker, self.finder, self.word, self._analyse = walker, finder, word, analyse
        self._grammar, self._compose = walker.grammar, walker.alphabet.compose

    def faults(self, route: Route) -> list[int]:
        """The steps that break a rule."""
        return [
            index
            for index, (before, step) in enumerate(pairwise(route), 1)
            if (
                bool(self.walker.exits(step.state)[0])
                if isinstance(step, Visit)
                else isinstance(before, Visit)
                and not (before.move.stem and accepts(before.move.stem, step))
            )
        ]

    def morphemes(self, route: Route) -> tuple[Morpheme, ...]:
        return self.walker.morphemes(pieces_of(route))

    def faulty(self, route: Route) -> Attempt:
        """The route reads the whole word, but for the rules that it breaks."""
        faults, morphemes = self.faults(route), self.morphemes(route)
        findings, row = self._about_stem(route[: faults[0]])
        fixes: list[Fix] = []
        summaries = []
        for index in faults:
            tell = self._refusal if isinstance(route[index], Visit) else self._junction
            summaries.append(tell(route, index, findings, fixes))
        cause = Cause.CONDITION if isinstance(route[faults[0]], Visit) else Cause.JUNCTION
        attempt = Attempt(cause, summaries[0], morphemes, "", tuple(findings), (*fixes, *row))
        if spaces := [index for index in faults if _starts_word(route, index)]:
            if spaces == faults:
                cuts = pairwise([0, *(self._position(route[:i]) for i in spaces), self.word.end])
                return attempt._replace(forms=(" ".join(self.word.text(*cut) for cut in cuts),))
            return attempt
        return self._corrected(attempt, route)

    def other_class(self, route: Route, stem: Stem, stop: Route | None) -> Attempt:
        """The route begins with `stem` as it is not; its own allomorphs get to `stop`."""
        assert isinstance(route[0], Allomorph)
        supposed = route[0].stem

        def finish(attempt: Attempt) -> Attempt:
            return attempt if supposed == stem else self.with_alternative(attempt, supposed)

        morphemes, real = self.morphemes(route), (route[0]._replace(stem=stem), *route[1:])
        slots = slots_like(self.walker, real, lambda form: self._own_forms(form.stem))
        refused = next(Realiser(self.walker, slots, self.word, refusals=1).routes(), None)
        if refused and self.faults(refused):
            return finish(self.faulty(refused))
        if stop:
            findings, row = self._about_stem(stop)
            meant = next(iter(morphemes[len(self.morphemes(stop)) :]), None)
            fixes = [*self._stop(stop, meant, findings), *row]
        else:
            forms = (self._compose(form.letters) for form in self._own_forms(stem))
            text = tr("None of these begins the word: {forms}.", forms=wording.listing(forms, 6))
            findings = [wording.stem_finding(self._grammar, stem, self.finder.row(stem))]
            findings.append(Finding(tr("Allomorph"), text))
            fixes = [*self._row_fix(stem), *self._allomorph_graph(stem)]
        summary = tr(
            "With the symbol {symbol}, {stem} does not have this form.",
            symbol=stem.symbol,
            stem=stem.base,
        )
        attempt = Attempt(Cause.OTHER_CLASS, summary, morphemes, "", tuple(findings), tuple(fixes))
        return finish(self._corrected(attempt, real))

    def with_alternative(self, attempt: Attempt, supposed: Stem) -> Attempt:
        if any(finding.topic == tr("Otherwise") for finding in attempt.findings):
            return attempt
        text = tr(
            "If {stem} had the symbol {symbol}, the word would be analysed.",
            stem=supposed.base,
            symbol=wording.symbol_text(self._grammar, supposed.symbol),
        )
        return attempt._replace(findings=(*attempt.findings, Finding(tr("Otherwise"), text)))

    def underived(self, route: Route, row: Stem, graph: str) -> Attempt:
        morphemes = self.morphemes(route)
        summary = tr("{stem} is not derived from {row}.", stem=morphemes[0].base, row=row.base)
        text = tr(
            "If {row} had the derivation graph {graph}, the word would be analysed.",
            row=row.base,
            graph=graph,
        )
        findings = wording.stem_finding(self._grammar, row, row), Finding(tr("Otherwise"), text)
        fixes = (*self._row_fix(row), AddStem(morphemes[0].base, morphemes[0].tag))
        return Attempt(Cause.OTHER_CLASS, summary, morphemes, "", findings, fixes)

    def stopped(self, route: Route, meant: Morpheme | None = None) -> Attempt:
        """The route breaks no rule, and nothing after it reads the rest of the word."""
        position = self._position(route)
        findings, row = self._about_stem(route)
        fixes = [*self._stop(route, meant, findings), *row]
        read, rest = self._compose(letters_of(route)), self.word.text(position)
        if rest:
            summary = tr("After {read}, no path reads {rest}.", read=read, rest=rest)
        else:
            summary = tr("A word cannot end after {read}.", read=read)
        morphemes = self.morphemes(route)
        return Attempt(Cause.STOPPED, summary, morphemes, rest, tuple(findings), tuple(fixes))

    def with_neighbours(self, attempt: Attempt, route: Route) -> Attempt:
        """Add the words one letter away that begin with the same stem."""
        assert isinstance(route[0], Allomorph)
        first, read = attempt.morphemes[0], {morpheme[:3] for morpheme in attempt.morphemes}
        stop = self._position(route)
        start = max(self._position(route[:1]), stop - _LETTERS_AROUND)
        found = [
            (len(analysis.morphemes), analysis.cost, text, analysis)
            for text, analysis in neighbours(
                self.word, start, stop + _LETTERS_AROUND, self._analyse
            )
            if analysis.morphemes[0][1:3] == first[1:3]
            and len(analysis.morphemes) <= len(attempt.morphemes) + 2
            and all(
                morpheme[:3] in read
                or (
                    morpheme.graph
                    and morpheme.surface
                    and self.walker.kind(morpheme.tag) != "affix"
                )
                for morpheme in analysis.morphemes[1:]
            )
        ]
        if not found:
            return attempt
        found.sort(key=lambda entry: entry[:3])
        forms = tuple(dict.fromkeys(entry[2] for entry in found))[:_FORMS_SHOWN]
        text = tr("One letter away: {forms}.", forms=", ".join(forms))
        # The box of the nearest suffix is where a variant of it belongs.
        boxes: list[Fix] = [
            OpenGraph(((GraphRef(GraphKind.SUFFIX, m.graph), m.box),))
            for m in found[0][3].morphemes
            if m.graph and m.surface
        ]
        return attempt._replace(
            findings=(*attempt.findings, Finding(tr("Nearest"), text)),
            fixes=(*boxes[-1:], *attempt.fixes),
            forms=forms,
        )

    def missing_stem(self, base: str, tag: str, route: Route = ()) -> Attempt:
        """With `route`, the word would be read thus if the stem were there."""
        name = "/".join(filter(None, (base, tag)))
        findings, fixes = [], list[Fix]([AddStem(base, tag)])
        if route and isinstance(form := route[0], Allomorph):
            text = tr(
                "With the tag {tag} and the symbol {symbol}, it would give this analysis.",
                tag=wording.tag_text(self._grammar, tag),
                symbol=wording.symbol_text(self._grammar, form.stem.symbol),
            )
            findings.append(Finding(tr("Stem"), text))
        if others := list(dict.fromkeys(form.stem for form in self.finder.named(base))):
            names = wording.listing((f"{stem.base}/{stem.tag}" for stem in others), 4)
            findings.append(Finding(tr("Nearest"), tr("The lexicon has {stems}.", stems=names)))
            fixes += self._row_fix(others[0])
        summary = tr("There is no stem {stem}.", stem=name)
        morphemes = self.morphemes(route)
        return Attempt(Cause.MISSING_STEM, summary, morphemes, "", tuple(findings), tuple(fixes))

    def not_rebuilt(self, route: Route) -> Attempt:
        summary = tr("Your edits give this analysis, but the lexicon has not been rebuilt yet.")
        return Attempt(Cause.NOT_REBUILT, summary, self.morphemes(route), fixes=(Rebuild(),))

    def with_forms(self, attempt: Attempt, proper: list[Route], exact: bool = True) -> Attempt:
        forms = tuple(self._compose(letters_of(route)) for route in proper[:_FORMS_SHOWN])
        if not exact:
            text = tr("The nearest accepted word is {form}.", form=forms[0])
            findings = (*attempt.findings, Finding(tr("Nearest"), text))
            return attempt._replace(findings=findings, forms=forms[:1])
        summary = tr("The form would be {forms}.", forms=tr(" or ").join(forms))
        findings, fault = attempt.findings, attempt.summary
        first = proper[0][0]
        assert isinstance(first, Allomorph)
        if attempt.morphemes and self._compose(first.letters) != attempt.morphemes[0].surface:
            text = tr(
                "{form} is made from the allomorph {allomorph}, with the symbol {symbol}.",
                form=forms[0],
                allomorph=self._compose(first.letters) or "∅",
                symbol=wording.symbol_text(self._grammar, first.kind.symbol),
            )
            findings = (*findings, Finding(tr("Form"), text))
            stem, *suffixes = attempt.morphemes
            if suffixes and suffixes[0].surface and self._is_allomorph(stem.surface, first.stem):
                fault = tr(
                    "The allomorph {allomorph} of {stem} does not take {suffix}.",
                    allomorph=stem.surface,
                    stem=stem.base,
                    suffix=suffixes[0].surface,
                )
        summary = f"{fault} {summary}"
        return attempt._replace(summary=summary, findings=findings, forms=forms)

    def _is_allomorph(self, surface: str, stem: Stem) -> bool:
        return any(self._compose(form.letters) == surface for form in self._own_forms(stem))

    def _corrected(self, attempt: Attempt, route: Route) -> Attempt:
        proper, exact = corrections(
            self.walker, self.word, route, lambda form: self._own_forms(form.stem)
        )
        return self.with_forms(attempt, proper, exact) if proper else attempt

    def _own_forms(self, stem: Stem) -> list[Allomorph]:
        return [form for form in self.finder.allomorphs(stem) if form.stem.base == stem.base]

    def _position(self, route: Route) -> int:
        return min(len(self.walker.alphabet.key(letters_of(route))), self.word.end)

    def _about_stem(self, route: Route) -> tuple[list[Finding], list[Fix]]:
        """Of the route's last stem."""
        form = next(step for step in reversed(route) if isinstance(step, Allomorph))
        found = wording.stem_finding(self._grammar, form.stem, self.finder.row(form.stem))
        return [found, *wording.allomorph_findings(self._grammar, form)], self._row_fix(form.stem)

    def _row_fix(self, stem: Stem) -> list[Fix]:
        return [OpenStem(stem.id, self.finder.row(stem).base)] if stem.id else []

    def _allomorph_graph(self, stem: Stem) -> Iterator[Fix]:
        for form in self._own_forms(stem)[:1]:
            if form.trail:
                yield OpenGraph(form.trail)

    def _state_after(self, route: Route) -> State | None:
        last = route[-1]
        if isinstance(last, Allomorph):
            return self.walker.network.after_stem(last.kind)
        return last.move.target

    def _expected(self, route: Route, meant: Morpheme | None) -> Iterator[Finding]:
        if state := self._state_after(route):
            rest = self.word.key[self._position(route) :]
            follows = what_follows(self.walker, state)
            yield wording.expected_finding(self.walker, follows, rest, meant)

    def _stop(self, route: Route, meant: Morpheme | None, findings: list[Finding]) -> list[Fix]:
        last, state = route[-1], self._state_after(route)
        if isinstance(last, Visit):
            trail = wording.trail_to(route[:-1], last)
        elif state and state.graph:
            trail = (*trail_of(route), (GraphRef(GraphKind.SUFFIX, state.graph), START))
        else:
            findings.append(Finding(tr("Stopped"), tr("This symbol takes no suffixes.")))
            return []
        read = self._compose(letters_of(route))
        text = tr("After {read}, at {place}.", read=read, place=place_name(trail[-1]))
        findings += [Finding(tr("Stopped"), text), *self._expected(route, meant)]
        return [OpenGraph(trail)]

    def _refusal(self, route: Route, index: int, findings: list[Finding], fixes: list[Fix]) -> str:
        visit, before = route[index], route[:index]
        assert isinstance(visit, Visit)
        parts, _ = split_route(before)
        closed = tuple(step for part in parts for step in part)
        meant = next(iter(self.morphemes(route)[len(parts) :]), None)
        read = self._compose(letters_of(closed))
        text = tr("After {read}, at {place}.", read=read, place=place_name(visit.place))
        findings.append(Finding(tr("Stopped"), text))
        fixes.append(OpenGraph(wording.trail_to(before, visit)))
        conditions = self.walker.exits(visit.state)[0]
        for condition in conditions:
            origin = wording.origin_of(self.walker, before, condition.name)
            findings.append(wording.condition_finding(self._grammar, condition, origin))
            if origin.trail and origin.value is not None:
                fixes.append(OpenGraph(origin.trail))
        if not any(finding.topic == tr("Expected") for finding in findings):
            findings += self._expected(closed, meant)
        named = "".join(f"[{condition}]" for condition in conditions)
        if meant is not None and not meant.graph:
            return tr(
                "The condition {conditions} keeps the stem {stem} from joining {read}.",
                conditions=named,
                stem=meant.base,
                read=read,
            )
        if meant is None:
            return tr(
                "The condition {conditions} keeps the word from ending here.", conditions=named
            )
        return tr(
            "The condition {conditions} refuses {suffix} after {read}.",
            conditions=named,
            suffix=meant.surface or meant.base,
            read=read,
        )

    def _junction(self, route: Route, index: int, findings: list[Finding], fixes: list[Fix]) -> str:
        form, visit = route[index], route[index - 1]
        assert isinstance(form, Allomorph) and isinstance(visit, Visit)
        read, stem = self._compose(letters_of(route[:index])), f"{form.stem.base}/{form.kind.tag}"
        if not visit.move.stem:
            parts, _ = split_route(route[:index])
            fixes += self._stop(tuple(step for part in parts for step in part), None, findings)
            return tr(
                "These look like two words: no graph lets the stem {stem} follow {read}.",
                stem=stem,
                read=read,
            )
        text = tr(
            "After {read}, at {place}, which takes only stems that fit <{pattern}>.",
            read=read,
            place=place_name(visit.place),
            pattern=visit.move.stem,
        )
        findings.append(Finding(tr("Stopped"), text))
        findings += (
            wording.condition_finding(
                self._grammar, condition, wording.origin_of(self.walker, (form,), condition.name)
            )
            for condition in visit.move.stem.conditions
            if not condition.holds(dict(form.kind.state))
        )
        fixes += [OpenGraph(wording.trail_to(route[: index - 1], visit)), *self._row_fix(form.stem)]
        return tr("The stem {stem} may not join {read}.", stem=stem, read=read)


def _starts_word(route: Route, index: int) -> bool:
    before = route[index - 1]
    return isinstance(before, Visit) and before.move.target is None and not before.move.stem
