import random
import re

import pytest

from studio.formats.stem_columns import FIELDS
from studio.model.errors import Cancelled
from studio.model.letters import jamo_of
from studio.model.rows import Stem
from studio.store import stem_query
from studio.store.base_index import BaseIndex
from studio.store.change import Change, DeleteStems
from studio.store.database import driver
from studio.store.graph_samples import sample_stems
from studio.store.records import to_cell
from studio.store.stem_query import MODES, StemQuery, find_ids, read_stems, sources
from tests.support.small_tables import furnish


@pytest.fixture
def store(empty_store):
    return furnish(empty_store)


def bases(store, *arguments, **options):
    return [s.base for s in read_stems(store, find_ids(store, StemQuery(*arguments, **options)))]


def test_searching(store):
    assert bases(store, "학") == ["학교", "학생"]
    assert bases(store, "ㅎㄱ") == ["학교", "한글"]
    assert bases(store, " 학ㅅ") == ["학생"]
    assert bases(store, "교") == []
    assert bases(store, "교", "substring") == ["학교"]
    assert bases(store, "ㄷ", "suffix") == ["먹다", "춥다"]
    assert bases(store, "生") == ["학생"]
    assert sources(store) == ["", "own"]


def test_signs_in_a_search_are_plain_text(store):
    store.apply(Change("", put=[Stem(base, "NNG", "vowel") for base in ("a*b", "A[b]", "a%'")]))
    assert [bases(store, text, "substring") for text in "*[]%'_?"] == [
        *(["a*b"], ["A[b]"], ["A[b]"], ["a%'"], ["a%'"], [], []),
    ]
    assert bases(store, "a") == ["A[b]", "a%'", "a*b"]


def fits(stem, query):
    def alike(character, sought):
        return character == sought or (jamo_of(character) or "?")[0] == sought

    size, base = len(query.text), stem.base
    places = {"prefix": [0], "suffix": [len(base) - size], "substring": range(len(base))}
    found = any(
        0 <= at <= len(base) - size and all(map(alike, base[at:], query.text))
        for at in places[query.mode]
    )
    return (
        (query.text in stem.hanja if re.search("[學校]", query.text) else found)
        and all(getattr(query, f) in (None, getattr(stem, f)) for f in ("tag", "symbol", "source"))
        and stem.needs_review >= query.needs_review
        and (query.among is None or stem.id in query.among)
    )


@pytest.mark.parametrize("few", [3, 10_000])
def test_every_query_agrees_with_a_plain_scan(store, monkeypatch, few):
    monkeypatch.setattr(stem_query, "_FEW", few)  # Both ways of using the indexes.
    pick = random.Random(few).choice
    new = [
        Stem(
            "".join(pick("가각까하힣학교") for _ in range(pick((1, 2, 3)))),
            pick(("NNG", "VV")),
            pick(("vowel", "consonant")),
            pick(((), (("rare", ""),))),
            hanja=pick(("", "", "學", "學校")),
            note=pick(("", "x", "y")),
            source=pick(("", "own")),
            weight=pick((-1, 0, 7)),
            needs_review=pick((True, False)),
        )
        for _ in range(200)
    ]
    store.apply(Change("", put=new))
    stems = list(store.iter_stems())
    index = BaseIndex()
    index.refresh(store)
    for _ in range(70):
        query = StemQuery(
            pick(("", "", "가", "ㄱ", "ㅎㄱ", "학ㄱ", "ㄲ하", "校")),
            pick(MODES),
            *(pick((None, None, value)) for value in ("NNG", "vowel", "")),
            pick((False, False, True)),
            pick((None, None, range(20, 120))),
            pick(FIELDS),
            pick((False, True)),
        )
        ids = find_ids(store, query)
        assert sorted(ids) == [stem.id for stem in stems if fits(stem, query)]
        assert find_ids(store, query, 7) == ids[:7]
        assert find_ids(store, query, index=index) == ids
        values = [to_cell(Stem, query.sort, getattr(s, query.sort)) for s in read_stems(store, ids)]
        if query.sort in ("features", "derivations", "hanja", "note"):
            filled = list(filter(None, values))
            assert values[: len(filled)] == sorted(filled, reverse=query.descending)
        else:
            marked_first = query.sort == "needs_review"
            assert values == sorted(values, reverse=query.descending != marked_first)


def test_a_running_query_can_be_cancelled(store, monkeypatch):
    def cancel(*_):
        raise Cancelled

    monkeypatch.setattr(stem_query, "_STEPS_BETWEEN_CHECKS", 1)
    with pytest.raises(Cancelled):
        find_ids(store, StemQuery(), progress=cancel)
    assert len(find_ids(store, StemQuery())) == 6


def test_the_index_of_base_forms_follows_edits(store):
    def holding(character, most=10):
        with store.reading() as connection:
            return index.find(driver(connection), [(character, character)], most)

    def found(text, mode):
        return {
            s.base for s in read_stems(store, find_ids(store, StemQuery(text, mode), index=index))
        }

    index = BaseIndex()
    assert holding("교") is None
    index.refresh(store)
    (school,) = holding("교")
    assert holding("학", most=1) is None
    new = [Stem(base, "NNG", "vowel") for base in ("교\n실", "종교", "𠀀교교", "xAy", "xZy")]
    ids = store.apply(Change("", put=new, bulk=[DeleteStems([school])])).new_ids
    assert set(holding("교")) == set(ids[:3])
    assert found("교", "suffix") == {"종교", "𠀀교교"}
    assert found("ㅈㄱ", "substring") == {"종교"}
    assert found("aY", "suffix") == {"xAy"}
    assert found("교" * 50, "substring") == set()


def test_samples_are_each_symbols_example_or_else_its_oldest_stem(store):
    symbol = store.grammar().symbols["consonant"]
    store.apply(Change("", put=[symbol._replace(example="한글"), Stem("가", "NNG", "vowel")]))
    found = [stem.base for stem in sample_stems(store, store.grammar())]
    assert found == ["춥다", "한글", "먹다", "학교", "공부"]
