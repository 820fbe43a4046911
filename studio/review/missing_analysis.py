"""Why a word lacks the very analysis that was asked for."""

from collections.abc import Iterator, Sequence

from studio.compiler.generate import Allomorph
from studio.i18n import tr
from studio.model.analysis import Analysis, Morpheme
from studio.model.features import format_features
from studio.model.graph import GraphKind, GraphRef
from studio.model.rows import Stem
from studio.review import wording
from studio.review.attempts import Attempt, Cause, Finding, Fix, OpenGraph, OpenStem, place_name
from studio.review.continuations import proper_routes
from studio.review.diagnosis import Diagnosis
from studio.review.expectation import Expectation, Expected
from studio.review.lattice import MOST_FAULTS
from studio.review.realise import Realiser, Slot
from studio.review.routes import Route
from studio.review.spelling import SpelledWord
from studio.review.suppositions import more_derivations, other_symbols


class MissingAnalysis:
    def __init__(self, diagnosis: Diagnosis, expectation: Expectation) -> None:
        self._diagnosis, self._walker, self._word = diagnosis, diagnosis.walker, diagnosis.word
        self.expectation = tuple(map(self._cited, expectation))
        self._slots = [
            Slot(each.names, self._allomorphs(each), each.tag) for each in self.expectation
        ]

    @property
    def first_stems(self) -> list[Stem]:
        return list(dict.fromkeys(form.stem for form in self._slots[0].allomorphs))

    def other_labels(self, analyses: Sequence[Analysis]) -> Attempt | None:
        """The closest analysis that differs only in features, or in the tags of suffixes."""
        found = []
        for analysis in analyses:
            pairs = list(zip(self.expectation, analysis.morphemes, strict=False))
            alike = sum(e.names(m) or bool(m.graph and e.base == m.base) for e, m in pairs)
            if len(analysis.morphemes) == len(self._slots) == alike:
                found.append(([pair for pair in pairs if not pair[0].fits(pair[1])], analysis))
        if not found:
            return None
        pairs, analysis = min(found, key=lambda entry: len(entry[0]))
        summary = " ".join(_difference(*pair) for pair in pairs)
        fixes = tuple(fix for _, morpheme in pairs for fix in _sources(morpheme))
        return Attempt(Cause.OTHER_LABELS, summary, analysis.morphemes, fixes=fixes)

    def attempt(self) -> Attempt:
        diagnosis, slots = self._diagnosis, self._slots
        if not slots[0].allomorphs:
            if len(slots) == 1 and (attempt := self._lone_suffix()):
                return attempt
            return self.missing_first_stem()
        if route := self._first(slots, self._word, MOST_FAULTS):
            return (diagnosis.faulty if diagnosis.faults(route) else diagnosis.not_rebuilt)(route)
        spelled = Realiser(self._walker, slots, self._word)
        next(spelled.routes(), None)
        for supposed in other_symbols(
            diagnosis.finder, self._word, self.first_stems, [], freely=True
        ):
            if supposed.real and (route := self._beginning_with(supposed.form)):
                return diagnosis.other_class(route, supposed.real, spelled.furthest)
        if len(slots) == 1 and not spelled.furthest:
            return self._spelled_otherwise((), tuple(slots[0].allomorphs[:1]))
        if proper := proper_routes(self._walker, self._word, slots):
            return diagnosis.with_forms(
                self._spelled_otherwise(spelled.furthest, proper[0]), proper
            )
        if route := self._first(slots, None, MOST_FAULTS):
            return diagnosis.faulty(route)
        return self._broken_sequence()

    def missing_first_stem(self) -> Attempt:
        base, tag, _ = self.expectation[0]
        diagnosis, finder = self._diagnosis, self._diagnosis.finder
        rows = {finder.row(form.stem): None for form, _ in finder.starting(self._word)}
        for form, row, graph, _ in more_derivations(self._walker, self._word, rows):
            route = self._beginning_with(form) if form.stem.base == base else None
            if route and row and (graph, row.tag) in finder.derivations_in_use:
                return diagnosis.underived(route, row, graph)
        stems = self._walker.without_row(base, tag)
        routes = (self._beginning_with(f) for stem in stems for f in self._walker.allomorphs(stem))
        return diagnosis.missing_stem(base, tag, next(filter(None, routes), ()))

    def _lone_suffix(self) -> Attempt | None:
        expected = self.expectation[0]
        places = [
            place for tag, place in self._boxes_of(expected.base) if expected.tag in ("", tag)
        ]
        if not places:
            return None
        summary = tr(
            "No attempt at the word has the suffix {morpheme}. Try giving the whole analysis.",
            morpheme=expected,
        )
        return Attempt(Cause.STOPPED, summary, fixes=(OpenGraph((places[0],)),))

    def _spelled_otherwise(self, furthest: Route, proper: Route) -> Attempt:
        meant = self._diagnosis.morphemes(proper)
        if furthest:
            following = meant[len(self._diagnosis.morphemes(furthest)) :]
            attempt = self._diagnosis.stopped(furthest, next(iter(following), None))
            if following and not attempt.unread:
                summary = tr("No letters are left for {morpheme}.", morpheme=following[0].base)
                return attempt._replace(summary=summary)
            return attempt
        summary = tr("No allomorph of {stem} begins the word.", stem=meant[0].base)
        return Attempt(Cause.STOPPED, summary, meant, fixes=tuple(_sources(meant[0])))

    def _broken_sequence(self) -> Attempt:
        """However they are spelled, the graphs never put these morphemes in a row."""
        search = Realiser(self._walker, self._slots)
        next(search.routes(), None)
        if not search.furthest:
            summary = tr("No suffix graph follows {stem}.", stem=self.expectation[0])
            morpheme = self._diagnosis.morphemes(tuple(self._slots[0].allomorphs[:1]))[0]
            return Attempt(Cause.STOPPED, summary, (morpheme,), fixes=tuple(_sources(morpheme)))
        last = self.expectation[search.reached - 1]
        if search.reached == len(self._slots):
            attempt = self._diagnosis.stopped(search.furthest)
            return attempt._replace(summary=tr("A word cannot end after {read}.", read=last))
        expected = self.expectation[search.reached]
        meant = Morpheme(expected.base, *expected)
        attempt = self._diagnosis.stopped(search.furthest, meant)._replace(unread=str(expected))
        findings, fixes = attempt.findings, attempt.fixes
        if places := list(self._boxes_of(expected.base)):
            names = (f"{expected.base}/{name} ({place_name(place)})" for name, place in places)
            text = tr("The graphs have {suffixes}.", suffixes=wording.listing(names, 3))
            findings += (Finding(tr("Nearest"), text),)
        elif not (self._slots[search.reached].allomorphs or self._walker.is_bound(expected.tag)):
            missing = self._diagnosis.missing_stem(expected.base, expected.tag)
            findings += (Finding(tr("Stem"), missing.summary),)
            fixes = (*missing.fixes, *fixes)
        summary = tr("No path leads from {first} to {second}.", first=last, second=expected)
        return attempt._replace(summary=summary, findings=findings, fixes=fixes)

    def _boxes_of(self, base: str) -> Iterator[tuple[str, tuple[GraphRef, int]]]:
        """The boxes that give this base form by themselves, and their tags."""
        letters = self._walker.alphabet.spell(base)
        for name, nodes in self._walker.network.rtn.items():
            for box, node in nodes.items():
                output = node.meaning.output
                if not output or not output.tag:
                    continue
                reads = not output.name and any(line.letters == letters for line in node.lines)
                if reads or output.name == base:
                    yield output.tag, (GraphRef(GraphKind.SUFFIX, name), box)

    def _beginning_with(self, form: Allomorph) -> Route | None:
        slots = [self._slots[0]._replace(allomorphs=[form]), *self._slots[1:]]
        return self._first(slots, self._word, 0)

    def _first(self, slots: list[Slot], word: SpelledWord | None, refusals: int) -> Route | None:
        return next(Realiser(self._walker, slots, word, refusals).routes(), None)

    def _allomorphs(self, expected: Expected) -> list[Allomorph]:
        forms = self._diagnosis.finder.named(expected.base)
        return [form for form in forms if expected.tag in ("", form.kind.tag)]

    def _cited(self, expected: Expected) -> Expected:
        """Corpora, and those used to them, leave the citation suffix out."""
        tag = self._walker.grammar.tags.get(expected.tag)
        if not tag or not tag.citation or self._allomorphs(expected):
            return expected
        cited = expected._replace(base=expected.base + tag.citation)
        return (
            cited
            if self._allomorphs(cited) or not expected.base.endswith(tag.citation)
            else expected
        )


def _difference(expected: Expected, made: Morpheme) -> str:
    if not expected.names(made):
        return tr(
            "{base} has the tag {tag}, not {other}.",
            base=made.base,
            tag=made.tag,
            other=expected.tag,
        )
    lacking = format_features(expected.lacking(made))
    return tr("{morpheme} lacks {features}.", morpheme=made, features=lacking)


def _sources(morpheme: Morpheme) -> Iterator[Fix]:
    if morpheme.graph:
        yield OpenGraph(((GraphRef(GraphKind.SUFFIX, morpheme.graph), morpheme.box),))
    elif morpheme.stem_id:
        yield OpenStem(morpheme.stem_id, morpheme.base)
