"""Edits to one graph. Each returns a new graph; boxes are named by their index."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from studio.model.graph import END, START, Box, Graph

Link = tuple[int, int]
Point = tuple[int, int]

EMPTY = "<E>"


def links_of(graph: Graph) -> list[Link]:
    return [(i, target) for i, box in enumerate(graph.boxes) for target in _once(box.targets)]


def sources_of(graph: Graph, index: int) -> list[int]:
    return [i for i, box in enumerate(graph.boxes) if index in box.targets]


def is_note(content: str) -> bool:
    """Whether a box is a comment by its own text, as Unitex marks them. It takes no links."""
    return content.startswith("/")


def add_box(graph: Graph, content: str, x: int, y: int) -> Graph:
    """The new box is the last."""
    return graph._replace(boxes=(*graph.boxes, Box(content, x, y)))


def set_content(graph: Graph, index: int, content: str) -> Graph:
    return _with_boxes(graph, {index: graph.boxes[index]._replace(content=content)})


def place_boxes(graph: Graph, places: Mapping[int, Point]) -> Graph:
    return _with_boxes(
        graph, {i: graph.boxes[i]._replace(x=x, y=y) for i, (x, y) in places.items()}
    )


def move_boxes(graph: Graph, indexes: Iterable[int], dx: int, dy: int) -> Graph:
    return place_boxes(graph, {i: (graph.boxes[i].x + dx, graph.boxes[i].y + dy) for i in indexes})


def can_link(graph: Graph, source: int, target: int) -> bool:
    notes = any(is_note(graph.boxes[i].content) for i in (source, target))
    return source != END and target != START and not notes


def add_links(graph: Graph, links: Iterable[Link]) -> Graph:
    boxes = list(graph.boxes)
    for source, target in links:
        if target not in boxes[source].targets:
            boxes[source] = boxes[source]._replace(targets=(*boxes[source].targets, target))
    return graph._replace(boxes=tuple(boxes))


def remove_links(graph: Graph, links: Iterable[Link]) -> Graph:
    boxes = list(graph.boxes)
    for source, target in links:
        kept = tuple(t for t in boxes[source].targets if t != target)
        boxes[source] = boxes[source]._replace(targets=kept)
    return graph._replace(boxes=tuple(boxes))


def insert_in_link(graph: Graph, link: Link, index: int) -> Graph:
    """Make a link pass through the box `index`."""
    return add_links(remove_links(graph, [link]), [(link[0], index), (index, link[1])])


def delete_boxes(graph: Graph, indexes: Collection[int]) -> Graph:
    """The start and the end stay. Later boxes move down to fill the gaps."""
    kept = [i for i in range(len(graph.boxes)) if i in (START, END) or i not in indexes]
    return graph._replace(boxes=copy_boxes(graph, kept))


def dissolve_boxes(graph: Graph, indexes: Collection[int]) -> Graph:
    """Delete boxes, and link what led to them with what followed them."""
    for index in sorted(set(indexes) - {START, END}):
        targets = graph.boxes[index].targets
        graph = add_links(graph, [(s, t) for s in sources_of(graph, index) for t in targets])
    return delete_boxes(graph, indexes)


def copy_boxes(graph: Graph, indexes: Sequence[int]) -> tuple[Box, ...]:
    """These boxes alone, with the links among them counted from 0."""
    numbers = {old: new for new, old in enumerate(indexes)}
    boxes = (graph.boxes[i] for i in indexes)
    return tuple(
        box._replace(targets=tuple(numbers[t] for t in box.targets if t in numbers))
        for box in boxes
    )


def paste_boxes(graph: Graph, boxes: Iterable[Box], dx: int = 0, dy: int = 0) -> Graph:
    """Append what `copy_boxes` gave."""
    first = len(graph.boxes)
    added = (
        Box(box.content, box.x + dx, box.y + dy, tuple(first + t for t in box.targets))
        for box in boxes
    )
    return graph._replace(boxes=(*graph.boxes, *added))


def keep_on_page(graph: Graph, margin: int = 20) -> Graph:
    """Shift a graph that has negative positions, which Unitex cannot scroll to."""
    left, top = min(b.x for b in graph.boxes), min(b.y for b in graph.boxes)
    dx, dy = (margin - edge if edge < 0 else 0 for edge in (left, top))
    return move_boxes(graph, range(len(graph.boxes)), dx, dy)


def follow_boxes(old: Graph, new: Graph) -> dict[int, int]:
    """Where the boxes of `old` are in `new`, for those that can be told."""
    places: dict[tuple[str, int, int], list[int]] = {}
    for index, box in enumerate(new.boxes):
        places.setdefault(box[:3], []).append(index)
    found = {
        index: same.pop(0) for index, box in enumerate(old.boxes) if (same := places.get(box[:3]))
    }
    if len(old.boxes) == len(new.boxes):
        taken = set(found.values())
        return {i: i for i in range(len(old.boxes)) if i not in taken} | found
    return found | {START: START, END: END}


def _with_boxes(graph: Graph, changed: Mapping[int, Box]) -> Graph:
    return graph._replace(boxes=tuple(changed.get(i, box) for i, box in enumerate(graph.boxes)))


def _once(targets: Iterable[int]) -> Iterable[int]:
    return dict.fromkeys(targets)
