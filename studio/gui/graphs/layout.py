"""Tidy positions for a graph's boxes, from Graphviz."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise

from studio.gui.graphs.face import Style, faces_of
from studio.gui.graphs.routing import Area
from studio.model.graph import END, START, Graph
from studio.model.graph_edits import links_of, place_boxes

_POINTS_PER_INCH = 72
_MARGIN = 40
_LARGE = 150  # Edges beyond which dot gets fewer rounds: it would take seconds.


def columns(
    sizes: Mapping[int, tuple[float, float]],
    edges: Collection[tuple[int, int]],
    first: Iterable[int] = (),
    last: Iterable[int] = (),
    gaps: tuple[float, float] = (44, 8),
) -> dict[int, tuple[int, int]]:
    """The middle of each node's left edge, in columns from left to right. y grows downwards."""
    import pygraphviz

    across, down = (gap / _POINTS_PER_INCH for gap in gaps)
    dot = pygraphviz.AGraph(
        directed=True, rankdir="LR", ranksep=across, nodesep=down, splines="none"
    )
    if len(edges) > _LARGE:
        dot.graph_attr.update(mclimit="0.3", nslimit="2", nslimit1="5", searchsize="10")
    dot.node_attr.update(shape="box", fixedsize="true", label="")
    for node, (width, height) in sizes.items():
        dot.add_node(node, width=width / _POINTS_PER_INCH, height=height / _POINTS_PER_INCH)
    dot.add_edges_from([edge for edge in edges if edge[0] != edge[1]])
    dot.add_subgraph(list(first), name="first", rank="source")
    dot.add_subgraph(list(last), name="last", rank="sink")
    dot.layout("dot")
    centres = {int(n): [float(v) for v in n.attr["pos"].split(",")] for n in dot.nodes()}
    lefts: dict[int, float] = {}
    for node, (x, _) in centres.items():
        lefts[round(x)] = min(lefts.get(round(x), x), x - sizes[node][0] / 2)
    return {node: (round(lefts[round(x)]), -round(y)) for node, (x, y) in centres.items()}


def measure(graph: Graph) -> list[Area]:
    """The room that each box takes around its place. Fonts tie this to the GUI thread."""
    rects = (face.bounds for face in faces_of(graph))
    return [Area(rect.left(), rect.top(), rect.right(), rect.bottom()) for rect in rects]


def laid_out(graph: Graph, areas: Sequence[Area] | None = None) -> Graph:
    """Boxes without links, which are comments, go above the rest in their old order."""
    areas = measure(graph) if areas is None else areas
    links = links_of(graph)
    linked = {START, END, *(index for link in links for index in link)}
    by_height = sorted(range(len(graph.boxes)), key=lambda i: (graph.boxes[i].y, graph.boxes[i].x))
    places, top = {}, float(_MARGIN)
    for index in (i for i in by_height if i not in linked):
        places[index] = (_MARGIN, round(top - areas[index].top))
        top += areas[index].bottom - areas[index].top + 8
    # dot starts from the order in which it meets things, which keeps choices in the user's order.
    rank = {index: place for place, index in enumerate(by_height)}
    order = [START, *(i for i in by_height if i in linked and i != START)]
    sizes = {i: (areas[i].right, 2 * max(-areas[i].top, areas[i].bottom)) for i in order}
    links.sort(key=lambda link: (rank[link[0]], rank[link[1]]))
    found = columns(sizes, links, [START], [END])
    down = [found[i] for i in sorted(order, key=lambda i: (found[i][0], rank[i]))]
    if sum((b[1] > a[1]) - (b[1] < a[1]) for a, b in pairwise(down) if a[0] == b[0]) < 0:
        found = {i: (x, -y) for i, (x, y) in found.items()}
    if Style.of(graph).right_to_left:
        found = {i: (round(-x - areas[i].right), y) for i, (x, y) in found.items()}
    dx = _MARGIN - min(x for x, _ in found.values())
    dy = round(top + 16 * bool(places) - min(y + areas[i].top for i, (_, y) in found.items()))
    return place_boxes(graph, places | {i: (x + dx, y + dy) for i, (x, y) in found.items()})
