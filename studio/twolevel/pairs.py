"""A rule file's feasible pairs, and which of them each term stands for."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from studio.formats.twol_tree import (
    NULL,
    Diagnostic,
    Expression,
    Group,
    Name,
    Rule,
    RuleFault,
    RuleFile,
    Term,
)
from studio.i18n import tr

JOIN = "+"
# The pair that any symbol makes with itself if the file never mentions it.
OTHER = 0


class Pair(NamedTuple):
    lexical: str
    surface: str

    def __str__(self) -> str:
        return f"{self.lexical or 0}:{self.surface or 0}"


class FeasiblePairs:
    """A pair's number is its place in `pairs`. Faults go to the file's diagnostics."""

    def __init__(self, file: RuleFile) -> None:
        self._file = file
        self._set_names = {listing.name.text for listing in file.sets}
        self._named = self._set_names | {name.text for name, _ in file.definitions}
        self.sets: dict[str, frozenset[str]] = {}
        self.definitions: dict[str, Expression] = {}
        self._matches: dict[tuple[str | None, str | None], frozenset[int]] = {}
        declared = list(self._declared())
        self.symbols = {side for pair in declared for side in pair} - {NULL} | {JOIN}
        used = [
            Pair(term.lexical, term.surface)
            for term in self._used_terms()
            if term.lexical is not None
            and term.surface is not None
            and {term.lexical, term.surface} <= self.symbols | {NULL}
            and not term.bare
        ]
        if all(pair.lexical != JOIN for pair in declared + used):
            used.append(Pair(JOIN, NULL))
        # A letter that is named only as a surface symbol passes unchanged, like one never named.
        unpaired = self.symbols - {pair.lexical for pair in declared + used}
        used += (Pair(symbol, symbol) for symbol in sorted(unpaired))
        self.pairs = [Pair("@", "@"), *dict.fromkeys(declared + used)]
        self._read_sets()

    def symbol(self, name: Name) -> str:
        if name.text not in self.symbols:
            raise RuleFault(name.place, _unknown(name.text))
        return name.text

    def matching(self, term: Term) -> frozenset[int]:
        """Raises RuleFault if there are none."""
        if term[:2] not in self._matches:
            lexical, surface = (self._side(side, term) for side in (term.lexical, term.surface))
            self._matches[term[:2]] = frozenset(
                number
                for number, pair in enumerate(self.pairs)
                if (number != OTHER or lexical is surface is None)
                and (lexical is None or pair.lexical in lexical)
                and (surface is None or pair.surface in surface)
            )
        if not self._matches[term[:2]]:
            message = tr(
                "no feasible pair fits “{term}”; add one to Alphabet, or write “{term}:@”"
                if term.bare
                else "no feasible pair fits “{term}”; add one to Alphabet",
                term=term.text,
            )
            raise RuleFault(term.place, message)
        return self._matches[term[:2]]

    def _side(self, side: str | None, term: Term) -> frozenset[str] | None:
        if side is None:
            return None
        if side in self.sets:
            return self.sets[side]
        if side in self._named:
            message = tr("“{name}” must be defined first, and used without a colon", name=side)
            raise RuleFault(term.place, message)
        return frozenset([side and self.symbol(Name(side, term.place))])

    def _declared(self) -> Iterator[Pair]:
        file = self._file
        for listing in chain.from_iterable(file.spellings.values()):
            yield from (Pair(member.text, member.text) for member in listing.members)
        for term in file.alphabet:
            if term.lexical is None or term.surface is None:
                file.diagnostics.append(Diagnostic(term.place, tr("Alphabet cannot hold @")))
            else:
                yield Pair(term.lexical, term.surface)
        if not file.alphabet and not file.spellings:
            yield from self._declared_by_use()

    def _declared_by_use(self) -> Iterator[Pair]:
        """With no alphabet, a symbol may stay as it is, unless it is only ever deleted."""
        sides = [term[:2] for term in self._used_terms()]
        members = [member.text for listing in self._file.sets for member in listing.members]
        kept = {JOIN: False}
        for lexical, surface in [*sides, *zip(members, members, strict=True)]:
            for symbol in filter(None, (lexical, surface)):
                kept[symbol] = kept.get(symbol, False) or surface != NULL
        for symbol, stays in kept.items():
            if symbol not in self._named:
                yield Pair(symbol, symbol if stays and symbol != JOIN else NULL)

    def _used_terms(self) -> Iterator[Term]:
        expressions = [expression for _, expression in self._file.definitions]
        for expression in chain(expressions, *map(rule_expressions, self._file.rules)):
            yield from terms_in(expression)

    def _read_sets(self) -> None:
        for name, members in self._file.sets:
            found: set[str] = set()
            for member in members:
                if member.text in self.sets or member.text in self.symbols:
                    found |= self.sets.get(member.text, {member.text})
                else:
                    self._file.diagnostics.append(Diagnostic(member.place, _unknown(member.text)))
            if self.is_free(name):
                self.sets[name.text] = frozenset(found)

    def is_free(self, name: Name) -> bool:
        """Whether a set or a definition can take this name; if not, that is reported."""
        if any(name.text in taken for taken in (self.symbols, self.sets, self.definitions)):
            message = tr("“{name}” is already a symbol, a set or a definition", name=name.text)
            self._file.diagnostics.append(Diagnostic(name.place, message))
            return False
        return True


def rule_expressions(rule: Rule) -> list[Expression]:
    return [rule.centre, *chain(*rule.contexts, *rule.exceptions)]


def terms_in(expression: Expression) -> Iterator[Term]:
    if isinstance(expression, Group):
        yield from chain.from_iterable(map(terms_in, expression.parts))
    else:
        yield expression


def _unknown(name: str) -> str:
    return tr("“{name}” is neither in the alphabet nor a set", name=name)
