"""Which box comes next, for those who work from the keyboard."""

from collections.abc import Iterable

from studio.gui.graphs.scene import GraphScene
from studio.model.graph import END, START, Graph


def reading_order(graph: Graph) -> list[int]:
    """Column by column, from the start to the end."""
    inner = sorted(range(END + 1, len(graph.boxes)), key=lambda i: graph.boxes[i][1:3])
    return [START, *inner, END]


def neighbour(
    scene: GraphScene, origin: int, direction: tuple[int, int], among: Iterable[int]
) -> int | None:
    """The nearest box that way. One in line, or linked with `origin`, counts as nearer."""
    boxes, (dx, dy) = scene.graph.boxes, direction
    ranked = []
    for index in among:
        x, y = boxes[index].x - boxes[origin].x, boxes[index].y - boxes[origin].y
        ahead, aside = x * dx + y * dy, abs(x * dy + y * dx)
        linked = dx and ((origin, index) in scene.links or (index, origin) in scene.links)
        if ahead > 0 and (linked or ahead > aside / 8):
            ranked.append(((ahead + 2 * aside) / (3 if linked else 1), index))
    return min(ranked)[1] if ranked else None
