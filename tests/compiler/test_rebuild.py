from itertools import count, islice

import pytest

from studio.compiler.preview import count_paths, graph_paths
from studio.compiler.rebuild import rebuild
from studio.lexicon.files import NotBuilt
from studio.lexicon.freshness import is_up_to_date
from studio.lexicon.lexicon import Lexicon
from studio.model import limits
from studio.model.errors import Cancelled
from studio.model.rows import Pin, Symbol
from studio.store.change import Change
from tests.support.toy import allomorph, built, derivation, fill, linked, paths, stem, suffix

ROOT = suffix("root")
CYCLE = {ROOT: paths("a/<a,S> :next", "<E>"), suffix("next"): paths("b/<b,S> :root")}


@pytest.fixture
def store(empty_store):
    return fill(empty_store, CYCLE, stem("x"), stem("가"))


def test_the_report_says_where_a_cycle_was_cut_and_a_pin_moves_the_cut(store):
    for pin in ("root", "next"):
        store.apply(Change("pin", delete=store.rows(Pin), put=[Pin(pin)]))
        report = rebuild(store)
        assert report.cycles == ((("next", "root"), (pin,)),)
        assert f"Cycle cut at {pin}" in str(report)
        assert Lexicon.open(store.path).describe("x" + "ab" * 40) == ["x/N" + " a/S b/S" * 40]
    assert (report.stems, report.allomorphs, report.paths) == (2, 2, {"root": 3})
    assert report.size > 0 and len(report.seconds) == 7


def test_a_product_of_choices_is_cut_before_it_is_listed(empty_store):
    graph = paths(" ".join(["a+b+c+d/<,S>"] * 30))
    report = rebuild(fill(empty_store, {ROOT: graph}, stem("x")))
    assert report.total_paths < 2000 and report.added_cuts
    assert len(Lexicon.open(empty_store.path).analyse("x" + "abcdab" * 5)) == 1


def test_nested_recursion_is_bounded_with_a_warning(empty_store):
    fill(empty_store, {ROOT: paths("a/<,S> :root b/<,T>", "<E>")}, stem("x"))
    assert [(p.code, p.box) for p in rebuild(empty_store).problems] == [("nested-recursion", 3)]
    lexicon, depth = Lexicon.open(empty_store.path), limits.NESTED_RECURSION
    assert lexicon.analyse("x" + "a" * depth + "b" * depth)
    assert not lexicon.analyse("xaab")


def test_calls_that_nest_too_deep_are_an_error(empty_store):
    depth = limits.CALL_DEPTH + 2
    graphs = {suffix(f"g{n}"): paths(f":g{n + 1} a/<,S>") for n in range(depth)}
    fill(empty_store, graphs | {ROOT: paths(":g0"), suffix(f"g{depth}"): paths("<E>")}, stem("x"))
    assert [problem.code for problem in rebuild(empty_store).problems] == ["too-large"]


def test_allomorphs_and_derived_stems(empty_store):
    graphs = {
        ROOT: paths("<E>", "<E>/[h=x] n/<,S>"),
        allomorph("drop"): paths("<$>/<root,>", ":shorten <E>/<further,+h=x>"),
        allomorph("shorten"): paths("L"),
        allomorph("further"): paths("o/<root,>"),
        derivation("verb"): paths("ta/<drop,V+g>"),
    }
    row = stem("kala", symbol="drop", features="f=x", derivations=("verb",))
    lexicon = built(fill(empty_store, graphs, Symbol("drop", "", "drop"), row))
    assert lexicon.describe("kalon") == ["kala/N[f=x] n/S"]
    assert lexicon.describe("kalaton") == ["kalata/V[g] n/S"]
    assert lexicon.describe("kalan") == []
    first, second = lexicon.analyse("kalaton")[0].morphemes
    assert empty_store.stem(first.stem_id).base == "kala"
    assert (first.surface, second.graph, second.box) == ("kalato", "root", 4)


def test_a_failed_build_leaves_the_last_good_lexicon(store):
    built(store)
    store.apply(Change("break", put=[stem("y")], graphs={ROOT: paths(":nowhere")}))
    assert not rebuild(store).ok
    assert not is_up_to_date(store.path)
    assert Lexicon.open(store.path).describe("xab") == ["x/N a/S b/S"]


def test_a_build_cancelled_at_any_point_leaves_the_last_good_lexicon(store):
    built(store)
    store.apply(Change("edit", put=[stem("y")], graphs={suffix("next"): paths("c/<c,S>")}))
    for stop in count():
        calls = count()

        def progress(*_, calls=calls, stop=stop):
            if next(calls) == stop:
                raise Cancelled

        try:
            rebuild(store, progress)
            break
        except Cancelled:
            assert Lexicon.open(store.path).describe("xab") == ["x/N a/S b/S"]
    assert stop > 3 and is_up_to_date(store.path)
    assert Lexicon.open(store.path).describe("yac") == ["y/N a/S c/S"]


def test_an_edit_redoes_only_what_depends_on_it(store):
    built(store)
    moved = CYCLE[ROOT]._replace(boxes=tuple(b._replace(x=9) for b in CYCLE[ROOT].boxes))
    for change, made in [
        (Change("move", graphs={ROOT: moved}), 0),
        (Change("symbol", put=[Symbol("spare")]), 0),
        (Change("stem", put=[stem("각")]), 1),
        (Change("ending", graphs={suffix("next"): paths("c/<c,S>")}), 1),
    ]:
        store.apply(change)
        assert rebuild(store).parts_made == made


def test_an_open_lexicon_outlives_rebuilds(store):
    old = built(store)
    for letter in "cde":
        store.apply(Change("edit", graphs={suffix("next"): paths(f"{letter}/<,S>")}))
        built(store)
    assert old.describe("xab") == ["x/N a/S b/S"]
    assert Lexicon.open(store.path, previous=True).describe("xad") == ["x/N a/S d/S"]


@pytest.mark.parametrize("pattern", ["*.part", "lexicon.json", "*"])
@pytest.mark.parametrize(
    "spoil", [lambda b: b"", lambda b: b[:-9], lambda b: b[:40] + b"\0?" + b[42:]]
)
def test_a_damaged_build_is_noticed_and_rebuilt(store, pattern, spoil):
    built(store)
    for path in (store.path / "build").glob(pattern):
        # Replaced rather than rewritten, as Windows would not let a mapped file be.
        damaged = spoil(path.read_bytes())
        path.unlink()
        path.write_bytes(damaged)
    assert not is_up_to_date(store.path)
    with pytest.raises(NotBuilt):
        Lexicon.open(store.path)
    assert built(store).describe("가ab") == ["가/N a/S b/S"]


def test_a_manifest_that_is_damaged_but_still_json_is_noticed(store):
    built(store)
    manifest = store.path / "build" / "lexicon.json"
    manifest.write_bytes(manifest.read_bytes().replace(b'"N"', b'"V"'))
    assert not is_up_to_date(store.path)
    assert built(store).describe("x") == ["x/N"]


def test_previews_are_lazy_and_shortest_first(store):
    grammar = store.grammar()
    assert [p.written for p in islice(graph_paths(grammar, "root"), 3)] == ["", "ab", "abab"]
    assert count_paths(grammar, "root") is None
    store.apply(Change("edit", graphs={ROOT: linked([2, 3], ("a+b/<,S>", 3), ("c+d/<,S>", 1))}))
    assert (
        count_paths(store.grammar(), "root") == len(list(graph_paths(store.grammar(), "root"))) == 6
    )
