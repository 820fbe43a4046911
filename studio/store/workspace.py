"""An open workspace: reading its resources and changing them."""

import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from sqlalchemy import Connection, Select, func, select

from studio.model.errors import StudioError
from studio.model.grammar import BOUNDARIES, Grammar
from studio.model.graph import Graph, GraphRef
from studio.model.letters import Alphabet
from studio.model.progress import Progress, silent
from studio.model.rows import Feature, Letter, Pin, Priority, Setting, Stem, Symbol, Tag, TagMapping
from studio.store import blocks, journal
from studio.store.change import Change
from studio.store.connection import FORMAT, database_of, format_of, scalar
from studio.store.creation import create_workspace
from studio.store.database import (
    check_tables,
    check_triggers,
    create_indexes,
    driver,
    make_engine,
    missing_indexes,
    read_records,
    writing,
)
from studio.store.errors import StorageError, storage_errors
from studio.store.file_edits import FilePlanner
from studio.store.graph_files import GraphFiles
from studio.store.locations import starter_folder
from studio.store.paths import graph_entries, journals
from studio.store.records import AnyRow, Record, from_cell, from_record, stem_from_record
from studio.store.row_edits import apply_rows, check_rows
from studio.store.schema import stems

# id, base, tag, symbol, features, derivations and weight, as stored.
RawStem = tuple[int, str, str, str, str, str, int]
_UNLOCKED_READS = 3


