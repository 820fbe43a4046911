import pytest

from studio.compiler.check import check_graph
from studio.compiler.rebuild import check, rebuild
from studio.model.rows import Priority, Symbol, Tag, TagMapping
from studio.store.change import Change
from tests.support.toy import allomorph, derivation, fill, linked, paths, stem, suffix

ROOT, GOOD = suffix("root"), paths("a/<a,S>")


def errors(store):
    return [(p.code, p.graph and p.graph.name, p.box) for p in check(store) if p.is_error]


@pytest.mark.parametrize(
    ("graph", "code", "box"),
    [
        (paths("a/<a,S> :nowhere"), "missing-graph", 3),
        (paths("a/<a,Q>"), "unknown-tag", 2),
        (paths("<Q>"), "unknown-tag", 2),
        (paths("a/<a,S+size=big>"), "unknown-feature", 2),
        (paths("a/<a,S+f=z>"), "unknown-value", 2),
        (paths("a/<a,S+f>"), "unknown-value", 2),
        (paths("a/[f=z]<a,S>"), "unknown-value", 2),
        (paths("a/[stem=Q]<a,S>"), "unknown-tag", 2),
        (paths("a/[length=9]<a,S>"), "unknown-value", 2),
        (paths("a/[size:=big]<a,S>"), "unknown-feature", 2),
        (paths("a/<a,S"), "notation", 2),
        (paths("a+/<a,S>"), "notation", 2),
        (paths("<E>/<e,S> :root a/<a,S>", "b/<b,S>"), "left-recursion", 3),
        (linked([2], ("a+<E>/<a,S>", 1, 2)), "empty-loop", 2),
        (linked([2], ("<SS>/<a,S>", 1, 2)), "empty-loop", 2),
        (paths("a/<a,S> b"), "unclosed-letters", 3),
        (paths("a/<+,>"), "unclosed-letters", 2),
        (paths("b <N>"), "unclosed-letters", 2),
        (paths("<N> a/<a,S>"), "after-stem", 2),
    ],
)
def test_a_fault_in_a_suffix_graph_names_its_box(empty_store, graph, code, box):
    fill(empty_store, {ROOT: graph}, stem("x"))
    assert errors(empty_store) == [(code, "root", box)]
    typing = check_graph(empty_store.grammar(), ROOT, graph)
    assert [(p.code, p.box) for p in typing if p.is_error] == [(code, box)]


def test_letters_may_be_closed_by_a_callee_or_a_caller(empty_store):
    graphs = {ROOT: paths("a :closes", ":opens <E>/<,S>"), suffix("closes"): GOOD}
    fill(empty_store, graphs | {suffix("opens"): paths("b")}, stem("x"))
    assert errors(empty_store) == []
    empty_store.apply(Change("open", graphs={ROOT: paths(":opens")}))
    assert errors(empty_store) == [("unclosed-letters", "opens", 2)]


def test_left_recursion_is_found_through_graphs_that_read_nothing(empty_store):
    graphs = {
        ROOT: paths(":maybe :back", "a/<a,S>"),
        suffix("maybe"): paths("<E>", "a/<a,S>"),
        suffix("back"): paths(":root"),
    }
    fill(empty_store, graphs, stem("x"))
    assert errors(empty_store) == [("left-recursion", "back", 2), ("left-recursion", "root", 3)]


def test_a_broken_graph_that_nothing_uses_is_a_warning(empty_store):
    fill(empty_store, {ROOT: GOOD, suffix("draft"): paths(":nowhere")}, stem("x"))
    (empty_store.path / suffix("torn").path).write_text("#\n3\n")
    report = rebuild(empty_store)
    assert report.ok
    assert sorted(p.code for p in report.problems) == ["damaged-graph", "missing-graph"]
    empty_store.apply(Change("use", graphs={ROOT: paths(":DRAFT", ":torn")}))
    assert errors(empty_store) == [("missing-graph", "draft", 2), ("damaged-graph", "root", 3)]


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (paths("<$> LLL/<root,>"), ("edit-runs-off", "edits", 3)),
        (paths("[/<root,>"), ("edit-runs-off", "edits", 2)),
        (paths("L/<nothing,>"), ("unknown-symbol", "edits", 2)),
        (paths("L"), ("no-symbol", "edits", 2)),
        (linked([2], ("a/<root,>", 1, 2)), ("endless-edits", "edits", 2)),
        (linked([2], ("a", 2, 3), ("b/<root,>", 1)), ("endless-edits", "edits", 2)),
        (paths("a/<edits,>"), ("too-many-paths", None, None)),
    ],
)
def test_a_fault_in_an_allomorph_graph(empty_store, graph, expected):
    graphs = {ROOT: GOOD, allomorph("edits"): graph}
    fill(empty_store, graphs, Symbol("edits", "", "edits"), stem("xy", symbol="edits"))
    assert errors(empty_store)[0] == expected


def test_a_derivation_graph_matters_once_a_stem_uses_it(empty_store):
    fill(empty_store, {ROOT: GOOD, derivation("verb"): paths("a/<root,Q>")}, stem("x"))
    assert errors(empty_store) == []
    empty_store.apply(Change("use", put=[stem("y", derivations=("verb",))]))
    assert ("unknown-tag", "verb", 2) in errors(empty_store)


def test_a_fault_in_a_row_names_the_row(empty_store):
    rows = [
        stem("x", derivations=("nowhere",)),
        stem("y", features="f=z"),
        Symbol("lost", "nowhere"),
        Tag("D", characters="9-0"),
        TagMapping("sejong", "Q", "N"),
        Priority("N", "S+"),
    ]
    fill(empty_store, {ROOT: GOOD}, *rows)
    assert {(p.place, p.code) for p in check(empty_store)} == {
        ("stems, x", "missing-graph"),
        ("stems, y", "unknown-value"),
        ("symbols, lost", "missing-graph"),
        ("tags, D", "notation"),
        ("mappings, Q", "unknown-tag"),
        ("priorities, N", "notation"),
    }
