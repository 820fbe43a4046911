"""Step 4: choose the cut graphs that break the cycles of the call graph."""

from collections.abc import Iterable
from typing import NamedTuple

import networkx as nx

from studio.compiler.flow import calls_of
from studio.compiler.spell import resolve, spell_graphs
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind


class Cycle(NamedTuple):
    """Suffix graphs that can all call each other, and those of them that are cut."""

    graphs: tuple[str, ...]
    cuts: tuple[str, ...]


class Cuts(NamedTuple):
    graphs: frozenset[str]
    cycles: tuple[Cycle, ...]


def call_graph(grammar: Grammar) -> "nx.DiGraph[str]":
    """The suffix graphs by name, with an edge from each caller to its callee."""
    return calls_of(spell_graphs(grammar, GraphKind.SUFFIX))


def break_cycles(grammar: Grammar, calls: "nx.DiGraph[str] | None" = None) -> Cuts:
    """Pinned graphs first; then, in each cycle left, the graph on the most routes through it."""
    calls = call_graph(grammar) if calls is None else calls
    cut = {resolve(grammar, GraphKind.SUFFIX, pin) for pin in grammar.pins} - {""}
    groups = _cycles(calls, calls)
    waiting = [inner for group in groups for inner in _cycles(calls, set(group) - cut)]
    while waiting:
        group = waiting.pop()
        inside = calls.subgraph(group).copy()
        busiest = max(group, key=lambda name: len(inside.pred[name]) * len(inside.succ[name]))
        cut.add(busiest)
        waiting += _cycles(calls, set(group) - cut)
    cycles = (Cycle(group, tuple(name for name in group if name in cut)) for group in groups)
    return Cuts(frozenset(cut), tuple(cycles))


def _cycles(calls: "nx.DiGraph[str]", names: Iterable[str]) -> list[tuple[str, ...]]:
    groups = (tuple(sorted(g)) for g in nx.strongly_connected_components(calls.subgraph(names)))
    return sorted(g for g in groups if len(g) > 1 or calls.has_edge(g[0], g[0]))
