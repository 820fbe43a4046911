"""Positions for a word's nodes, from Graphviz."""

from collections.abc import Mapping
from typing import NamedTuple

import pygraphviz

from studio.annotate.dag import Dag

Point = tuple[float, float]
_POINTS_PER_INCH = 72


class WordLayout(NamedTuple):
    """Centres of nodes, and each edge's Bézier control points. y grows downwards."""

    width: float
    height: float
    centres: dict[int, Point]
    edges: dict[tuple[int, int], list[Point]]


def layout_word(dag: Dag, token: int, sizes: Mapping[int, Point]) -> WordLayout:
    """Lay out one token between its two joints. `sizes` gives each node's width and height."""
    nodes = list(dict.fromkeys(node for path in dag.paths[token] for node in path))
    inside = set(nodes)
    graph = pygraphviz.AGraph(directed=True, rankdir="LR", nodesep=0.12, ranksep=0.25)
    graph.node_attr.update(shape="box", fixedsize="true", label="")
    graph.edge_attr.update(arrowhead="none", tailport="e", headport="w")
    for node in (dag.joints[token], *nodes, dag.joints[token + 1]):
        width, height = (size / _POINTS_PER_INCH for size in sizes.get(node, (1, 1)))
        graph.add_node(node, width=width, height=height)
    for source, target in dag.edges:
        if source in inside or target in inside:
            best = all(n not in inside or 0 in dag.nodes[n].analyses for n in (source, target))
            graph.add_edge(source, target, weight=20 if best else 1)
    graph.layout("dot")
    width, height = map(float, graph.graph_attr["bb"].split(",")[2:])

    def point(text: str) -> Point:
        x, y = map(float, text.split(",")[-2:])
        return x, height - y

    return WordLayout(
        width,
        height,
        {int(node): point(node.attr["pos"]) for node in graph.nodes()},
        {(int(e[0]), int(e[1])): list(map(point, e.attr["pos"].split())) for e in graph.edges()},
    )
