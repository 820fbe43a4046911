"""Putting analyses together from the word's end, with their text and cost."""

from operator import itemgetter
from typing import Any

from studio.lexicon.chains import GLUED, Chain, Chains
from studio.lexicon.costs import Role
from studio.lexicon.stems import Entry, Stems
from studio.model import limits

# The rest of an analysis: cost, text, first role, then its first unit and the tail after that.
# A unit is a chain, or a stem's entry.
Tail = tuple[int, bytes, Role, Any, Any]
BY_COST = itemgetter(0, 1)


class Tails:
    def __init__(self, stems: Stems, chains: Chains, edge: Role) -> None:
        self._stems, self._chains, self._edge = stems, chains, edge
        self.word_end: Tail = (0, b"", edge, None, None)

    def with_chain(self, chain: Chain, tail: Tail) -> Tail:
        if tail[2] is GLUED or (chain.glued_right and isinstance(tail[3], Chain)):
            chain, tail = self._chains.joined(chain, tail[3]), tail[4]
        cost = chain.cost + chain.last[tail[2]] + tail[0]
        return cost, chain.text + tail[1], chain.first, chain, tail

    def with_first_stem(self, entry: Entry, tail: Tail) -> Tail:
        _, _, _, role, cost, text, _ = entry
        if tail[2] is GLUED:
            cost, text, *rest = self._with_glued_stem(entry, tail)
            return cost + self._edge[role], text[1:], rest[0], rest[1], rest[2]
        return cost + self._edge[role] + role[tail[2]] + tail[0], text + tail[1], role, entry, tail

    def with_inner_stem(self, entry: Entry, tail: Tail) -> Tail:
        _, _, _, role, cost, text, _ = entry
        if tail[2] is GLUED:
            return self._with_glued_stem(entry, tail)
        return cost + role[tail[2]] + tail[0], b" " + text + tail[1], role, entry, tail

    def _with_glued_stem(self, entry: Entry, tail: Tail) -> Tail:
        chain, tail = self._chains[(self._stems.piece(entry), *tail[3].pieces)], tail[4]
        weight = entry[4] - entry[3].cost
        cost = weight + chain.cost + chain.last[tail[2]] + tail[0]
        return cost, chain.text + tail[1], chain.first, chain, tail


def cheapest(tails: list[Tail]) -> list[Tail]:
    """Of analyses that differ only in where they come from, the cheapest stands for all."""
    distinct: dict[bytes, Tail] = {}
    for tail in sorted(tails, key=BY_COST):
        distinct.setdefault(tail[1], tail)
    return list(distinct.values())[: limits.ANALYSES_PER_WORD]
