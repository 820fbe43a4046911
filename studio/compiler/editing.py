"""What the graph editor asks while a graph is being edited."""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from studio.compiler.check_boxes import check_boxes
from studio.compiler.generate import Allomorph, StemGenerator, Trail
from studio.compiler.network import Network, State
from studio.compiler.preview import graph_paths
from studio.model.edits import StemClass, apply_edits
from studio.model.features import format_features
from studio.model.grammar import Grammar
from studio.model.graph import END, START, Box, Graph, GraphKind, GraphRef
from studio.model.problems import Problem
from studio.model.rows import Stem

_PATIENCE = 30_000
_VISITS = 3  # How often the search for a sample may pass one box, each time with other features.


class Result(NamedTuple):
    """One line of a preview: a form, what it is, and the boxes that made it."""

    form: str
    description: str
    trail: Trail


def check_content(grammar: Grammar, ref: GraphRef, content: str) -> list[Problem]:
    """The problems that a box with this content would have on any path."""
    boxes = (Box("<E>", targets=(2,)), Box(""), Box(content, targets=(END,)))
    return list(check_boxes(grammar, ref, Graph(boxes)))


def sample_before(grammar: Grammar, name: str, stems: Iterable[Stem]) -> Allomorph | None:
    """A beginning of a word that leads into a suffix graph: a stem, and the fewest suffixes."""
    generator, network = StemGenerator(grammar), Network(grammar, exact=True)
    order = count()
    heap: list[tuple[int, int, int, State, str, Allomorph]] = [
        (0, form.stem != stem, next(order), state, "", form)
        for stem in stems
        for form in generator.expand(stem).allomorphs
        if (state := network.after_stem(form.kind))
    ]
    heapq.heapify(heap)
    leading = _callers(network, name)
    visits: Counter[tuple[object, ...]] = Counter()
    seen: set[State] = set()
    while heap and len(seen) < _PATIENCE:
        _, derived, _, state, letters, form = heapq.heappop(heap)
        if (state.graph, state.box, state.leaving) == (name, START, False):
            kind = form.kind._replace(state=state.features)
            return form._replace(letters=form.letters + letters, kind=kind)
        hopeful = state.graph in leading or any(graph in leading for graph, _ in state.stack)
        if state in seen or not hopeful or visits[state[:4]] >= _VISITS:
            continue
        seen.add(state)
        visits[state[:4]] += 1
        for move in network.moves(state):
            if move.target:
                read = letters + move.letters
                heapq.heappush(heap, (len(read), derived, next(order), move.target, read, form))
    return None


def bare_sample(grammar: Grammar, text: str) -> Allomorph:
    """Letters that no stem accounts for, taken as they are."""
    return Allomorph(
        Stem(text, "", ""), grammar.alphabet.spell(text), StemClass("", (), "", ()), ()
    )


def suffix_results(grammar: Grammar, name: str, sample: Allomorph | None) -> Iterator[Result]:
    """Shortest first, each computed when it is asked for."""
    for path in graph_paths(grammar, name, sample):
        parts = [str(m) if m.tag else m.surface for m in path.morphemes[bool(sample) :]]
        following = [f"<{path.stem}>"] if path.stem else []
        yield Result(path.written + "…" * len(following), " ".join(parts + following), path.trail)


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


def _describe(kind: StemClass) -> str:
    codes = "+".join(filter(None, (kind.tag, format_features(kind.features))))
    return ", ".join(filter(None, (kind.symbol, codes)))


def _passes(trail: Trail, ref: GraphRef) -> bool:
    return any(graph == ref for graph, _ in trail)


def _callers(network: Network, name: str) -> set[str]:
    """The graph, and those from which calls can lead to it."""
    found, waiting = {name}, [name]
    while waiting:
        new = set(network.flow.calls.predecessors(waiting.pop())) - found
        found |= new
        waiting += new
    return found
