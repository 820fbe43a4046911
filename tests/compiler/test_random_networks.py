"""The compiled lexicon against a direct interpreter, and rebuilds against clean builds."""

import random
import shutil
import sqlite3
from contextlib import closing
from itertools import islice, product

import pytest

from studio.compiler.preview import forms
from studio.compiler.rebuild import rebuild
from studio.formats.grf import format_graph
from studio.model import limits
from studio.model.rows import Letter, Pin, Priority, Symbol, Tag
from studio.store.change import Change
from tests.support.random_rtn import ROOTS, STEMS, as_graphs, filled, interpret, sound_rtn
from tests.support.toy import allomorph, built, paths, stem


@pytest.mark.parametrize("seed", range(40))
def test_the_lexicon_agrees_with_an_interpreter_wherever_the_cuts_fall(empty_store, seed):
    rng, analysed = random.Random(seed), 0
    while analysed < 4:
        rtn, warnings = sound_rtn(rng, recursive=seed % 4 > 0)
        # Each turn of a nested recursion reads a letter, so short words stay within its depth.
        longest = limits.NESTED_RECURSION + 1 if warnings else 6
        words = ["".join(w) for n in range(1, longest + 1) for w in product("ab", repeat=n)]
        expected = {word: interpret(rtn, word) for word in words}
        expected = {w: a for w, a in expected.items() if len(a) < limits.ANALYSES_PER_WORD}
        analysed = sum(map(bool, expected.values()))
    filled(empty_store, rtn)
    for longest_shared in (10**9, 0, rng.randint(1, 5)):
        lexicon = built(empty_store, longest_shared=longest_shared)
        for word, analyses in expected.items():
            found = lexicon.analyse(word)
            assert sorted(map(str, found)) == sorted(analyses) == sorted(lexicon.describe(word))
            assert all("".join(m.surface for m in a.morphemes) == word for a in found)
        pins = [Pin(name) for name in rtn if rng.random() < 0.5]
        empty_store.apply(Change("pin", delete=empty_store.rows(Pin), put=pins))
    for path in islice(forms(empty_store.grammar(), STEMS[0]), 30):
        if path.written in expected:
            assert " ".join(map(str, path.morphemes)) in expected[path.written]


def random_edit(rng, store):
    base = "".join(rng.choices("ab가나힣", k=rng.randint(1, 3)))
    victim = rng.choice(list(store.iter_stems()))
    roll = rng.randrange(9)
    if roll == 0:
        with closing(sqlite3.connect(store.path / "resources.db")) as outside, outside:
            outside.execute("UPDATE stems SET base = ? WHERE id = ?", (base, victim.id))
    elif roll == 1:
        for ref, graph in as_graphs(sound_rtn(rng)[0]).items():
            (store.path / ref.path).write_text(format_graph(graph), encoding="utf-8")
    else:
        edits = paths(f"{rng.choice(['La', 'b', '<$>'])}/<{rng.choice(list(ROOTS))},>")
        changes = [
            Change("add", put=[stem(base, "V", rng.choice(["s0", "edited"]))]),
            Change("weigh", put=[victim._replace(weight=rng.randrange(99), symbol="edited")]),
            Change("delete", delete=[victim], put=[stem("b", "N", "s0")]),
            Change("allomorphs", graphs={allomorph("edited"): edits}),
            Change("letters", put=[Letter("b", "any", rng.choice(["b", "aa"]))]),
            Change("citation", put=[Tag("V", citation=rng.choice(["", "a", "b"]))]),
            Change("rules", put=[Priority("N", "S", rng.randrange(99)), Pin("g1")]),
        ]
        store.apply(changes[roll - 2])


@pytest.mark.parametrize("seed", range(4))
def test_a_rebuild_after_any_edit_equals_a_clean_build(empty_store, tmp_path, seed):
    rng, store = random.Random(seed), empty_store
    filled(store, sound_rtn(rng)[0])
    edited = {allomorph("edited"): paths("a/<s0,>")}
    store.apply(Change("add", put=[Symbol("edited", "", "edited")], graphs=edited))
    build, aside, reused = store.path / "build", tmp_path / "aside", 0
    for _ in range(14):
        random_edit(rng, store)
        report = rebuild(store)
        reused += report.parts_reused
        build.rename(aside)
        clean = rebuild(store)
        assert (clean.problems, clean.parts_reused) == (report.problems, 0)
        if report.ok:
            # Parts are named after their content, so equal manifests mean equal lexicons.
            assert (build / "lexicon.json").read_bytes() == (aside / "lexicon.json").read_bytes()
            assert (clean.paths, clean.allomorphs) == (report.paths, report.allomorphs)
        shutil.rmtree(build)
        aside.rename(build)
    assert reused
