"""What the priority rules add to the cost of an analysis."""

from collections.abc import Iterable, Mapping

from studio.model.patterns import Pattern
from studio.model.rows import Priority

_EDGES = ("^", "$")


class Role(dict["Role", int]):
    """The rules that a morpheme fits. `role[next_role]` is the cost of the two side by side."""

    __slots__ = ("as_first", "as_second", "cost", "number")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(
        self, number: int, cost: int, as_first: dict[int, int], as_second: frozenset[int]
    ) -> None:
        self.number, self.cost, self.as_first, self.as_second = number, cost, as_first, as_second

    def __missing__(self, following: "Role") -> int:
        self[following] = sum(self.as_first[n] for n in following.as_second & self.as_first.keys())
        return self[following]


class Costs:
    def __init__(self, rules: Iterable[Priority]) -> None:
        self._rules = list(rules)
        # Each pattern with its rule's number and side, under every tag that it names ("" for any).
        self._by_tag: dict[str, list[tuple[Pattern, int, int]]] = {}
        self.named_bases: set[str] = set()
        edges: list[tuple[int, int]] = []
        patterns: dict[str, Pattern] = {}
        for number, rule in enumerate(self._rules):
            for side, text in enumerate((rule.first, rule.second)):
                if text == _EDGES[side]:
                    edges.append((number, side))
                elif text:
                    pattern = patterns.get(text) or patterns.setdefault(text, Pattern.parse(text))
                    self.named_bases.update(pattern.bases)
                    for tag in pattern.tags or ("",):
                        self._by_tag.setdefault(tag, []).append((pattern, number, side))
        self._roles: dict[tuple[tuple[int, int], ...], Role] = {}
        self.edge = self._role(tuple(edges))

    @property
    def roles(self) -> list[Role]:
        """Those met so far, by their numbers."""
        return list(self._roles.values())

    def role(self, base: str, tag: str, features: Mapping[str, str]) -> Role:
        candidates = (*self._by_tag.get(tag, ()), *self._by_tag.get("", ()))
        return self._role(
            tuple((n, side) for p, n, side in candidates if p.matches(base, tag, features))
        )

    def _role(self, fits: tuple[tuple[int, int], ...]) -> Role:
        if fits not in self._roles:
            firsts = {number: self._rules[number] for number, side in fits if side == 0}
            self._roles[fits] = Role(
                len(self._roles),
                sum(rule.cost for rule in firsts.values() if not rule.second),
                {number: rule.cost for number, rule in firsts.items() if rule.second},
                frozenset(number for number, side in fits if side == 1),
            )
        return self._roles[fits]
