"""Why this? The rows and boxes that made each morpheme of an analysis."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import NamedTuple

from studio.annotate.tokens import normalise
from studio.compiler.generate import Trail
from studio.model.analysis import Analysis, Morpheme
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.model.rows import Stem
from studio.review.realise import Realiser, Slot
from studio.review.routes import Walker, pieces_of, split_route, trail_of, walker_for
from studio.review.spelling import SpelledWord

_ROUTES_COMPARED = 20


class Trace(NamedTuple):
    """`parts` has a trail for each morpheme; `rest` leads from the last one to the word's end.

    A stem's trail is its derivation and allomorph boxes, and may be empty. A suffix's runs from the
    morpheme before it, through calls, to the box that closes it. If the resources have changed
    since the build and no longer make the analysis, it is not `exact` and has those boxes alone.
    """

    parts: tuple[Trail, ...]
    rest: Trail = ()
    exact: bool = True

    @property
    def whole(self) -> Trail:
        return self.through(len(self.parts)) + self.rest

    def through(self, index: int) -> Trail:
        """From the start of the word to the end of the morpheme `index`."""
        return tuple(place for part in self.parts[: index + 1] for place in part)


def trace(
    grammar: Grammar, stem_of: Callable[[int], Stem | None], word: str, analysis: Analysis
) -> Trace:
    """`stem_of` is `Store.stem`. The analysis may be guessed, or mapped to a coarser tagset."""
    walker = walker_for(grammar)
    slots = [_slot(walker, stem_of, morpheme) for morpheme in analysis.morphemes]
    found = Realiser(walker, slots, SpelledWord(normalise(word), walker.alphabet)).routes()
    route = min(
        islice(found, _ROUTES_COMPARED),
        key=lambda route: walker.morphemes(pieces_of(route)) != analysis.morphemes,
        default=None,
    )
    if route is None:
        return Trace(tuple(map(_own_box, analysis.morphemes)), exact=False)
    parts, rest = split_route(route)
    return Trace(tuple(map(trail_of, parts)), trail_of(rest))


def _slot(walker: Walker, stem_of: Callable[[int], Stem | None], morpheme: Morpheme) -> Slot:
    stems: list[Stem] = []
    if morpheme.stem_id:
        stems += filter(None, [stem_of(morpheme.stem_id)])
    elif not morpheme.graph:
        # A coarser tagset has changed the tag, and dropped the citation suffix.
        for tag in walker.grammar.tags.values():
            if tag.name == morpheme.tag or tag.guessable or tag.symbol:
                base = morpheme.base.removesuffix(tag.citation) + tag.citation
                stems += walker.without_row(base, tag.name)
        stems.sort(key=lambda stem: stem.tag != morpheme.tag)
    forms = [form for stem in stems for form in walker.allomorphs(stem)]
    return Slot(partial(_same_origin, morpheme), forms)


def _same_origin(wanted: Morpheme, made: Morpheme) -> bool:
    return (wanted.stem_id, wanted.graph, wanted.box) == (made.stem_id, made.graph, made.box)


def _own_box(morpheme: Morpheme) -> Trail:
    return ((GraphRef(GraphKind.SUFFIX, morpheme.graph), morpheme.box),) if morpheme.graph else ()
