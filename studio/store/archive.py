"""A snapshot's file: a zip of the database and the resource files. Unpacked, it is a workspace."""

import shutil
import sqlite3
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

from studio.formats.failures import too_large
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import InputError, StudioError
from studio.model.progress import Progress
from studio.store.connection import connect
from studio.store.locations import DATABASE
from studio.store.paths import resource_files, resource_path

_MOST_BYTES = 4 * limits.TABLE_BYTES
_BLOCK_BYTES = 4 << 20


def kept_files(folder: Path) -> dict[str, bytes]:
    return {name: path.read_bytes() for name, path in resource_files(folder)}


def write_archive(
    target: Path,
    database: sqlite3.Connection,
    files: Mapping[str, bytes],
    state: str,
    progress: Progress,
) -> None:
    """`target` is in a scratch folder. `state` tells later whether anything has changed."""
    copy = target.with_name(DATABASE)
    copy.touch()
    with closing(connect(copy)) as connection:
        connection.execute("PRAGMA synchronous = OFF")
        database.backup(connection)
        _drop_indexes(connection)
    size = copy.stat().st_size
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.comment = state.encode()
        for name, content in files.items():
            archive.writestr(name, content)
        with copy.open("rb") as source, archive.open(DATABASE, "w", force_zip64=True) as member:
            while block := source.read(_BLOCK_BYTES):
                progress(tr("Taking a snapshot"), source.tell(), size)
                member.write(block)


def _drop_indexes(connection: sqlite3.Connection) -> None:
    """They are most of the file, and opening a workspace remakes them."""
    connection.execute("PRAGMA journal_mode = OFF").fetchall()
    query = "SELECT name FROM sqlite_master WHERE type = 'index' AND name GLOB 'ix_stems_*'"
    for (name,) in connection.execute(query).fetchall():
        if name.isidentifier():
            connection.execute(f"DROP INDEX {name}")
    connection.execute("VACUUM")
    connection.execute("PRAGMA journal_mode = WAL").fetchall()


def state_of(file: Path) -> str:
    try:
        with _opened(file) as archive:
            return archive.comment.decode(errors="replace")
    except InputError:
        return ""


def unpack_archive(file: Path, folder: Path) -> None:
    with _opened(file) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        if DATABASE not in archive.namelist():
            raise StudioError(tr("not a workspace: it has no {file}", file=DATABASE))
        if sum(member.file_size for member in members) > _MOST_BYTES:
            raise StudioError(too_large(_MOST_BYTES))
        for member in members:
            name = member.filename
            target = folder / name if name == DATABASE else resource_path(folder, name)
            target.parent.mkdir(parents=True, exist_ok=True)
            with archive.open(member) as source, target.open("wb") as copy:
                shutil.copyfileobj(source, copy)


@contextmanager
def _opened(file: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(file) as archive:
            yield archive
    # zipfile raises RuntimeError for a password, and a subclass for an unknown compression.
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        ValueError,
        StudioError,
    ) as error:
        cause = tr("the snapshot is damaged ({cause})", cause=error)
        raise InputError(cause, str(file)) from error
