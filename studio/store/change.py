"""Edits as values. `Store.apply` makes one and returns the change that takes it back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from studio.model.graph import Graph, GraphRef
from studio.store.paths import graph_of
from studio.store.records import TABLE_NAMES, Record, Row


@dataclass(frozen=True)
class Repoint:
    """Every stem whose `column` is `old` gets `new`. Values are as in `Stem`."""

    column: str
    old: Any
    new: Any


@dataclass(frozen=True)
class SetStems:
    """The stems `ids` get `value`, which is as in `Stem`, in `column`."""

    column: str
    value: Any
    ids: Sequence[int] = field(repr=False)


@dataclass(frozen=True)
class DeleteStems:
    ids: Sequence[int] = field(repr=False)


@dataclass(frozen=True)
class RestoreStems:
    """Puts back `count` stems from compressed records. Only inverses hold these."""

    count: int
    packs: tuple[bytes, ...] = field(repr=False)


Bulk = Repoint | SetStems | DeleteStems | RestoreStems


@dataclass(frozen=True)
class Expected:
    """What a change left behind, and what its inverse must still find; None is absence."""

    records: Mapping[tuple[type[Row], Record], Record | None]
    stem_ids: Sequence[int]
    stem_digest: str
    file_digests: Mapping[str, str | None]


@dataclass(frozen=True)
class Change:
    """One undo step. Rows are deleted, then put; then `bulk` runs in order; then files change.

    `put` inserts a row or replaces the one with its key; a stem with id 0 is new. `delete` looks
    only at keys. None removes a graph or a file. `files` are under rules/, texts/ and model/.

    The store fills the remaining fields of an inverse. `new_ids` are the ids that the new stems
    got, in the order of `put`; `graph_bytes` are the graphs' files as they were.
    """

    label: str
    put: Sequence[Row] = ()
    delete: Sequence[Row] = ()
    graphs: Mapping[GraphRef, Graph | None] = field(default_factory=dict)
    files: Mapping[str, str | bytes | None] = field(default_factory=dict)
    bulk: Sequence[Bulk] = ()
    new_ids: Sequence[int] = field(default=(), compare=False, repr=False)
    graph_bytes: Mapping[GraphRef, bytes] = field(default_factory=dict, compare=False, repr=False)
    expected: Expected | None = field(default=None, compare=False, repr=False)

    @property
    def is_empty(self) -> bool:
        return not (self.put or self.delete or self.graphs or self.files or self.bulk)

    @property
    def touched_tables(self) -> frozenset[str]:
        kinds = {*map(type, self.put), *map(type, self.delete)}
        return frozenset([TABLE_NAMES[kind] for kind in kinds] + ["stems"] * bool(self.bulk))

    @property
    def touched_graphs(self) -> frozenset[GraphRef]:
        return frozenset([*self.graphs, *filter(None, map(graph_of, self.files))])


def combine(label: str, *changes: Change) -> Change:
    """Changes to different rows and files as one step."""
    return Change(
        label,
        put=tuple(row for change in changes for row in change.put),
        delete=tuple(row for change in changes for row in change.delete),
        graphs={ref: graph for change in changes for ref, graph in change.graphs.items()},
        files={path: text for change in changes for path, text in change.files.items()},
        bulk=tuple(step for change in changes for step in change.bulk),
    )
