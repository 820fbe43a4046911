"""Opening `resources.db` safely, with the standard library alone."""

import os
import sqlite3
from pathlib import Path
from typing import Any

from studio.i18n import tr
from studio.model.errors import InputError
from studio.store.errors import damaged
from studio.store.locations import DATABASE, is_workspace
from studio.store.paths import inside

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"Eojl")
BUSY_SECONDS = 20.0
_LONGEST_VALUE = 64 << 20
_PRAGMAS = (
    # A colleague's schema may call only functions without side effects.
    "trusted_schema = OFF",
    "cell_size_check = ON",
    "foreign_keys = ON",
    "synchronous = FULL",
    "secure_delete = OFF",
    "cache_size = -65536",
    "mmap_size = 1073741824",
    "journal_size_limit = 4194304",
)


def database_of(folder: Path) -> Path:
    if not is_workspace(folder):
        raise InputError(tr("not a workspace: it has no {file}", file=DATABASE), str(folder))
    for suffix in ("-wal", "-shm", "-journal"):
        inside(folder, DATABASE + suffix)
    return inside(folder, DATABASE)


def connect(file: Path) -> sqlite3.Connection:
    """A connection that begins no transaction by itself and never creates the file."""
    writable = os.access(file, os.W_OK) and os.access(file.parent, os.W_OK)
    # Without side files, which a read-only folder cannot take, SQLite must be told of that.
    frozen = not writable and not file.with_name(file.name + "-wal").exists()
    # The empty authority keeps a Windows share's host in the path.
    address = file.absolute().as_uri().removeprefix("file:")
    address = address if address.startswith("///") else "//" + address
    connection = sqlite3.connect(
        f"file:{address}?{'immutable=1&mode=ro' if frozen else 'mode=rw'}",
        uri=True,
        timeout=BUSY_SECONDS,
        isolation_level=None,
        check_same_thread=False,
    )
    try:
        connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LONGEST_VALUE)
        for pragma in _PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")
    except BaseException:
        connection.close()
        raise
    return connection


def scalar(connection: sqlite3.Connection, query: str, *values: object) -> Any:
    rows = connection.execute(query, values).fetchall()
    return rows[0][0] if rows else None


def format_of(connection: sqlite3.Connection, folder: Path) -> int:
    """The workspace's format. Refuses a newer one, and another program's database."""
    found: int = scalar(connection, "PRAGMA user_version")
    if found < 1 or scalar(connection, "PRAGMA application_id") != APPLICATION_ID:
        raise damaged(folder, tr("it was not made by Eojeol Studio"))
    if found > FORMAT:
        raise InputError(
            tr(
                "this workspace has format {found}, from a newer Eojeol Studio; this version reads "
                "formats up to {known} and has left it untouched",
                found=found,
                known=FORMAT,
            ),
            str(folder),
        )
    return found


def stored_columns(connection: sqlite3.Connection, table: str) -> list[str]:
    """Empty unless it is a plain table: a view or a computed column runs its author's SQL."""
    definition = scalar(connection, "SELECT sql FROM sqlite_master WHERE name = ?", table)
    if not str(definition).startswith("CREATE TABLE "):
        return []
    columns = connection.execute(f'PRAGMA table_xinfo("{table}")').fetchall()
    return [] if any(column[6] for column in columns) else [column[1] for column in columns]
