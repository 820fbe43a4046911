"""Checks on one box at a time: its notation, and the names in it."""

from collections.abc import Iterable, Iterator

from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.features import BUILT_IN, LENGTH, LENGTHS, Condition, Features
from studio.model.grammar import Grammar
from studio.model.graph import END, START, Graph, GraphKind, GraphRef, find_graph
from studio.model.notation import Call, Meaning, Output, parse_box
from studio.model.patterns import Pattern
from studio.model.problems import Problem, Severity

# A problem's code and message.
Fault = tuple[str, str]


def check_boxes(grammar: Grammar, ref: GraphRef, graph: Graph) -> Iterator[Problem]:
    live = graph.live()
    if not live:
        message = tr("no path leads from the start to the end")
        yield Problem(Severity.WARNING, "no-path", message, ref, START)
    for index in sorted(graph.reachable() - live - {START}):
        if not graph.boxes[index].targets:
            message = tr("this box leads nowhere, so it counts as a comment")
            yield Problem(Severity.WARNING, "dead-end", message, ref, index)
    for index in sorted(live - {END}):
        try:
            meaning = parse_box(graph.boxes[index].content or "<E>" * (index == START), ref.kind)
            faults: Iterable[Fault] = dict.fromkeys(_box_faults(grammar, ref.kind, meaning))
        except NotationError as error:
            faults = [("notation", str(error))]
        for code, message in faults:
            severity = Severity.WARNING if code == "no-tag" else Severity.ERROR
            yield Problem(severity, code, message, ref, index)


def _box_faults(grammar: Grammar, kind: GraphKind, meaning: Meaning) -> Iterator[Fault]:
    for item in (line[0] for line in meaning.lines if line):
        if isinstance(item, Call):
            yield from graph_faults(grammar, kind, item.name)
        elif isinstance(item, Pattern):
            yield from pattern_faults(grammar, item)
    for condition in meaning.conditions:
        yield from _condition_faults(grammar, condition)
    for name, value in meaning.assignments:
        yield from _value_faults(grammar, name, [value] if value else [])
    if meaning.output:
        yield from _output_faults(grammar, kind, meaning.output)


def _output_faults(grammar: Grammar, kind: GraphKind, output: Output) -> Iterator[Fault]:
    if output.tag:
        yield from tag_faults(grammar, output.tag)
    elif kind == GraphKind.SUFFIX and not output.glue:
        yield "no-tag", tr("the output has no tag")
    if kind != GraphKind.SUFFIX and not find_graph(
        grammar.graphs, GraphKind.ALLOMORPH, output.name
    ):
        yield from symbol_faults(grammar, output.name)
    elif kind == GraphKind.ALLOMORPH and (symbol := grammar.symbols.get(output.name)):
        yield from graph_faults(grammar, GraphKind.SUFFIX, symbol.suffix_graph)
    yield from feature_faults(grammar, output.features)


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
            yield from _value_faults(grammar, name, [value] if value else [])


def pattern_faults(grammar: Grammar, pattern: Pattern) -> Iterator[Fault]:
    for tag in pattern.tags:
        yield from tag_faults(grammar, tag)
    for condition in pattern.conditions:
        yield from _condition_faults(grammar, condition)


def _condition_faults(grammar: Grammar, condition: Condition) -> Iterator[Fault]:
    if condition.name not in BUILT_IN:
        yield from _value_faults(grammar, condition.name, condition.values)
    elif condition.name != LENGTH:
        for tag in condition.values:
            yield from tag_faults(grammar, tag)
    elif not set(condition.values) <= set(LENGTHS):
        yield "unknown-value", tr("a length is 1, 2, or 3 for three or more")


def _value_faults(grammar: Grammar, name: str, values: Iterable[str]) -> Iterator[Fault]:
    if name not in grammar.features:
        yield "unknown-feature", tr("the feature “{name}” is not in the tagset", name=name)
        return
    for value in values:
        if value not in grammar.features[name].values:
            message = tr("“{value}” is not a value of the feature “{name}”", value=value, name=name)
            yield "unknown-value", message
