"""Checks on the small tables. Stems are checked as they are generated."""

from collections.abc import Iterable, Iterator

from studio.i18n import tr
from studio.model.characters import character_set
from studio.model.errors import NotationError
from studio.model.faults import (
    Fault,
    graph_faults,
    pattern_faults,
    symbol_faults,
    tag_faults,
)
from studio.model.features import BUILT_IN
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind
from studio.model.patterns import Pattern
from studio.model.priorities import pattern_of
from studio.model.problems import Problem, Severity
from studio.model.rows import Symbol, Tag
from studio.model.shapes import compile_shape


def check_tables(grammar: Grammar) -> Iterator[Problem]:
    for symbol in grammar.symbols.values():
        yield from _at("symbols", symbol.name, _symbol_graph_faults(grammar, symbol))
        yield from _at("symbols", symbol.name, _shape_faults(grammar, symbol), Severity.WARNING)
    for tag in grammar.tags.values():
        yield from _at("tags", tag.name, _character_faults(grammar, tag))
    for name in set(BUILT_IN) & set(grammar.features):
        message = tr("“{name}” is a built-in feature; choose another name", name=name)
        yield from _at("features", name, [("reserved-name", message)])
    for mapping in grammar.mappings:
        faults = _pattern_faults(grammar, mapping.pattern)
        yield from _at("mappings", mapping.tagset, faults, label=mapping.pattern)
    for rule in grammar.priorities:
        for field, written in (("first", rule.first), ("second", rule.second)):
            if (text := pattern_of(field, written)) is not None:
                yield from _at("priorities", rule.first, _pattern_faults(grammar, text))
    for pin in sorted(grammar.pins):
        yield from _at("pins", pin, graph_faults(grammar, GraphKind.SUFFIX, pin), Severity.WARNING)


def _at(
    table: str,
    row: str,
    faults: Iterable[Fault],
    severity: Severity = Severity.ERROR,
    label: str = "",
) -> Iterator[Problem]:
    for code, message in faults:
        yield Problem(severity, code, message, table=table, row=row, label=label)


def _symbol_graph_faults(grammar: Grammar, symbol: Symbol) -> Iterator[Fault]:
    yield from graph_faults(grammar, GraphKind.SUFFIX, symbol.suffix_graph)
    yield from graph_faults(grammar, GraphKind.ALLOMORPH, symbol.allomorph_graph)


def _shape_faults(grammar: Grammar, symbol: Symbol) -> Iterator[Fault]:
    for tag in symbol.tags:
        yield from tag_faults(grammar, tag)
    for shape in symbol.shapes:
        try:
            compile_shape(shape, grammar.alphabet)
        except NotationError as error:
            yield "notation", str(error)


def _character_faults(grammar: Grammar, tag: Tag) -> Iterator[Fault]:
    if tag.symbol:
        yield from symbol_faults(grammar, tag.symbol)
    try:
        character_set(tag.characters)
    except NotationError as error:
        yield "notation", str(error)


def _pattern_faults(grammar: Grammar, text: str) -> Iterator[Fault]:
    try:
        yield from pattern_faults(grammar, Pattern.parse(text))
    except NotationError as error:
        yield "notation", str(error)
