"""The suffix graphs seen morpheme by morpheme, each step with how many forks lie on its way."""

import math
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from studio.compiler.network import State
from studio.model.pieces import Piece
from studio.review.routes import Visit, Walker, suffix_piece

# Bounds on the paths between two outputs, which only absurd graphs reach.
_DEEPEST, _MOST_WAYS = 250, 20_000


class Step(NamedTuple):
    """From one closed morpheme to the next, or with no `target` to the end of the word.

    `cost` adds up the logarithm of the number of open ways at each fork.
    """

    cost: float
    letters: str = ""
    pieces: tuple[Piece, ...] = ()
    target: State | None = None


class Steps:
    """Stem boxes are passed over, and a loop that closes no morpheme is not gone round."""

    def __init__(self, walker: Walker) -> None:
        self._walker = walker
        self._known: dict[State, list[Step]] = {}

    def leaving(self, state: State, behind: tuple[State, ...] = ()) -> list[Step]:
        if state in self._known or state in behind or len(behind) > _DEEPEST:
            return self._known.get(state, [])
        refusing, moves = self._walker.exits(state)
        forks = []
        for move in () if refusing else moves:
            visit = Visit(state, move)
            if move.target is None:
                ways = [] if move.stem else [Step(0)]
            elif visit.closes:
                ways = [Step(0, "", (suffix_piece("", visit),), move.target)]
            else:
                ways = [_before(visit, way) for way in self.leaving(move.target, (*behind, state))]
            forks += [ways] * bool(ways)
        every = (way for ways in forks for way in ways)
        if len(forks) > 1:
            every = (Step(way.cost + math.log(len(forks)), *way[1:]) for way in every)
        self._known[state] = list(islice(every, _MOST_WAYS))
        return self._known[state]


steps_for = lru_cache(maxsize=1)(Steps)


def _before(visit: Visit, way: Step) -> Step:
    """The way with one more move at its head."""
    letters = visit.move.letters
    if visit.move.output:
        return way._replace(pieces=(suffix_piece("", visit), *way.pieces))
    if not letters or not way.pieces:
        return way
    first = way.pieces[0]._replace(letters=letters + way.pieces[0].letters)
    return way._replace(letters=letters + way.letters, pieces=(first, *way.pieces[1:]))
