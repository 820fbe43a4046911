import random
from dataclasses import replace
from itertools import product

import pytest

from studio.compiler.check import check_grammar
from studio.model.errors import StudioError
from studio.model.graph import GraphKind
from studio.model.graph_edits_search import Search, find_hits
from studio.model.notation import called_names
from studio.model.rows import Pin, Symbol
from studio.store import graph_changes as changes
from studio.store.change import Change
from tests.support.random_rtn import ROOTS, STEMS, as_graphs, random_rtn
from tests.support.toy import allomorph, built, derivation, fill, paths, stem, suffix

WORDS = ["".join(word) for length in range(1, 6) for word in product("ab", repeat=length)]


def language(store):
    lexicon = built(store)
    return {word: sorted(map(str, lexicon.analyse(word))) for word in WORDS}


def contents(store, ref):
    return [box.content for box in store.graph(ref).boxes[2:]]


def sound_grammar(rng, store):
    """Nested recursion is left out: Rebuild bounds its depth, which counts calls."""
    symbols = [Symbol(name, graph) for name, graph in ROOTS.items()]
    grammar = fill(store, {}, *symbols, Symbol("root"), *STEMS).grammar()
    while True:
        graphs = as_graphs(random_rtn(rng))
        if not check_grammar(replace(grammar, graphs=graphs)):
            store.apply(Change("graphs", graphs=graphs))
            return


@pytest.mark.parametrize("seed", range(8))
def test_extracting_and_inlining_keep_the_compiled_language(empty_store, seed):
    rng, store = random.Random(seed), empty_store
    sound_grammar(rng, store)
    before, done = language(store), []
    while len(done) < 6:
        grammar = store.grammar()
        ref = rng.choice(sorted(grammar.graphs))
        boxes = grammar.graphs[ref].boxes
        calls = [(i, name) for i, box in enumerate(boxes) for name in called_names(box.content)]
        try:
            if len(done) % 2 and calls:
                change = changes.inline_call(grammar, ref, *rng.choice(calls))
            else:
                chosen = rng.sample(range(len(boxes)), min(len(boxes), rng.randint(1, 4)))
                change = changes.extract_boxes(grammar, ref, chosen, f"part{len(done)}")
        except StudioError:
            continue
        store.apply(change)
        done.append(change.label)
        assert language(store) == before, done


@pytest.fixture
def store(empty_store):
    graphs = {
        suffix("root"): paths(":Tail", ":tail+a/<,S>"),
        suffix("tail"): paths("b/<,S>", "a/<,S> :tail"),
        allomorph("tail"): paths("<$>/<root,>"),
        allomorph("first"): paths("a/<tail,>", ":tail"),
        derivation("longer"): paths("b/<tail,V>"),
    }
    rows = [Symbol("ends", "TAIL"), Symbol("edited", "", "first"), Symbol("both", "root", "tail")]
    stems = [stem("a", symbol="edited", derivations=("longer",)), stem("b", symbol="ends")]
    return fill(empty_store, graphs, *rows, *stems, Pin("tail"))


@pytest.mark.parametrize("ref", [suffix("tail"), allomorph("tail"), derivation("longer")])
@pytest.mark.parametrize("name", ["새+이름", "upper"])
def test_renaming_keeps_the_language_and_can_be_undone(store, ref, name):
    name = ref.name.upper() if name == "upper" else name
    before, grammar = language(store), store.grammar()
    inverse = store.apply(changes.rename_graph(store, grammar, ref, name))
    assert ref not in store.graph_refs()
    assert language(store) == before
    assert store.grammar().pins == {name if ref.kind == GraphKind.SUFFIX else "tail"}
    store.apply(inverse)
    assert store.grammar() == grammar


def test_renaming_leaves_other_kinds_alone(store):
    store.apply(changes.rename_graph(store, store.grammar(), suffix("tail"), "end"))
    assert contents(store, suffix("root")) == [":end", ":end+a/<,S>"]
    assert contents(store, suffix("end")) == ["b/<,S>", "a/<,S>", ":end"]
    assert contents(store, allomorph("first")) == ["a/<tail,>", ":tail"]
    assert store.grammar().symbols["both"].allomorph_graph == "tail"


@pytest.mark.parametrize(
    ("ref", "name", "cause"),
    [
        (suffix("tail"), "ROOT", "already a graph"),
        (suffix("tail"), "a/b", "cannot be a name"),
        (derivation("longer"), "two words", "spaces"),
        (allomorph("tail"), "ends", "for the symbol"),
    ],
)
def test_a_name_that_would_change_the_meaning_is_refused(store, ref, name, cause):
    with pytest.raises(StudioError, match=cause):
        changes.rename_graph(store, store.grammar(), ref, name)


def test_uses_of_a_graph(store):
    grammar = store.grammar()
    boxes, symbols = changes.uses_of(grammar, suffix("tail"))
    assert boxes == [(suffix("root"), 2), (suffix("root"), 3), (suffix("tail"), 4)]
    assert [symbol.name for symbol in symbols] == ["ends"]
    assert len(changes.uses_of(grammar, allomorph("tail")).boxes) == 3
    assert changes.stems_using(store, grammar, derivation("longer")) == 1


def test_deleting_takes_the_pin_along(store):
    store.apply(changes.delete_graph(store.grammar(), suffix("tail")))
    assert not store.grammar().pins


def test_replacing_refuses_a_box_that_has_changed_since_the_search(store):
    hits = list(find_hits(store.grammar().graphs, Search("b/", "c/")))
    store.apply(Change("edit", graphs={suffix("tail"): paths("x/<,S>")}))
    with pytest.raises(StudioError, match="changed since"):
        changes.replace_hits(store.grammar(), hits)
