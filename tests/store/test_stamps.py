import subprocess
import sys

import pytest

from studio.model import rows
from studio.model.rows import Stem
from studio.store.blocks import BLOCKS, block_of
from studio.store.change import Change
from studio.store.stamp import fingerprint, state_stamp
from studio.store.workspace import Store
from tests.store.support import ROOT, SEED, line_graph, sql, suffix


@pytest.fixture
def store(empty_store):
    empty_store.apply(SEED)
    return empty_store


def test_the_blocks_hold_each_stem_once(store):
    edges = [
        1,
        15,
        16,
        0x7F,
        0x80,
        0xABFF,
        0xAC00,
        0xAC1B,
        0xAC1C,
        0xD7FF,
        0xE000,
        0xFFFF,
        0x10FFFF,
    ]
    codes = [*edges, *range(0xA1, 0xD000, 97), *range(0x10000, 0x10FFFF, 9973)]
    store.apply(Change("", put=[Stem(chr(code) + "x", "VV", "verb") for code in codes]))
    found = [(row[0], block) for block in range(BLOCKS) for row in store.stem_block(block)[1]]
    assert sorted(found) == [(stem.id, block_of(stem.base)) for stem in store.iter_stems()]
    assert block_of("가") == block_of("갛") != block_of("개")
    stamp, records = store.stem_block(block_of("나"))
    assert stamp == store.stem_blocks()[block_of("나")]
    assert (2, "나무", "NNG", "noun", "plant", "들", 0) in records


@pytest.mark.parametrize(
    ("statement", "firsts"),
    [
        ("INSERT INTO stems (base, tag, symbol) VALUES ('물', 'NNG', 'noun')", "물"),
        ("UPDATE stems SET weight = 1 WHERE base = '학교'", "학"),
        ("UPDATE stems SET base = '물' WHERE base = '학교'", "학물"),
        ("REPLACE INTO stems (id, base, tag, symbol) VALUES (1, '물', 'NNG', 'noun')", "학물"),
        ("UPDATE OR REPLACE stems SET id = 1 WHERE id = 2", "학나"),
        ("DELETE FROM stems", "학나가"),
        ("UPDATE symbols SET example = 'x'", ""),
    ],
)
def test_any_client_changes_just_the_stamps_of_its_blocks(store, statement, firsts):
    before, printed = store.stem_blocks(), fingerprint(store.path)
    sql(store.path, statement)
    changed = {block for block, stamp in store.stem_blocks().items() if stamp != before[block]}
    assert changed == set(map(block_of, firsts))
    assert fingerprint(store.path) != printed


def test_a_large_insert_keeps_other_stamps_and_the_triggers(store):
    before = store.stem_blocks()
    store.apply(Change("", put=[Stem(f"물{n}", "NNG", "noun") for n in range(5_000)]))
    sql(store.path, "DELETE FROM stems WHERE base = '학교'")
    changed = {block for block, stamp in store.stem_blocks().items() if stamp != before[block]}
    assert changed == {block_of("물"), block_of("학")}


def test_lost_triggers_are_remade_and_all_stamps_distrusted(store):
    before = store.stem_blocks()
    sql(store.path, "DROP TRIGGER stems_deleted; DELETE FROM stems WHERE id = 1")
    Store.open(store.path).close()
    assert not set(store.stem_blocks().values()) & set(before.values())


@pytest.mark.parametrize(
    ("change", "built_from"),
    [
        (Change("", put=(rows.Tag("NNG", citation="다"),)), True),
        (Change("", put=(rows.Feature("a"),)), True),
        (Change("", put=(rows.TagMapping("a", "b", "c"),)), True),
        (Change("", put=(rows.Letter("a", "any", "b"),)), True),
        (Change("", put=(rows.Priority("a"),)), True),
        (Change("", put=(rows.Pin("a"),)), True),
        (Change("", put=(rows.Setting("a", "b"),)), True),
        (Change("", graphs={suffix("조사"): line_graph("나/<,JKS>")}), True),
        (Change("", graphs={suffix("caller"): None, suffix("x"): line_graph(":조사")}), True),
        (Change("", put=(rows.TestWord("a", ""),)), False),
        (Change("", files={"rules/sounds.twol": "new"}), False),
    ],
)
def test_the_fingerprint_follows_what_a_build_reads(store, change, built_from):
    before, state = fingerprint(store.path), state_stamp(store.path)
    inverse = store.apply(change)
    assert (fingerprint(store.path) != before) == built_from
    assert state_stamp(store.path) != state
    store.apply(inverse)
    assert (fingerprint(store.path), state_stamp(store.path)) == (before, state)


def test_the_fingerprint_needs_only_the_standard_library(store):
    code = "import sys, studio.store.stamp as s; print(s.fingerprint(sys.argv[1]))"
    command = [sys.executable, "-S", "-c", code, store.path]
    assert subprocess.check_output(command, cwd=ROOT, text=True).strip() == fingerprint(store.path)
