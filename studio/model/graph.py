"""Graphs as they are drawn: boxes with raw content, positions and links."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

START, END = 0, 1


class GraphKind(StrEnum):
    """The value is the kind's folder under `graphs/`."""

    ALLOMORPH = "allomorphs"
    DERIVATION = "derivations"
    SUFFIX = "suffixes"


class GraphRef(NamedTuple):
    kind: GraphKind
    name: str

    @property
    def path(self) -> str:
        """The file, relative to the workspace."""
        return f"graphs/{self.kind.value}/{self.name}.grf"

    def __str__(self) -> str:
        return f"{self.kind.value}/{self.name}"


class Box(NamedTuple):
    """`content` is as in the file, escapes included. (x, y) is the middle of the left edge."""

    content: str
    x: int = 0
    y: int = 0
    targets: tuple[int, ...] = ()
    selected: bool = False


class Graph(NamedTuple):
    """Box 0 is the start and box 1 the end. `header` holds the file's lines before `#`."""

    boxes: tuple[Box, ...] = (Box("<E>", 60, 200), Box("", 600, 200))
    header: tuple[str, ...] = ()

    def reachable(self) -> set[int]:
        """The boxes that links lead to from the start."""
        return _closure(START, [() if i == END else b.targets for i, b in enumerate(self.boxes)])

    def live(self) -> set[int]:
        """The boxes on a path from the start to the end. All others are comments."""
        sources: list[list[int]] = [[] for _ in self.boxes]
        for index, box in enumerate(self.boxes):
            for target in box.targets:
                sources[target].append(index)
        return self.reachable() & _closure(END, sources)


def _closure(first: int, neighbours: Iterable[Iterable[int]]) -> set[int]:
    table, seen, waiting = list(neighbours), {first}, [first]
    while waiting:
        for index in table[waiting.pop()]:
            if index not in seen:
                seen.add(index)
                waiting.append(index)
    return seen


def find_graph(graphs: Mapping[GraphRef, object], kind: GraphKind, name: str) -> GraphRef | None:
    """The graph that a call means: the exact name, else the name in any case, as on Windows."""
    if (exact := GraphRef(kind, name)) in graphs:
        return exact
    folded = name.casefold()
    return min((r for r in graphs if r.kind == kind and r.name.casefold() == folded), default=None)
