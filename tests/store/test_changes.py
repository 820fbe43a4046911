import random
import unicodedata
from dataclasses import replace

import pytest

from studio.model import rows
from studio.model.errors import Cancelled, StudioError
from studio.model.rows import Feature, Letter, Pin, Priority, Setting, Stem, Symbol, Tag, TagMapping
from studio.store import stem_edits
from studio.store.blocks import block_of
from studio.store.change import Change, DeleteStems, Repoint, SetStems, combine
from studio.store.errors import Conflict
from tests.store.support import RENAME, SEED, contents, line_graph, sql, suffix


@pytest.fixture
def store(empty_store):
    empty_store.apply(SEED)
    return empty_store


@pytest.mark.parametrize(
    "row",
    [
        Symbol("s'; --", "a", "b", "c", "d", ("NNG", "VV"), ("ㅂ다", "*"), -2),
        Tag("SN", "number", "noun", "다", "0-9", "noun", True),
        Feature("tense", "when", ("past", "present"), True),
        TagMapping("kaist", "NNG", "ncn"),
        Letter("ㅇ", "initial", ""),
        rows.TestWord("컸다", "", False, "two\nlines"),
        Priority("^", "", 3, "note"),
        Pin("조사"),
        Setting("boundaries", "loose"),
    ],
    ids=lambda row: type(row).__name__,
)
def test_rows_are_stored_replaced_and_deleted(store, row):
    before = store.rows(type(row))
    store.apply(Change("Put", put=(row,)))
    assert store.apply(Change("Again", put=(row,))).is_empty
    assert store.rows(type(row)) == sorted([*before, row])
    assert store.apply(Change("Delete", delete=(row,))).put == (row,)
    assert store.rows(type(row)) == before


def test_the_grammar_holds_the_tables_and_graphs(store):
    store.apply(
        Change("", put=(Pin("조사"), Setting("boundaries", "loose"), Letter("A", "any", "a")))
    )
    grammar = store.grammar()
    assert grammar.graphs == SEED.graphs
    assert (set(grammar.symbols), grammar.pins) == ({"noun", "verb"}, {"조사"})
    assert (grammar.alphabet.loose, grammar.alphabet.spell("A")) == (True, "a")


def test_rows_are_fresh_while_a_reader_holds_writes_back_from_the_main_file(store):
    stems = store.iter_stems()
    next(stems)
    for name in "abc":
        store.apply(Change("", put=(Pin(name),)))
        assert store.rows(Pin)[-1] == Pin(name)
        sql(store.path, f"INSERT INTO pins VALUES ('{name}{name}')")
        assert store.rows(Pin)[-1] == Pin(name * 2)
    assert len(list(stems)) == 2


def test_new_stems_are_composed_and_get_ids_that_are_never_reused(store):
    stem = Stem(unicodedata.normalize("NFD", "눕다"), "VV", "verb", (("a", "b"),), ("x", "y"))
    inverse = store.apply(Change("Add", put=(stem, stem)))
    assert inverse.new_ids == (4, 5)
    assert store.stems_named(stem.base) == [stem._replace(base="눕다", id=n) for n in (4, 5)]
    store.apply(inverse)
    assert store.stem(4) is None
    assert store.apply(Change("Add", put=(stem,))).new_ids == (6,)
    assert [stem.base for stem in store.sample_stems("verb", 1)] == ["가다"]
    assert store.stem_values("derivations") == {(): 2, ("들",): 1, ("x", "y"): 1}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (Change("", put=(Stem("물", "NNG", "liquid"),)), "물 has the unknown symbol “liquid”"),
        (Change("", put=(Stem("물", "N", "noun"),)), "물 has the unknown tag “N”"),
        (Change("", delete=(Symbol("noun"),)), r"“noun” cannot be deleted .*\(2, such as 나무\)"),
        (Change("", delete=(Tag("VV"),)), "“VV” cannot be deleted"),
        (Change("", bulk=(Repoint("symbol", "verb", "v"),)), "가다 has the unknown symbol “v”"),
        (Change("", bulk=(SetStems("id = 1 --", 1, [1]),)), "no column"),
        (Change("", put=(Stem(" ", "NNG", "noun"),)), "needs a base form"),
        (Change("", put=(Symbol(""),)), "needs its name"),
        (Change("", put=(Stem("물", "NNG", "noun", derivations=("a b",)),)), "has a space"),
        (Change("", put=(Stem("물", "NNG", "noun", weight=1 << 70),)), "cannot be stored"),
        (Change("", put=(Tag("\ud800"),)), "cannot be stored"),
    ],
)
def test_a_refused_change_says_why_and_leaves_nothing(store, change, message):
    before = contents(store.path)
    more = Change("", put=(Pin("x"),), graphs={suffix("new"): line_graph("x")})
    with pytest.raises(StudioError, match=message):
        store.apply(combine("Both", change, more))
    assert contents(store.path) == before


def test_a_dangling_stem_from_elsewhere_blocks_no_other_edit(store):
    sql(
        store.path, "INSERT INTO stems (base, tag, symbol, features) VALUES ('물', 'X', 'x', '= +')"
    )
    store.apply(RENAME)
    assert [stem.symbol for stem in store.iter_stems()] == ["nominal", "nominal", "verb", "x"]


