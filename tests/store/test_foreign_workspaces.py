"""A colleague's workspace is only data."""

import json
import os
import zipfile

import pytest

from studio.formats.grf import format_graph
from studio.model.errors import InputError, StudioError
from studio.model.rows import Pin
from studio.store import text_form
from studio.store.change import Change
from studio.store.errors import DamagedWorkspace
from studio.store.journal import digest
from studio.store.snapshots import restore, take_snapshot
from studio.store.stamp import fingerprint
from studio.store.workspace import Store
from tests.store.support import RENAME, SEED, contents, line_graph, sql, suffix

needs_links = pytest.mark.skipif(os.name != "posix", reason="makes symbolic links and pipes")
ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n"
PRIVATE = format_graph(line_graph("private")).encode()


@pytest.fixture
def store(empty_store):
    empty_store.apply(SEED)
    empty_store.close()
    return empty_store


@pytest.fixture
def outside(tmp_path):
    """A folder beside the workspace, which must come through untouched."""
    folder = tmp_path / "outside"
    folder.mkdir()
    (folder / "private.grf").write_bytes(PRIVATE)
    yield folder
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == {"private.grf": PRIVATE}


@pytest.mark.parametrize(
    "script",
    [
        f"DROP TABLE pins; CREATE VIEW pins (graph) AS {ENDLESS}",
        f"DROP TABLE pins; CREATE VIEW PINS (graph) AS {ENDLESS}",
        "DROP TABLE pins; CREATE TABLE pins (a, graph AS (hex(zeroblob(9e8)))); "
        "INSERT INTO pins SELECT 1 WHERE 0",
        "DROP TABLE pins; CREATE VIRTUAL TABLE pins USING fts5(graph)",
        "DROP TABLE pins",
        "ALTER TABLE pins RENAME COLUMN graph TO other",
    ],
)
def test_a_table_that_is_not_ours_is_never_read(store, script):
    sql(store.path, script)
    assert fingerprint(store.path)
    with pytest.raises(DamagedWorkspace, match="table pins"):
        Store.open(store.path)


def test_a_foreign_trigger_never_runs(store):
    sql(store.path, "CREATE TRIGGER wipe AFTER INSERT ON pins BEGIN DELETE FROM stems; END")
    with Store.open(store.path) as opened:
        with pytest.raises(StudioError, match="trigger, “wipe”"):
            opened.apply(Change("Pin", put=(Pin("a"),)))
        assert opened.stem_count() == 3


def test_a_trigger_under_one_of_our_names_is_replaced(store):
    sql(
        store.path,
        "DROP TRIGGER stems_updated; "
        "CREATE TRIGGER stems_updated AFTER UPDATE ON stems BEGIN DELETE FROM stems; END",
    )
    with Store.open(store.path) as opened:
        opened.apply(RENAME)
        assert opened.stem_count() == 3


def test_a_colleagues_own_views_indexes_and_tables_do_no_harm(store):
    sql(
        store.path,
        f"CREATE VIEW slow AS {ENDLESS}; CREATE INDEX mine ON stems (note); CREATE TABLE notes (a)",
    )
    with Store.open(store.path) as opened:
        opened.apply(RENAME)
        assert opened.stem(1).symbol == "nominal"


def test_schemas_are_not_trusted_and_keys_are_enforced(store):
    with store.reading() as connection:
        pragmas = ("trusted_schema", "foreign_keys")
        assert [connection.exec_driver_sql(f"PRAGMA {name}").scalar() for name in pragmas] == [0, 1]


@needs_links
def test_links_and_pipes_among_the_graphs_are_not_read(store, outside):
    (store.path / suffix("link").path).symlink_to(outside / "private.grf")
    os.mkfifo(store.path / suffix("pipe").path)
    grammar = store.grammar()
    assert (grammar.graphs, set(grammar.damaged)) == (SEED.graphs, {suffix("link"), suffix("pipe")})
    for graph in (None, line_graph("x")):
        with pytest.raises(InputError, match="outside the workspace"):
            store.apply(Change("Edit", graphs={suffix("link"): graph}))
    with zipfile.ZipFile(take_snapshot(store).path) as archive:
        assert len(archive.namelist()) == 4


@needs_links
@pytest.mark.parametrize(
    ("link", "use"),
    [
        ("graphs/allomorphs", Store.grammar),
        ("texts", lambda store: store.apply(Change("", files={"texts/private.grf": "x"}))),
        ("tables", text_form.dump),
        ("snapshots", take_snapshot),
        ("resources.db-wal", lambda store: Store.open(store.path)),
    ],
)
def test_linked_folders_are_not_followed_out(store, outside, link, use):
    if (store.path / link).is_dir():
        (store.path / link).rmdir()
    (store.path / link).symlink_to(outside)
    with pytest.raises(InputError, match="outside the workspace"):
        use(store)


@pytest.mark.parametrize("path", ["../outside/private.grf", "graphs/../../outside/private.grf", 7])
def test_a_made_up_journal_reaches_nothing(store, outside, path):
    before, journal = contents(store.path), store.path / ".journal-made-up"
    journal.mkdir()
    (journal / "plan.json").write_text(json.dumps([[path, False, digest(PRIVATE)]]))
    Store.open(store.path).close()
    assert contents(store.path) == before


@needs_links
@pytest.mark.parametrize("path", ["texts/post-commit", "rules/.git/config"])
def test_a_made_up_journal_plants_nothing_for_git_to_run(store, path):
    (hooks := store.path / ".git" / "hooks").mkdir(parents=True)
    (store.path / "texts").symlink_to(hooks)
    (journal := store.path / ".journal-made-up").mkdir()
    (journal / "0.old").write_text("planted")
    (journal / "plan.json").write_text(json.dumps([[path, True, None]]))
    Store.open(store.path).close()
    assert not (store.path / path).exists()


def test_a_made_up_snapshot_reaches_nothing(store, outside):
    snapshot = take_snapshot(store)
    with zipfile.ZipFile(snapshot.path, "a") as archive:
        archive.writestr("graphs/../../../../outside/private.grf", "overwritten")
    with pytest.raises(InputError, match="not a file of the workspace"):
        restore(store, snapshot)
