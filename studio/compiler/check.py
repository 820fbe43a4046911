"""Step 1: check the resources. A problem in a graph that nothing uses is only a warning."""

from collections.abc import Iterable
from dataclasses import replace

from studio.compiler.check_boxes import check_boxes
from studio.compiler.check_paths import check_edit_paths, check_suffix_paths
from studio.compiler.check_tables import check_tables
from studio.compiler.flow import Flow
from studio.compiler.spell import resolve, spell_graphs
from studio.model.grammar import Grammar
from studio.model.graph import Graph, GraphKind, GraphRef
from studio.model.problems import Problem, Severity


def check_grammar(
    grammar: Grammar, derivations: Iterable[str] = (), suffixes: Flow | None = None
) -> list[Problem]:
    """All problems but those of stems, errors first. `derivations` are the ones that stems use."""
    flows = {k: Flow(spell_graphs(grammar, k)) for k in (GraphKind.ALLOMORPH, GraphKind.DERIVATION)}
    flows[GraphKind.SUFFIX] = suffixes or Flow(spell_graphs(grammar, GraphKind.SUFFIX))
    found = [
        Problem(Severity.ERROR, "damaged-graph", error.cause, ref, line=error.line)
        for ref, error in sorted(grammar.damaged.items())
    ]
    for ref, graph in sorted(grammar.graphs.items()):
        found += check_boxes(grammar, ref, graph)
    for kind, flow in flows.items():
        found += _check_paths(grammar, kind, flow, flow.rtn)
    used = _used(grammar, flows, derivations)
    graded = [p if p.graph in used else p._replace(severity=Severity.WARNING) for p in found]
    return sorted([*check_tables(grammar), *graded], key=lambda problem: not problem.is_error)


def check_graph(grammar: Grammar, ref: GraphRef, graph: Graph) -> list[Problem]:
    """The problems of one graph as it is being edited, whether or not anything uses it."""
    grammar = replace(grammar, graphs={**grammar.graphs, ref: graph})
    paths = _check_paths(grammar, ref.kind, Flow(spell_graphs(grammar, ref.kind)), [ref.name])
    return [*check_boxes(grammar, ref, graph), *(p for p in paths if p.graph == ref)]


def _check_paths(
    grammar: Grammar, kind: GraphKind, flow: Flow, names: Iterable[str]
) -> Iterable[Problem]:
    if kind == GraphKind.SUFFIX:
        return check_suffix_paths(flow, symbol_graphs(grammar, kind), names)
    return check_edit_paths(flow, kind, symbol_graphs(grammar, kind))


def symbol_graphs(grammar: Grammar, kind: GraphKind) -> set[str]:
    """The graphs of one kind that symbols name."""
    if kind == GraphKind.DERIVATION:
        return set()
    symbols = grammar.symbols.values()
    names = (s.suffix_graph if kind == GraphKind.SUFFIX else s.allomorph_graph for s in symbols)
    return {resolve(grammar, kind, name) for name in names} - {""}


def _used(
    grammar: Grammar, flows: dict[GraphKind, Flow], derivations: Iterable[str]
) -> set[GraphRef]:
    used: set[GraphRef] = set()
    waiting = [(kind, name) for kind in GraphKind for name in symbol_graphs(grammar, kind)]
    waiting += [(GraphKind.DERIVATION, name) for name in derivations]
    while waiting:
        kind, name = waiting.pop()
        ref = GraphRef(kind, resolve(grammar, kind, name))
        if not ref.name or ref in used:
            continue
        used.add(ref)
        waiting += [(kind, callee) for callee in flows[kind].calls.successors(ref.name)]
        if kind != GraphKind.SUFFIX:
            outputs = (node.meaning.output for node in flows[kind].rtn[ref.name].values())
            further = (o.name for o in outputs if o and o.name not in grammar.symbols)
            waiting += [(GraphKind.ALLOMORPH, name) for name in further]
    return used
