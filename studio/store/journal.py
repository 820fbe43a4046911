"""Changing files together with the database, so that a crash leaves all of a change or none.

Under the database's write lock, each file's old and new content goes into a journal folder, and
then a plan that lists them. Only then are the files swapped. A change with rows takes effect when
the transaction that stores the journal's token commits; one without, when its plan is removed.
Whoever finds a plan that has not taken effect moves the old files back, which needs no disk space.
"""

import errno
import hashlib
import json
import os
import secrets
import shutil
import sqlite3
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from studio.model.errors import StudioError
from studio.store.connection import scalar
from studio.store.paths import JOURNAL_PREFIX, inside, journals, resource_path

_PLAN = "plan.json"
_REPLACE_ATTEMPTS = 10


class FileEdit(NamedTuple):
    """`path` is relative to the workspace and spelled as on disk. None is absence."""

    path: str
    old: bytes | None
    new: bytes | None


def digest(content: bytes | None) -> str | None:
    return None if content is None else hashlib.blake2b(content, digest_size=16).hexdigest()


def write_durably(path: Path, content: bytes) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def write_atomically(path: Path, content: bytes) -> None:
    """Replace one file, so that readers and crashes find the old content or the new."""
    if not path.parent.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as draft:
        write_durably(draft, content)
    sync_folders([path.parent])


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A name to write to, whose file takes the place of `path` if all goes well."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        yield draft
        move(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def move(source: Path, target: Path) -> None:
    # On Windows, a virus scanner or another reader blocks the move for a moment.
    for _ in range(_REPLACE_ATTEMPTS if os.name == "nt" else 0):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(0.05)
    source.replace(target)


def sync_folders(folders: Iterable[Path]) -> None:
    """Make renames outlast a power cut, where the system lets a folder be synced."""
    for folder in set(folders):
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


def swap_files(folder: Path, edits: Sequence[FileEdit]) -> Path:
    """Make the edits, revocably, and return their journal. The caller holds the write lock."""
    # Removals go first, for a rename that changes only case on a system that ignores it.
    edits = sorted(edits, key=lambda edit: edit.new is not None)
    targets = [resource_path(folder, edit.path) for edit in edits]
    journal = folder / (JOURNAL_PREFIX + secrets.token_hex(8))
    journal.mkdir()
    for number, (edit, target) in enumerate(zip(edits, targets, strict=True)):
        if edit.old is not None and not os.access(target, os.W_OK):
            raise PermissionError(0, "", str(target))
        for side, content in (("old", edit.old), ("new", edit.new)):
            if content is not None:
                write_durably(journal / f"{number}.{side}", content)
                if edit.old is not None:
                    shutil.copymode(target, journal / f"{number}.{side}")
    plan = [(edit.path, edit.old is not None, digest(edit.new)) for edit in edits]
    write_atomically(journal / _PLAN, json.dumps(plan).encode())
    sync_folders([folder])
    for number, (edit, target) in enumerate(zip(edits, targets, strict=True)):
        if edit.new is None:
            target.unlink()
        else:
            target.parent.mkdir(parents=True, exist_ok=True)
            move(journal / f"{number}.new", target)
    sync_folders(target.parent for target in targets)
    return journal


def record(connection: sqlite3.Connection, journal: Path) -> None:
    """Tie the journal's fate to the open transaction."""
    connection.execute("DELETE FROM last_change")
    connection.execute("INSERT INTO last_change (token) VALUES (?)", (journal.name,))


def discard(journal: Path) -> None:
    (journal / _PLAN).unlink(missing_ok=True)
    sync_folders([journal])
    shutil.rmtree(journal, ignore_errors=True)


def recover(folder: Path, connection: sqlite3.Connection) -> None:
    """Settle interrupted changes. The caller holds the write lock."""
    for journal in journals(folder):
        if journal.is_symlink() or not journal.is_dir():
            journal.unlink(missing_ok=True)
            continue
        if not scalar(connection, "SELECT 1 FROM last_change WHERE token = ?", journal.name):
            _roll_back(folder, journal)
        discard(journal)


def _roll_back(folder: Path, journal: Path) -> None:
    restored = []
    for number, target, existed, written in reversed(_read_plan(folder, journal)):
        listed = target.parent.is_dir() and target.name in os.listdir(target.parent)  # noqa: PTH208
        # Anything else there is still the old file, or somebody's work since the crash.
        if digest(target.read_bytes() if listed and target.is_file() else None) != written:
            continue
        old = journal / f"{number}.old"
        if not existed:
            target.unlink(missing_ok=True)
        elif old.is_file() and not old.is_symlink():
            target.parent.mkdir(parents=True, exist_ok=True)
            move(old, target)
        restored.append(target.parent)
    sync_folders(restored)


def _read_plan(folder: Path, journal: Path) -> list[tuple[int, Path, bool, str | None]]:
    """Empty if no file was swapped yet, or if the plan is not one that this program wrote."""
    try:
        file = inside(journal, _PLAN)
        plan = json.loads(file.read_bytes()) if file.is_file() else []
        return [
            (number, resource_path(folder, str(path)), existed, written)
            for number, (path, existed, written) in enumerate(plan)
        ]
    except (StudioError, ValueError, TypeError, RecursionError):
        return []
