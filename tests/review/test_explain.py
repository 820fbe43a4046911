"""“Why not?” on the starter, and on a language of a few letters."""

import pytest

from studio.annotate.annotator import Annotator
from studio.model.errors import StudioError
from studio.model.rows import Setting, Symbol
from studio.review.attempts import AddStem, Cause, OpenGraph, OpenStem, Rebuild
from studio.review.explain import explain
from studio.store.change import Change
from studio.store.workspace import Store
from tests.support.toy import allomorph, built, derivation, fill, linked, paths, stem, suffix


def asker(store):
    grammar, annotator = store.grammar(), Annotator.open(store.path)
    return lambda word, expected="": explain(store, grammar, annotator, word, expected)


@pytest.fixture(scope="module")
def korean(built_starter):
    with Store.open(built_starter) as store:
        yield asker(store)


@pytest.fixture
def toy(empty_store):
    """Symbols here name no tags or shapes, and graphs use no conditions, as in Unitex."""
    fill(
        empty_store,
        {
            suffix("root"): paths("<E>", "ta/<case,S+f=x>", "ki/<,T> <N+g>"),
            suffix("hard"): paths("<E>", "ata/<case,S+f=x>"),
            suffix("weak"): paths("n/<,S>"),
            allomorph("grade"): paths("<$>/<root,>", "LLa/<weak,>"),
            derivation("agent"): paths("ja/<root,V>"),
        },
        Symbol("hard", "hard"),
        Symbol("weak", "weak"),
        Symbol("grade", "", "grade"),
        stem("talo", derivations=("agent",)),
        stem("puu", features="g"),
        stem("kivi"),
        stem("mat", symbol="hard"),
        stem("kukka", symbol="grade"),
    )
    built(empty_store)
    return empty_store


def said(attempt):
    return " ".join(finding.text for finding in attempt.findings)


def test_an_irregular_stem_with_a_regular_ending(korean):
    found = korean("돕아서")
    first = found.attempts[0]
    assert (found.satisfied, found.analyses) == (False, ())
    assert first.summary == "The allomorph 돕 of 돕다 does not take 아서. The form would be 도와서."
    assert "돕다/VV was found" in said(first)
    assert "takes only endings in a consonant" in said(first)
    assert {"Stem", "Allomorph", "Stopped", "Expected"} <= {each.topic for each in first.findings}
    assert {type(fix) for fix in first.fixes} == {OpenGraph, OpenStem}


@pytest.mark.parametrize(
    ("word", "base", "form"),
    [
        ("학교을", "학교", "학교를"),
        ("책를", "책", "책을"),
        ("서울으로", "서울", "서울로"),
        ("듣어서", "듣다", "들어서"),
        ("흐르어", "흐르다", "흘러"),
        ("살습니다", "살다", "삽니다"),
        ("춥은", "춥다", "추운"),
        ("먹아서", "먹다", "먹어서"),
        ("학생였다", "학생", "학생이었다"),
        ("공부하았다", "공부하다", "공부했다"),
        ("먹었읍니다", "먹다", "먹었습니다"),
        ("밥을먹었다", "밥", "밥을 먹었다"),
        ("“학교을”.", "학교", "학교를"),
    ],
)
def test_the_first_attempt_has_the_stem_and_the_right_form(korean, word, base, form):
    first = korean(word).attempts[0]
    assert first.morphemes[0].base == base
    assert form in first.forms


def test_a_condition_is_named_with_what_set_its_feature(korean, built_starter):
    first = korean("먹겠었다").attempts[0]
    assert (first.cause, first.forms) == (Cause.CONDITION, ())
    assert first.summary == "The condition [!modality] refuses 었 after 먹겠."
    assert "but 겠 (" in said(first) and "made it conjecture" in said(first)
    with Store.open(built_starter) as store:
        places = [fix.trail[-1] for fix in first.fixes if isinstance(fix, OpenGraph)]
        refusing, setting = (store.graph(ref).boxes[box].content for ref, box in places)
    assert "[!modality]" in refusing and "modality=conjecture" in setting


@pytest.mark.parametrize(
    ("word", "base"),
    [("눕고", "눕다"), ("눕는", "눕다"), ("눕지", "눕다"), ("탱고", "탱고"), ("멍게", "멍게")],
)
def test_an_ending_is_split_off_if_the_rest_ends_as_listed_stems_do(korean, word, base):
    first = korean(word).attempts[0]
    assert (first.cause, first.fixes[0].base) == (Cause.MISSING_STEM, base)


