"""Writing stems, from one to a million, and noting how to take it back.

These statements go straight to the driver: SQLAlchemy's work on each row would triple the time.
"""

import hashlib
import sqlite3
import zlib
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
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
_INSERT = f"INSERT OR REPLACE INTO stems ({COLUMNS}) VALUES ({', '.join('?' * len(Stem._fields))})"
_CHOSEN = "id IN (SELECT value FROM json_each(?))"
_BASE, _TAG, _SYMBOL, _ID = map(Stem._fields.index, ("base", "tag", "symbol", "id"))


def _chunks(items: Sequence[Any]) -> Iterator[Sequence[Any]]:
    return (items[start : start + _CHUNK] for start in range(0, len(items), _CHUNK))


def _id_lists(ids: Sequence[int]) -> Iterator[str]:
    return (orjson.dumps(list(chunk)).decode() for chunk in _chunks(ids))


def digest_stems(connection: sqlite3.Connection, ids: Sequence[int]) -> str:
    """Changes when any of these stems is edited, deleted or brought back."""
    row = " || char(31) || ".join(Stem._fields)
    query = f"SELECT CAST(group_concat({row}, char(30)) AS BLOB) FROM stems WHERE {_CHOSEN}"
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
        records = [to_record(stem) for stem in stems if stem.id]
        new = [stem for stem in stems if not stem.id]
        with self._expecting(len(stems)):
            self._replace(records)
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
                self._replace([record for records in unpack(step) for record in records])

    def _add(self, stems: Sequence[Stem]) -> None:
        if not stems:
            return
        last = scalar(self._connection, "SELECT seq FROM sqlite_sequence WHERE name = 'stems'")
        first = max(last or 0, scalar(self._connection, "SELECT max(id) FROM stems") or 0) + 1
        order: Sequence[int] = range(len(stems))
        if len(stems) >= MANY:
            # Neighbours in the alphabet become neighbours on disk, which speeds up reading.
            order = sorted(order, key=[stem.base for stem in stems].__getitem__)
        self.new_ids = array("q", bytes(8 * len(stems)))
        for id_, place in enumerate(order, first):
            self.new_ids[place] = id_
        for number, places in enumerate(_chunks(order)):
            self._progress(tr("Saving stems"), number * _CHUNK, len(stems))
            self._write([(*to_record(stems[at])[:_ID], self.new_ids[at]) for at in places])
        self.undo.append(DeleteStems(range(first, first + len(stems))))
        self.touched_ids.extend(range(first, first + len(stems)))

    def _replace(self, records: Sequence[Record]) -> None:
        ids = sorted({record[_ID] for record in records})
        present = set(self._remember(ids))
        for number, chunk in enumerate(_chunks(records)):
            self._progress(tr("Saving stems"), number * _CHUNK, len(records))
            self._write(chunk)
        if absent := array("q", (id_ for id_ in ids if id_ not in present)):
            self.undo.append(DeleteStems(absent))
            self.touched_ids.extend(absent)

    def _write(self, records: Sequence[Record]) -> None:
        self._connection.executemany(_INSERT, records)
        self.names["tag"].update({record[_TAG] for record in records})
        self.names["symbol"].update({record[_SYMBOL] for record in records})
        self._note_blocks(records)

    def _delete(self, ids: Sequence[int]) -> None:
        for chunk in _id_lists(self._remember(ids)):
            self._connection.execute(f"DELETE FROM stems WHERE {_CHOSEN}", (chunk,))

    def _remember(self, ids: Sequence[int]) -> Sequence[int]:
        """Note how to restore those of these stems that exist, and return their ids."""
        packs, present = [], array("q")
        query = f"SELECT {COLUMNS} FROM stems WHERE {_CHOSEN}"
        for number, chunk in enumerate(_id_lists(ids)):
            self._progress(tr("Saving stems"), number * _CHUNK, len(ids))
            if records := self._connection.execute(query, (chunk,)).fetchall():
                packs.append(zlib.compress(orjson.dumps(records, default=str), 1))
                present.extend(record[_ID] for record in records)
                self._note_blocks(records)
        if packs:
            self.undo.append(RestoreStems(len(present), tuple(packs)))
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
