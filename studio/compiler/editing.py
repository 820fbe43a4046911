"""What the graph editor asks while a graph is being edited."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from studio.compiler.check_boxes import check_boxes
from studio.compiler.generate import Allomorph, StemGenerator, Trail
from studio.compiler.preview import Previewer, count_paths
from studio.model.edits import StemClass, apply_edits
from studio.model.features import format_features
from studio.model.grammar import Grammar
from studio.model.graph import END, Box, Graph, GraphKind, GraphRef, find_graph
from studio.model.graph_edits_text import calls_in
from studio.model.problems import Problem
from studio.model.rows import Stem


class Result(NamedTuple):
    """One line of a preview: a form, what it is, and the boxes that made it."""

    form: str
    description: str
    trail: Trail


def check_content(grammar: Grammar, ref: GraphRef, content: str) -> list[Problem]:
    """The problems that a box with this content would have on any path."""
    boxes = (Box("<E>", targets=(2,)), Box(""), Box(content, targets=(END,)))
    return list(check_boxes(grammar, ref, Graph(boxes)))


class GraphPreview:
    """The paths of one suffix graph, after each of some samples or alone."""

    def __init__(self, grammar: Grammar, name: str) -> None:
        self._name = name
        self._previewer = Previewer(_needed_by(grammar, GraphRef(GraphKind.SUFFIX, name)))
        self.network = self._previewer.network

    def results(self, samples: Sequence[Allomorph]) -> Iterator[Result]:
        """Shortest first, each computed when it is asked for."""
        self.network.lenient = not any(sample.kind.state for sample in samples)
        starts = [
            (self.network.start(self._name, sample.kind.state if sample else ()), sample)
            for sample in _or_none(samples)
        ]
        for path in self._previewer.walk(starts):
            parts = [str(m) if m.tag else m.surface for m in path.morphemes[bool(samples) :]]
            following = [f"<{path.stem}>"] if path.stem else []
            form = path.written + (f" + {'|'.join(path.stem.tags) or '*'}" if path.stem else "")
            yield Result(form, " ".join(parts + following), path.trail)

    def count(self, samples: Sequence[Allomorph]) -> int | None:
        """None if they are endless, or too many to count at once."""
        total = 0
        for sample in _or_none(samples):
            if (count := count_paths(self._previewer.grammar, self._name, sample)) is None:
                return None
            total += count
        return total


def stem_through(grammar: Grammar, ref: GraphRef, stems: Iterable[Stem]) -> Stem | None:
    """The first stem that goes through an allomorph or derivation graph."""
    generator = StemGenerator(grammar)
    for stem in stems:
        plan = generator.plan(generator.key(stem))
        if any(_passes(recipe.trail, ref) for recipe in plan.allomorphs + plan.derivations):
            return stem
    return None


def edit_results(grammar: Grammar, ref: GraphRef, stem: Stem) -> tuple[list[Result], list[Problem]]:
    """What an allomorph or derivation graph makes of a stem.

    A stem that reaches the graph through others keeps their edits; any other starts at the graph.
    """
    generator, alphabet = StemGenerator(grammar), grammar.alphabet
    plan = generator.plan(generator.key(stem))
    recipes = [r for r in plan.allomorphs + plan.derivations if _passes(r.trail, ref)]
    first = recipes[0].trail[0][0] if recipes else ref
    found = generator.run(first, stem)
    if ref.kind == GraphKind.DERIVATION:
        deriving = stem._replace(derivations=(first.name,))
        recipes = list(generator.plan(generator.key(deriving)).derivations)
    made = [(a.letters, a.kind, a.trail) for a in found.allomorphs if first == ref] or [
        (letters, kind, trail)
        for edits, kind, trail in recipes
        if _passes(trail, ref)
        and isinstance(letters := apply_edits(alphabet.spell(stem.base), edits), str)
    ]
    results = [Result(alphabet.compose(form), _describe(kind), trail) for form, kind, trail in made]
    return results, found.problems


def _or_none(samples: Sequence[Allomorph]) -> Sequence[Allomorph | None]:
    return [*samples] or [None]


def _needed_by(grammar: Grammar, ref: GraphRef) -> Grammar:
    """The grammar with one graph and those that it calls, which is quicker to set up."""
    graphs, waiting = {}, {ref}
    while waiting:
        ref = waiting.pop()
        graph = graphs[ref] = grammar.graphs[ref]
        called = (find_graph(grammar.graphs, ref.kind, name) for name in calls_in(graph))
        waiting |= {each for each in called if each and each not in graphs}
    return replace(grammar, graphs=graphs)


def _describe(kind: StemClass) -> str:
    codes = "+".join(filter(None, (kind.tag, format_features(kind.features))))
    return ", ".join(filter(None, (kind.symbol, codes)))


def _passes(trail: Trail, ref: GraphRef) -> bool:
    return any(graph == ref for graph, _ in trail)
