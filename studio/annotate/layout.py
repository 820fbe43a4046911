"""Where a word's morphemes and links go when the DAG is drawn.

Each word is laid out alone, so that a long sentence can wrap into rows like text. Morphemes stand
in columns, and Graphviz orders and spaces each column so that few links cross. The best analysis
is a straight line at y = 0, and the others hang below it.
"""

from collections.abc import Mapping
from functools import lru_cache
from graphlib import TopologicalSorter
from itertools import accumulate, pairwise
from typing import NamedTuple

from studio.annotate.dag import Dag

Point = tuple[float, float]
Size = tuple[float, float]
Link = tuple[int, int]
Paths = tuple[tuple[int, ...], ...]

_INCH = 72
_ROW_GAP = 5
_NARROW_GAP, _WIDE_GAP = 9, 20  # between columns; wide where links bend
_ENTRY, _EXIT = 0, 1


class WordLayout(NamedTuple):
    """The word's joints are at (0, 0) and (`width`, 0), and y grows downwards.

    `centres` and `widths` are by node, which is as wide as its column. A link runs through its
    points, and is level except in the gaps between columns.
    """

    centres: dict[int, Point]
    widths: dict[int, float]
    links: dict[Link, list[Point]]
    width: float
    top: float
    bottom: float


def layout_word(dag: Dag, token: int, sizes: Mapping[int, Size]) -> WordLayout:
    before, after = dag.joints[token : token + 2]
    # Numbered afresh, a word met before is the same problem and is not solved again.
    nodes = list(dict.fromkeys([before, after, *(n for path in dag.paths[token] for n in path)]))
    local = {node: number for number, node in enumerate(nodes)}
    paths = tuple((_ENTRY, *(local[node] for node in path), _EXIT) for path in dag.paths[token])
    solved = _solve(paths, ((0, 0), (0, 0), *(sizes[node] for node in nodes[2:])))
    return solved._replace(
        centres={nodes[number]: centre for number, centre in solved.centres.items()},
        widths={nodes[number]: width for number, width in solved.widths.items()},
        links={(nodes[a], nodes[b]): points for (a, b), points in solved.links.items()},
    )


@lru_cache(maxsize=2_000)
def _solve(paths: Paths, sizes: tuple[Size, ...]) -> WordLayout:
    links = list(dict.fromkeys(link for path in paths for link in pairwise(path)))
    columns = _columns(links)
    # Links that skip a column on their way to one node share a lane there: a node of no height.
    lanes: dict[tuple[int, int], int] = {}
    routes = {}
    for a, b in links:
        skipped = range(columns[a] + 1, columns[b])
        route = [lanes.setdefault((column, b), len(sizes) + len(lanes)) for column in skipped]
        columns.update(zip(route, skipped, strict=True))
        routes[a, b] = [a, *route, b]
    steps = list(dict.fromkeys(step for route in routes.values() for step in pairwise(route)))
    best = {node for link in pairwise(paths[0]) for node in routes[link]}
    heights = [height for _, height in sizes] + [0] * (len(columns) - len(sizes))
    ys = _run_dot(steps, best, columns, heights)

    widths = [0.0] * (columns[_EXIT] + 1)
    for node, (width, _) in enumerate(sizes):
        widths[columns[node]] = max(widths[columns[node]], width)
    bent = {columns[a] for a, b in steps if abs(ys[a] - ys[b]) > 1}
    gaps = (_WIDE_GAP if column in bent else _NARROW_GAP for column in range(len(widths)))
    lefts = [0, *accumulate(width + gap for width, gap in zip(widths, gaps, strict=True))]

    def sides(node: int) -> list[Point]:
        left = lefts[columns[node]]
        return [(left, ys[node]), (left + widths[columns[node]], ys[node])]

    own = range(len(sizes))
    return WordLayout(
        centres={n: (lefts[columns[n]] + widths[columns[n]] / 2, ys[n]) for n in own},
        widths={n: widths[columns[n]] for n in own},
        links={link: [p for n in route for p in sides(n)][1:-1] for link, route in routes.items()},
        width=lefts[columns[_EXIT]],
        top=min(y - height / 2 for y, height in zip(ys, heights, strict=True)),
        bottom=max(y + height / 2 for y, height in zip(ys, heights, strict=True)),
    )


def _columns(links: list[Link]) -> dict[int, int]:
    sources: dict[int, list[int]] = {_ENTRY: []}
    for a, b in links:
        sources.setdefault(b, []).append(a)
    columns: dict[int, int] = {}
    for node in TopologicalSorter(sources).static_order():
        columns[node] = max((columns[source] + 1 for source in sources[node]), default=0)
    return columns


def _run_dot(
    steps: list[Link], best: set[int], columns: Mapping[int, int], heights: list[float]
) -> list[float]:
    """Each node's y."""
    import pygraphviz

    tops = {columns[node]: node for node in best}
    lines = [
        f"digraph {{ rankdir=LR; splines=none; nodesep={_ROW_GAP / _INCH:.4f};",
        'node [shape=box, fixedsize=true, label=""];',
        *(f"{node} [height={height / _INCH:.4f}];" for node, height in enumerate(heights)),
        *(f"{a} -> {b} [weight={_weight(a, b, best)}];" for a, b in steps),
        # A link within a column fixes the order of its two ends.
        *(
            f"{{ rank=same; {tops[column]} -> {node}; }}"
            for node, column in columns.items()
            if node not in best
        ),
        "}",
    ]
    graph = pygraphviz.AGraph(string="\n".join(lines))
    try:
        graph.layout("dot")
        found = {int(node): float(node.attr["pos"].split(",")[1]) for node in graph.nodes()}
    finally:
        graph.close()
    return [abs(found[node] - found[_ENTRY]) for node in range(len(heights))]


def _weight(a: int, b: int, best: set[int]) -> int:
    """How hard Graphviz tries to keep a link level."""
    if a in best and b in best:
        return 1000
    return 1 if a in best or b in best else 4
