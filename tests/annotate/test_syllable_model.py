import pytest

from studio.annotate.gold import GoldTags
from studio.annotate.syllable_model import SCHEMES, SyllableModel
from studio.annotate.syllable_tags import count_syllables, split_words
from studio.formats.conllu import GoldWord, read_conllu
from studio.lexicon.lexicon import Lexicon
from tests.support.tagged import both, corpus


@pytest.fixture(scope="module")
def manifest(built_starter):
    return Lexicon.open(built_starter).manifest


def counts_of(manifest, paths):
    sentences = [sentence for path in paths for sentence in read_conllu(path)]
    return count_syllables(sentences, GoldTags(manifest), manifest.tags)


@pytest.mark.parametrize(
    ("form", "lemma", "tags", "wanted"),
    [
        ("학교에서는", "학교+에서+는", "NNG+JKB+JX", "학교/NNG 에서/JKB 는/JX"),
        ("공부했다", "공부+하+었+다", "ncpa+xsv+ep+ef", "공부/NNG 했다/XSV+EF"),
        ("컸다", "크+었+다", "VA+EP+EF", "컸다/VA+EF"),
        ("먹기를", "먹+기+를", "pvg+etn+jco", "먹기/VV+ETN 를/JKO"),
        ("난", "나+ㄴ", "NP+JX", "난/NP+JX"),
        ("학교엔", "학교+에+ㄴ", "NNG+JKB+JX", "학교/NNG 엔/JKB+JX"),
        ("할것이다", "하+ㄹ+것+이+다", "VV+ETM+NNB+VCP+EF", "할/VV+ETM 것/NNB 이다/VCP+EF"),
        ("개", "개", "NNBC", "개/NNB"),
    ],
)
def test_words_are_uninflected_morphemes_and_inflected_runs(manifest, form, lemma, tags, wanted):
    word = GoldWord(form, tuple(zip(lemma.split("+"), tags.split("+"), strict=True)), True, 1)
    assert " ".join(map("/".join, split_words(word, GoldTags(manifest)))) == wanted


def test_transitions_are_counted_apart_by_spacing(manifest, tmp_path):
    path = corpus(tmp_path / "a.conllu", "학교=학교/NNG 도서관에=도서관+에/NNG+JKB .=./SF")
    counts = counts_of(manifest, [path])
    assert counts.across == {"edge": {"B-NNG": 1}, "E-NNG": {"B-NNG": 1}, "S-SF": {"edge": 1}}
    assert counts.inside == {
        "B-NNG": {"E-NNG": 1, "I-NNG": 1},
        "I-NNG": {"E-NNG": 1},
        "E-NNG": {"S-JKB": 1},
        "S-JKB": {"S-SF": 1},
    }
    assert counts.syllables["서"] == {"I-NNG": 1}


@pytest.mark.parametrize("scheme", SCHEMES)
def test_nouns_are_found_that_training_never_saw(manifest, tmp_path, scheme):
    model = SyllableModel(counts_of(manifest, both(tmp_path)), scheme)
    assert [noun for noun, _ in model.nouns("친구가 뷁쀍를 먹었다.")] == ["친구", "뷁쀍"]
    assert model.nouns("") == []


@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_scheme_parts_adjacent_nouns(manifest, tmp_path, scheme):
    path = corpus(tmp_path / "a.conllu", "학교생활이=학교+생활+이/NNG+NNG+JKS .=./SF")
    model = SyllableModel(counts_of(manifest, [path]), scheme)
    assert model.nouns("학교생활이.") == [("학교", "NNG"), ("생활", "NNG")]
