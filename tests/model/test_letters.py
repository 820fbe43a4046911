import pytest

from studio.model.errors import NotationError
from studio.model.letters import BOUNDARY, Alphabet
from studio.model.rows import Letter, Symbol
from studio.model.shapes import ShapeIndex, compile_shape

SPLIT = Alphabet([Letter("ㅇ", "initial", ""), Letter("ㅘ", "medial", "ㅗㅏ")])
SYLLABLES = "".join(map(chr, range(0xAC00, 0xD7A4)))


def test_every_syllable_composes_back(starter_store):
    for alphabet in (Alphabet(), SPLIT, starter_store.grammar().alphabet):
        assert alphabet.compose(alphabet.spell(SYLLABLES + "a3學")) == SYLLABLES + "a3學"


def test_lone_jamo_join_the_syllable_before():
    assert SPLIT.spell("와ㅇ") == f"{BOUNDARY}ㅗㅏㅇ"
    assert SPLIT.compose(SPLIT.spell("보ㅏㅆ다")) == "봤다"
    assert SPLIT.compose(f"ㅗㅏㅆ{BOUNDARY}ㅋ") == "ㅘㅆㅋ"


def test_closer_shapes_come_first_then_higher_priorities():
    shapes = {"any": "*", "p": "ㅂ다", "bright": "[ㅏㅗ]?다", "one": "^돕다", "no_l": "[!ㄹ]다"}
    symbols = [Symbol(name, tags=("V",), shapes=(shape,)) for name, shape in shapes.items()]
    index = ShapeIndex([*symbols, Symbol("q", tags=("V",), shapes=("ㅂ다",), priority=1)], SPLIT)
    assert index.fitting("돕다", "V") == ["one", "q", "bright", "p", "no_l", "any"]
    assert index.fitting("뒤돌다", "V") == ["bright", "any"]
    assert [index.likeliest(base, "V") for base in ("돕다", "눕다", "줄다")] == ["one", "q", "any"]
    assert index.likeliest("돕다", "N") is None


@pytest.mark.parametrize("shape", ["", "^", "[ㅏ", "가*", "[]다"])
def test_a_bad_shape_is_refused(shape):
    with pytest.raises(NotationError):
        compile_shape(shape, SPLIT)