def test_an_unknown_stem_is_offered_without_its_particle(korean):
    first = korean("뷁뷁봇에서는").attempts[0]
    assert (first.cause, first.fixes[0].base) == (Cause.MISSING_STEM, "뷁뷁봇")


@pytest.mark.parametrize(
    ("word", "expected", "cause", "summary"),
    [
        ("학교에서", "학교/NNP 에서/JKB", Cause.MISSING_STEM, "There is no stem 학교/NNP."),
        ("학교에서", "학교/NNG 에서/EF", Cause.OTHER_LABELS, "에서 has the tag JKB, not EF."),
        ("학교에서", "학교 에서/JKB[case=dative]", Cause.OTHER_LABELS, "lacks case=dative"),
        ("먹에서", "먹다/VV 에서/JKB", Cause.STOPPED, "No path leads from 먹다/VV to 에서/JKB."),
        ("먹었당", "먹다 었 당/EF", Cause.STOPPED, "No path leads from 었 to 당/EF."),
        ("먹고", "가다/VV 고/EC", Cause.STOPPED, "The form would be 가고."),
        ("돕아서", "돕/VV+어서/EC", Cause.CONDITION, "The form would be 도와서."),
        ("살는", "살다", Cause.CONDITION, "The form would be 사는."),
    ],
)
def test_the_expected_analysis_is_missing(korean, word, expected, cause, summary):
    found = korean(word, expected)
    assert not found.satisfied
    assert found.attempts[0].cause == cause
    assert summary in found.attempts[0].summary
    assert found.attempts[0].fixes


def test_an_expectation_that_is_met_says_so(korean):
    found = korean("산다", "살다")
    assert found.satisfied and not found.attempts
    assert {analysis.morphemes[0].base for analysis in found.analyses} == {"살다"}


@pytest.mark.parametrize(("word", "expected"), [("", ""), ("학교 을", ""), ("학교", "학교/[")])
def test_bad_questions_get_a_message(korean, word, expected):
    with pytest.raises(StudioError, match=r"one word|not a morpheme"):
        korean(word, expected)


@pytest.mark.parametrize(
    "word", ["ㅋㅋㅋ", "ᄒᆞᆫ글", "😀", "x" * 100, "학교" * 12 + "을", "가" * 101]
)
def test_odd_words_are_answered(korean, word):
    assert korean(word).verdict


def test_without_conditions_the_other_symbol_is_named(toy):
    first = asker(toy)("matta").attempts[0]
    assert (first.cause, first.forms) == (Cause.OTHER_CLASS, ("matata",))
    assert "If mat had the symbol" in said(first)
    assert first.fixes[0].trail[-1] == (suffix("hard"), 0)


def test_the_wrong_allomorph_in_any_language(toy):
    first = asker(toy)("kukata").attempts[0]
    assert first.summary.startswith("The allomorph kuka of kukka does not take ta.")
    assert first.forms == ("kukkata",)


def test_a_missing_derivation_is_named(toy):
    first = asker(toy)("kivijata").attempts[0]
    assert "If kivi had the derivation graph agent" in said(first)
    assert AddStem("kivija", "V") in first.fixes


def test_a_stem_box_names_its_pattern(toy):
    first = asker(toy)("talokikivi").attempts[0]
    assert first.cause == Cause.JUNCTION
    assert "<N+g>" in said(first) and "g must be set" in said(first)


def test_a_stop_names_its_box_and_what_could_follow(toy):
    first = asker(toy)("talokizzz").attempts[0]
    assert (first.summary, first.unread) == ("After taloki, no path reads zzz.", "zzz")
    assert "suffixes/root, box 4" in said(first) and "a stem that fits <N+g>" in said(first)


def test_an_edit_counts_before_the_rebuild(toy):
    assert AddStem("vene") in asker(toy)("vene").attempts[-1].fixes
    toy.apply(Change("add", put=(stem("vene"),)))
    for expected in ("", "vene/N case/S"):
        first = asker(toy)("veneta", expected).attempts[0]
        assert (first.cause, first.fixes) == (Cause.NOT_REBUILT, (Rebuild(),))


def test_graphs_with_errors_and_no_lexicon_are_still_explained(empty_store):
    loop = linked([2], ("<E>", 3, 4, 5), (":root+:gone", 2), ("a/<,S>", 2, 1), ("<", 1))
    fill(empty_store, {suffix("root"): loop}, stem("k"), Setting("boundaries", "loose"))
    found = explain(empty_store, empty_store.grammar(), None, "kab")
    assert found.attempts[0].summary == "After ka, no path reads b."