class Store:
    """Any thread may use it, and other processes may have the same workspace open."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.engine = make_engine(database_of(path), lambda new: check_tables(new, path))
        self._graphs = GraphFiles(path)
        self._rows: dict[type, tuple[list[Record], list[Any]]] = {}
        self._alphabet = Alphabet()

    @classmethod
    def open(cls, path: Path | str) -> Self:
        """Writes nothing, unless a change was interrupted or the format is an older one."""
        folder = Path(path).absolute()
        with storage_errors(folder):
            store = cls(folder)
            try:
                store._prepare()
            except BaseException:
                store.close()
                raise
        return store

    @classmethod
    def create(cls, path: Path | str, starter: bool = True) -> Self:
        folder = Path(path).absolute()
        with storage_errors(folder):
            create_workspace(folder, starter_folder() if starter else None)
        return cls.open(folder)

    def close(self) -> None:
        self.engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One consistent view of the tables, whose failures are readable errors."""
        with storage_errors(self.path), self.engine.connect() as connection, connection.begin():
            yield connection

    @contextmanager
    def locked(self) -> Iterator[Connection]:
        """A transaction during which no other thread or process changes rows or files."""
        with storage_errors(self.path), writing(self.engine) as connection:
            # A newer version may have migrated the workspace since it was opened.
            format_of(driver(connection), self.path)
            journal.recover(self.path, driver(connection))
            yield connection

    def rows(self, kind: type[AnyRow]) -> list[AnyRow]:
        with self.reading() as connection:
            return self._read_rows(connection, kind)

    def grammar(self) -> Grammar:
        """Fresh from disk, and never from the middle of a change."""
        for _ in range(_UNLOCKED_READS):
            with self.reading() as connection:
                # A journal that comes and goes meanwhile changes the folder's time.
                before = self.path.stat().st_mtime_ns
                grammar = self._read_grammar(connection)
                if not journals(self.path) and self.path.stat().st_mtime_ns == before:
                    return grammar
        with self.locked() as connection:
            return self._read_grammar(connection)

    def graph(self, ref: GraphRef) -> Graph:
        """Raises InputError if it is missing or damaged."""
        with storage_errors(self.path):
            return self._graphs.read(ref)

    def graph_refs(self) -> list[GraphRef]:
        """Sorted; damaged graphs are included."""
        with storage_errors(self.path):
            return sorted(graph_entries(self.path))

    def stem(self, id: int) -> Stem | None:
        return next(iter(self._stems(select(stems).where(stems.c.id == id))), None)

    def stems_named(self, base: str) -> list[Stem]:
        named = stems.c.base == unicodedata.normalize("NFC", base)
        return self._stems(select(stems).where(named).order_by(stems.c.id))

    def sample_stems(self, symbol: str, n: int = 5) -> list[Stem]:
        """A few stems with this symbol: the oldest first, which are the linguist's own."""
        oldest = select(stems.c.id).where(stems.c.symbol == symbol).order_by(stems.c.id).limit(n)
        return self._stems(select(stems).where(stems.c.id.in_(oldest)).order_by(stems.c.id))

    def iter_stems(self) -> Iterator[Stem]:
        """All stems by id, in constant memory, as they were when the first was read."""
        with self.reading() as connection:
            for records in connection.execute(select(stems).order_by(stems.c.id)).partitions(2000):
                yield from map(stem_from_record, records)

    def stem_count(self) -> int:
        with self.reading() as connection:
            return connection.scalar(select(func.count()).select_from(stems)) or 0

    def stem_values(self, column: str) -> dict[Any, int]:
        """How many stems have each value, as in `Stem`, of a column."""
        counts: dict[Any, int] = {}
        with self.reading() as connection:
            query = select(stems.c[column], func.count()).group_by(stems.c[column])
            for cell, count in connection.execute(query):
                value = from_cell(Stem, column, cell)
                counts[value] = counts.get(value, 0) + count
        return counts

    def stem_blocks(self) -> dict[int, str]:
        """Each block's stamp; see `studio.store.blocks`."""
        with self.reading() as connection:
            return blocks.stamps(driver(connection))

    def stem_block(self, block: int) -> tuple[str, list[RawStem]]:
        """A block's stamp and its stems, by base and then id, from one read."""
        with self.reading() as connection:
            raw = driver(connection)
            stamp = scalar(raw, "SELECT stamp FROM stem_blocks WHERE block = ?", block)
            return stamp, raw.execute(blocks.BLOCK_ROWS, (block,)).fetchall()

    def apply(self, change: Change, progress: Progress = silent) -> Change:
        """Make the whole change, durably, or raise StudioError and make none. Returns its inverse.

        Applying an inverse raises Conflict if what it would replace has changed since.
        """
        pending = None
        try:
            with self.locked() as connection:
                raw = driver(connection)
                if change.touched_tables:
                    check_triggers(raw)
                if change.expected:
                    check_rows(connection, change.expected)
                plan = FilePlanner(self.path, self._graphs).plan(change)
                written = raw.total_changes
                inverse = apply_rows(connection, change, progress)
                if plan.edits:
                    pending = journal.swap_files(self.path, plan.edits)
                    if raw.total_changes == written:
                        journal.discard(pending)
                    else:
                        journal.record(raw, pending)
        except BaseException:
            # Should this fail too, the next writer or the next start does it.
            with suppress(StudioError):
                self._recover()
            raise
        if pending:
            with suppress(OSError):
                journal.discard(pending)
        return replace(
            inverse,
            graphs=plan.graphs,
            graph_bytes=plan.graph_bytes,
            files=plan.files,
            expected=inverse.expected and replace(inverse.expected, file_digests=plan.digests),
        )

    def _prepare(self) -> None:
        with self.reading() as connection:
            found = format_of(driver(connection), self.path)
        if found < FORMAT:
            from studio.store.migrate import upgrade
            from studio.store.snapshots import Reason, take_snapshot

            take_snapshot(self, Reason.MIGRATION)
            self.engine.dispose()
            upgrade(database_of(self.path))
        with self.reading() as connection:
            stamped = blocks.are_stamped(driver(connection))
            indexed = not missing_indexes(driver(connection))
        self._recover()
        # Tools that alter a table drop its triggers, and snapshots have no indexes.
        if not (stamped and indexed):
            # A read-only workspace stays readable.
            with suppress(StorageError), self.locked() as connection:
                create_indexes(driver(connection))
                if not stamped:
                    blocks.drop_triggers(driver(connection))
                    check_triggers(driver(connection))
                    blocks.reset_stamps(driver(connection))

    def _recover(self) -> None:
        if journals(self.path):
            with self.locked():
                pass

    def _stems(self, query: Select[Any]) -> list[Stem]:
        with self.reading() as connection:
            return list(map(stem_from_record, connection.execute(query)))

    def _read_rows(self, connection: Connection, kind: type[AnyRow]) -> list[AnyRow]:
        """A letter table with hanja has thousands of rows, and is asked for after every edit."""
        raw = driver(connection)
        # These two count the writes of all other connections, and of this one.
        version = scalar(raw, "PRAGMA data_version"), raw.total_changes
        if connection.info.get(kind, [None])[0] != version:
            records, known = read_records(connection, kind), self._rows.get(kind)
            if known is None or known[0] != records:
                known = self._rows[kind] = records, [from_record(kind, each) for each in records]
            connection.info[kind] = version, known[1]
        return list(connection.info[kind][1])

    def _read_grammar(self, connection: Connection) -> Grammar:
        def rows(kind: type[AnyRow]) -> list[AnyRow]:
            return self._read_rows(connection, kind)

        letters, loose = tuple(rows(Letter)), Setting(BOUNDARIES, "loose") in rows(Setting)
        alphabet = self._alphabet
        if (alphabet.rows, alphabet.loose) != (letters, loose):
            alphabet = self._alphabet = Alphabet(letters, loose)
        graphs, damaged = self._graphs.read_all()
        return Grammar(
            graphs=graphs,
            damaged=damaged,
            symbols={row.name: row for row in rows(Symbol)},
            tags={row.name: row for row in rows(Tag)},
            features={row.name: row for row in rows(Feature)},
            mappings=tuple(rows(TagMapping)),
            priorities=tuple(rows(Priority)),
            pins=frozenset(row.graph for row in rows(Pin)),
            alphabet=alphabet,
        )
