"""Writing stems, from one to a million, and noting how to take it back.

These statements go straight to the driver: SQLAlchemy's work on each row would triple the time.
"""

import hashlib
import sqlite3
import zlib
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

import orjson

from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.progress import Progress
from studio.model.rows import Stem
from studio.store import blocks, schema
from studio.store.change import Bulk, DeleteStems, Repoint, RestoreStems, SetStems
from studio.store.connection import scalar
from studio.store.database import create_indexes
from studio.store.records import Record, from_cell, to_cell, to_record

MANY = 5_000
_CHUNK = 20_000
COLUMNS = ", ".join(Stem._fields)
_VALUES = f"({', '.join('?' * len(Stem._fields))})"
_ROWS_PER_INSERT = 90  # Under the 999 variables that any SQLite allows.
_CHOSEN = "id IN (SELECT value FROM json_each(?))"
_BASE, _TAG, _SYMBOL, _ID = map(Stem._fields.index, ("base", "tag", "symbol", "id"))


def _chunks(items: Sequence[Any], size: int = _CHUNK) -> Iterator[Sequence[Any]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def _id_list(ids: Iterable[int]) -> str:
    return orjson.dumps(list(ids)).decode()


def _id_lists(ids: Sequence[int]) -> Iterator[str]:
    return map(_id_list, _chunks(ids))


def digest_stems(connection: sqlite3.Connection, ids: Sequence[int]) -> str:
    """Changes when any of these stems is edited, deleted or brought back."""
    row = f"printf('{'%Q,' * len(Stem._fields)}', {COLUMNS})"
    query = f"SELECT CAST(group_concat({row}) AS BLOB) FROM stems WHERE {_CHOSEN}"
    digest = hashlib.blake2b(digest_size=16)
    for chunk in _id_lists(ids):
        digest.update(scalar(connection, query, chunk) or b"")
    return digest.hexdigest()


def unpack(step: RestoreStems) -> Iterator[list[Record]]:
    return (orjson.loads(zlib.decompress(pack)) for pack in step.packs)


class StemWriter:
    """Edits stems inside the caller's transaction."""

    def __init__(self, connection: sqlite3.Connection, progress: Progress) -> None:
        self._connection, self._progress = connection, progress
        self._indexed = True
        self._stale_blocks: set[int] = set()
        self.undo: list[Bulk] = []  # To be run backwards.
        self.new_ids = array("q")
        self.touched_ids = array("q")
        self.names: dict[str, set[str]] = {"tag": set(), "symbol": set()}

    def put(self, stems: Sequence[Stem]) -> None:
        records = list({stem.id: to_record(stem) for stem in stems if stem.id}.values())
        new = [stem for stem in stems if not stem.id]
        with self._expecting(len(stems)):
            self._replace(_chunks(records), len(records))
            self._add(new)

    def run(self, step: Bulk) -> None:
        if isinstance(step, Repoint):
            query = f"SELECT id FROM stems WHERE {_column(step.column)} = ? ORDER BY id"
            found = self._connection.execute(query, (to_cell(Stem, step.column, step.old),))
            self._set(step.column, step.new, array("q", (id_ for (id_,) in found)))
        elif isinstance(step, SetStems):
            self._set(step.column, step.value, step.ids)
        elif isinstance(step, DeleteStems):
            with self._expecting(len(step.ids)):
                self._delete(step.ids)
        else:
            with self._expecting(step.count):
                self._replace(unpack(step), step.count)

    def _add(self, stems: Sequence[Stem]) -> None:
        if not stems:
            return
        last = scalar(self._connection, "SELECT seq FROM sqlite_sequence WHERE name = 'stems'")
        first = max(last or 0, scalar(self._connection, "SELECT max(id) FROM stems") or 0) + 1
        order: Sequence[int] = range(len(stems))
        if len(stems) >= MANY:
            # Neighbours in the alphabet become neighbours on disk, which speeds up reading.
            order = sorted(order, key=[stem.base for stem in stems].__getitem__)
        ids = self.new_ids = array("q", bytes(8 * len(stems)))
        for id_, place in enumerate(order, first):
            ids[place] = id_
        for number, places in enumerate(_chunks(order)):
            self._progress(tr("Saving stems"), number * _CHUNK, len(stems))
            self._write([(*to_record(stems[at])[:_ID], ids[at]) for at in places])
        self.undo.append(DeleteStems(range(first, first + len(stems))))
        self.touched_ids.extend(range(first, first + len(stems)))

    def _replace(self, chunks: Iterable[Sequence[Record]], count: int) -> None:
        absent = array("q")
        packs: list[bytes] = []
        for number, records in enumerate(chunks):
            self._progress(tr("Saving stems"), number * _CHUNK, count)
            ids = {record[_ID] for record in records}
            absent.extend(sorted(ids.difference(self._remember(_id_list(ids), packs))))
            self._write(records)
        if packs:
            self.undo.append(RestoreStems(count - len(absent), tuple(packs)))
        if absent:
            self.undo.append(DeleteStems(absent))
            self.touched_ids.extend(absent)

    def _write(self, records: Sequence[Record]) -> None:
        for batch in _chunks(records, _ROWS_PER_INSERT):
            values = ", ".join([_VALUES] * len(batch))
            statement = f"INSERT OR REPLACE INTO stems ({COLUMNS}) VALUES {values}"
            self._connection.execute(statement, list(chain.from_iterable(batch)))
        self.names["tag"].update({record[_TAG] for record in records})
        self.names["symbol"].update({record[_SYMBOL] for record in records})
        self._note_blocks(records)

    def _delete(self, ids: Sequence[int]) -> None:
        packs: list[bytes] = []
        count = 0
        for number, chunk in enumerate(_id_lists(ids)):
            self._progress(tr("Deleting stems"), number * _CHUNK, len(ids))
            count += len(self._remember(chunk, packs))
            self._connection.execute(f"DELETE FROM stems WHERE {_CHOSEN}", (chunk,))
        if packs:
            self.undo.append(RestoreStems(count, tuple(packs)))

    def _remember(self, id_list: str, packs: list[bytes]) -> list[int]:
        """Pack those of these stems that exist, and return their ids."""
        query = f"SELECT {COLUMNS} FROM stems WHERE {_CHOSEN}"
        records = self._connection.execute(query, (id_list,)).fetchall()
        if records:
            packs.append(zlib.compress(orjson.dumps(records, default=str), 1))
            self._note_blocks(records)
        present = [record[_ID] for record in records]
        self.touched_ids.extend(present)
        return present

    def _set(self, column: str, value: object, ids: Sequence[int]) -> None:
        cell = to_cell(Stem, _column(column), value)
        differing = f"FROM stems WHERE {_CHOSEN} AND +{column} IS NOT ?"
        before: dict[object, array[int]] = {}
        for number, chunk in enumerate(_id_lists(ids)):
            self._progress(tr("Saving stems"), number * _CHUNK, len(ids))
            found = self._connection.execute(f"SELECT id, {column} {differing}", (chunk, cell))
            for id_, old in found.fetchall():
                before.setdefault(old, array("q")).append(id_)
            self._connection.execute(
                f"UPDATE stems SET {column} = ? WHERE {_CHOSEN} AND +{column} IS NOT ?",
                (cell, chunk, cell),
            )
        for old, changed in before.items():
            self.undo.append(SetStems(column, from_cell(Stem, column, old), changed))
            self.touched_ids.extend(changed)
        if before and column in self.names:
            self.names[column].add(cell)

    def _note_blocks(self, records: Iterable[Record]) -> None:
        if not self._indexed:
            initials = {record[_BASE][0] for record in records}
            self._stale_blocks.update(map(blocks.block_of, initials))

    @contextmanager
    def _expecting(self, count: int) -> Iterator[None]:
        """For a large share of the table, remaking indexes beats updating them row by row."""
        if count < MANY or count * 4 < scalar(self._connection, "SELECT count(*) FROM stems"):
            yield
            return
        blocks.drop_triggers(self._connection)
        for index in schema.stems.indexes:
            self._connection.execute(f"DROP INDEX IF EXISTS {index.name}")
        self._indexed = False
        yield
        self._indexed = True
        create_indexes(self._connection, self._progress)
        blocks.create_triggers(self._connection)
        self._connection.executemany(f"{blocks.RESTAMP} WHERE block = ?", zip(self._stale_blocks))


def _column(name: str) -> str:
    if name not in Stem._fields or name == "id":
        raise StudioError(tr("stems have no column “{name}” to set", name=name))
    return name
