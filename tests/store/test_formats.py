"""Format versions: old workspaces open whole, and newer ones are left alone."""

import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from studio import Annotator, Workspace
from studio.model.errors import InputError, StudioError
from studio.model.rows import Pin, Stem
from studio.store import connection, database, migrate, schema, workspace
from studio.store.change import Change
from studio.store.errors import DamagedWorkspace
from studio.store.records import TABLE_NAMES
from studio.store.snapshots import Reason, list_snapshots, restoring_change
from studio.store.stamp import fingerprint
from studio.store.workspace import Store
from tests.store.format_1_contents import FILES, GRAPHS, ROWS
from tests.store.support import ROOT, contents, sql

NEXT_MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "next", "{current}"

def upgrade():
    with op.batch_alter_table("tags", recreate="always") as tags:
        tags.add_column(sa.Column("colour", sa.Text))
    op.execute("{then}")
"""


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "old")


def every_file(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def all_rows(store):
    small = (row for kind in TABLE_NAMES if kind is not Stem for row in store.rows(kind))
    return (*store.iter_stems(), *small)


def become_the_next_version(monkeypatch, folder, then):
    scripts = shutil.copytree(migrate.SCRIPTS, folder / "100% migrations")
    source = NEXT_MIGRATION.format(current=connection.FORMAT, then=then)
    (scripts / "versions" / "next.py").write_text(source)
    monkeypatch.setattr(migrate, "SCRIPTS", scripts)
    for module in (database, migrate, workspace, connection):
        monkeypatch.setattr(module, "FORMAT", connection.FORMAT + 1)


def test_a_workspace_of_format_1_opens_whole(old):
    with Store.open(old) as store:
        assert all_rows(store) == ROWS
        assert store.grammar().graphs == GRAPHS
        assert store.apply(Change("Add", put=(Stem("물", "NNG", "noun"),))).new_ids == (6,)
    assert Workspace.open(old).build().ok
    text = (old / "texts" / "sample.txt").read_text("utf-8")
    assert text == FILES["texts/sample.txt"]
    assert [str(token.analyses[0]) for token in Annotator.open(old).annotate(text)[0].tokens] == [
        "공부/NNG[act] 에서/JKB",
        "먹다/VV 지요/EF",
        "공부하다/VV 지요/EF",
    ]


def test_the_migrations_make_the_schema(empty_store):
    with empty_store.reading() as reader:
        context = MigrationContext.configure(reader)
        assert compare_metadata(context, schema.metadata) == []
        assert context.get_current_revision() == str(connection.FORMAT)
    for kind, table in TABLE_NAMES.items():
        assert tuple(schema.metadata.tables[table].columns.keys()) == kind._fields


def test_opening_writes_nothing_and_needs_no_alembic(empty_store):
    empty_store.close()
    before = every_file(empty_store.path)
    code = (
        "import sys; from studio.store.workspace import Store\n"
        "with Store.open(sys.argv[1]) as store: store.grammar()\n"
        "sys.exit('alembic' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, empty_store.path], cwd=ROOT, check=True)
    assert every_file(empty_store.path) == before


def test_a_newer_workspace_is_refused_untouched(old):
    with Store.open(old) as store:
        sql(old, "PRAGMA user_version = 99; DROP TABLE settings")
        with pytest.raises(InputError, match="format 99"):
            store.apply(Change("Pin", put=(Pin("a"),)))
    (old / ".journal-of-another-kind").mkdir()
    before = every_file(old)
    for use in (Store.open, fingerprint):
        with pytest.raises(InputError, match="format 99, from a newer"):
            use(old)
    assert every_file(old) == before
    assert (old / ".journal-of-another-kind").exists()


def test_a_migration_follows_a_snapshot_that_can_be_restored(old, tmp_path, monkeypatch):
    Store.open(old).close()
    become_the_next_version(monkeypatch, tmp_path, "UPDATE tags SET colour = 'red'")
    with Store.open(old) as store:
        assert all_rows(store) == ROWS
        assert {row[-1] for row in contents(old)["tags"]} == {"red"}
        snapshot = list_snapshots(old)[0]
        assert snapshot.reason == Reason.MIGRATION
        assert restoring_change(store, snapshot).is_empty


def test_a_failed_migration_changes_nothing(old, tmp_path, monkeypatch):
    Store.open(old).close()
    before = contents(old)
    with monkeypatch.context() as patch:
        become_the_next_version(patch, tmp_path, "UPDATE missing SET a = 1")
        with pytest.raises(StudioError, match="no such table"):
            Store.open(old)
    Store.open(old).close()
    assert contents(old) == before


def test_what_is_not_a_workspace(tmp_path):
    with pytest.raises(InputError, match="not a workspace"):
        Store.open(tmp_path / "missing")
    assert not list(tmp_path.iterdir())
    sql(tmp_path, "CREATE TABLE recipes (name)")
    with pytest.raises(DamagedWorkspace, match="not made by Eojeol Studio"):
        Store.open(tmp_path)
    with pytest.raises(InputError, match="already"):
        Store.create(tmp_path, starter=False)


def test_a_new_workspace_keeps_the_files_that_are_there(starter_store, tmp_path):
    mine = tmp_path / "mine" / starter_store.graph_refs()[0].path
    mine.parent.mkdir(parents=True)
    mine.write_bytes(b"mine")
    with Store.create(tmp_path / "mine", starter=True) as store:
        assert store.graph_refs() == starter_store.graph_refs()
    assert mine.read_bytes() == b"mine"


def test_random_damage_to_the_database_is_a_readable_error(old):
    original, chance, refused = (old / "resources.db").read_bytes(), random.Random(0), 0
    used = [place for place, byte in enumerate(original) if byte]
    for _ in range(60):
        data = bytearray(original)
        for place in chance.sample(used, 3):
            data[place] = chance.randrange(256)
        (old / "resources.db").write_bytes(data)
        try:
            fingerprint(old)
            with Store.open(old) as store:
                all_rows(store)
                store.grammar()
                store.apply(Change("Add", put=(Stem("물", "NNG", "noun"),)))
        except StudioError:
            refused += 1
    assert refused > 30
