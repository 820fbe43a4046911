"""The Korean description at the repository's root. Its word-by-word facts are its test words."""

import re

import pytest

from studio.annotate.annotator import Annotator
from studio.compiler.rebuild import check
from studio.model import rows
from studio.model.graph import GraphKind
from studio.model.shapes import ShapeIndex
from studio.review.word_tests import checked_test, run_tests
from studio.store.workspace import Store

HANGUL = re.compile("[가-힣]")


@pytest.fixture(scope="module")
def store(built_starter):
    with Store.open(built_starter) as opened:
        yield opened


@pytest.fixture(scope="module")
def grammar(store):
    return store.grammar()


@pytest.fixture(scope="module")
def annotator(built_starter):
    return Annotator.open(built_starter)


@pytest.fixture(scope="module")
def shapes(grammar):
    return ShapeIndex(grammar.symbols.values(), grammar.alphabet)


def test_there_is_no_error_or_warning(store):
    assert check(store) == []


def test_the_test_words_pass(store, grammar, annotator):
    tests = store.rows(rows.TestWord)
    assert len(tests) > 300
    assert [outcome for outcome in run_tests(annotator, tests) if outcome.failure] == []
    assert [checked_test(test, grammar).word for test in tests] == [test.word for test in tests]


def test_surfaces_split_inside_a_syllable(annotator):
    assert [m[:4] for m in annotator.analyse("컸다")[0].morphemes] == [
        ("ㅋ", "크다", "VA", ()),
        ("ㅓㅆ", "었", "EP", (("tense", "past"),)),
        ("다", "다", "EF", (("mood", "declarative"),)),
    ]


def test_no_two_syllables_are_spelled_alike(grammar):
    syllables = [chr(code) for code in range(0xAC00, 0xD7A4)]
    assert [grammar.alphabet.compose(grammar.alphabet.spell(s)) for s in syllables] == syllables


def test_every_graph_has_a_comment_with_an_example_and_fits_a_screen(grammar):
    for ref, graph in grammar.graphs.items():
        comments = [box for n, box in enumerate(graph.boxes) if n not in graph.live()]
        assert any(HANGUL.search(box.content) for box in comments), ref
        assert all(0 < box.x < 1150 and 0 < box.y < 750 for box in graph.boxes), ref


def test_every_symbol_is_described_and_every_derivation_used(store, grammar):
    assert all(symbol.description and symbol.example for symbol in grammar.symbols.values())
    used = {name for stem in store.iter_stems() for name in stem.derivations}
    assert used == {ref.name for ref in grammar.graphs if ref.kind == GraphKind.DERIVATION}


def test_every_tag_maps_to_both_treebank_tagsets(grammar):
    for tagset in ("sejong", "kaist"):
        assert set(grammar.tags) <= {m.pattern for m in grammar.mappings if m.tagset == tagset}


def test_shapes_fit_the_stems_and_examples_of_their_symbols(store, grammar, shapes):
    for stem in store.iter_stems():
        if stem.tag in grammar.symbols[stem.symbol].tags:
            assert stem.symbol in shapes.fitting(stem.base, stem.tag), stem
    for symbol in grammar.symbols.values():
        if symbol.allomorph_graph:
            assert symbol.name in {shapes.likeliest(symbol.example, tag) for tag in symbol.tags}


@pytest.mark.parametrize(
    ("base", "symbols"),
    [
        ("눕다", ["b_irregular", "regular_dark"]),
        ("갈아입다", ["regular_dark", "b_irregular"]),
        ("붙잡다", ["regular_bright", "b_irregular"]),
        ("엿듣다", ["d_irregular_dark", "regular_dark"]),
        ("물어뜯다", ["regular_dark", "d_irregular_dark"]),
        ("휘젓다", ["s_irregular_dark", "regular_dark"]),
        ("비웃다", ["regular_dark", "s_irregular_dark"]),
        ("이르다", ["reu_dark", "reo_irregular"]),
        ("되꿰다", ["vowel_e"]),
        ("헝클리다", ["vowel_i_u"]),
        ("피하다", ["vowel_hada", "hada"]),
        ("뒤따르다", ["eu_bright", "reu_bright"]),
    ],
)
def test_shapes_propose_the_likeliest_class_and_then_its_rival(shapes, base, symbols):
    assert shapes.fitting(base, "VV")[:2] == symbols


@pytest.mark.parametrize("word", ["학교을", "돕아", "먹겠었다", "쀍쉛", "물불돌밥꽃"])
def test_compounding_does_not_rescue_an_ill_formed_word(annotator, word):
    assert annotator.lexicon.analyse(word) == ()


@pytest.mark.parametrize(
    ("base", "symbol"),
    [("사을", "solitary_rieul"), ("산골마을", "noun_rieul"), ("청기와", "noun_vowel")],
)
def test_shapes_keep_lookalikes_of_particles_out_of_compounds(shapes, base, symbol):
    assert shapes.likeliest(base, "NNG") == symbol


@pytest.mark.parametrize(
    ("word", "stem"),
    [
        ("눕고", "눕다"),
        ("꼬집는", "꼬집다"),
        ("헹구면서", "헹구다"),
        ("망고", "망고"),
        ("유튜브는", "유튜브"),
    ],
)
def test_the_first_guess_has_the_likeliest_stem(annotator, word, stem):
    first = annotator.analyse(word)[0]
    assert (first.guessed, first.morphemes[0].base) == (True, stem)


def test_a_long_compound_is_analysed(annotator):
    assert len(annotator.analyse("학교생활" * 20 + "을")[0].morphemes) == 41
