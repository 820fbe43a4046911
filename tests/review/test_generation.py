"""Generated forms analyse back, and analyses trace back to their boxes."""

import random
from itertools import pairwise

import pytest

from studio.annotate.annotator import Annotator
from studio.model.errors import StudioError
from studio.model.graph import END, START
from studio.model.rows import Symbol
from studio.review import generation
from studio.review.generation import generate
from studio.review.trace import trace
from studio.store.change import Change
from studio.store.workspace import Store
from tests.support.toy import allomorph, built, derivation, fill, linked, paths, stem, suffix


@pytest.fixture(scope="module")
def starter(built_starter):
    with Store.open(built_starter) as store:
        yield store, store.grammar(), Annotator.open(built_starter)


@pytest.fixture
def few(monkeypatch):
    monkeypatch.setattr(generation, "DEFAULT_LIMIT", 100)


def words(found):
    return [form.word for form in found.forms]


@pytest.mark.parametrize(
    ("lemma", "everyday"),
    [
        ("춥다", "추운 추워 추워요 추우면 춥고 춥습니다 추웠다 추웠습니다 추웠겠다 추우셨습니다"),
        ("학교", "학교 학교가 학교를 학교에서는 학교입니다 학교였습니다"),
    ],
)
def test_the_default_has_the_everyday_paradigm_shortest_first(starter, lemma, everyday):
    found = words(generate(*starter[:2], lemma))
    assert set(everyday.split()) - set(found) == set()
    assert list(map(len, found)) == sorted(map(len, found))


def test_every_form_of_every_class_analyses_back(starter, few):
    store, grammar, annotator = starter
    chance, checked = random.Random(6), 0
    for symbol in grammar.symbols:
        if stems := store.sample_stems(symbol, 50):
            chosen = chance.choice(stems)
            for word, analysis in generate(
                store, grammar, f"{chosen.base}/{chosen.tag}", limit=100
            ).forms:
                assert str(analysis) in annotator.lexicon.describe(word)
                checked += 1
    assert checked > 2_000


def test_filters_and_limits(starter, few):
    found = generate(*starter[:2], "먹다/VV", "tense=past level=formal !honorific EF", 20)
    assert "먹었습니다" in words(found) and not found.complete
    for form in found.forms:
        features = {pair for m in form.analysis.morphemes for pair in m.features}
        assert {("tense", "past"), ("level", "formal")} <= features
        assert ("honorific", "") not in features
    assert (
        generate(*starter[:2], "먹", limit=3).forms
        == generate(*starter[:2], "먹", limit=9).forms[:3]
    )
    assert "공부했다" in words(generate(*starter[:2], "공부하다", "past declarative", 100))


@pytest.mark.parametrize(
    ("lemma", "wanted", "message"),
    [
        ("뷁다", "", "no stem 뷁다"),
        ("먹다 가다", "", "one lemma"),
        ("먹다", "tense=soon", "not a value of the feature “tense”"),
        ("먹다", "coda=open", "no analysis shows a feature “coda”"),
        ("먹다", "banana", "neither a tag nor a feature"),
    ],
)
def test_bad_requests_name_their_cause(starter, lemma, wanted, message):
    with pytest.raises(StudioError, match=message):
        generate(*starter[:2], lemma, wanted)


def test_a_finite_paradigm_is_complete_and_an_endless_one_is_not(empty_store, few):
    glued = paths("<E>", "u/<+u,+g> n/<,S> i/<-i,+f=x>", "o/<,T> <N>")
    endless = linked([2], ("a/<,S>", 2, 1))
    graphs = {suffix("root"): glued, suffix("more"): endless}
    fill(empty_store, graphs, Symbol("more", "more"), stem("k"), stem("m", symbol="more"))
    grammar, lexicon = empty_store.grammar(), built(empty_store)
    finite = generate(empty_store, grammar, "k")
    assert (words(finite), finite.complete) == (["k", "kuni"], True)
    assert finite.forms[1].analysis.morphemes == lexicon.analyse("kuni")[0].morphemes
    cut = generate(empty_store, grammar, "m", limit=3)
    assert (words(cut), cut.complete) == (["ma", "maa", "maaa"], False)
    assert generate(empty_store, grammar, "m", "T").forms == []


def test_a_trace_runs_through_derivation_allomorph_and_calls(empty_store):
    root, inner, made, grade = suffix("root"), suffix("inner"), derivation("d"), allomorph("a")
    graphs = {
        root: paths("x/<,S>", ":inner o/<,T>"),
        inner: paths("n/<,S>"),
        made: paths("ta/<a,V>"),
        grade: paths("L/<root,>"),
    }
    fill(empty_store, graphs, Symbol("a", "", "a"), stem("k", derivations=("d",)))
    (analysis,) = built(empty_store).analyse("ktno")
    found = trace(empty_store.grammar(), empty_store.stem, "ktno", analysis)
    assert found.parts == (
        ((made, 0), (made, 2), (grade, 0), (grade, 2)),
        ((root, 0), (root, 3), (inner, 0), (inner, 2)),
        ((inner, 1), (root, 4)),
    )
    empty_store.apply(Change("edit", graphs={inner: paths("m/<,S>")}))
    stale = trace(empty_store.grammar(), empty_store.stem, "ktno", analysis)
    assert (stale.exact, stale.parts[1]) == (False, ((inner, 2),))


@pytest.mark.parametrize(
    "word", ["추웠겠다", "먹어봤다", "학생이었음을", "3개를", "난", "뷁봇에서"]
)
def test_every_analysis_traces_along_links(starter, word):
    store, grammar, annotator = starter
    own = annotator.analyse(word)
    assert own
    for analysis in (*own, *annotator.mapper("kaist").analyses(own)):
        found = trace(grammar, store.stem, word, analysis)
        assert found.exact and len(found.parts) == len(analysis.morphemes)
        for (ref, box), (next_ref, next_box) in pairwise(found.whole):
            if ref == next_ref and box != END and next_box != START:
                assert next_box in grammar.graphs[ref].boxes[box].targets
