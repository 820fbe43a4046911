"""Moving boxes into a subgraph and back, without changing what the graph reads."""

from collections.abc import Collection

from studio.i18n import tr
from studio.model import graph_edits as edits
from studio.model.errors import StudioError
from studio.model.graph import END, START, Box, Graph
from studio.model.graph_edits import EMPTY
from studio.model.graph_edits_text import BoxText, call_line
from studio.model.notation import called_names

_STEP = 70
_LAST_BOX_ROOM = 200


def extract(graph: Graph, indexes: Collection[int], name: str) -> tuple[Graph, Graph]:
    """The graph with a call, its last box, in place of these boxes; and the graph that it calls.

    Raises StudioError where one call cannot stand for them.
    """
    inside = sorted(set(indexes) - {START, END})
    sources, entries, exits, targets = borders(graph, inside)
    boxes = edits.copy_boxes(graph, inside)
    left, top = min(box.x for box in boxes), min(box.y for box in boxes)
    span = max(box.x for box in boxes) - left
    entry_y, exit_y = (
        sum(graph.boxes[i].y for i in ends) // len(ends) for ends in (entries, exits)
    )
    dx, dy = 2 * _STEP - left, 2 * _STEP - top
    frame = (
        Box(EMPTY, _STEP // 2, entry_y + dy),
        Box("", 2 * _STEP + span + _LAST_BOX_ROOM, exit_y + dy),
    )
    number = {old: new for new, old in enumerate(inside, len(frame))}
    called = edits.add_links(
        edits.paste_boxes(Graph(frame, graph.header), boxes, dx, dy),
        [(START, number[i]) for i in entries] + [(number[i], END) for i in exits],
    )
    if not called.live():
        raise StudioError(tr("No path runs through the selected boxes."))
    call = len(graph.boxes)
    caller = edits.add_links(
        edits.add_box(graph, call_line(name), left, entry_y),
        [(source, call) for source in sources] + [(call, target) for target in targets],
    )
    return edits.delete_boxes(caller, inside), called


def borders(
    graph: Graph, indexes: Collection[int]
) -> tuple[list[int], list[int], list[int], list[int]]:
    """The boxes before, first in, last in and after a selection.

    A call joins every way in to every way out, so the links must do so already.
    """
    inside = set(indexes) - {START, END}
    links = [link for link in edits.links_of(graph) if link[0] != END]
    ways_in = {(s, t) for s, t in links if s not in inside and t in inside}
    ways_out = {(s, t) for s, t in links if s in inside and t not in inside}
    if not ways_in or not ways_out:
        raise StudioError(tr("No path runs through the selected boxes."))
    sides = []
    for ways in (ways_in, ways_out):
        before, after = (sorted(set(side)) for side in zip(*ways, strict=True))
        if gap := next(((s, t) for s in before for t in after if (s, t) not in ways), None):
            raise StudioError(
                tr(
                    "A call here would add paths: it would let {second} follow {first}. "
                    "Select boxes that share their ways in and their ways out.",
                    first=_describe(graph, gap[0]),
                    second=_describe(graph, gap[1]),
                )
            )
        sides += [before, after]
    return sides[0], sides[1], sides[2], sides[3]


def inline(graph: Graph, index: int, name: str, called: Graph) -> Graph:
    """Put the boxes of `called` in place of the call to `name` in one box."""
    box, text = graph.boxes[index], BoxText.of(graph.boxes[index].content)
    others = tuple(line for line in text.lines if called_names(line) != [name])
    if index in (START, END) or others == text.lines:
        raise StudioError(tr("Select a box that calls a graph."))
    if not (live := sorted(called.live())):
        raise StudioError(tr("No path runs through {graph}.", graph=name))

    # The call's conditions go before the copy; its output and settings take the place of the end.
    body = list(edits.copy_boxes(called, live))
    after = BoxText(brackets=text.settings, output=text.output).content
    columns = [part.x for part in body[END + 1 :]] or [0]
    body[START] = body[START]._replace(x=min(columns) - _STEP // 2)
    body[END] = body[END]._replace(content=after, x=max(columns) + _STEP, targets=())
    before = BoxText(brackets=text.conditions).content
    body.append(Box(before, body[START].x - _STEP * bool(text.conditions), body[START].y, (START,)))

    left = min(part.x for part in body)
    span = max(part.x for part in body) - left
    later = [i for i, other in enumerate(graph.boxes) if other.x > box.x]
    below = _STEP + body[START].y - min(part.y for part in body) if others else 0
    first = len(graph.boxes)
    graph = edits.move_boxes(graph, later, span, 0)
    graph = edits.paste_boxes(graph, body, box.x - left, box.y + below - body[START].y)

    head, tail = len(graph.boxes) - 1, first + END
    graph = edits.add_links(graph, [(tail, target) for target in box.targets])
    graph = edits.add_links(graph, [(source, head) for source in edits.sources_of(graph, index)])
    for junction in (head, tail, first + START):
        graph = _without_junction(graph, junction)
    if others:
        return edits.set_content(graph, index, text._replace(lines=others).content)
    return edits.delete_boxes(graph, [index])


def _without_junction(graph: Graph, index: int) -> Graph:
    """Drop a box that does nothing, unless that would multiply links."""
    box = graph.boxes[index]
    ways_in, ways_out = len(edits.sources_of(graph, index)), len(box.targets)
    if box.content != EMPTY or ways_in * ways_out > ways_in + ways_out:
        return graph
    return edits.dissolve_boxes(graph, [index])


def _describe(graph: Graph, index: int) -> str:
    if index in (START, END):
        return tr("the start") if index == START else tr("the end")
    return tr(
        "“{line}” (box {box})", line=BoxText.of(graph.boxes[index].content).lines[0], box=index
    )
