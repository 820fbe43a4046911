"""Checks on one box at a time: its notation, and the names in it."""

from collections.abc import Iterable, Iterator

from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.faults import (
    Fault,
    condition_faults,
    feature_faults,
    graph_faults,
    pattern_faults,
    symbol_faults,
    tag_faults,
    value_faults,
)
from studio.model.grammar import Grammar
from studio.model.graph import END, START, Graph, GraphKind, GraphRef, find_graph
from studio.model.notation import Call, Meaning, Output, parse_box
from studio.model.patterns import Pattern
from studio.model.problems import Problem, Severity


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
        yield from condition_faults(grammar, condition)
    for name, value in meaning.assignments:
        yield from value_faults(grammar, name, [value] if value else [])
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
