"""The working corpus and the comparison of builds, here and in the worker process."""

import unicodedata
from pathlib import Path

import pytest

from studio.model.errors import Cancelled, NotationError, StudioError
from studio.model.progress import silent
from studio.model.rows import Symbol, Tag
from studio.review import survey as survey_module
from studio.review import worker
from studio.review.compare import Effect
from studio.review.survey import Survey
from studio.review.texts import free_name
from studio.store.change import Change
from tests.support.toy import built, fill, paths, stem, suffix

ROOT = suffix("root")
TEXT = "talo talossa, kala. venessa vene!\r\n“talo” venessa kalan\n"


@pytest.fixture
def store(empty_store):
    fill(
        empty_store,
        {ROOT: paths("<E>", "ssa/<,S+f=x>", "n/<,S+f=y>")},
        Tag("N", kind="noun", guessable=True),
        Tag("S", kind="particle"),
        Symbol("root", "root", tags=("N",), shapes=("*",)),
        stem("talo"),
        stem("kala"),
        stem("kala", "V", weight=5),
    )
    empty_store.apply(Change("attach", files={"texts/a.txt": TEXT}))
    built(empty_store)
    return empty_store


def test_coverage_ambiguity_and_unknown_stems(store):
    found = Survey(store.path).overview()
    assert found[:6] == (8, 5, 6, 4, 2, 7)
    assert found.unknown_stems == [("vene", "N", 3, ("venessa", "vene"))]
    assert [each[:3] for each in found.most_ambiguous] == [("kala", 1, 2), ("kalan", 1, 2)]


def test_contexts_come_in_the_order_of_the_text(store):
    found = Survey(store.path).contexts(["talo", "vene"])
    assert [(o.left, o.written, o.right, o.line) for o in found.occurrences] == [
        ("", "talo", " talossa, kala.", 1),
        ("venessa ", "vene", "!", 1),
        ("“", "talo", "” venessa kalan", 2),
    ]


@pytest.mark.parametrize(
    ("query", "anywhere", "words"),
    [
        ("talo", False, "talo talossa talo"),
        ("alo", True, ""),
        ("S", False, "talossa kalan"),
        ("f=y", False, "kalan"),
        ("f=x|y talo/N", False, "talossa"),
        ("talo !f", False, "talo talo"),
        ("V", False, ""),
        ("V f!=y", True, "kala"),
        ("venessa", False, "venessa venessa"),
    ],
)
def test_the_concordance(store, query, anywhere, words):
    found = Survey(store.path).concordance(query, anywhere)
    assert [each.word for each in found.occurrences] == words.split()
    assert found.total == len(words.split())


def test_changes_are_those_of_the_last_rebuild(store):
    survey = Survey(store.path)
    assert survey.changes([], False) is None
    edited = paths("<E>", "ssa/<,T>")
    store.apply(Change("edit", put=(stem("vene"), stem("talo", "V")), graphs={ROOT: edited}))
    built(store)
    for each in (survey, Survey(store.path)):
        found = each.changes(["kalassa"], False)
        assert {d.word: d.effect for d in found.differences} == {
            "kalan": Effect.NOW_UNKNOWN,
            "talossa": Effect.CHANGED,
            "kalassa": Effect.CHANGED,
            "venessa": Effect.NOW_KNOWN,
            "vene": Effect.NOW_KNOWN,
            "talo": Effect.GAINED,
        }
    first_talo = store.stems_named("talo")[0]
    store.apply(
        Change("edit", put=(first_talo._replace(weight=9),), delete=store.stems_named("kala")[1:])
    )
    built(store)
    (lost,) = survey.changes([], False).differences
    assert lost == ("kala", 1, Effect.LOST, (), ("kala/V",))


def test_a_quick_comparison_takes_unknown_words_first(store, monkeypatch):
    monkeypatch.setattr(survey_module, "_COMPARED_FIRST", 2)
    survey = Survey(store.path)
    survey.overview()
    store.apply(Change("edit", put=(stem("vene"),)))
    built(store)
    found = survey.changes([], True)
    assert ([d.word for d in found.differences], found.to_come) == (["venessa", "vene"], 3)


def test_texts_in_any_form_count_alike_and_a_bad_one_spoils_no_other(store):
    survey, folder = Survey(store.path), store.path / "texts"
    survey.overview()
    (folder / "a.txt").write_bytes("학교 학교\u00a0talo".encode("cp949", "ignore") + b" ")
    (folder / "b.txt").write_text(unicodedata.normalize("NFD", "학교\u3000talo"), "utf-16")
    (folder / "c.txt").write_bytes(bytes(range(256)))
    found = survey.overview()
    assert found.sizes == {"texts/a.txt": 2, "texts/b.txt": 2}
    assert survey.contexts(["학교"]).total == 2
    assert len(found.problems) == 1 and "c.txt" in found.problems[0]


def test_an_attached_copy_replaces_no_other():
    assert free_name(Path("News.TXT"), {"texts/news.txt"}) == "texts/News 2.txt"
    assert free_name(Path("a:b.txt"), set()) == "texts/text.txt"


def test_the_worker_answers_refuses_cancels_and_recovers(store, monkeypatch):
    def cancel_once_working(step, _done, _total):
        calls.append(step)
        if len(calls) > 1:
            raise Cancelled

    monkeypatch.setattr(worker, "SMALL_BYTES", 0)
    surveyor, calls = worker.Surveyor(store.path), []
    try:
        with pytest.raises(Cancelled):
            surveyor.ask(cancel_once_working, Survey.overview)
        assert surveyor.ask(silent, Survey.overview) == Survey(store.path).overview()
        with pytest.raises(NotationError, match="not a value"):
            surveyor.ask(silent, Survey.concordance, "f=z", False)
        surveyor._worker[0].kill()
        with pytest.raises(StudioError, match="stopped unexpectedly"):
            surveyor.ask(silent, Survey.overview)
        assert surveyor.ask(silent, Survey.contexts, ["talo"]).total == 2
    finally:
        surveyor.close()
