import json
import pickle
import subprocess
import sys

import pytest

from studio import Annotator, StudioError
from studio.annotate.model_files import RANKING_FILE, SYLLABLE_FILE
from studio.cli import main
from studio.model.rows import Priority, Stem
from studio.store.change import Change
from tests.support.tagged import both, corpus

TEXT = "친구가 뷁쀍을 먹었다.\n\n친구가 학교에 갔다."


@pytest.fixture
def eojeol(built_store, capfd):
    def run(*arguments, status=0):
        assert main([*map(str, arguments), "-w", str(built_store.path)]) == status
        captured = capfd.readouterr()
        return captured.err if status else captured.out

    return run


@pytest.fixture
def trained(eojeol, tmp_path):
    return eojeol("train", *both(tmp_path))


def best_of_eopsi(eojeol):
    out = eojeol("annotate", "--best", "--tagset", "sejong", "--text", "물 없이 산다.")
    return out.splitlines()[1].split("\t")[1]


def test_training_on_both_tagsets_changes_the_best_analysis_until_forgotten(eojeol, tmp_path):
    assert best_of_eopsi(eojeol) == "없이/MAG"
    assert "Sentences: 35; tagged words: 150" in eojeol("train", *both(tmp_path))
    assert best_of_eopsi(eojeol) == "없/VA 이/EC"
    eojeol("train", "--forget")
    assert best_of_eopsi(eojeol) == "없이/MAG"


def test_training_removes_no_analysis_and_is_repeatable(eojeol, built_store, tmp_path):
    def analyses():
        tokens = Annotator.open(built_store.path).sentence("나는 물 없이 뷁뷁을 산다.").tokens
        return [sorted(token.analyses) for token in tokens]

    before, models = analyses(), []
    for _ in range(2):
        eojeol("train", *both(tmp_path))
        models.append((built_store.path / RANKING_FILE).read_bytes())
    assert analyses() == before
    assert models[0] == models[1]
    assert json.loads(models[0])["corpora"] == {"kaist.conllu": 60, "sejong.conllu": 90}


def test_the_model_survives_edits_and_yields_to_a_strong_rule(eojeol, trained, built_store):
    (old,) = built_store.stems_named("없다")
    built_store.apply(Change("edit", delete=[old], put=[old._replace(id=0)]))
    assert best_of_eopsi(eojeol) == "없/VA 이/EC"
    built_store.apply(Change("rule", put=[Priority("없이.MAG", "#VV", -50_000)]))
    assert best_of_eopsi(eojeol) == "없이/MAG"


def test_an_unpickled_annotator_has_the_new_model(eojeol, built_store, tmp_path):
    def tag():
        copy = pickle.loads(pickle.dumps(Annotator.open(built_store.path)))
        return copy.sentence("물 없이 산다.").tokens[1].analyses[0].morphemes[0].tag

    assert tag() == "MAG"
    eojeol("train", *both(tmp_path))
    assert tag() == "VA"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not JSON"),
        (b'{"format": 1, "own": {', "not JSON"),
        (b"[]", "“format”"),
        (b"\xff\xfe\xfd", "damaged"),
        (b'{"format": 1, "corpora": {}, "own": {"a": "b"}, "links": {}}', "“own”"),
        (b'{"format": 1, "corpora": {}, "own": {}, "links": {"a": 1}}', "“links”"),
        (b'{"format": 2}', "newer version"),
    ],
)
def test_a_damaged_model_is_named(eojeol, built_store, content, cause):
    built_store.apply(Change("damage", files={RANKING_FILE: content}))
    message = eojeol("annotate", "--best", "--text", "컸다", status=2)
    assert "ranking.json" in message
    assert cause in message
    assert "크다/VA" in eojeol("annotate", "--text", "컸다")


def test_training_replaces_damaged_models(eojeol, built_store, tmp_path):
    built_store.apply(Change("damage", files={RANKING_FILE: "{", SYLLABLE_FILE: "{"}))
    assert "syllables.json" in eojeol("nouns", "--scheme", "BI", "--text", TEXT, status=2)
    eojeol("train", *both(tmp_path))
    assert eojeol("nouns", "--scheme", "BI", "--text", TEXT).startswith("친구\t2")


@pytest.mark.parametrize(
    ("text", "cause"),
    [("dogs=dog/dt bark=bark/vbp", "lack most of the corpus’s tags"), ("개=개/_", "pair up")],
)
def test_an_unusable_corpus_leaves_the_last_model(eojeol, trained, tmp_path, text, cause):
    message = eojeol("train", corpus(tmp_path / "bad.conllu", text), status=2)
    assert "bad.conllu" in message
    assert cause in message
    assert best_of_eopsi(eojeol) == "없/VA 이/EC"


def test_train_needs_a_corpus(eojeol, tmp_path):
    assert "--forget" in eojeol("train", status=2)
    assert "none.conllu" in eojeol("train", tmp_path / "none.conllu", status=2)


def test_nouns_by_frequency_by_line_and_through_the_api(eojeol, built_store, tmp_path):
    path = tmp_path / "글.txt"
    path.write_text(TEXT, encoding="cp949")
    listed = eojeol("nouns", path, "--encoding", "cp949")
    assert listed == "친구\t2\tNNG\n뷁쀍\t1\tNNP\tnew\n학교\t1\tNNG\n"
    assert eojeol("nouns", "--lines", "--text", TEXT) == "친구 뷁쀍\n\n친구 학교\n"
    assert "뷁쀍" not in eojeol("nouns", "--no-guess", "--text", TEXT)
    assert Annotator.open(built_store.path).nouns(TEXT) == ["친구", "뷁쀍", "친구", "학교"]


def test_the_syllable_method_asks_for_training(eojeol, built_store):
    assert "needs training" in eojeol("nouns", "--method", "syllables", "--text", TEXT, status=2)
    annotator = Annotator.open(built_store.path)
    with pytest.raises(StudioError, match="needs training"):
        annotator.nouns(TEXT, method="syllables")
    with pytest.raises(ValueError, match="BI, BIS, IE, IES"):
        annotator.nouns(TEXT, scheme="BIO")


def test_new_nouns_can_be_imported_as_stems(eojeol, trained, built_store, tmp_path):
    table = tmp_path / "new.tsv"
    new = eojeol("nouns", "--method", "syllables", "--new", "--text", "친구가 뷁쀼를 먹었다.")
    table.write_text(new, encoding="utf-8")
    eojeol("import", "table", table)
    (stem,) = built_store.stems_named("뷁쀼")
    assert stem[:3] == Stem("뷁쀼", "NNG", "noun_vowel")[:3]


def test_plain_text_loads_neither_numpy_nor_the_model(trained, built_store):
    code = (
        "import sys; from studio.cli import main; main(sys.argv[1:]);"
        "assert not {'numpy', 'studio.annotate.ranking'} & set(sys.modules)"
    )
    arguments = ["annotate", "-w", built_store.path, "--text", "뷁뷁이 컸다"]
    out = subprocess.check_output([sys.executable, "-c", code, *arguments], encoding="utf-8")
    assert out.startswith("뷁뷁이\t? 뷁뷁/")
