"""One rule, compiled: its columns, its state table, and which pair it objects to."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from studio.formats.twol import NESTING
from studio.formats.twol_tree import (
    NULL,
    Context,
    Expression,
    Rule,
    RuleFault,
    Term,
)
from studio.i18n import tr
from studio.twolevel import automata
from studio.twolevel.automata import AT_GAP, AT_PAIR, EDGE, Table, any_of, letter
from studio.twolevel.pairs import FeasiblePairs, terms_in

TERMS = 300
_ANY = "@:@"


class RuleTooLarge(RuleFault):
    pass


class Column(NamedTuple):
    """Pairs that the rule cannot tell apart, under the narrowest terms that fit them."""

    title: str
    pairs: tuple[int, ...]


class Refusal(NamedTuple):
    """The rule objects to the pair at `position`, or, if `gap`, misses an insertion before it.

    `wanted` are the pairs that would have to stand there; none if this one is merely forbidden.
    """

    rule: "CompiledRule"
    position: int
    gap: bool
    wanted: tuple[int, ...]


class CompiledRule:
    def __init__(self, rule: Rule, feasible: FeasiblePairs) -> None:
        """Raises RuleFault."""
        self.source, self.title, self._feasible = rule, rule.title, feasible
        self._terms: dict[frozenset[int], str] = {}
        self._size = 0
        self.centre = self._single(rule.centre, 0)
        lexicals = {feasible.pairs[number].lexical for number in self.centre}
        alike = frozenset(n for n, pair in enumerate(feasible.pairs) if pair.lexical in lexicals)
        if len(lexicals) == 1:
            self._terms.setdefault(alike, f"{min(lexicals) or 0}:@")
        self._terms.setdefault(alike, " ".join(f"{symbol or 0}:@" for symbol in sorted(lexicals)))
        contexts, exceptions = map(self._expanded, (rule.contexts, rule.exceptions))
        self.columns = self._columns()
        self.column_of = [0] * len(feasible.pairs)
        for index, column in enumerate(self.columns):
            for number in column.pairs:
                self.column_of[number] = index
        problem = automata.Problem(
            "".join(map(letter, range(len(self.columns)))),
            rule.operator,
            self._letters(self.centre),
            self._letters(alike - self.centre),
            NULL in lexicals,
            *(
                tuple((self._written(left), self._written(right)) for left, right in own)
                for own in (contexts, exceptions)
            ),
        )
        try:
            self.table: Table = automata.build_table(problem)
        except automata.TooLarge:
            message = tr(
                "this rule needs more than {limit} states; split it, or shorten its contexts",
                limit=automata.STATES,
            )
            raise RuleTooLarge(rule.place, message) from None

    @property
    def states(self) -> range:
        return range(1, len(self.table.rows))

    def refusals(self, pairs: Sequence[int]) -> Iterator[Refusal]:
        """The table blocks only once the context is complete; this names the pair at fault."""
        text = "".join(letter(self.column_of[number]) for number in pairs)
        for position in range(len(pairs) + 1):
            before, after = EDGE + text[:position], text[position:] + EDGE
            if self.table.missing.accepts_input(before + AT_GAP + after):
                yield Refusal(self, position, True, self._centre_for(NULL))
            if self.table.forbidden.accepts_input(before + AT_PAIR + after):
                yield Refusal(self, position, False, ())
            elif self.table.missing.accepts_input(before + AT_PAIR + after):
                lexical = self._feasible.pairs[pairs[position]].lexical
                yield Refusal(self, position, False, self._centre_for(lexical))

    def _centre_for(self, lexical: str) -> tuple[int, ...]:
        return tuple(n for n in sorted(self.centre) if self._feasible.pairs[n].lexical == lexical)

    def _expanded(self, contexts: Sequence[Context]) -> list[tuple["_Tree", "_Tree"]]:
        return [(self._tree(left, 0), self._tree(right, 0)) for left, right in contexts]

    def _tree(self, expression: Expression, depth: int) -> "_Tree":
        """The expression with its definitions filled in, and sets of pairs for its terms."""
        self._size += 1
        if self._size > TERMS or depth > 4 * NESTING:
            message = tr("this rule has more than {limit} terms", limit=TERMS)
            raise RuleFault(self.source.place, message)
        if isinstance(expression, Term):
            if expression.bare and expression.lexical in self._feasible.definitions:
                return self._tree(self._feasible.definitions[expression.lexical], depth + 1)
            pairs = self._feasible.matching(expression)
            self._terms.setdefault(pairs, _title(expression))
            return pairs
        if expression.operator == "\\":
            rest = frozenset(range(len(self._feasible.pairs)))
            if not (rest := rest - self._single(expression.parts[0], depth + 1)):
                raise RuleFault(expression.place, tr("no pair is left outside this"))
            return rest
        parts = tuple(self._tree(part, depth + 1) for part in expression.parts)
        sets = [part for part in parts if isinstance(part, frozenset)]
        if expression.operator == "|" and len(sets) == len(parts):
            return frozenset().union(*sets)
        return expression.operator, parts

    def _single(self, expression: Expression, depth: int) -> frozenset[int]:
        tree = self._tree(expression, depth)
        if not isinstance(tree, frozenset):
            message = tr("only one pair, or a choice of pairs such as [a:b | c:d], can stand here")
            raise RuleFault(expression.place, message)
        return tree

    def _columns(self) -> list[Column]:
        everything = frozenset(range(len(self._feasible.pairs)))
        terms = [pairs for pairs in self._terms if pairs != everything]
        members: dict[tuple[int, ...], list[int]] = {}
        for number in sorted(everything):
            fits = tuple(index for index, pairs in enumerate(terms) if number in pairs)
            members.setdefault(fits, []).append(number)
        columns = []
        for fits in sorted(members, key=lambda own: (*own, len(terms))):
            sets = [terms[index] for index in fits]
            titles = [self._terms[a] for a in sets if not any(b < a for b in sets)]
            if len(titles) > 1 and len(members[fits]) == 1:
                titles = [str(self._feasible.pairs[members[fits][0]])]
            columns.append(Column(" & ".join(titles) or _ANY, tuple(members[fits])))
        return columns

    def _letters(self, pairs: frozenset[int]) -> str:
        return "".join(map(letter, sorted({self.column_of[number] for number in pairs})))

    def _written(self, tree: "_Tree") -> str:
        """As a regular expression of automata-lib."""
        if isinstance(tree, frozenset):
            return any_of(self._letters(tree))
        operator, parts = tree[0], list(map(self._written, tree[1]))
        if operator == "#":
            return EDGE
        if operator == "|":
            choice = "|".join(filter(None, parts))
            return choice and f"({choice})" + "?" * ("" in parts)
        inside = "".join(parts)
        return inside and f"({inside}){operator}"


_Tree = frozenset[int] | tuple[str, tuple["_Tree", ...]]


def check_definition(expression: Expression, feasible: FeasiblePairs) -> None:
    """Raises RuleFault. A definition may use only earlier ones, so none can be recursive."""
    for term in terms_in(expression):
        if not (term.bare and term.lexical in feasible.definitions):
            feasible.matching(term)


def _title(term: Term) -> str:
    if term.bare:
        return f"{term.text}:{term.text}"
    return "@" * term.text.startswith(":") + term.text + "@" * (term.text[-1] == ":")
