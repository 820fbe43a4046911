"""Draws one graph, with what is selected, lit or wrong in it. It edits nothing."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise

from PySide6.QtCore import QObject, QPointF, QRectF, Signal
from PySide6.QtGui import QPainterPathStroker
from PySide6.QtWidgets import QGraphicsItem, QGraphicsScene

from studio.gui.graphs.face import Face, Role, Style, faces_of
from studio.gui.graphs.items import BoxItem, BoxState, LinkItem, route_path
from studio.gui.graphs.routing import Area, Router
from studio.i18n import tr
from studio.model.graph import END, Graph
from studio.model.graph_edits import Link, follow_boxes, links_of
from studio.model.problems import Problem

_MANY_CHANGES = 40
_SLACK = 2
_PLAIN_CURVE = 4  # The elements in the path of a link that avoids nothing.


class GraphScene(QGraphicsScene):
    """With `cached`, boxes keep their pixels between repaints, which is no use to an export."""

    picked = Signal()  # The selection changed.

    def __init__(self, cached: bool = False, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.graph = Graph(())
        self.box_style = Style()
        self.boxes: list[BoxItem] = []
        self.links: dict[Link, LinkItem] = {}
        self.selected: frozenset[int] = frozenset()
        self.selected_links: frozenset[Link] = frozenset()
        self.lit: frozenset[int] = frozenset()
        self.problems: dict[int, list[Problem]] = {}
        self._lit_links: frozenset[Link] = frozenset()
        self._cuts: frozenset[str] = frozenset()
        self._live: set[int] = set()
        self._link_states: dict[Link, tuple[bool, bool, bool, bool]] = {}
        self._router = Router()
        self._dragged: set[int] = set()
        self._cached = cached

    def show_graph(self, graph: Graph) -> None:
        """Redraws only what differs. Selection and marks follow their boxes."""
        if graph == self.graph and not self._dragged:
            return
        numbers = follow_boxes(self.graph, graph)
        old, self.graph, self.box_style = self.graph, graph, Style.of(graph)
        self._live = graph.live()
        moved, disturbed = self._place_boxes(faces_of(graph), numbers)
        self._place_links(numbers, moved, disturbed)
        self.problems = {numbers[i]: found for i, found in self.problems.items() if i in numbers}
        if [box.targets for box in old.boxes] != [box.targets for box in graph.boxes]:
            self.lit, self._lit_links = frozenset(), frozenset()
        links = ((numbers.get(s), numbers.get(t)) for s, t in self.selected_links)
        self.select(
            [numbers[i] for i in self.selected if i in numbers], self.links.keys() & set(links)
        )

    def select(self, boxes: Iterable[int] = (), links: Iterable[Link] = ()) -> None:
        self.selected, self.selected_links = frozenset(boxes), frozenset(links)
        self._show_states()
        self.picked.emit()

    def light(self, boxes: Sequence[int], links: Iterable[Link] | None = None) -> None:
        """Light up a path. Without `links`, those from each box to the next are lit."""
        self.lit = frozenset(i for i in boxes if 0 <= i < len(self.boxes))
        self._lit_links = frozenset(pairwise(boxes) if links is None else links)
        self._show_states()

    def mark(self, problems: Iterable[Problem], cuts: Collection[str] = ()) -> None:
        """`cuts` are names of cut graphs; calls find them in any case."""
        self.problems = {}
        for problem in problems:
            if problem.box is not None and problem.box < len(self.boxes):
                self.problems.setdefault(problem.box, []).append(problem)
        self._cuts = frozenset(name.casefold() for name in cuts)
        self._show_states()

    def recolor(self) -> None:
        self._link_states.clear()
        self._show_states()
        for item in self.boxes:
            item.update()

    def drag(self, indexes: Collection[int], dx: int, dy: int) -> None:
        """Show boxes away from their places, until the next `show_graph`."""
        self._dragged |= set(indexes)
        for index in indexes:
            box = self.graph.boxes[index]
            self.boxes[index].setPos(box.x + dx, box.y + dy)
        stretched = []
        for (source, target), item in self.links.items():
            if source in indexes and target in indexes:
                item.setPos(dx, dy)
            elif source in indexes or target in indexes:
                stretched.append((source, target))
        for index in indexes if stretched else ():
            self._router.place(index, self._area(self.boxes[index].area))
        for link in stretched:
            self._route(link)

    def box_at(self, point: QPointF, reach: float = 2.0) -> int | None:
        """The nearest box within `reach`; a body wins over another box's output."""
        hits = []
        for index in self.boxes_in(QRectF(point, point).adjusted(-reach, -reach, reach, reach)):
            item = self.boxes[index]
            inside = item.face.body.contains(point - item.pos())
            distance = (item.face.body.center() + item.pos() - point).manhattanLength()
            hits.append((not inside, -item.zValue(), distance, index))
        return min(hits)[-1] if hits else None

    def boxes_in(self, rect: QRectF) -> list[int]:
        return self._router.boxes_in(self._area(rect))

    def link_at(self, point: QPointF, reach: float = 4.0) -> Link | None:
        stroker = QPainterPathStroker()
        near = [link for link, item in self.links.items() if _covers(item, point, reach)]
        for width in (reach / 2, 2 * reach):
            stroker.setWidth(width)
            for link in near:
                if stroker.createStroke(self.links[link].path()).contains(point):
                    return link
        return None

    def call_at(self, point: QPointF) -> str:
        """The name in the call line under `point`, or ""."""
        if (index := self.box_at(point)) is None:
            return ""
        item = self.boxes[index]
        y = point.y() - item.y()
        calls = (label for label in item.face.labels if label.role == Role.CALL)
        return next((c.text for c in calls if c.rect.top() - 2 <= y <= c.rect.bottom() + 2), "")

    def is_ignored(self, index: int) -> bool:
        return index > END and index not in self._live

    def describe(self, index: int) -> str:
        """A box's number, as problems name it, and what its look means."""
        item = self.boxes[index]
        notes = [tr("Box {box}", box=index), *(p.message for p in self.problems.get(index, ()))]
        notes += [tr("{name} is a cut graph.", name=name) for name in sorted(item.state.cuts)]
        if self.is_ignored(index):
            notes.append(tr("On no path from the start to the end, so it is a comment."))
        return "\n".join(notes)

    def area_of(self, indexes: Iterable[int]) -> QRectF:
        area = QRectF()
        for index in indexes:
            area |= self.boxes[index].area
        return area

    def _place_boxes(
        self, faces: list[Face], numbers: Mapping[int, int]
    ) -> tuple[set[int], list[QRectF]]:
        """Returns the boxes that are new or have moved, and the room that they took and take."""
        spare = dict(enumerate(self.boxes))
        earlier = {new: old for old, new in numbers.items() if old in spare}
        self.boxes, self._router = [], Router()
        moved, disturbed = set(), []
        for index, (box, face) in enumerate(zip(self.graph.boxes, faces, strict=True)):
            item, place = spare.get(earlier.get(index, -1)), QPointF(box.x, box.y)
            if item and item.face is face and item.style == self.box_style:
                del spare[earlier[index]]
                if item.pos() != place or earlier[index] in self._dragged:
                    moved.add(index)
                    disturbed.append(item.area)
            else:
                item = BoxItem(face, self.box_style)
                if self._cached:
                    item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
                self.addItem(item)
                moved.add(index)
            item.setPos(place)
            self.boxes.append(item)
            self._router.place(index, self._area(item.area))
        disturbed += [self.boxes[index].area for index in moved]
        for item in spare.values():
            disturbed.append(item.area)
            self.removeItem(item)
        self._dragged = set()
        return moved, disturbed

    def _place_links(
        self, numbers: Mapping[int, int], moved: set[int], disturbed: list[QRectF]
    ) -> None:
        wanted, old, states = links_of(self.graph), self.links, self._link_states
        self.links, self._link_states = {}, {}
        remaining = set(wanted)
        for (source, target), item in old.items():
            if (link := (numbers.get(source, -1), numbers.get(target, -1))) in remaining:
                self.links[link], self._link_states[link] = item, states[source, target]
            else:
                self.removeItem(item)
        for link in wanted:
            if link not in self.links:
                self.links[link] = LinkItem()
                self.addItem(self.links[link])
            elif len(disturbed) < _MANY_CHANGES and moved.isdisjoint(link):
                passes = self.links[link].boundingRect().adjusted(0, -_SLACK, 0, _SLACK)
                detours = self.links[link].path().elementCount() > _PLAIN_CURVE
                if not detours and not any(map(passes.intersects, disturbed)):
                    continue
            self._route(link)

    def _route(self, link: Link) -> None:
        side = -1 if self.box_style.right_to_left else 1
        start, end = self.boxes[link[0]].outlet, self.boxes[link[1]].inlet
        route = self._router.route(*link, (start.x() * side, start.y()), (end.x() * side, end.y()))
        self.links[link].setPos(0, 0)
        self.links[link].setPath(route_path(route, side))

    def _area(self, rect: QRectF) -> Area:
        """The router works left to right, so it sees other graphs in a mirror."""
        if self.box_style.right_to_left:
            return Area(-rect.right(), rect.top(), -rect.left(), rect.bottom())
        return Area(rect.left(), rect.top(), rect.right(), rect.bottom())

    def _show_states(self) -> None:
        for index, item in enumerate(self.boxes):
            problems = self.problems.get(index)
            tone = "" if not problems else min(p.severity.value for p in problems)
            calls = (label.text for label in item.face.labels if label.role == Role.CALL)
            cuts = frozenset(name for name in calls if name.casefold() in self._cuts)
            item.show_state(
                BoxState(index in self._live, index in self.selected, index in self.lit, tone, cuts)
            )
        single = self.selected if len(self.selected) == 1 else frozenset()
        for link, line in self.links.items():
            state = (
                self._live.issuperset(link),
                link in self.selected_links,
                link in self._lit_links,
                not single.isdisjoint(link),
            )
            if self._link_states.get(link) != state:
                self._link_states[link] = state
                line.show_state(*state)


def _covers(item: LinkItem, point: QPointF, reach: float) -> bool:
    return item.boundingRect().adjusted(-reach, -reach, reach, reach).contains(point)
