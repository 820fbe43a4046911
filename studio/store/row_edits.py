"""The part of a change that is in the database."""

import sqlite3
from array import array
from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection, bindparam, delete, func, select
from sqlalchemy.dialects.sqlite import insert

from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.progress import Progress
from studio.model.rows import Stem, Symbol, Tag
from studio.store import schema
from studio.store.change import Change, DeleteStems, Expected, RestoreStems
from studio.store.database import driver, read_records, table_of
from studio.store.errors import Conflict
from studio.store.records import (
    TABLE_NAMES,
    Record,
    Row,
    from_record,
    key_fields,
    key_of,
    stem_from_record,
    to_record,
)
from studio.store.stem_edits import MANY, StemWriter, digest_stems, unpack

_Place = tuple[type[Row], Record]


def apply_rows(connection: Connection, change: Change, progress: Progress) -> Change:
    """Write the rows in the caller's transaction, and return the inverse."""
    wanted: dict[_Place, Record | None] = {}
    for row in change.delete:
        if not isinstance(row, Stem):
            wanted[type(row), key_of(row)] = None
    for row in change.put:
        if not isinstance(row, Stem):
            wanted[type(row), _checked_key(row)] = to_record(row)
    before = _current(connection, list(wanted))
    wanted = {place: record for place, record in wanted.items() if record != before[place]}
    _write(connection, wanted)

    stems = StemWriter(driver(connection), progress)
    stems.run(DeleteStems([row.id for row in change.delete if isinstance(row, Stem)]))
    stems.put([row for row in change.put if isinstance(row, Stem)])
    for step in change.bulk:
        stems.run(step)
    for kind, column in ((Symbol, "symbol"), (Tag, "tag")):
        gone = {key[0] for (of, key), record in wanted.items() if of is kind and record is None}
        _check_references(connection, kind, column, stems.names[column], gone)

    put: list[Row] = []
    added: list[Row] = []
    for place, record in wanted.items():
        if (old := before[place]) is not None:
            put.append(from_record(place[0], old))
        elif record is not None:
            added.append(from_record(place[0], record))
    digest = digest_stems(driver(connection), stems.touched_ids)
    inverse = Change(
        change.label,
        put=tuple(put),
        delete=tuple(added),
        bulk=tuple(reversed(stems.undo)),
        new_ids=stems.new_ids if len(stems.new_ids) >= MANY else tuple(stems.new_ids),
        expected=Expected(wanted, array("q", stems.touched_ids), digest, {}),
    )
    small = not change.bulk and len(stems.touched_ids) < MANY
    return _with_plain_stems(driver(connection), inverse) if small else inverse


def check_rows(connection: Connection, expected: Expected) -> None:
    for place, record in _current(connection, list(expected.records)).items():
        if record != expected.records[place]:
            raise conflict(f"{TABLE_NAMES[place[0]]}, {' '.join(place[1])}")
    if digest_stems(driver(connection), expected.stem_ids) != expected.stem_digest:
        raise conflict(TABLE_NAMES[Stem])


def conflict(place: str) -> Conflict:
    return Conflict(
        tr("{place} was changed elsewhere since this step, so it was left as it is", place=place)
    )


def _with_plain_stems(connection: sqlite3.Connection, inverse: Change) -> Change:
    """The same inverse with its few stems as rows, which callers can look at."""
    earlier: dict[int, Stem | None] = {}
    for step in inverse.bulk:
        if isinstance(step, RestoreStems):
            for records in unpack(step):
                earlier.update((stem.id, stem) for stem in map(stem_from_record, records))
        elif isinstance(step, DeleteStems):
            earlier.update(dict.fromkeys(step.ids))
    query = f"SELECT {', '.join(Stem._fields)} FROM stems WHERE id = ?"
    added = [
        stem_from_record(record)
        for id_, stem in earlier.items()
        if stem is None
        for record in connection.execute(query, (id_,))
    ]
    put = (*inverse.put, *filter(None, earlier.values()))
    return replace(inverse, put=put, delete=(*inverse.delete, *added), bulk=())


def _checked_key(row: Row) -> Record:
    key = key_of(row)
    if not key[0]:
        table, field = TABLE_NAMES[type(row)], row._fields[0]
        raise StudioError(tr("a row of {table} needs its {field}", table=table, field=field))
    return key


def _current(connection: Connection, places: Sequence[_Place]) -> dict[_Place, Record | None]:
    found = {
        (kind, record[: len(key_fields(kind))]): record
        for kind in {kind for kind, _ in places}
        for record in read_records(connection, kind)
    }
    return {place: found.get(place) for place in places}


def _write(connection: Connection, wanted: dict[_Place, Record | None]) -> None:
    for kind in {kind for kind, _ in wanted}:
        table, keys = table_of(kind), key_fields(kind)
        ours = [(key, record) for (of, key), record in wanted.items() if of is kind]
        if gone := [dict(zip(keys, key, strict=True)) for key, record in ours if record is None]:
            matches = (table.c[name] == bindparam(name) for name in keys)
            connection.execute(delete(table).where(*matches), gone)
        if rows := [dict(zip(kind._fields, record, strict=True)) for _, record in ours if record]:
            statement = insert(table)
            rest = {name: statement.excluded[name] for name in kind._fields[len(keys) :]}
            upsert = (
                statement.on_conflict_do_update(index_elements=keys, set_=rest) if rest else None
            )
            connection.execute(statement if upsert is None else upsert, rows)


def _check_references(
    connection: Connection, kind: type[Row], column: str, used: set[str], gone: set[str]
) -> None:
    """Foreign keys would refuse the commit too, but without saying which row is at fault."""
    if not used and not gone:
        return
    known = set(connection.scalars(select(table_of(kind).c.name)))
    for name in sorted((used | gone) - known):
        query = select(func.count(), func.min(schema.stems.c.base))
        count, base = connection.execute(query.where(schema.stems.c[column] == name)).one()
        if count:
            raise StudioError(_reference_message(kind, name, name in gone, count, base))


def _reference_message(kind: type[Row], name: str, deleted: bool, count: int, base: str) -> str:
    if deleted:
        return tr(
            "“{name}” cannot be deleted while stems use it ({count}, such as {base})",
            name=name,
            count=count,
            base=base,
        )
    if kind is Symbol:
        return tr("the stem {base} has the unknown symbol “{name}”", base=base, name=name)
    return tr("the stem {base} has the unknown tag “{name}”", base=base, name=name)
