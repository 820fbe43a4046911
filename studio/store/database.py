"""The SQLAlchemy engine of a workspace, its transactions and the checks on its schema."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, cast

from sqlalchemy import Connection, Engine, Index, QueuePool, Table, create_engine, event, select
from sqlalchemy.dialects import sqlite
from sqlalchemy.exc import DisconnectionError
from sqlalchemy.pool import ConnectionPoolEntry, PoolProxiedConnection
from sqlalchemy.schema import CreateIndex

from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.progress import Progress, silent
from studio.store import blocks, schema
from studio.store.connection import BUSY_SECONDS, FORMAT, connect, format_of, stored_columns
from studio.store.errors import damaged
from studio.store.records import TABLE_NAMES, Record, Row


def make_engine(file: Path, check: Callable[[sqlite3.Connection], object] | None = None) -> Engine:
    """`check` may refuse each new connection.

    git or a sync client may put another file in the database's place. An old connection would go
    on writing to the file that has gone, so none outlives a change to the file.
    """

    def version() -> tuple[int, int, int]:
        status = file.stat()
        return status.st_ino, status.st_mtime_ns, status.st_size

    def create() -> sqlite3.Connection:
        connection = connect(file)
        try:
            if check:
                check(connection)
        except BaseException:
            connection.close()
            raise
        return connection

    class Pool(QueuePool):
        seen = (0, 0, 0)

        def connect(self) -> PoolProxiedConnection:
            # All idle ones close first, so that SQLite's shared index starts afresh.
            if self.seen != (current := version()):
                self.seen = current
                self.dispose()
            return super().connect()

    engine = create_engine("sqlite://", creator=create, poolclass=Pool, max_overflow=-1)

    @event.listens_for(engine, "checkout")
    def refuse_if_replaced(_driver: object, entry: ConnectionPoolEntry, _proxy: object) -> None:
        if entry.info.setdefault("inode", inode := version()[0]) != inode:
            raise DisconnectionError

    # The driver would begin only at the first write, so reads and DDL would not be whole.
    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


@contextmanager
def writing(engine: Engine) -> Iterator[Connection]:
    """A transaction that holds SQLite's write lock, which also guards the workspace's files."""
    with engine.connect().execution_options(writes=True) as connection:
        raw = driver(connection)
        try:
            with connection.begin():
                yield connection
        finally:
            # A commit that a deferred key refuses leaves the transaction open.
            if not connection.invalidated and raw.in_transaction:
                raw.rollback()
        # Saved already. This only makes resources.db complete by itself, for copies and git.
        with suppress(sqlite3.Error):
            raw.execute("PRAGMA busy_timeout = 0")
            raw.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
        raw.execute(f"PRAGMA busy_timeout = {int(BUSY_SECONDS * 1000)}")


def table_of(kind: type[Row]) -> Table:
    return schema.metadata.tables[TABLE_NAMES[kind]]


def read_records(connection: Connection, kind: type[Any]) -> list[Record]:
    table = table_of(kind)
    return list(map(tuple, connection.execute(select(table).order_by(*table.primary_key)).all()))


def missing_indexes(connection: sqlite3.Connection) -> list[Index]:
    present = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    missing = (index for index in schema.stems.indexes if index.name not in present)
    return sorted(missing, key=lambda index: str(index.name))


def create_indexes(connection: sqlite3.Connection, progress: Progress = silent) -> None:
    missing = missing_indexes(connection)
    for done, index in enumerate(missing):
        progress(tr("Indexing stems"), done, len(missing))
        connection.execute(str(CreateIndex(index).compile(dialect=sqlite.dialect())))


def check_tables(connection: sqlite3.Connection, folder: Path) -> None:
    """An older format is checked once it has been migrated."""
    if format_of(connection, folder) < FORMAT:
        return
    for name, table in schema.metadata.tables.items():
        if not set(table.columns.keys()) <= set(stored_columns(connection, name)):
            raise damaged(folder, tr("the table {table} is missing or altered", table=name))


def check_triggers(connection: sqlite3.Connection) -> None:
    """Reading fires no trigger, but a write would run whatever a colleague's file holds."""
    for name, definition in blocks.stored_triggers(connection).items():
        if blocks.TRIGGERS.get(name) != definition:
            raise StudioError(
                tr(
                    "the database holds a trigger, “{name}”, that Eojeol Studio will not run; "
                    "drop it with an SQLite tool to edit the tables",
                    name=name,
                )
            )
