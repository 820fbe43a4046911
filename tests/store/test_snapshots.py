import shutil
import zipfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from studio.model import rows
from studio.model.errors import InputError
from studio.model.rows import Stem
from studio.store import snapshots
from studio.store.change import Change, DeleteStems
from studio.store.database import driver, missing_indexes
from studio.store.errors import DamagedWorkspace
from studio.store.snapshots import Reason, Snapshot, list_snapshots, restore, take_snapshot
from studio.store.workspace import Store
from tests.store.support import RENAME, SEED, contents, suffix


@pytest.fixture
def store(empty_store):
    empty_store.apply(SEED)
    return empty_store


def test_a_restore_is_exact_and_itself_loses_nothing(store):
    store.apply(Change("Gap", put=(Stem("물", "NNG", "noun", id=9),)))
    past, snapshot = contents(store.path), take_snapshot(store)
    store.apply(RENAME)
    added = (Stem("불", "VV", "verb", id=5), Stem("흙", "VV", "verb"), rows.TestWord("a", ""))
    files = {"rules/sounds.twol": None, "rules/new.twol": "new", "texts/mine.txt": "kept"}
    store.apply(Change("More", put=added, bulk=(DeleteStems([2]),), files=files))
    (store.path / suffix("caller").path).write_bytes(b"damaged")
    present = contents(store.path)

    inverse = restore(store, snapshot)
    assert contents(store.path) == past
    assert (store.path / "texts" / "mine.txt").read_text() == "kept"
    store.apply(store.apply(inverse))
    newest = list_snapshots(store.path)[0]
    assert newest.description == "Before a restore"
    restore(store, newest)
    assert contents(store.path) == present


def test_an_unpacked_snapshot_is_a_workspace(store, tmp_path):
    shutil.unpack_archive(take_snapshot(store).path, tmp_path / "unpacked")
    with Store.open(tmp_path / "unpacked") as copy, copy.reading() as connection:
        assert contents(copy.path) == contents(store.path)
        assert not missing_indexes(driver(connection))


def test_periodic_snapshots_need_time_and_a_change(store, monkeypatch):
    clock = [datetime(2030, 1, 1, tzinfo=UTC)]
    monkeypatch.setattr(snapshots, "_now", lambda: clock[0])
    assert snapshots.take_if_due(store).time == clock[0]
    store.apply(RENAME)
    assert snapshots.take_if_due(store) is None
    clock[0] += snapshots.INTERVAL
    assert snapshots.take_if_due(store)
    clock[0] += snapshots.INTERVAL
    assert snapshots.take_if_due(store) is None


def test_snapshots_rotate_on_disk_and_other_files_stay(store):
    manual = take_snapshot(store)
    assert take_snapshot(store) == manual
    (mine := manual.path.with_name("2020-thesis.zip")).touch()
    taken = []
    for number in range(8):
        store.apply(Change("Pin", put=(rows.Pin(str(number)),)))
        taken.insert(0, take_snapshot(store, Reason.IMPORT))
    listed = list_snapshots(store.path)
    assert (listed[:5], listed[-1]) == (taken[:5], manual)
    assert len(listed) <= 7  # One more if midnight has just passed.
    assert mine.exists()


def test_rotation_thins_out_with_age():
    last = datetime(2030, 12, 31, 18, tzinfo=UTC)
    times = [last - timedelta(hours=6 * step) for step in range(4 * 365)]
    year = [Snapshot(Path(str(time)), time, Reason.PERIODIC, 0) for time in times]
    kept = {f"{each.time:%m-%d %H}" for each in set(year) - set(snapshots.expired(year))}
    assert kept == {
        *("12-31 18", "12-31 12", "12-31 06", "12-31 00", "12-30 18"),
        *(f"12-{day} 00" for day in range(25, 32)),
        *(f"{month:02}-01 00" for month in range(7, 13)),
    }


@pytest.mark.parametrize("damage", ["cut", "flip", "empty"])
def test_a_damaged_snapshot_is_refused(store, damage):
    snapshot = take_snapshot(store)
    store.apply(RENAME)
    before, data = contents(store.path), snapshot.path.read_bytes()
    middle = len(data) // 2
    if damage == "empty":
        zipfile.ZipFile(snapshot.path, "w").close()
    else:
        snapshot.path.write_bytes(data[:middle] + (b"xx" + data[middle + 2 :]) * (damage == "flip"))
    with pytest.raises(InputError, match="snapshot is damaged"):
        restore(store, snapshot)
    assert contents(store.path) == before


def test_a_damaged_database_is_replaced_and_kept(store):
    before, snapshot = contents(store.path), take_snapshot(store)
    store.close()
    (store.path / "resources.db").write_bytes(b"garbage" * 1000)
    (store.path / "rules" / "sounds.twol").write_bytes(b"newer")
    with pytest.raises(DamagedWorkspace, match="restore a snapshot"):
        Store.open(store.path)
    aside = snapshots.replace_database(store.path, snapshot)
    assert (aside / "resources.db").read_bytes() == b"garbage" * 1000
    assert contents(store.path) == before | {"rules/sounds.twol": b"newer"}


def test_removed_texts_and_training_come_back_and_present_ones_stay(store):
    def attached():
        files = [*store.path.glob("texts/*"), *store.path.glob("model/*")]
        return {f"{file.parent.name}/{file.name}": file.read_text() for file in files}

    bare = take_snapshot(store)
    old = {"texts/a.txt": "old", "texts/b.txt": "old", "model/ranking.json": "old"}
    store.apply(Change("Attach", files=old))
    snapshot = take_snapshot(store)
    assert snapshot != bare
    new = {"texts/b.txt": "new", "texts/c.txt": "new"}
    store.apply(Change("Remove", files=dict.fromkeys(old) | new))

    inverse = restore(store, snapshot)
    assert attached() == old | new
    store.apply(inverse)
    restore(store, bare)
    assert attached() == new
