"""The lexc export, as foma reads it, against our own look-up and generation."""

import os
import random
import shutil
import string
import subprocess
from itertools import islice, product

import pytest

from studio.cli import main
from studio.compiler.preview import Previewer
from studio.compiler.rebuild import rebuild
from studio.lexicon.lexc.export import export_lexc
from studio.lexicon.lexicon import Lexicon
from studio.model import rows
from studio.model.errors import Cancelled, StudioError
from studio.model.rows import Feature, Letter, Pin, Setting, Symbol, Tag
from studio.store.change import Change
from studio.store.workspace import Store
from tests.support.random_rtn import ROOTS, STEMS, as_graphs, random_rtn
from tests.support.small_korean import SMALL_KOREAN
from tests.support.toy import built, fill, linked, paths, stem, suffix


def run(*command, text=""):
    if not shutil.which(command[0]):
        assert not (os.environ.get("CI") and command[0] == "foma"), "CI must install foma"
        pytest.skip(f"needs {command[0]}")
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True)
    return done.stdout + done.stderr


def answers(output, questions):
    found = {question: set() for question in questions}
    for line in filter(None, output.split("\n")):
        question, answer, *_ = line.split("\t")
        found[question] |= {answer} - {"+?", f"{question}+?"}
    return found


class Foma:
    def __init__(self, lexicon, folder):
        self.lexicon, self.source, self.binary = lexicon, folder / "w.lexc", folder / "w.bin"
        self.report = export_lexc(lexicon.files, self.source)
        log = run("foma", "-e", f"read lexc {self.source}", "-e", f"save stack {self.binary}", "-s")
        assert "warning" not in log.lower() and "error" not in log.lower(), log[-500:]

    def look_up(self, questions, *flags):
        text = "".join(f"{question}\n" for question in questions)
        return answers(run("flookup", *flags, self.binary, text=text), questions)

    def ours(self, words):
        return {word: {upper(a.morphemes) for a in self.lexicon.analyse(word)} for word in words}

    def agrees(self, words):
        """Returns how many of the words have an analysis."""
        ours, theirs = self.ours(words), self.look_up(words)
        assert {
            w: (ours[w] - theirs[w], theirs[w] - ours[w]) for w in ours if ours[w] != theirs[w]
        } == {}
        return sum(map(bool, ours.values()))


def upper(morphemes):
    return "^".join(
        "+".join([m.base, m.tag, *(f"{n}={v}" if v else n for n, v in m.features)])
        for m in morphemes
    )


@pytest.fixture(scope="module")
def starter(built_starter, tmp_path_factory):
    return Foma(Lexicon.open(built_starter), tmp_path_factory.mktemp("lexc"))


@pytest.fixture(scope="module")
def forms(built_starter):
    """Forms of a stem of every class, made from the graphs rather than from the lexicon."""
    with Store.open(built_starter) as store:
        previewer = Previewer(store.grammar())
        stems = [row for name in store.grammar().symbols for row in store.sample_stems(name, 1)]
    return [path for row in stems for path in islice(previewer.forms(row), 0, 150, 3)]


def test_foma_agrees_on_the_test_words(starter, built_starter):
    with Store.open(built_starter) as store:
        words = {row.word for row in store.rows(rows.TestWord)}
    assert starter.agrees(words) > 100


def test_foma_agrees_on_thousands_of_good_and_bad_words(starter, forms):
    rng, good = random.Random(9), sorted({path.written for path in forms})
    spliced = {
        a[: rng.randint(1, len(a))] + b[-rng.randint(1, len(b)) :]
        for a in good
        for b in rng.sample(good, 2)
    }
    assert starter.agrees(good) == len(good) > 2000
    assert 100 < starter.agrees(spliced) < len(spliced) - 2000


def test_foma_agrees_on_compounds_and_runs(starter):
    good = ["학교생활에서", "먹어봤다", "먹기까지는", "가세요"]
    good += ["2024년", "3개를", "1,000.5원", "5km", "API를", "B2", "學校에서"]
    assert starter.agrees(good) == len(good)
    assert starter.agrees(["1,", ",1", "3를개", "학교APIs를을"]) == 0


def test_foma_generates_what_we_analyse(starter, forms):
    made = starter.look_up({upper(path.morphemes) for path in forms}, "-i")
    assert [path.written for path in forms if path.written not in made[upper(path.morphemes)]] == []
    ours = starter.ours({word for words in made.values() for word in words})
    assert [(a, word) for a, words in made.items() for word in words if a not in ours[word]] == []


def test_a_syllable_that_straddles_a_join_is_composed(empty_store, tmp_path):
    empty_store.apply(SMALL_KOREAN)
    foma = Foma(built(empty_store), tmp_path)
    analysis = "크다+VA^었+EP+tense=past^다+EF+mood=declarative"
    assert foma.look_up(["컸다", "크었다"]) == {"컸다": {analysis}, "크었다": set()}
    assert foma.look_up([analysis], "-i") == {analysis: {"컸다"}}
    declared = foma.source.read_text("utf-8").split("Multichar_Symbols")[1].split("LEXICON")[0]
    assert {"+VA", "+tense=past"} <= set(declared.split())


