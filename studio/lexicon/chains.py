"""Runs of morphemes with their text and cost worked out, so that look-up only has to add."""

from functools import cache

from studio.lexicon.costs import Costs, Role
from studio.model.analysis import Morpheme
from studio.model.letters import Alphabet
from studio.model.pieces import Piece, settle


class Chain:
    """`text` is UTF-8, with a space before each morpheme; `first` and `last` are its ends."""

    __slots__ = (
        "cost",
        "first",
        "glued_right",
        "last",
        "morphemes",
        "pieces",
        "text",
    )
    cost: int
    text: bytes
    first: Role
    last: Role
    glued_right: bool
    pieces: tuple[Piece, ...]
    morphemes: tuple[Morpheme, ...]


# The first role of a chain that is part of the morpheme before it.
GLUED = Role(-1, 0, {}, frozenset())


class Chains(dict[tuple[Piece, ...], Chain]):
    def __init__(self, alphabet: Alphabet, hidden: frozenset[str], costs: Costs) -> None:
        self._alphabet, self._hidden, self._costs = alphabet, hidden, costs
        self._described: dict[Piece, tuple[Morpheme, bytes, Role]] = {}
        self.joined = cache(self._join)

    def __missing__(self, pieces: tuple[Piece, ...]) -> Chain:
        chain = self[pieces] = Chain()
        chain.pieces = tuple(settle(pieces, self._alphabet))
        chain.morphemes, texts, roles = zip(*map(self._describe, chain.pieces), strict=True)
        chain.text, chain.first, chain.last = b"".join(texts), roles[0], roles[-1]
        chain.cost = sum(role.cost for role in roles) + sum(map(Role.__getitem__, roles, roles[1:]))
        if chain.pieces[0].glue == "-":
            chain.first = GLUED
        chain.glued_right = chain.pieces[-1].glue == "+"
        return chain

    def clear(self) -> None:
        super().clear()
        self._described.clear()
        self.joined.cache_clear()

    def _join(self, first: Chain, second: Chain) -> Chain:
        return self[first.pieces + second.pieces]

    def _describe(self, piece: Piece) -> tuple[Morpheme, bytes, Role]:
        if piece not in self._described:
            morpheme = piece.morpheme(self._alphabet, self._hidden)
            role = self._costs.role(morpheme.base, piece.tag, dict(piece.features))
            self._described[piece] = morpheme, f" {morpheme}".encode(), role
        return self._described[piece]
