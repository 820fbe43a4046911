"""Ways through the graphs, kept step by step so that each can be shown and explained."""

import copy
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from studio.compiler.generate import Allomorph, Trail
from studio.compiler.network import Move, State
from studio.compiler.preview import Previewer
from studio.model.analysis import Morpheme
from studio.model.edits import apply_edits
from studio.model.features import Condition
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.model.patterns import Pattern
from studio.model.pieces import Piece, settle
from studio.model.rows import Stem
from studio.model.shapes import ShapeIndex
from studio.review.lookahead import Lookahead, first_letters, first_tag


class Visit(NamedTuple):
    state: State
    move: Move

    @property
    def place(self) -> tuple[GraphRef, int]:
        return GraphRef(GraphKind.SUFFIX, self.state.graph), self.state.box

    @property
    def closes(self) -> bool:
        return self.move.output is not None and self.move.output.glue != "+"


# An allomorph, the moves after it, and the same again for each further stem.
Route = tuple[Allomorph | Visit, ...]


class Walker(Previewer):
    """One grammar, ready to be walked with or without its conditions."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        self.alphabet, self.hidden = grammar.alphabet, grammar.hidden
        self._unconditional = copy.copy(self.network)
        self._unconditional.refusing = lambda state: []  # type: ignore[method-assign]
        self._exits: dict[State, tuple[list[Condition], list[Move]]] = {}

    @cached_property
    def shapes(self) -> ShapeIndex:
        return ShapeIndex(self.grammar.symbols.values(), self.alphabet)

    @cached_property
    def letters_ahead(self) -> Lookahead:
        return Lookahead(self.network.flow, first_letters)

    @cached_property
    def tags_ahead(self) -> Lookahead:
        return Lookahead(self.network.flow, first_tag)

    @cached_property
    def glued_tags(self) -> set[str]:
        """The tags that an output can give to the morpheme before it."""
        nodes = (node for own in self.network.rtn.values() for node in own.values())
        return {o.tag for node in nodes if (o := node.meaning.output) and o.glue == "-"}

    def exits(self, state: State) -> tuple[list[Condition], list[Move]]:
        """The conditions that refuse the state, and its moves were they to hold."""
        found = self._exits.get(state)
        if found is None:
            found = self.network.refusing(state), self._unconditional.moves(state)
            self._exits[state] = found
        return found

    def allomorphs(self, stem: Stem) -> list[Allomorph]:
        """Those of derived stems have the derivation graph's boxes at the head of their trails."""
        found = self.generator.expand(stem)
        if not found.derived:
            return found.allomorphs
        letters, trails = self.alphabet.spell(stem.base), {}
        for edits, result, trail in self.generator.plan(self.generator.key(stem)).derivations:
            if isinstance(form := apply_edits(letters, edits), str):
                trails[self.alphabet.compose(form), result.tag] = trail
        return [
            form
            if form.stem is stem
            else form._replace(trail=trails[form.stem.base, form.stem.tag] + form.trail)
            for form in found.allomorphs
        ]

    def without_row(self, base: str, tag: str) -> list[Stem]:
        """The stems that a run of characters, or a guess, may stand for."""
        own = self.grammar.tags[tag].symbol if tag in self.grammar.tags else ""
        symbols = dict.fromkeys(filter(None, [own, *self.shapes.fitting(base, tag)]))
        return [Stem(base, tag, symbol) for symbol in symbols]

    def kind(self, tag: str) -> str:
        return self.grammar.tags[tag].kind if tag in self.grammar.tags else ""

    def is_bound(self, tag: str) -> bool:
        """Whether the tag is one of particles or endings."""
        return self.kind(tag) in ("particle", "ending")

    def morphemes(self, pieces: Iterable[Piece]) -> tuple[Morpheme, ...]:
        return tuple(p.morpheme(self.alphabet, self.hidden) for p in settle(pieces, self.alphabet))


_latest: list[Walker] = []


def walker_for(grammar: Grammar) -> Walker:
    """Setting one up costs more than using it, so the latest grammar's is kept."""
    for walker in list(_latest):
        if walker.grammar is grammar:
            return walker
    walker = Walker(grammar)
    _latest[:] = [walker]
    return walker


def accepts(pattern: Pattern, form: Allomorph) -> bool:
    return pattern.matches(form.stem.base, form.kind.tag, dict(form.kind.state))


def stem_piece(form: Allomorph) -> Piece:
    return Piece(form.letters, form.stem.base, form.kind.tag, form.kind.features, "", form.stem.id)


def suffix_piece(letters: str, visit: Visit) -> Piece:
    assert visit.move.output
    return Piece(letters, *visit.move.output, graph=visit.state.graph, box=visit.state.box)


def pieces_of(route: Route) -> list[Piece]:
    """The closed pieces; letters that no output has closed yet are left out."""
    pieces, pending = [], ""
    for step in route:
        if isinstance(step, Allomorph):
            pieces.append(stem_piece(step))
            pending = ""
        elif step.move.output:
            pieces.append(suffix_piece(pending, step))
            pending = ""
        else:
            pending += step.move.letters
    return pieces


def letters_of(route: Route) -> str:
    return "".join(s.letters if isinstance(s, Allomorph) else s.move.letters for s in route)


def trail_of(route: Route) -> Trail:
    trail: list[tuple[GraphRef, int]] = []
    for step in route:
        if isinstance(step, Allomorph):
            trail += step.trail
        elif step.state.graph and not step.state.leaving:
            trail.append(step.place)
    return tuple(trail)


def split_route(route: Route) -> tuple[list[Route], Route]:
    """The steps up to the close of each morpheme, and those after the last."""
    ends: list[int] = []
    for end, step in enumerate(route, 1):
        output = None if isinstance(step, Allomorph) else step.move.output
        if isinstance(step, Allomorph) or (output and not output.glue):
            ends.append(end)
        elif output and output.glue == "-" and ends:
            ends[-1] = end
    starts = [0, *ends]
    return [route[start:end] for start, end in zip(starts, ends, strict=False)], route[starts[-1] :]
