"""Changes to graphs that reach across the workspace."""

from collections.abc import Callable

from studio.model.grammar import Grammar
from studio.model.graph import Graph, GraphRef


def rewrite_boxes(
    grammar: Grammar, rewrite: Callable[[GraphRef, str], str]
) -> dict[GraphRef, Graph]:
    """The graphs that differ once each box's content has been through `rewrite`."""
    changed = {}
    for ref, graph in grammar.graphs.items():
        boxes = tuple(box._replace(content=rewrite(ref, box.content)) for box in graph.boxes)
        if boxes != graph.boxes:
            changed[ref] = graph._replace(boxes=boxes)
    return changed
