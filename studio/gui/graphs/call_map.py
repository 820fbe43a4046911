"""Works out what the call-graph view shows. It touches no Qt object."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from statistics import fmean
from typing import NamedTuple

import networkx as nx

from studio.compiler.cycles import Cuts, Cycle, break_cycles, call_graph
from studio.gui.graphs.layout import columns
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.store.graph_changes import is_pinned

# What is shown: every graph, one cycle by a graph in it, or a graph with its callers and calls.
ALL, CYCLE, AROUND = "all", "cycle", "around"
Scope = tuple[str, str]
HEIGHT = 22
_ACROSS, _DOWN = 64, 22
_FEW = 40
_TALLEST = 60


class CallMap(NamedTuple):
    """`places` are the middles of left edges; `cycle` numbers the cycle that a graph is in."""

    places: Mapping[str, tuple[int, int]] = {}
    calls: Collection[tuple[str, str]] = ()
    cycle: Mapping[str, int] = {}
    cuts: Collection[str] = ()
    pins: Collection[str] = ()
    cycles: tuple[Cycle, ...] = ()
    scope: Scope = (ALL, "")


def map_calls(grammar: Grammar, wanted: Scope | None, widths: Mapping[str, float]) -> CallMap:
    calls = call_graph(grammar)
    cuts = break_cycles(grammar, calls)
    scope, names = _members(calls, cuts, wanted)
    edges = sorted(e for e in calls.subgraph(names).edges if scope[0] != AROUND or scope[1] in e)
    if scope[0] == AROUND:
        flow = [(a, b) for a, b in edges if b != scope[1] or (b, a) not in edges]
    else:
        # Without the calls that are cut, what is left runs one way.
        cycle_of = _numbered(cuts)
        flow = [
            (a, b)
            for a, b in edges
            if b not in cuts.graphs or cycle_of.get(a) != cycle_of.get(b, -1)
        ]
    place = _packed if len(names) > _FEW else _drawn_by_dot
    pins = {name for name in cuts.graphs if is_pinned(grammar, GraphRef(GraphKind.SUFFIX, name))}
    places = place(names, flow, widths) if names else {}
    return CallMap(places, edges, _numbered(cuts), cuts.graphs, pins, cuts.cycles, scope)


def _numbered(cuts: Cuts) -> dict[str, int]:
    return {name: number for number, cycle in enumerate(cuts.cycles) for name in cycle.graphs}


def _members(calls: nx.DiGraph[str], cuts: Cuts, wanted: Scope | None) -> tuple[Scope, list[str]]:
    """The scope that can be shown, and its graphs. A large network opens on its largest cycle."""
    how, name = wanted or (ALL if len(calls) <= _FEW else CYCLE, "")
    if how == AROUND and name in calls:
        return (how, name), sorted({name, *calls.pred[name], *calls.succ[name]})
    if how == CYCLE and cuts.cycles:
        cycle = max(cuts.cycles, key=lambda each: (name in each.graphs, len(each.graphs)))
        return (how, cycle.graphs[0]), list(cycle.graphs)
    return (ALL, ""), sorted(calls)


def _drawn_by_dot(
    names: list[str], flow: list[tuple[str, str]], widths: Mapping[str, float]
) -> dict[str, tuple[int, int]]:
    sizes = {number: (widths[name], float(HEIGHT)) for number, name in enumerate(names)}
    edges = [(names.index(a), names.index(b)) for a, b in flow]
    return {names[n]: place for n, place in columns(sizes, edges, gaps=(_ACROSS, _DOWN)).items()}


def _packed(
    names: list[str], flow: list[tuple[str, str]], widths: Mapping[str, float]
) -> dict[str, tuple[int, int]]:
    """Close columns. dot keeps a lane for each call, which spreads a large network too thin."""
    graph: nx.DiGraph[str] = nx.DiGraph(flow)
    graph.add_nodes_from(names)
    places: dict[str, tuple[int, int]] = {}
    x = 0
    for generation in nx.topological_generations(graph):
        order = sorted((fmean([places[p][1] for p in graph.pred[n]] or [0]), n) for n in generation)
        for first in range(0, len(order), _TALLEST):
            column = [name for _, name in order[first : first + _TALLEST]]
            for row, name in enumerate(column):
                places[name] = (x, (2 * row - len(column)) * (HEIGHT + _DOWN) // 2)
            x += round(max(widths[name] for name in column)) + _ACROSS
    return places
