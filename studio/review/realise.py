"""Finding the routes that make a given sequence of morphemes."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.compiler.network import State
from studio.model.analysis import Morpheme
from studio.model.patterns import Pattern
from studio.model.pieces import Piece
from studio.review.lookahead import one_of
from studio.review.routes import Route, Visit, Walker, accepts, stem_piece, suffix_piece
from studio.review.spelling import SpelledWord

# Steps after which a search gives up: broken graphs can loop and close nothing.
_PATIENCE = 60_000


class Slot(NamedTuple):
    """One morpheme to make. `allomorphs` may fill it if it is a stem.

    If only morphemes of one `tag` fit, naming it makes the search quicker.
    """

    fits: Callable[[Morpheme], bool]
    allomorphs: Sequence[Allomorph] = ()
    tag: str = ""


class _Partial(NamedTuple):
    """`pieces` are those of the morpheme in hand, which later outputs may still add to."""

    route: Route
    state: State
    filled: int
    pieces: tuple[Piece, ...]
    pending: str
    read: str
    position: int


class Realiser:
    """With a `word`, only routes that spell it. Up to `refusals` conditions may be passed over.

    After a search, `furthest` is the route that made the most morphemes, and `reached` how many.
    """

    def __init__(
        self,
        walker: Walker,
        slots: Sequence[Slot],
        word: SpelledWord | None = None,
        refusals: int = 0,
    ) -> None:
        self._walker, self._slots, self._word, self._refusals = walker, slots, word, refusals
        self._made: dict[tuple[int, tuple[Piece, ...]], bool] = {}
        self._tags = [
            one_of([slot.tag]) if slot.tag and slot.tag not in walker.glued_tags else None
            for slot in slots
        ]
        self._tags.append(one_of([]))
        self.furthest: Route = ()
        self.reached = 0

    def routes(self) -> Iterator[Route]:
        """Those that pass over the fewest conditions come first."""
        waiting = list(self._stems(0, (), "", 0, None))[::-1]
        refused: list[_Partial] = []
        seen = set[object]()
        for _ in range(self._refusals + 1):
            for partial in reversed(refused):
                yield from self._expand(partial, waiting)
            refused = []
            while waiting and len(seen) < _PATIENCE:
                partial = waiting.pop()
                if self._is_promising(partial) and (key := partial[1:]) not in seen:
                    seen.add(key)
                    if self._walker.exits(partial.state)[0]:
                        refused.append(partial)
                    else:
                        yield from self._expand(partial, waiting)

    def _is_promising(self, partial: _Partial) -> bool:
        if self._word:
            wanted = self._word.ahead[partial.position]
            return self._walker.letters_ahead.allows(partial.state, wanted)
        tags = self._tags[partial.filled + (partial.pieces[-1].glue != "+")]
        return tags is None or self._walker.tags_ahead.allows(partial.state, tags)

    def _expand(self, partial: _Partial, waiting: list[_Partial]) -> Iterator[Route]:
        """Add what follows to `waiting`, and yield the route if the word can end here."""
        for move in reversed(self._walker.exits(partial.state)[1]):
            visit = Visit(partial.state, move)
            if move.target:
                waiting += self._move(partial, visit, move.target)
            elif not partial.pending and self._is_made(partial):
                route, filled = (*partial.route, visit), partial.filled + 1
                if move.stem:
                    waiting += self._stems(filled, route, partial.read, partial.position, move.stem)
                elif filled == len(self._slots) and (
                    self._word is None or partial.position == self._word.end
                ):
                    yield route

    def _stems(
        self, filled: int, route: Route, read: str, position: int, pattern: Pattern | None
    ) -> Iterator[_Partial]:
        for form in self._slots[filled].allomorphs if filled < len(self._slots) else ():
            state = self._walker.network.after_stem(form.kind)
            after = self._advance(position, form.letters)
            if state and after is not None and (not pattern or accepts(pattern, form)):
                pieces = (stem_piece(form),)
                yield self._noted(
                    _Partial((*route, form), state, filled, pieces, "", read + form.letters, after)
                )

    def _move(self, partial: _Partial, visit: Visit, target: State) -> Iterator[_Partial]:
        route, _, filled, pieces, pending, read, position = partial
        letters = visit.move.letters
        if not visit.move.output:
            if (after := self._advance(position, letters)) is not None:
                yield _Partial(
                    (*route, visit),
                    target,
                    filled,
                    pieces,
                    pending + letters,
                    read + letters,
                    after,
                )
            return
        piece = suffix_piece(pending, visit)
        if piece.glue == "-" or pieces[-1].glue == "+":
            pieces = (*pieces, piece)
        elif filled + 1 < len(self._slots) and self._is_made(partial):
            filled, pieces = filled + 1, (piece,)
        else:
            return
        yield self._noted(_Partial((*route, visit), target, filled, pieces, "", read, position))

    def _is_made(self, partial: _Partial) -> bool:
        """Whether the morpheme in hand, as it stands, fills its slot."""
        key = partial.filled, partial.pieces
        if key not in self._made:
            morpheme = self._walker.morphemes(partial.pieces)[0]
            self._made[key] = self._slots[partial.filled].fits(morpheme)
        return self._made[key]

    def _noted(self, partial: _Partial) -> _Partial:
        if partial.filled >= self.reached and self._is_made(partial):
            self.furthest, self.reached = partial.route, partial.filled + 1
        return partial

    def _advance(self, position: int, letters: str) -> int | None:
        return self._word.advance(position, letters) if self._word and letters else position
