import random
from itertools import product

import pytest

from studio.model.rows import Stem, Symbol
from studio.review.stem_problems import StemChecker
from studio.store.change import Change, DeleteStems
from studio.store.stem_sieve import StemSieve
from tests.support.small_tables import furnish


def test_it_finds_what_checking_every_stem_does_also_after_edits(empty_store):
    store, pick = furnish(empty_store), random.Random(0).choice
    special = Symbol("special", "plain", tags=("VA",), shapes=("^가다", "학ㅂ다"), priority=1)
    store.apply(Change("", put=[special]))
    checker = StemChecker(store.grammar())
    sieve = StemSieve(store.grammar(), checker.problems)
    assert not sieve.find(store)
    for count in (2000, 3, 1):  # The whole table at once, then block by block.
        new = [
            Stem(
                "".join(pick("가학춥다나라마바사자차카타파모노a'") for _ in range(pick(range(7))))
                + pick("다가학"),
                pick(("NNG", "VV", "VA")),
                pick(("vowel", "consonant", "regular", "b_irregular", "special")),
                pick(((), (), (("rare", ""),), (("unheard", ""),))),
                pick(((), (), ("verb",), ("missing",))),
            )
            for _ in range(count)
        ]
        store.apply(Change("", put=new, bulk=[DeleteStems(sieve.find(store)[:2])]))
        wrong = [stem.id for stem in store.iter_stems() if checker.problems(stem)]
        assert 0 < len(wrong) < store.stem_count() - 100
        assert sorted(sieve.find(store)) == wrong


@pytest.mark.parametrize("shape", ["마을", "^가을", "ㅏ[을가]", "ㅏㄹ", "마?", "가[!ㅏ]", "가a"])
def test_a_long_shape_tells_stems_with_one_last_character_apart(empty_store, shape):
    store, characters = furnish(empty_store), "마가을말학a"
    bases = ["".join(own) for n in (1, 2, 3) for own in product(characters, repeat=n)]
    symbols = [
        Symbol("special", "plain", tags=("NNG",), shapes=(shape,)),
        Symbol("any", "plain", tags=("NNG",), shapes=("*",)),
    ]
    store.apply(Change("", put=[*symbols, *(Stem(base, "NNG", "special") for base in bases)]))
    checker = StemChecker(store.grammar())
    wrong = [stem.id for stem in store.iter_stems() if checker.problems(stem)]
    assert sorted(StemSieve(store.grammar(), checker.problems).find(store)) == wrong


def test_stems_that_no_long_shape_can_end_are_checked_once(empty_store):
    store, checked = furnish(empty_store), []
    special = Symbol("special", "plain", tags=("NNG",), shapes=("마을",))
    stems = [Stem(chr(ord("가") + n) + "집", "NNG", "consonant") for n in range(20)]
    store.apply(Change("", put=[special, *stems]))
    StemSieve(store.grammar(), checked.append).find(store)
    assert [stem.base[-1] for stem in checked].count("집") == 1