@pytest.mark.parametrize("seed", range(6))
def test_random_networks_wherever_the_cuts_fall(empty_store, tmp_path, seed):
    rng, analysed = random.Random(seed), 0
    words = ["".join(letters) for n in range(1, 6) for letters in product("ab", repeat=n)]
    symbols = [Symbol("root"), *(Symbol(name, graph) for name, graph in ROOTS.items())]
    fill(empty_store, {}, *symbols, *STEMS)
    while analysed < 5:
        graphs = dict.fromkeys(empty_store.graph_refs()) | as_graphs(random_rtn(rng))
        empty_store.apply(Change("graphs", graphs=graphs, put=[Pin("g1")] * (seed % 2)))
        if rebuild(empty_store).ok and any(map(Lexicon.open(empty_store.path).analyse, words)):
            foma = Foma(Lexicon.open(empty_store.path), tmp_path)
            if not foma.report.warnings and max(map(len, foma.ours(words).values())) < 500:
                analysed += foma.agrees(words)


def test_outputs_that_edit_a_neighbour_across_a_cut(empty_store, tmp_path):
    graphs = {
        suffix("root"): paths("<E>/<+으,> :next", "하/<-하다,V+g> :last", "다/<,S> :last"),
        suffix("next"): paths("ㄴ/<,S> :last", "ㄹ :more"),
        suffix("more"): paths("까/<,T>"),
        suffix("last"): paths("<E>", "요/<-요,+f=x>"),
    }
    rest = (
        Letter("ㅇ", "initial", ""),
        stem("가"),
        stem("사하다"),
        *map(Pin, ("next", "more", "last")),
    )
    foma = Foma(built(fill(empty_store, graphs, *rest)), tmp_path)
    assert foma.agrees(["간", "간요", "갈까", "가하", "가하요", "사하다하", "가다요", "가요"]) == 7
    assert foma.look_up(["간요", "가하"]) == {"간요": {"가+N^은요+S+f=x"}, "가하": {"가하다+V+g"}}


def odd_stems(store):
    odd = [f"a{mark}b" for mark in string.punctuation + " "]
    odd += [*string.punctuation, "0", "10", "END", "LEXICON", "Root", "Definitions", "😀", "ㅋㅋ"]
    rest = (Tag("N0"), Feature("k", values=("0", "a.b")), stem("z", "N0", features="k=0"))
    graphs = {suffix("root"): paths("<E>", r"\!0/<,S+k=a.b>")}
    return built(fill(store, graphs, *rest, *map(stem, odd))), [*odd, "z", "z!0", "0!0"]


def test_special_characters_are_escaped(empty_store, tmp_path):
    lexicon, words = odd_stems(empty_store)
    assert Foma(lexicon, tmp_path).agrees(words) == len(words)


def test_hfst_reads_the_same_file(empty_store, tmp_path):
    lexicon, words = odd_stems(empty_store)
    foma = Foma(lexicon, tmp_path)
    run("hfst-lexc", "-q", foma.source, "-o", tmp_path / "down")
    run("hfst-invert", tmp_path / "down", "-o", tmp_path / "up")
    run("hfst-fst2fst", "-O", tmp_path / "up", "-o", tmp_path / "fast")
    found = run("hfst-lookup", "-q", tmp_path / "fast", text="\n".join(words) + "\n")
    assert answers(found, words) == foma.ours(words)


def test_loose_boundaries_keep_both_ways_of_joining(empty_store, tmp_path):
    rest = (
        Setting("boundaries", "loose"),
        Letter("ㅇ", "initial", ""),
        Letter("ㅘ", "medial", "ㅗㅏ"),
    )
    fill(empty_store, {suffix("root"): paths("ㅏ/<아,S>")}, stem("보", "V"), *rest)
    foma = Foma(built(empty_store), tmp_path)
    assert foma.look_up(["보+V^아+S"], "-i") == {"보+V^아+S": {"보아", "봐"}}


def test_a_loop_inside_a_morpheme_is_bounded_and_reported(empty_store, tmp_path):
    loop = linked([2], ("하", 2, 3), ("<E>/<,S>", 1))
    foma = Foma(built(fill(empty_store, {suffix("root"): loop}, stem("가"))), tmp_path)
    assert foma.agrees(["가하", "가하하", "가하하하"]) == 3
    assert "loop" in foma.report.warnings[0]


def test_a_cancelled_export_leaves_the_old_file(built_starter, tmp_path):
    def cancel(*_):
        raise Cancelled

    (target := tmp_path / "old.lexc").write_text("old")
    with pytest.raises(Cancelled):
        export_lexc(Lexicon.open(built_starter).files, target, cancel)
    assert target.read_text() == "old"


def test_an_empty_lexicon_is_refused(empty_store, tmp_path):
    with pytest.raises(StudioError, match="no words"):
        export_lexc(built(empty_store).files, tmp_path / "x.lexc")


def test_the_command_builds_first_and_names_a_path_it_cannot_write(empty_store, tmp_path, capsys):
    empty_store.apply(SMALL_KOREAN)
    command, target = ["export", "lexc", "-w", str(empty_store.path)], tmp_path / "우리 말.lexc"
    assert main([*command, str(target)]) == 0
    assert "학교+NNG:학교" in target.read_text("utf-8")
    assert main([*command, str(empty_store.path)]) == 2
    assert f"cannot write {empty_store.path}" in capsys.readouterr().err
