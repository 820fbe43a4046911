import pytest

from studio.annotate.annotator import Annotator
from studio.model.errors import InputError
from studio.model.rows import Symbol, Tag, TagMapping
from studio.review.evaluation import Cause, evaluate
from tests.support.gold import conllu
from tests.support.toy import built, fill, paths, stem, suffix

MAPPINGS = {"upper": "N>NN V>VV S>JJ T>EE", "lower": "N>nc N+g>nq V>pv S>jc T>ef"}


@pytest.fixture
def annotator(empty_store):
    fill(
        empty_store,
        {suffix("root"): paths("<E>", "ssa/<sA,S>", "n/<,T>", "<N>")},
        Tag("N", kind="noun", guessable=True),
        Tag("V", kind="predicate"),
        Tag("S", kind="particle"),
        Tag("T", kind="ending"),
        Symbol("root", "root", tags=("N",), shapes=("*",)),
        *(TagMapping(name, *p.split(">")) for name, own in MAPPINGS.items() for p in own.split()),
        stem("talo"),
        stem("puu"),
        stem("kala"),
        stem("kala", "V"),
    )
    built(empty_store)
    return Annotator.open(empty_store.path)


def test_recall_and_precision_by_hand(annotator, tmp_path):
    gold = conllu(
        tmp_path,
        "talossa talo+ssa NN+JJ",
        "kala kala VV",
        "puutalo puu+talo NN+NN",
        "venessa vene+ssa NN+JJ",
        "talon talo+n+x NN+EE",
        ". . SF",
    )
    found = evaluate(annotator, gold)
    one, every = found.morphemes
    assert (found.tagset, found.skipped, one.words, every.words) == ("upper", 1, 3, 4)
    assert (one.recall, one.precision) == (2 / 3, 1.5 / 2)
    assert (every.recall, every.precision) == (3 / 4, 2.5 / 3)
    (miss,) = found.misses  # The guess vene + ssa does not count.
    assert (miss.word, miss.cause, miss.expected, miss.line) == (
        "venessa",
        Cause.UNKNOWN,
        "vene/N",
        4,
    )


def test_misses_are_grouped_by_cause(annotator, tmp_path):
    gold = conllu(
        tmp_path,
        "talo talo pv",
        "puussa puu+ssa nq+jc",
        "puutalo puutalo nc",
        "talon talon nc",
        "kalan kala nc",
    )
    found = evaluate(annotator, gold)
    assert found.tagset == "lower"
    assert [(miss.cause, miss.detail, miss.expected) for miss in found.misses] == [
        (Cause.TAGS, "pv ≠ nc", "talo/V"),
        (Cause.MAPPING, "nq ≠ nc", "puu/N sA/S"),
        (Cause.SEGMENTATION, "", "puutalo/N"),
        (Cause.STEM, "talon/nc", "talon/N"),
        (Cause.SUFFIXES, "", "kala/N"),
    ]
    assert (found.morphemes.all.recall, found.readings.all.recall) == (0, 2 / 5)


def test_the_original_lemma_wins(annotator, tmp_path):
    gold = conllu(tmp_path, "talossa talo NN+JJ OrigLemma=talo+ssa|SpaceAfter=No")
    assert evaluate(annotator, gold).morphemes.all.recall == 1


def test_the_workspaces_own_tags_serve_too(annotator, tmp_path):
    found = evaluate(annotator, conllu(tmp_path, "talon talo+n N+T"))
    assert (found.tagset, found.morphemes.all.recall) == ("", 1)


@pytest.mark.parametrize(
    ("row", "message"),
    [("talo talo NOUN", r"tags \(NOUN…\)"), ("talo talo _", "XPOS"), ("talo _ NN", "LEMMA")],
)
def test_a_corpus_that_cannot_be_compared_says_why(annotator, tmp_path, row, message):
    with pytest.raises(InputError, match=message):
        evaluate(annotator, conllu(tmp_path, row))
