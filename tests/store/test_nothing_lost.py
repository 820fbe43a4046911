import errno
import itertools
import os
import random
import shutil
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from studio.model.rows import Setting, Stem
from studio.store import connection, database, journal
from studio.store.change import Change
from studio.store.errors import StorageError
from studio.store.paths import journals
from studio.store.snapshots import list_snapshots, restoring_change
from studio.store.workspace import Store
from tests.store import support
from tests.store.support import RENAME, SEED, contents, output, start, suffix

posix_only = pytest.mark.skipif(os.name != "posix", reason="uses fork, limits or permission bits")


@pytest.fixture
def store(empty_store):
    empty_store.apply(SEED)
    empty_store.close()
    return empty_store


def crashes(folder, scratch, work):
    output(start("crash_everywhere", folder, scratch, work))
    return sorted(scratch.glob("crash-*"))


def reopened(folder):
    Store.open(folder).close()
    assert not journals(folder)
    return contents(folder)


def interrupt_before_commit(store):
    """Leave the workspace as a crash does after the files are swapped."""
    with store.locked():
        graph = (store.path / suffix("조사").path).read_bytes()
        caller = (store.path / suffix("caller").path).read_bytes()
        edits = [
            journal.FileEdit(suffix("조사").path, graph, None),
            journal.FileEdit(suffix("particles").path, None, graph),
            journal.FileEdit(suffix("caller").path, caller, graph),
        ]
        journal.swap_files(store.path, edits)
    store.close()


@posix_only
@pytest.mark.parametrize("name", ["RENAME", "RENAME_FILES"])
def test_a_change_killed_anywhere_is_whole_or_absent(store, tmp_path, name):
    folders, before = crashes(store.path, tmp_path, name), contents(store.path)
    store.apply(getattr(support, name))
    outcomes = [[before, contents(store.path)].index(reopened(folder)) for folder in folders]
    assert len(outcomes) > 25
    assert outcomes == sorted(outcomes)
    assert (outcomes[0], outcomes[-1]) == (0, 1)


@posix_only
def test_a_recovery_killed_anywhere_is_finished_later(store, tmp_path):
    before = contents(store.path)
    interrupt_before_commit(store)
    folders = crashes(store.path, tmp_path, "recovery")
    assert len(folders) > 10
    assert all(reopened(folder) == before for folder in folders)


def test_recovery_spares_a_file_edited_since_the_crash(store):
    before = contents(store.path)
    interrupt_before_commit(store)
    (store.path / suffix("caller").path).write_bytes(b"edited in Unitex")
    assert reopened(store.path) == before | {suffix("caller").path: b"edited in Unitex"}


def test_an_open_store_recovers_from_the_crash_of_another(store):
    interrupt_before_commit(store)
    assert store.grammar().graphs == SEED.graphs


@posix_only
def test_a_killed_snapshot_is_whole_or_absent(store, tmp_path):
    folders = crashes(store.path, tmp_path, "snapshot")
    listed = [snapshot for folder in folders for snapshot in list_snapshots(folder)]
    assert 0 < len(listed) < len(folders)
    assert restoring_change(store, listed[0]).is_empty


def marks(store):
    graphs = store.grammar().graphs
    return {graphs[suffix(name)].boxes[2].content for name in "ab"}


def test_an_edit_that_was_reported_survives_a_kill(store):
    chance = random.Random(0)
    for name in "xyz":
        with start("count_up", store.path, name, 100_000) as process:
            reported = [process.stdout.readline().strip() for _ in range(3)]
            time.sleep(chance.random() / 50)
            process.kill()
            reported += process.stdout.read().split()
        with Store.open(store.path) as again:
            counted = [stem.base for stem in again.iter_stems() if stem.base.startswith(name)]
            assert reported in (counted, counted[:-1])
            assert marks(again) == {again.rows(Setting)[0].value} == {counted[-1]}


def test_processes_and_threads_share_a_workspace(store):
    processes = [start("count_up", store.path, name, 40) for name in "xy"]
    for process in processes:
        process.stdout.readline()
    stems = [Change("Add", put=(Stem(f"t{n}", "NNG", "noun", source="count"),)) for n in range(20)]
    with ThreadPoolExecutor(2) as threads:
        added = threads.map(store.apply, stems)
        while any(process.poll() is None for process in processes):
            assert len(marks(store)) == 1
        assert len({inverse.new_ids for inverse in added}) == 20
    for process in processes:
        output(process)
    assert store.stem_values("source")["count"] == 100
    assert marks(store) == {store.rows(Setting)[0].value}


def test_reading_goes_on_during_a_long_write_and_a_second_writer_is_told(store, monkeypatch):
    for module in (connection, database):
        monkeypatch.setattr(module, "BUSY_SECONDS", 0.01)
    with store.locked(), Store.open(store.path) as other:
        assert (other.stem_count(), other.grammar().graphs) == (3, SEED.graphs)
        with pytest.raises(StorageError, match="another program is writing"):
            other.apply(RENAME)


@posix_only
@pytest.mark.parametrize("put_in_place", [os.replace, shutil.copyfile])
def test_edits_reach_a_database_that_git_or_a_copy_has_replaced(store, tmp_path, put_in_place):
    with Store.open(shutil.copytree(store.path, tmp_path / "theirs")) as theirs:
        theirs.apply(Change("Add", put=[Stem(f"말{n}", "NNG", "noun") for n in range(500)]))
    with store.reading():  # Leaves a second connection in the pool.
        store.apply(Change("Add", put=(Stem("물", "NNG", "noun"),)))
    assert store.stem_count() == 4
    put_in_place(theirs.path / "resources.db", store.path / "resources.db")
    store.apply(Change("Add", put=(Stem("불", "NNG", "noun"),)))
    store.close()
    assert len(contents(store.path)["stems"]) == 504


def test_the_database_file_alone_holds_a_saved_edit(store, tmp_path):
    store.apply(RENAME)
    copy = shutil.copytree(store.path, tmp_path / "copy", ignore=shutil.ignore_patterns("*.db-*"))
    assert contents(copy) == contents(store.path)


@posix_only
def test_a_full_disk_is_named_and_loses_nothing(store):
    before = contents(store.path)
    lines = output(start("fill_disk", store.path))
    assert [line.startswith("StorageError") and "is full" in line for line in lines] == [True] * 2
    assert contents(store.path) == before
    assert not journals(store.path)


@pytest.mark.parametrize("step", ["write_durably", "move"])
def test_a_change_that_fails_at_any_file_can_be_repeated(store, monkeypatch, step):
    before, real = contents(store.path), getattr(journal, step)
    for point in itertools.count():
        calls = itertools.count()

        def failing(*arguments, calls=calls, point=point):
            if next(calls) == point:
                raise OSError(errno.ENOSPC, "No space left on device")
            real(*arguments)

        monkeypatch.setattr(journal, step, failing)
        try:
            store.apply(RENAME)
            break
        except StorageError as error:
            assert "is full" in str(error)
            assert contents(store.path) == before
    assert point >= 3
    assert store.stem(1).symbol == "nominal"


@posix_only
def test_a_read_only_workspace_opens_and_names_the_cause(store):
    # pytest's own folders are closed to the other user whom root must become.
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(store.path, Path(scratch, "workspace"))
        for path in [Path(scratch), folder, *folder.rglob("*")]:
            path.chmod(0o555 if path.is_dir() else 0o444)
        counts, *refusals = output(start("use_read_only", folder))
    assert counts == "3 2 32"
    assert [line.startswith("StorageError") and "read-only" in line for line in refusals] == [
        True
    ] * 2
