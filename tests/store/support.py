"""A small workspace, and ways to see and disturb it without the store."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from studio.model.graph import Box, Graph, GraphKind, GraphRef
from studio.model.rows import Stem, Symbol, Tag
from studio.store.change import Change, Repoint
from studio.store.records import TABLE_NAMES

ROOT = Path(__file__).resolve().parents[2]


def suffix(name):
    return GraphRef(GraphKind.SUFFIX, name)


def line_graph(content):
    return Graph((Box("<E>", 0, 0, (2,)), Box("", 200, 0), Box(content, 100, 0, (1,))))


SEED = Change(
    "Seed",
    put=(
        Tag("NNG"),
        Tag("VV"),
        Symbol("noun", "조사"),
        Symbol("verb"),
        Stem("학교", "NNG", "noun", hanja="學校"),
        Stem("나무", "NNG", "noun", (("plant", ""),), ("들",)),
        Stem("가다", "VV", "verb"),
    ),
    graphs={suffix("조사"): line_graph("가/<,JKS>"), suffix("caller"): line_graph(":조사")},
    files={"rules/sounds.twol": "old rule\n"},
)
RENAME_FILES = Change(
    "Rename",
    graphs={
        suffix("조사"): None,
        suffix("particles"): line_graph("가/<,JKS>"),
        suffix("caller"): line_graph(":particles"),
    },
)
RENAME = Change(
    "Rename",
    put=(Symbol("nominal", "particles"),),
    delete=(Symbol("noun"),),
    bulk=(Repoint("symbol", "noun", "nominal"),),
    graphs=RENAME_FILES.graphs,
)


def sql(folder, script):
    """Edit the database as another SQLite client would."""
    with closing(sqlite3.connect(folder / "resources.db")) as connection:
        connection.executescript(script)


def contents(folder):
    """Every row, and the exact bytes of every graph and rule."""
    with closing(sqlite3.connect(folder / "resources.db")) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        found = {
            table: sorted(connection.execute(f"SELECT * FROM {table}"))
            for table in TABLE_NAMES.values()
        }
    for file in [*folder.glob("graphs/*/*"), *folder.glob("rules/*")]:
        found[file.relative_to(folder).as_posix()] = file.read_bytes()
    return found


def start(job, *arguments):
    """Run one of the jobs in `other_process`."""
    command = [sys.executable, "-m", "tests.store.other_process", job, *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, encoding="utf-8")


def output(process):
    lines = process.communicate()[0].splitlines()
    assert process.returncode == 0
    return lines
