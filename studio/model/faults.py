"""Whether the names that a box, a row or a cell uses are declared in the grammar."""

from collections.abc import Iterable, Iterator

from studio.i18n import tr
from studio.model.features import BUILT_IN, LENGTH, LENGTHS, Condition, Features
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef, find_graph
from studio.model.patterns import Pattern

# A problem's code and message.
Fault = tuple[str, str]


def graph_faults(grammar: Grammar, kind: GraphKind, name: str) -> Iterator[Fault]:
    if name and not find_graph(grammar.graphs, kind, name):
        if damaged := find_graph(grammar.damaged, kind, name):
            yield "damaged-graph", tr("the graph {graph} is damaged", graph=damaged)
        else:
            yield "missing-graph", tr("there is no graph {graph}", graph=GraphRef(kind, name))


def symbol_faults(grammar: Grammar, name: str) -> Iterator[Fault]:
    if name not in grammar.symbols:
        yield "unknown-symbol", tr("“{name}” is not a compatibility symbol", name=name)


def tag_faults(grammar: Grammar, tag: str) -> Iterator[Fault]:
    if tag not in grammar.tags:
        yield "unknown-tag", tr("the tag “{tag}” is not in the tagset", tag=tag)


def feature_faults(grammar: Grammar, features: Features) -> Iterator[Fault]:
    for name, value in features:
        feature = grammar.features.get(name)
        if feature and feature.values and not value:
            yield "unknown-value", tr("the feature “{name}” needs a value", name=name)
        else:
            yield from value_faults(grammar, name, [value] if value else [])


def pattern_faults(grammar: Grammar, pattern: Pattern) -> Iterator[Fault]:
    for tag in pattern.tags:
        yield from tag_faults(grammar, tag)
    for condition in pattern.conditions:
        yield from condition_faults(grammar, condition)


def condition_faults(grammar: Grammar, condition: Condition) -> Iterator[Fault]:
    if condition.name not in BUILT_IN:
        yield from value_faults(grammar, condition.name, condition.values)
    elif condition.name != LENGTH:
        for tag in condition.values:
            yield from tag_faults(grammar, tag)
    elif not set(condition.values) <= set(LENGTHS):
        yield "unknown-value", tr("a length is 1, 2, or 3 for three or more")


def value_faults(grammar: Grammar, name: str, values: Iterable[str]) -> Iterator[Fault]:
    if name not in grammar.features:
        yield "unknown-feature", tr("the feature “{name}” is not in the tagset", name=name)
        return
    for value in values:
        if value not in grammar.features[name].values:
            message = tr("“{value}” is not a value of the feature “{name}”", value=value, name=name)
            yield "unknown-value", message