def test_a_change_says_what_it_touches(store):
    for change in (RENAME, store.apply(RENAME)):
        assert change.touched_tables == {"symbols", "stems"}
        assert change.touched_graphs == set(map(suffix, ("조사", "particles", "caller")))


def test_a_large_insert_is_sorted_compact_and_can_be_cancelled(store):
    chance = random.Random(1)
    stems = [Stem(chr(0xAC00 + chance.randrange(11172)), "VV", "verb") for _ in range(6_000)]
    before = contents(store.path)

    def cancel(step, _done, _total):
        if step == "Indexing stems":
            raise Cancelled

    with pytest.raises(Cancelled):
        store.apply(Change("Import", put=stems), cancel)
    assert contents(store.path) == before
    inverse = store.apply(Change("Import", put=stems))
    assert inverse.bulk == (DeleteStems(range(4, 6_004)),)
    stored = {stem.id: stem.base for stem in store.iter_stems()}
    assert [stored[id_] for id_ in inverse.new_ids] == [stem.base for stem in stems]
    assert list(stored.values())[3:] == sorted(stem.base for stem in stems)


def random_change(chance, store):
    symbols = [symbol.name for symbol in store.rows(Symbol)]
    ids = chance.choices(range(1, 40), k=chance.randint(0, 9))

    def stem(id_):
        base = chance.choice("가나다하ab") + chance.choice("다무")
        return Stem(base, "NNG", chance.choice(symbols), weight=chance.randint(-2, 2), id=id_)

    old, new = chance.choice(symbols), f"s{chance.randrange(10**6)}"
    graph = chance.choice([None, line_graph(new)])
    parts = [
        Change("", put=[stem(0) for _ in ids]),
        Change("", put=list(map(stem, ids))),
        Change("", delete=list(map(stem, ids))),
        Change("", bulk=(DeleteStems(ids[:6]),)),
        Change("", bulk=(SetStems("features", (("a", new),), ids),)),
        Change("", bulk=(SetStems("needs_review", True, ids), SetStems("base", "말", ids[:2]))),
        Change("", bulk=(Repoint("derivations", (), ("하다",)), Repoint("weight", 0, 1))),
        Change("", put=(Symbol(new),), delete=(Symbol(old),), bulk=(Repoint("symbol", old, new),)),
        Change(
            "", put=(Priority("a", chance.choice("bc"), len(ids)),), delete=(Priority("a", "b"),)
        ),
        Change("", graphs={suffix(chance.choice(["조사", "x", "y"])): graph}),
        Change("", files={"rules/sounds.twol": chance.choice([None, new, b"\xff\0"])}),
    ]
    return combine("Random", *chance.sample(parts, chance.randint(1, 4)))


@pytest.mark.parametrize("seed", range(4))
def test_random_changes_undo_and_redo_exactly(store, seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(stem_edits, "MANY", 4)
        monkeypatch.setattr(stem_edits, "_CHUNK", 3)
    chance, states, inverses = random.Random(seed), [contents(store.path)], []
    rows_by_stamp = {}

    def apply(change):
        inverse, stems = store.apply(change), list(store.iter_stems())
        for block, stamp in store.stem_blocks().items():
            members = [stem for stem in stems if block_of(stem.base) == block]
            assert rows_by_stamp.setdefault(stamp, members) == members
        return inverse

    for _ in range(20):
        inverses.append(apply(random_change(chance, store)))
        states.append(contents(store.path))
    redos = []
    for inverse, state in zip(inverses[::-1], states[-2::-1], strict=True):
        redos.append(apply(inverse))
        assert contents(store.path) == state
    for redo, state in zip(redos[::-1], states[1:], strict=True):
        apply(redo)
        assert contents(store.path) == state


@pytest.mark.parametrize(
    "meddle",
    [
        lambda folder: sql(folder, "UPDATE stems SET note = 'mine' WHERE id = 1"),
        lambda folder: sql(folder, "UPDATE symbols SET example = 'mine' WHERE name = 'nominal'"),
        lambda folder: sql(folder, "INSERT INTO symbols (name, example) VALUES ('noun', 'mine')"),
        lambda folder: (folder / suffix("particles").path).write_text("mine"),
        lambda folder: (folder / suffix("조사").path).write_text("mine"),
    ],
)
def test_undo_spares_what_was_changed_elsewhere(store, meddle):
    inverse = store.apply(RENAME)
    meddle(store.path)
    meddled = contents(store.path)
    with pytest.raises(Conflict, match="changed elsewhere"):
        store.apply(inverse)
    assert contents(store.path) == meddled


def test_undo_ignores_unrelated_changes_and_a_forced_one_can_be_redone(store):
    inverse = store.apply(RENAME)
    sql(store.path, "UPDATE stems SET note = 'mine' WHERE id = 3")
    inverse = store.apply(store.apply(inverse))
    sql(store.path, "UPDATE symbols SET example = 'mine'")
    meddled = contents(store.path)
    store.apply(store.apply(replace(inverse, expected=None)))
    assert contents(store.path) == meddled
