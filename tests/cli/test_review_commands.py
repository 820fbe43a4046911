"""explain, generate, test and evaluate."""

import pytest

from studio.cli import main
from studio.model import rows
from studio.store.change import Change
from tests.support.gold import conllu
from tests.support.toy import fill, paths, stem, suffix


@pytest.fixture
def run(capsys):
    def command(workspace, *words):
        status = main([*map(str, words), "-w", str(workspace)])
        return status, *capsys.readouterr()

    return command


@pytest.fixture
def toy(empty_store):
    return fill(empty_store, {suffix("root"): paths("<E>", "n/<,S+f=x+g>")}, stem("talo"))


def test_explain(run, built_starter):
    status, out, _ = run(built_starter, "explain", "돕아서")
    assert status == 0
    assert "1. The allomorph 돕 of 돕다 does not take 아서. The form would be 도와서." in out
    assert "graphs/suffixes/" in out


def test_explain_names_the_sources_of_an_analysis(run, toy):
    assert "n: suffixes/root, box 3" in run(toy.path, "explain", "talon")[1]
    assert "There is no stem talo/V" in run(toy.path, "explain", "talon", "--expect", "talo/V")[1]
    assert run(toy.path, "explain", "two words")[0] == 2


def test_generate(run, toy):
    assert run(toy.path, "generate", "talo") == (0, "talo\ttalo/N\ntalon\ttalo/N n/S[f=x+g]\n", "")
    assert run(toy.path, "generate", "talo", "--features", "f=x")[1].startswith("talon\t")
    _, out, err = run(toy.path, "generate", "talo", "--limit", "1")
    assert out == "talo\ttalo/N\n" and "--limit" in err
    assert run(toy.path, "generate", "vene")[0] == 2


def test_the_starters_test_words_pass(run, built_starter):
    status, out, _ = run(built_starter, "test")
    assert (status, out.endswith("failed: 0\n")) == (0, True), out


@pytest.mark.parametrize(
    ("word", "analysis", "wanted", "failure"),
    [
        ("talon", "talo/N n/S", True, ""),
        ("talon", "talo/N  n/S[g]", True, ""),
        ("talon", "talo/N n/S[f=y]", False, ""),
        ("vene", "", False, ""),
        ("talon", "talo/N", True, "has only talo/N n/S[f=x+g]"),
        ("talon", "", False, "must have no analysis"),
        ("vene", "", True, "has no analysis"),
        ("talon", "talo n", False, "is not a morpheme"),
    ],
)
def test_a_failed_test_word_gives_status_1(run, toy, word, analysis, wanted, failure):
    toy.apply(Change("test", put=(rows.TestWord(word, analysis, wanted),)))
    status, out, _ = run(toy.path, "test")
    assert status == int(bool(failure)) and failure in out


def test_tests_do_not_pass_on_an_old_lexicon(run, toy):
    assert run(toy.path, "test")[0] == 0
    toy.apply(Change("break", graphs={suffix("root"): paths(":gone")}))
    assert run(toy.path, "test")[0] == 1


@pytest.mark.parametrize(("tags", "name"), [("NNG+JKO", "sejong"), ("ncn+jco", "kaist")])
def test_evaluate_detects_the_tagset(run, built_starter, tmp_path, tags, name):
    gold = conllu(tmp_path, f"학교를 학교+를 {tags}", f"뷁봇을 뷁봇+을 {tags}")
    status, out, _ = run(built_starter, "evaluate", gold)
    assert status == 0
    assert f"Tagset: {name}" in out and "recall 50.00%" in out and "No analysis: 1" in out
    assert run(built_starter, "evaluate", tmp_path / "missing.conllu")[0] == 2
