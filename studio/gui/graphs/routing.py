"""Where links run, so that none seems to pass through a box. Plain geometry."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

Point = tuple[float, float]

CLEARANCE = 7.0
_CELL = 160
_BEND = 26.0
_LANES_TRIED = 4


class Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "Area") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


class Route(NamedTuple):
    """Forward, S-curves join the points. Backward, they are the corners of a way round."""

    points: tuple[Point, ...]
    backward: bool = False


class Router:
    """Knows the room that each box takes. Graphs run left to right."""

    def __init__(self) -> None:
        self._areas: dict[int, Area] = {}
        self._cells: defaultdict[tuple[int, int], set[int]] = defaultdict(set)

    def place(self, box: int, area: Area | None) -> None:
        if old := self._areas.pop(box, None):
            for cell in _cells(old):
                self._cells[cell].discard(box)
        if area:
            self._areas[box] = area
            for cell in _cells(area):
                self._cells[cell].add(box)

    def boxes_in(self, region: Area) -> list[int]:
        columns = (region.right - region.left) / _CELL + 1
        near: Iterable[int] = self._areas
        if columns * ((region.bottom - region.top) / _CELL + 1) < len(self._areas):
            near = {box for cell in _cells(region) for box in self._cells.get(cell, ())}
        return [box for box in near if self._areas[box].meets(region)]

    def route(self, source: int, target: int, start: Point, end: Point) -> Route:
        crowded = end[0] > self._areas[source].left and abs(end[1] - start[1]) < 2 * CLEARANCE
        if source == target or (end[0] < start[0] - CLEARANCE and not crowded):
            return self._backward(source, target, start, end)
        # Pass the box's own output and conditions before turning, where there is room.
        edge = self._areas[source].right + 2
        if start[0] + CLEARANCE < edge < end[0] - _BEND:
            rise = (end[1] - start[1]) * _ease((edge - start[0]) / (end[0] - start[0]))
            if abs(rise) > CLEARANCE:
                return Route((start, *self._forward({source, target}, (edge, start[1]), end)))
        return Route(self._forward({source, target}, start, end))

    def _forward(self, ends: set[int], start: Point, end: Point) -> tuple[Point, ...]:
        blockers = self._blockers((start, end), ends)
        if not blockers:
            return start, end
        for points in self._detours(blockers, ends, start, end):
            if not self._blockers(points, ends):
                return points
        return start, end

    def _detours(
        self, blockers: list[Area], ends: set[int], start: Point, end: Point
    ) -> Iterator[tuple[Point, ...]]:
        (x0, y0), (x1, y1) = start, end
        between = self._within(Area(x0, min(y0, y1) - 1, x1, max(y0, y1) + 1), ends)
        first = max(x0 + 2, min(area.left for area in between + blockers) - 2)
        last = min(x1 - 2, max(area.right for area in between + blockers) + 2)
        late, early = (start, (last, y0), end), (start, (first, y1), end)
        yield from (late, early) if x1 - last > first - x0 else (early, late)
        for bend in (None, _BEND, _BEND / 2):
            left, right = (x0 + bend, x1 - bend) if bend else (first, last)
            if left < right:
                for lane in self._lanes(left, right, (y0 + y1) / 2, ends)[:_LANES_TRIED]:
                    yield start, (left, lane), (right, lane), end

    def _backward(self, source: int, target: int, start: Point, end: Point) -> Route:
        right, left = start[0] + 2 * CLEARANCE, end[0] - 2 * CLEARANCE
        wanted = (start[1] + end[1]) / 2 - 1
        lane = self._lanes(left, right, wanted, set())[0]
        right = self._free_column(right, start[1], lane, {source}, 1)
        left = self._free_column(left, end[1], lane, {target}, -1)
        corners = (right, start[1]), (right, lane), (left, lane), (left, end[1])
        return Route((start, *corners, end), backward=True)

    def _free_column(self, x: float, y0: float, y1: float, ends: set[int], side: int) -> float:
        """Step sideways past the boxes that a vertical stretch would cross, if that is near."""
        moved = x
        for _ in range(3):
            column = Area(moved - 2, min(y0, y1), moved + 2, max(y0, y1))
            if not (areas := self._within(column, ends)):
                ways = (Area(min(x, moved), y - 1, max(x, moved), y + 1) for y in (y0, y1))
                return x if any(self._within(way, ends) for way in ways) else moved
            edges = [area.right if side > 0 else area.left for area in areas]
            moved = (max(edges) if side > 0 else min(edges)) + side * CLEARANCE
        return x

    def _lanes(self, left: float, right: float, wanted: float, ends: set[int]) -> list[float]:
        """The heights, nearest first, at which nothing stands between two columns."""
        areas = self._within(Area(left, wanted - 4 * _CELL, right, wanted + 4 * _CELL), ends)
        lanes, floor = [], float("-inf")
        for top, bottom in sorted((area.top, area.bottom) for area in areas):
            if top - floor >= 2 * CLEARANCE:
                lanes.append(min(max(wanted, floor + CLEARANCE), top - CLEARANCE))
            elif top - floor >= CLEARANCE:
                lanes.append((top + floor) / 2)
            floor = max(floor, bottom)
        lanes.append(max(wanted, floor + CLEARANCE))
        return sorted(lanes, key=lambda lane: abs(lane - wanted))

    def _blockers(self, points: tuple[Point, ...], ends: set[int]) -> list[Area]:
        found = []
        for (x0, y0), (x1, y1) in pairwise(points):
            if x1 - x0 < 1:
                continue
            for area in self._within(Area(x0, min(y0, y1) - 1, x1, max(y0, y1) + 1), ends):
                low, high = sorted(
                    y0 + (y1 - y0) * _ease((x - x0) / (x1 - x0)) for x in (area.left, area.right)
                )
                if low < area.bottom and high > area.top:
                    found.append(area)
        return found

    def _within(self, region: Area, ignored: set[int]) -> list[Area]:
        return [self._areas[box] for box in self.boxes_in(region) if box not in ignored]


def _ease(share: float) -> float:
    """How far an S-curve has risen, this far along."""
    share = min(1.0, max(0.0, share))
    return share * share * (3 - 2 * share)


def _cells(area: Area) -> list[tuple[int, int]]:
    columns = range(int(area.left // _CELL), int(area.right // _CELL) + 1)
    rows = range(int(area.top // _CELL), int(area.bottom // _CELL) + 1)
    return [(column, row) for column in columns for row in rows]
