"""Rotating copies of a workspace's tables and files, kept in its `snapshots/` folder."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from studio.i18n import tr
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.store.archive import kept_files, state_of, unpack_archive, write_archive
from studio.store.change import Change, DeleteStems
from studio.store.connection import connect, database_of, scalar
from studio.store.database import driver
from studio.store.errors import storage_errors
from studio.store.journal import move, sync_folders
from studio.store.locations import DATABASE
from studio.store.paths import ATTACHED, inside, listing
from studio.store.records import TABLE_NAMES, Row, key_of, stem_from_record
from studio.store.stamp import state_stamp
from studio.store.stem_edits import COLUMNS
from studio.store.workspace import Store

INTERVAL = timedelta(minutes=10)
KEPT_PER_REASON, KEPT_DAYS, KEPT_MONTHS = 5, 7, 6
_FOLDER, _SCRATCH = "snapshots", ".scratch-"
_TIME = "%Y%m%d-%H%M%S-%f"


class Reason(StrEnum):
    PERIODIC = "periodic"
    MANUAL = "manual"
    IMPORT = "import"
    MIGRATION = "migration"
    RESTORE = "restore"


class Snapshot(NamedTuple):
    """`time` is in UTC; `size` is in bytes."""

    path: Path
    time: datetime
    reason: Reason
    size: int

    @property
    def description(self) -> str:
        return {
            Reason.PERIODIC: tr("Automatic"),
            Reason.MANUAL: tr("Taken on request"),
            Reason.IMPORT: tr("Before an import"),
            Reason.MIGRATION: tr("Before an upgrade"),
            Reason.RESTORE: tr("Before a restore"),
        }[self.reason]


def list_snapshots(folder: Path) -> list[Snapshot]:
    """Newest first. The workspace need not open."""
    found = []
    with storage_errors(folder):
        for name, entry in listing(inside(folder, _FOLDER)).items():
            match = re.fullmatch(r"([0-9-]+)-([a-z]+)\.zip", name)
            if match and entry.is_file(follow_symlinks=False):
                # Another name is not ours; another process may have rotated the file away.
                with suppress(ValueError, FileNotFoundError):
                    time = datetime.strptime(match[1], _TIME).replace(tzinfo=UTC)
                    size = entry.stat().st_size
                    found.append(Snapshot(Path(entry), time, Reason(match[2]), size))
    return sorted(found, reverse=True)


def take_snapshot(
    store: Store, reason: Reason = Reason.MANUAL, progress: Progress = silent
) -> Snapshot:
    """Others can go on editing meanwhile. A snapshot of an unchanged workspace is only a copy."""
    with storage_errors(store.path), _scratch(store.path) as scratch:
        draft, earlier = scratch / "draft.zip", list_snapshots(store.path)
        with closing(connect(database_of(store.path))) as database:
            with store.locked():
                # The first read fixes what this connection sees.
                database.execute("BEGIN")
                scalar(database, "SELECT count(*) FROM sqlite_master")
                files, state = kept_files(store.path), state_stamp(store.path)
            if earlier and state_of(earlier[0].path) == state:
                if earlier[0].reason == reason:
                    return earlier[0]
                shutil.copyfile(earlier[0].path, draft)
            else:
                write_archive(draft, database, files, state, progress)
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        # Later than all others even if the clock has gone back.
        time = max([_now(), *(old.time + timedelta(microseconds=1) for old in earlier[:1])])
        path = scratch.with_name(f"{time.strftime(_TIME)}-{reason}.zip")
        move(draft, path)
        sync_folders([path.parent])
        taken = Snapshot(path, time, reason, path.stat().st_size)
        for old in expired([taken, *earlier]):
            with suppress(OSError):
                old.path.unlink()
        return taken


def take_if_due(store: Store, progress: Progress = silent) -> Snapshot | None:
    """Take one if the workspace has changed and the last is INTERVAL old. Cheap otherwise."""
    for last in list_snapshots(store.path)[:1]:
        with storage_errors(store.path):
            recent = timedelta(0) <= _now() - last.time < INTERVAL
            if recent or state_of(last.path) == state_stamp(store.path):
                return None
    return take_snapshot(store, Reason.PERIODIC, progress)


def expired(snapshots: Sequence[Snapshot]) -> list[Snapshot]:
    """Of snapshots given newest first, those that rotation drops.

    It keeps the latest few for each reason, and the first of each of the last days and months on
    which there were any, so a long absence expires nothing.
    """
    kept = set()
    for reason in Reason:
        kept.update([each for each in snapshots if each.reason == reason][:KEPT_PER_REASON])
    for period, count in (("%Y%m%d", KEPT_DAYS), ("%Y%m", KEPT_MONTHS)):
        firsts = {each.time.strftime(period): each for each in snapshots}
        kept.update(list(firsts.values())[:count])
    return [each for each in snapshots if each not in kept]


def restoring_change(store: Store, snapshot: Snapshot, progress: Progress = silent) -> Change:
    """The change that brings a snapshot back. It takes a snapshot of the present first."""
    with storage_errors(store.path), _scratch(store.path) as scratch:
        progress(tr("Reading the snapshot"), 0, 0)
        unpack_archive(snapshot.path, scratch)
        with Store.open(scratch) as past:
            take_snapshot(store, Reason.RESTORE, progress)
            progress(tr("Reading the snapshot"), 0, 0)
            return _difference(store, past)


def restore(store: Store, snapshot: Snapshot, progress: Progress = silent) -> Change:
    """Bring a snapshot back as one change, and return its inverse."""
    return store.apply(restoring_change(store, snapshot, progress), progress)


def replace_database(folder: Path, snapshot: Snapshot) -> Path:
    """Give a closed workspace whose database is damaged or missing that of a snapshot.

    Its other files stay as they are. Returns the folder that now holds the damaged files.
    """
    with storage_errors(folder), _scratch(folder) as scratch:
        unpack_archive(snapshot.path, scratch)
        Store.open(scratch).close()
        aside = scratch.with_name(f"damaged-{_now().strftime(_TIME)}")
        aside.mkdir()
        # The log goes first: it must never be replayed into another database.
        for name in (DATABASE + suffix for suffix in ("-wal", "-shm", "-journal", "")):
            if os.path.lexists(folder / name):
                move(folder / name, aside / name)
        move(scratch / DATABASE, folder / DATABASE)
        sync_folders([aside, folder])
        return aside


def _now() -> datetime:
    return datetime.now(UTC)


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    parent = inside(folder, _FOLDER)
    parent.mkdir(exist_ok=True)
    yesterday = (_now() - timedelta(days=1)).timestamp()
    for abandoned in parent.glob(_SCRATCH + "*"):
        with suppress(OSError):
            if abandoned.lstat().st_mtime < yesterday:
                shutil.rmtree(abandoned)
    with tempfile.TemporaryDirectory("", _SCRATCH, parent, ignore_cleanup_errors=True) as name:
        yield Path(name)


def _difference(now: Store, past: Store) -> Change:
    put: list[Row] = []
    delete: list[Row] = []
    for kind in TABLE_NAMES.keys() - {Stem}:
        present = {key_of(row): row for row in now.rows(kind)}
        put.extend(row for row in past.rows(kind) if present.pop(key_of(row), None) != row)
        delete.extend(present.values())
    stems, extra = _stem_difference(now, past)
    return Change(
        tr("Restore a snapshot"),
        put=(*put, *stems),
        delete=tuple(delete),
        bulk=(DeleteStems(extra),) if extra else (),
        files=_file_difference(kept_files(now.path), kept_files(past.path)),
    )


def _file_difference(now: dict[str, bytes], past: dict[str, bytes]) -> dict[str, bytes | None]:
    """Texts and a training suit any state of the rest, so only missing ones are written."""
    return {
        name: past.get(name)
        for name in sorted(past | now)
        if past.get(name) != now.get(name)
        and not (name in now and name.partition("/")[0] in ATTACHED)
    }


def _stem_difference(now: Store, past: Store) -> tuple[list[Stem], list[int]]:
    """The past's stems that the present lacks or has changed, and the ids that it has added."""
    query = f"SELECT {COLUMNS} FROM stems ORDER BY id"
    changed, extra = [], []
    with now.reading() as ours, past.reading() as theirs:
        present = driver(ours).execute(query)
        current = next(present, None)
        for record in driver(theirs).execute(query):
            while current and current[-1] < record[-1]:
                extra.append(current[-1])
                current = next(present, None)
            if current != record:
                changed.append(stem_from_record(record))
            if current and current[-1] == record[-1]:
                current = next(present, None)
        extra.extend(record[-1] for record in ([current, *present] if current else ()))
    return changed, extra
