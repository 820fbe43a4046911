"""How the workspace's failures are told to users."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from studio.formats.failures import system_cause
from studio.i18n import tr
from studio.model.errors import StudioError


class StorageError(StudioError):
    """The disk or another program is in the way; the same request may succeed later."""


class DamagedWorkspace(StudioError):
    """`resources.db` is not as this program leaves it. A snapshot can replace it."""


class Conflict(StudioError):
    """An undo or redo would destroy something that was changed elsewhere since."""


@contextmanager
def storage_errors(folder: Path) -> Iterator[None]:
    """Turn what the system and SQLite raise, also through SQLAlchemy, into readable errors."""
    try:
        yield
    except OSError as error:
        raise _from_system(error, folder) from error
    except Exception as error:
        cause = getattr(error, "orig", error)
        if isinstance(cause, sqlite3.Error):
            raise _from_sqlite(cause, folder) from error
        if isinstance(cause, UnicodeEncodeError | OverflowError):
            raise StudioError(tr("a value cannot be stored: {cause}", cause=cause)) from error
        # The driver cannot decode SQLite's complaint when it quotes a damaged schema.
        if isinstance(cause, UnicodeDecodeError):
            raise damaged(folder, cause) from error
        raise


def damaged(folder: Path, cause: object) -> DamagedWorkspace:
    return DamagedWorkspace(
        tr(
            "the database of {folder} is damaged ({cause}); restore a snapshot",
            folder=folder,
            cause=cause,
        )
    )


def _from_system(error: OSError, folder: Path) -> StudioError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return _full(folder)
    if error.errno == errno.EROFS:
        return _read_only(folder)
    place = error.filename2 or error.filename or folder
    if isinstance(error, PermissionError):
        return StorageError(
            tr("{path} is read-only, protected or open in another program", path=place)
        )
    return StorageError(f"{place}: {system_cause(error)}")


def _from_sqlite(error: sqlite3.Error, folder: Path) -> StudioError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code == sqlite3.SQLITE_FULL:
        return _full(folder)
    if code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM):
        return _read_only(folder)
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return StorageError(
            tr("another program is writing to {folder}; try again when it is done", folder=folder)
        )
    if code == sqlite3.SQLITE_IOERR:
        return StorageError(
            tr("the disk that holds {folder} is full or cannot be reached", folder=folder)
        )
    undecodable = str(error).startswith("Could not decode")  # The driver gives this no code.
    if undecodable or code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return damaged(folder, error)
    return StudioError(
        tr("the database of {folder} refused the request: {cause}", folder=folder, cause=error)
    )


def _full(folder: Path) -> StorageError:
    return StorageError(
        tr("the disk that holds {folder} is full; free some space and try again", folder=folder)
    )


def _read_only(folder: Path) -> StorageError:
    return StorageError(
        tr("{folder} is read-only; allow writing to it, or work in a copy", folder=folder)
    )
