import pytest

from studio.model.graph import GraphKind, GraphRef
from studio.model.rows import Stem, TagMapping
from studio.review.first_suffixes import Suffix, count_endings, symbol_matrix
from studio.review.mapping_usage import mapping_usage
from studio.review.stem_forms import StemForms
from studio.review.stem_problems import StemChecker
from studio.store.change import Change
from studio.store.stem_sieve import StemSieve
from tests.support.small_tables import choice, furnish, stem


@pytest.fixture
def store(empty_store):
    return furnish(empty_store)


def test_proposals_lead_with_the_forms_that_differ(store):
    proposals = StemForms(store, store.grammar()).propose(Stem("눕다", "VV", ""))
    assert [(p.symbol.name, p.samples[:2]) for p in proposals] == [
        ("b_irregular", ("누워", "누우니")),
        ("regular", ("눕어", "눕으니")),
    ]


def test_the_starter_offers_both_classes_of_a_homonym(starter_store):
    proposals = StemForms(starter_store, starter_store.grammar()).propose(Stem("묻다", "VV", ""))
    assert {"물어", "묻어"} <= {proposal.samples[0] for proposal in proposals}


def test_a_sheet_needs_no_rebuild(store):
    forms = StemForms(store, store.grammar())
    sheet = forms.sheet(stem(store, "춥다"))
    assert sheet.allomorphs == [("춥", "bare"), ("추우", "softened")]
    words = {form.written for _, group in sheet.groups for form in group}
    assert words == {"춥다", "춥고", "추워", "추우니"}
    assert [each[:2] for each in forms.sheet(stem(store, "공부")).derived] == [("공부삼다", "VV")]


def test_the_matrix_says_what_combines_and_where(store):
    cells = symbol_matrix(store, store.grammar()).cells
    assert set(cells["vowel"]) == {Suffix("이", "JKS"), Suffix("을", "JKO")}
    assert set(cells["b_irregular"]) == {*cells["bare"], *cells["softened"]}
    assert Suffix("어", "EC") not in cells["bare"]
    (join,) = cells["regular"][Suffix("고", "EC")]
    assert (join.graph, join.box) == (GraphRef(GraphKind.SUFFIX, "plain"), 3)


def test_the_matrix_respects_conditions_and_survives_a_loop(store):
    symbol = store.grammar().symbols["b_irregular"]._replace(tags=("VA",))
    loop = {GraphRef(GraphKind.SUFFIX, "after_vowel"): choice("가", ":after_vowel")}
    store.apply(Change("", put=[symbol], graphs=loop))
    cells = symbol_matrix(store, store.grammar()).cells
    assert Suffix("는다", "EF") in cells["regular"].keys() - cells["b_irregular"].keys()
    assert not cells["vowel"]


def test_a_symbol_with_allomorphs_has_their_endings(store):
    counts = count_endings(store.grammar(), {"bare": 3, "softened": 2, "vowel": 4})
    assert counts == {"bare": 3, "softened": 2, "vowel": 4, "b_irregular": 5}


def test_stems_with_problems_are_found_also_after_an_edit(store):
    checker = StemChecker(store.grammar())
    sieve = StemSieve(store.grammar(), checker.problems)
    assert not sieve.find(store)
    bad = [
        Stem("책상", "NNG", "vowel"),
        Stem("다", "VA", "b_irregular"),
        Stem("바다", "NNG", "vowel", (("unheard", ""),)),
    ]
    ids = store.apply(Change("", put=[*bad, Stem("밥상", "NNG", "consonant")])).new_ids
    assert sorted(sieve.find(store)) == list(ids[:3])
    codes = [checker.problems(each)[0].code for each in bad]
    assert codes == ["misfit", "edit-runs-off", "unknown-feature"]


def test_a_mapping_counts_only_what_it_decides(store):
    stems, boxes = mapping_usage(store, store.grammar())
    assert {row.pattern: n for row, n in stems.items()} == {
        "NNG": 3,
        "NNG+kind=place": 1,
        "VV|VA": 2,
    }
    assert boxes == {TagMapping("kaist", "JKS", "jcs"): 2}
