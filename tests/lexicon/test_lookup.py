import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from studio.lexicon.lexicon import Lexicon
from studio.model import limits
from studio.model import rows as model_rows
from studio.model.rows import Letter, Priority, Setting, Symbol, Tag
from tests.support.toy import built, fill, paths, stem, suffix

ROOT = suffix("root")
HANGUL = [
    Letter("ㅇ", "initial", ""),
    Letter("ㅘ", "medial", "ㅗㅏ"),
    Letter("學", "reading", "학"),
]


@pytest.mark.parametrize("longest_shared", [0, 99])
@pytest.mark.parametrize(
    ("path", "word", "analysis", "surfaces"),
    [
        ("ㅏㅆ/<았,S>", "봤", "보/N 았/S", "보 ㅏㅆ"),
        ("ㄴ다/<,S>", "본다", "보/N ㄴ다/S", "보 ㄴ다"),
        ("하+해/<-하다,-g> 고/<,S>", "보해고", "보하다/N[g] 고/S", "보해 고"),
        ("고/<,S> 요+오/<-,->", "보고요", "보/N 고요/S", "보 고요"),
        ("<E>+으/<+으,+g> ㄴ+면/<,S>", "본", "보/N 은/S[g]", "보 ㄴ"),
        ("<E>+으/<+으,> ㄴ+면/<,S>", "보으면", "보/N 으면/S", "보 으면"),
        ("<E>/<이,S> <#> <E>/<다,T>", "보", "보/N 이/S 다/T", "보  "),
    ],
)
def test_outputs_and_joins(empty_store, longest_shared, path, word, analysis, surfaces):
    fill(empty_store, {ROOT: paths(path)}, *HANGUL, stem("보"))
    (found,) = built(empty_store, longest_shared=longest_shared).analyse(word)
    assert (str(found), " ".join(m.surface for m in found.morphemes)) == (analysis, surfaces)


@pytest.mark.parametrize(("boundaries", "joined"), [("strict", False), ("loose", True)])
def test_only_loose_graphs_may_omit_a_boundary_and_only_before_a_consonant(
    empty_store, boundaries, joined
):
    graph = paths("ㄱ ㅗ/<고,S>", "ㅏ/<아,S>")
    lexicon = built(
        fill(empty_store, {ROOT: graph}, *HANGUL, Setting("boundaries", boundaries), stem("보"))
    )
    assert bool(lexicon.analyse("보고")) == joined
    assert lexicon.analyse("봐") and not lexicon.analyse("보아")


def test_hanja_is_read_through_the_letter_table(empty_store):
    lexicon = built(fill(empty_store, {}, Symbol("root"), *HANGUL, stem("학교")))
    assert lexicon.describe("學교") == ["학교/N"]


@pytest.mark.parametrize("order", [1, -1])
def test_words_with_the_same_letters_keep_their_own_stems(empty_store, order):
    rows = [*HANGUL, Tag("H", characters="學", symbol="root"), stem("대"), stem("학")]
    lexicon = built(fill(empty_store, {ROOT: paths("<E>", "<N>", "<H>")}, *rows))
    found = {word: lexicon.describe(word) for word in ["대學", "대학"][::order]}
    assert found == {"대學": ["대/N 學/H", "대/N 학/N"], "대학": ["대/N 학/N"]}


def test_a_run_of_characters_is_a_stem(empty_store):
    number = Tag("D", characters="0-9.,", symbol="root")
    lexicon = built(fill(empty_store, {ROOT: paths("<E>", "<N>", "<D>")}, number, stem("개")))
    assert lexicon.describe("1,200.5개3") == ["1,200.5/D 개/N 3/D"]


def test_stem_boxes_choose_by_base_feature_and_length(empty_store):
    graph = paths("<E>", "<N+length!=1>+<v.V>+<V+h=x>")
    rows = [stem("a"), stem("bb"), stem("v", "V"), stem("w", "V"), stem("u", "V", features="h=x")]
    lexicon = built(fill(empty_store, {ROOT: graph}, *rows))
    assert [w for w in ("aa", "abb", "av", "aw", "au") if lexicon.analyse(w)] == ["abb", "av", "au"]
    assert lexicon.describe("au") == ["a/N u/V"]


def test_endless_compounding_is_capped_cheapest_first(empty_store):
    lexicon = built(
        fill(empty_store, {ROOT: paths("<E>", "<N>")}, stem("a", weight=5), stem("aa", weight=6))
    )
    found = lexicon.analyse("a" * limits.WORD_LENGTH)
    assert len(found) == limits.ANALYSES_PER_WORD
    assert str(found[0]).split() == ["aa/N"] * (limits.WORD_LENGTH // 2)
    assert lexicon.analyse("a" * (limits.WORD_LENGTH + 1)) == ()


def test_a_word_of_the_greatest_length_may_have_a_morpheme_for_each_letter(empty_store):
    graph = paths("<SS>ㄱ+ㅏ+ㄴ/<,S> :root", "<E>")
    lexicon = built(fill(empty_store, {ROOT: graph}, stem("간")), longest_shared=0)
    (found,) = lexicon.analyse("간" * limits.WORD_LENGTH)
    assert len(found.morphemes) == 3 * limits.WORD_LENGTH - 2


@pytest.mark.parametrize(
    ("rule", "costs"),
    [
        (Priority("T", "", 0), [("N", 10), ("V", 20)]),
        (Priority("N", "", 15), [("V", 20), ("N", 25)]),
        (Priority("V", "b.S", -15), [("V", 5), ("N", 10)]),
        (Priority("^", "a.N", 30), [("V", 20), ("N", 40)]),
        (Priority("S", "$", 1), [("N", 11), ("V", 21)]),
        (Priority("*+h=x", "", -11), [("V", 9), ("N", 10)]),
    ],
)
def test_weights_and_priority_rules_order_the_analyses(empty_store, rule, costs):
    rows = [stem("a", weight=10), stem("a", "V", features="h=x", weight=20), stem("a", weight=12)]
    lexicon = built(fill(empty_store, {ROOT: paths("b/<,S>")}, rule, *rows))
    assert [(a.morphemes[0].tag, a.cost) for a in lexicon.analyse("ab")] == costs


def test_threads_can_share_a_lexicon(built_store):
    words = [row.word for row in built_store.rows(model_rows.TestWord)]
    expected = list(map(Lexicon.open(built_store.path).analyse, words))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        shared = Lexicon.open(built_store.path)
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(lambda _: list(map(shared.analyse, words)), range(4)))
    finally:
        sys.setswitchinterval(interval)
    assert found == [expected] * 4
