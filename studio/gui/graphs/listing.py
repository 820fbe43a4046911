"""Works out what the Paths dock shows. It touches no Qt object, so it runs on other threads."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from studio.compiler import editing
from studio.compiler.editing import Result
from studio.compiler.samples import Sample, Sampler, bare_sample
from studio.i18n import tr
from studio.model.grammar import Grammar
from studio.model.graph import END, GraphKind, GraphRef
from studio.model.graph_edits_text import BoxText, calls_in
from studio.model.rows import Stem
from studio.store.graph_samples import sample_stems
from studio.store.workspace import Store

PAGE = 60


class Listing(NamedTuple):
    """`rest` yields the results after `rows`, and is None once they are all there.

    `missed` are the boxes on a path that this stem does not reach.
    """

    rows: list[Result]
    rest: Iterator[Result] | None = None
    counter: Callable[[], int | None] | None = None
    stem: str = ""
    note: str = ""
    missed: frozenset[int] = frozenset()


def page_of(results: Iterator[Result]) -> Listing:
    rows = list(islice(results, PAGE))
    return Listing(rows, results if len(rows) == PAGE else None)


class Lister:
    """Serves one graph, for as long as nothing else in the workspace changes."""

    def __init__(self, store: Store, ref: GraphRef) -> None:
        self._store, self._ref = store, ref
        self._stems: list[Stem] | None = None
        self._leading_in: dict[Hashable, list[Sample]] = {}
        self._chosen: Stem | None = None

    def listing(self, grammar: Grammar, typed: str | None, focus: int | None) -> Listing:
        """`typed` is a stem, "" for one that reaches the box `focus`, or None for no stem."""
        if self._ref.kind != GraphKind.SUFFIX:
            return self._forms(grammar, typed or "")
        samples: list[Sample] = []
        note, live = "", grammar.graphs[self._ref].live() - {END}
        focus = focus if focus in live else None
        preview = editing.GraphPreview(grammar, self._ref.name)
        sampler = Sampler(grammar, self._ref.name, preview.network)
        if typed:
            found = self._search(grammar, sampler, self._store.stems_named(typed), True)
            samples = sampler.covering(found, focus)
            if not samples:
                note = tr("No stem “{stem}” leads here, so it is used as typed.", stem=typed)
                samples = [bare_sample(grammar, typed)]
        elif typed is not None:
            samples = self._choose(grammar, sampler, focus)
        missed = frozenset(live - sampler.boxes_reached(samples) if samples else ())
        if focus in missed and not note:
            note = tr("No path reaches the selected box from this stem.")
        forms = [sample.form for sample in samples]
        return page_of(preview.results(forms))._replace(
            counter=partial(preview.count, forms),
            stem=forms[0].stem.base if forms else "",
            note=note,
            missed=missed,
        )

    def _choose(self, grammar: Grammar, sampler: Sampler, focus: int | None) -> list[Sample]:
        """The stem stays the same while it will do, so that the list does not jump about."""

        def of_chosen(box: int | None) -> list[Sample]:
            found = self._search(grammar, sampler, [self._chosen]) if self._chosen else []
            return sampler.covering(found, box)

        samples = of_chosen(None)
        for thorough in (False, True):
            if samples and (focus is None or focus in sampler.boxes_reached(samples)):
                break
            everything = self._search(grammar, sampler, self._usual(grammar), thorough)
            if not samples or focus in sampler.boxes_reached(everything):
                self._chosen = sampler.best_stem(everything, focus)
                samples = of_chosen(focus)
            if not everything:
                break
        return samples

    def _search(
        self, grammar: Grammar, sampler: Sampler, stems: list[Stem], thorough: bool = False
    ) -> list[Sample]:
        # Only its conditions and calls decide what a graph can see of the words before it.
        graph = grammar.graphs[self._ref]
        tests = frozenset(c for box in graph.boxes for c in BoxText.of(box.content).conditions)
        key = (tuple(stems), tests, calls_in(graph), thorough)
        if key not in self._leading_in:
            self._leading_in[key] = sampler.leading_in(stems, thorough)
        return self._leading_in[key]

    def _usual(self, grammar: Grammar) -> list[Stem]:
        if self._stems is None:
            self._stems = sample_stems(self._store, grammar)
        return self._stems

    def _forms(self, grammar: Grammar, typed: str) -> Listing:
        """A stem that the lexicon lacks borrows the tag and features of the graph's sample."""
        usual = self._chosen or editing.stem_through(grammar, self._ref, self._usual(grammar))
        self._chosen, named = usual, self._store.stems_named(typed)
        stem = editing.stem_through(grammar, self._ref, named) or next(iter(named), usual)
        if typed and not named:
            stem = (usual or Stem("", "", ""))._replace(base=typed)
        if stem is None:
            return Listing([], note=tr("No stem uses this graph. Type one to try it."))
        results, problems = editing.edit_results(grammar, self._ref, stem)
        return Listing(results, stem=stem.base, note="\n".join({p.message: 0 for p in problems}))
