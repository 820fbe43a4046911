"""What the graphs allow next, and the accepted words that lie nearest to a refused one."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.compiler.network import State
from studio.model.analysis import Analysis, Morpheme
from studio.model.letters import BOUNDARY, FINALS, INITIALS, MEDIALS
from studio.model.patterns import Pattern
from studio.model.pieces import Piece
from studio.review.realise import Realiser, Slot
from studio.review.routes import Route, Visit, Walker, letters_of, pieces_of, suffix_piece
from studio.review.spelling import SpelledWord, distance

_PATIENCE = 8_000
_ROUTES_COMPARED = 40
# A word with another suffix is offered only if it differs by no more letters than this.
_NEAR = 4
_NEARLY_AS_NEAR = 2

FormsOf = Callable[[Allomorph], list[Allomorph]]


class Next(NamedTuple):
    """The written suffixes that may come next, the stems, and whether the word may end."""

    suffixes: list[Morpheme]
    stems: list[Pattern]
    may_end: bool


def what_follows(walker: Walker, state: State) -> Next:
    """Silent suffixes are looked through."""
    suffixes: dict[tuple[str, str], Morpheme] = {}
    stems: dict[Pattern | None, None] = {}
    waiting: deque[tuple[State, tuple[Piece, ...], str]] = deque([(state, (), "")])
    seen = set(waiting)
    while waiting and len(seen) < _PATIENCE:
        state, pieces, pending = waiting.popleft()
        refusing, moves = walker.exits(state)
        for move in () if refusing else moves:
            visit = Visit(state, move)
            if move.target is None:
                stems[move.stem] = None
                continue
            following = move.target, pieces, pending + move.letters
            if move.output:
                closed = (*pieces, suffix_piece(pending, visit))
                following = move.target, () if visit.closes else closed, ""
                if visit.closes and any(piece.letters.strip(BOUNDARY) for piece in closed):
                    morpheme = walker.morphemes(closed)[0]
                    suffixes.setdefault((morpheme.surface, morpheme.tag), morpheme)
                    continue
            if following not in seen:
                seen.add(following)
                waiting.append(following)
    return Next(list(suffixes.values()), list(filter(None, stems)), None in stems)


def proper_routes(
    walker: Walker, word: SpelledWord, slots: list[Slot], reach: int | None = None
) -> list[Route]:
    """A route for each spelling of the slots, the nearest to `word` first, within `reach`."""
    routes: dict[str, Route] = {}
    for route in islice(Realiser(walker, slots).routes(), _ROUTES_COMPARED):
        routes.setdefault(walker.alphabet.key(letters_of(route)), route)
    apart = {key: distance(key, word.key) for key in routes if key != word.key}
    ranked = sorted(apart, key=apart.__getitem__)
    if reach is None:
        reach = min(apart.values(), default=0) + _NEARLY_AS_NEAR
    return [routes[key] for key in ranked if apart[key] <= reach]


def corrections(
    walker: Walker, word: SpelledWord, route: Route, forms_of: FormsOf
) -> tuple[list[Route], bool]:
    """How the analysis of a faulty route is written, and whether its very morphemes are kept.

    If they cannot be, suffixes of the same tags and features may stand in for them.
    """
    if found := proper_routes(walker, word, slots_like(walker, route, forms_of)):
        return found, True
    return proper_routes(walker, word, slots_like(walker, route, forms_of, False), _NEAR), False


def slots_like(walker: Walker, route: Route, forms_of: FormsOf, exact: bool = True) -> list[Slot]:
    """The route's morphemes, each stem with all the allomorphs that `forms_of` gives it."""
    stems = (step for step in route if isinstance(step, Allomorph))
    return [
        Slot(
            partial(_same if exact else _alike, m), [] if m.graph else forms_of(next(stems)), m.tag
        )
        for m in walker.morphemes(pieces_of(route))
    ]


def _same(wanted: Morpheme, made: Morpheme) -> bool:
    return (wanted.base, wanted.tag) == (made.base, made.tag) and (
        not wanted.graph or wanted.features == made.features
    )


def _alike(wanted: Morpheme, made: Morpheme) -> bool:
    if not wanted.graph or wanted.base == made.base:
        return (wanted.base, wanted.tag) == (made.base, made.tag)
    return bool(wanted.features) and (wanted.tag, wanted.features) == (made.tag, made.features)


def neighbours(
    word: SpelledWord, start: int, end: int, analyse: Callable[[str], Iterable[Analysis]]
) -> Iterator[tuple[str, Analysis]]:
    """The accepted words that differ from this one in one letter, between two positions."""
    alphabet = word.alphabet
    spelled, kept = word.letters(), len(word.letters(0, start))
    known = {alphabet.spell(jamo) for jamo in INITIALS + MEDIALS}
    choices = ["", *sorted(known | set(spelled) - {BOUNDARY})]
    seen, loose_jamo = {word.word}, set(INITIALS + MEDIALS + FINALS) - set(word.word)
    for index in range(kept, len(word.letters(0, min(end, word.end))) + 1):
        for dropped in (1, 0):
            for letters in choices:
                text = alphabet.compose(spelled[:index] + letters + spelled[index + dropped :])
                if text not in seen and loose_jamo.isdisjoint(text):
                    seen.add(text)
                    yield from ((text, analysis) for analysis in analyse(text))
