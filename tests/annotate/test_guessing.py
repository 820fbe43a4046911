import pytest

from studio import Annotator
from studio.annotate.guessing import group_by_stem
from studio.lexicon.files import LexiconFiles
from studio.lexicon.lexicon import Lexicon
from studio.model.rows import Priority


@pytest.fixture(scope="module")
def annotator(built_starter):
    return Annotator.open(built_starter)


def written(analysis):
    return " ".join(f"{m.base}/{m.tag}" for m in analysis.morphemes)


@pytest.mark.parametrize(
    ("word", "wanted"),
    [
        ("뷁튜브에서는", "뷁튜브/NNP 에서/JKB 은/JX"),
        ("슈팡엔베르크가", "슈팡엔베르크/NNP 이/JKS"),
        ("김철뷁입니다", "김철뷁/NNP 이다/VCP 습니다/EF"),
        ("꺄륵했다", "꺄륵/NNG 하다/XSV 었/EP 다/EF"),
        ("쿠룽렸다", "쿠룽리다/VV 었/EP 다/EF"),
        ("뽀쟉린다", "뽀쟉리다/VV 는다/EF"),
        ("즐퀡습니다", "즐퀡다/VV 습니다/EF"),
    ],
)
def test_the_first_guess(annotator, word, wanted):
    best = annotator.analyse(word)[0]
    assert (written(best), best.guessed) == (wanted, True)


def test_irregular_stems_are_restored(annotator):
    assert "뚜러럽다/VA 었/EP 다/EF" in map(written, annotator.analyse("뚜러러웠다"))


def test_a_guess_spells_its_word(annotator):
    spell = annotator.lexicon.alphabet.spell
    for word in ("뷁튜브에서는", "쿠룽렸다", "뚜러러웠다", "쀍", "뷁3를"):
        guesses = annotator.analyse(word)
        assert {spell("".join(m.surface for m in a.morphemes)) for a in guesses} == {spell(word)}


@pytest.mark.parametrize(
    ("word", "stem"), [("돕아서", "돕다"), ("학교을", "학교"), ("춥어", "춥다"), ("뷁뷁를", "뷁뷁")]
)
def test_an_ill_formed_word_is_not_passed_off_as_its_stem(annotator, word, stem):
    (token,) = annotator.sentence(word).tokens
    assert token.unknown
    assert stem not in [analysis.morphemes[0].base for analysis in token.analyses]


def test_ordinary_words_get_no_guesses(annotator):
    tokens = annotator.sentence("학생들이 학교에서 열심히 공부했다.").tokens
    assert not any(analysis.guessed for token in tokens for analysis in token.analyses)


def test_guessing_can_be_turned_off(built_starter):
    assert Annotator.open(built_starter, guess=False).analyse("뷁튜브에서") == ()


def test_an_over_long_word_gets_no_guess(annotator):
    assert annotator.analyse("뷁" * 5000) == ()


def test_a_long_word_is_searched_only_at_its_end(built_starter, monkeypatch):
    annotator, lengths = Annotator.open(built_starter), []
    analyse_as = annotator.lexicon.analyse_as

    def counted(word, *stem):
        lengths.append(len(word))
        return analyse_as(word, *stem)

    monkeypatch.setattr(annotator.lexicon, "analyse_as", counted)
    assert annotator.analyse("뷁" + "학교가" * 30)[0].guessed
    assert max(lengths) < 16


def test_guesses_do_not_depend_on_earlier_words(built_starter):
    words = ["뷁바빴다", "뷁거빴다", "빴다", "뷁빴다"]
    forwards, backwards = Annotator.open(built_starter), Annotator.open(built_starter)
    assert {w: forwards.analyse(w) for w in words} == {w: backwards.analyse(w) for w in words[::-1]}


def test_a_priority_rule_decides_among_guesses(built_starter):
    files = LexiconFiles(built_starter)
    files.manifest = files.manifest._replace(priorities=[Priority("?VA", "", -20_000)])
    guesses = Annotator(built_starter, Lexicon(files)).analyse("뷁뷁은")
    assert {analysis.morphemes[0].tag for analysis in guesses} == {"VA"}


def test_words_are_grouped_by_the_stem_that_they_share(annotator):
    words = ["뷁뷁도", "뷁뷁도가", "뷁뷁도를", "쿠룽렸다"]
    assert group_by_stem(annotator.analyse, words) == {
        ("뷁뷁도", "NNP"): words[:3],
        ("쿠룽리다", "VV"): words[3:],
    }
