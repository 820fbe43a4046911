"""The starter's rules, run over its stems and compared with its graphs."""

from dataclasses import replace

import pytest

from studio.cli import main
from studio.lexicon.lexicon import Lexicon
from studio.model.errors import StudioError
from studio.model.rows import Stem
from studio.store.change import Change
from studio.store.workspace import Store
from studio.twolevel.compare import compare, disputed_words, named_stems, sample_stems
from studio.twolevel.files import read_rules, rule_files
from studio.twolevel.ruleset import RuleSet
from studio.twolevel.words import TwoLevel
from tests.support.toy import allomorph, fill, paths, stem, suffix


def two_level(store, edit=str, grammar=None):
    text = edit(read_rules(rule_files(store.path)["korean"]))
    return TwoLevel(RuleSet(text, grammar or store.grammar()), store)


@pytest.fixture(scope="module")
def system(built_starter):
    with Store.open(built_starter) as store:
        yield two_level(store)


def test_the_starter_has_no_errors_or_warnings(system):
    assert system.ruleset.diagnostics == []


def test_every_syllable_is_spelled_and_written_back(system):
    spelling = system.ruleset.spelling
    words = [chr(code) + rest for code in range(0xAC00, 0xD7A4) for rest in ("", "와")]
    assert [word for word in words if spelling.write(spelling.spell(word)) != word] == []


@pytest.mark.parametrize(
    ("word", "analysis", "lexical"),
    [
        ("도와", "돕다/VV 어/EC", "doB$+A"),
        ("구워", "굽다/VV 어/EC", "guB$+A"),
        ("굽어", "굽다/VA 어/EC", "guB+A"),
        ("흘러", "흐르다/VV 어/EC", "heureu$+A"),
        ("이르러", "이르다/VV 어/EC", "ireu$reo+A"),
        ("했다", "하다/VV 었/EP 다/EF", "ha$+ASS+da"),
        ("준", "주다/VV 은/ETM", "ju+UN$full"),
    ],
)
def test_rules_and_graphs_agree_on_the_classic_words(system, word, analysis, lexical):
    found = system.recognize(word)
    looked_up = Lexicon.open(system.store.path).analyse(word)
    assert all(each.accepted for each in found)
    assert (analysis, lexical) in [(each.analysis, "".join(each.lexical)) for each in found]
    assert {each.analysis for each in found} == {
        " ".join(f"{m.base}/{m.tag}" for m in each.morphemes) for each in looked_up
    }
    for question in (analysis, lexical):
        assert word in [each.written for each in system.generate(question)]


def test_rules_and_graphs_agree_on_a_sample_of_every_class(system):
    stems = sample_stems(system)
    result = compare(system, stems)
    assert [d[1:5] for d in result.disagreements[:20]] == []
    assert {row.symbol for row in stems} >= set(system.store.stem_values("symbol"))
    assert result.agreed > 20_000


@pytest.mark.parametrize("lemma", ["파랗다", "구하다", "말다", "나", "아직", "말"])
def test_rules_and_graphs_agree_on_what_follows_a_contraction(system, lemma):
    result = compare(system, named_stems(system, lemma), suffixes=2)
    assert [d[1:5] for d in result.disagreements[:20]] == []
    assert result.agreed > 0


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("먹어봤다", "먹다/VV 어/EC 보다/VX 었/EP 다/EF"),
        ("공부했다", "공부하다/VV 었/EP 다/EF"),
        ("API를", "API/SL 을/JKO"),
        ("먹어요", "먹다/VV 어요/EF"),
    ],
)
def test_compounds_derived_stems_runs_and_glued_suffixes(system, word, analysis):
    assert analysis in [each.analysis for each in system.recognize(word) if each.accepted]


@pytest.mark.parametrize(
    ("word", "analysis", "verdict"),
    [
        ("돕아", "돕다/VV 어/EC", "“ㅂ becomes w” refuses B:B: it requires B:w here"),
        ("도워", "돕다/VV 어/EC", "“Vowel harmony” refuses A:eo: it requires A:a here"),
        ("흐러", "흐르다/VV 어/EC", "“ㄹ is doubled” requires 0:L here"),
    ],
)
def test_a_bad_word_names_the_rule_that_refuses_it(system, word, analysis, verdict):
    nearest = system.recognize(word)[0]
    assert (nearest.accepted, nearest.analysis, nearest.verdict) == (False, analysis, verdict)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("없는말+어", "no stem 없는말"),
        ("돕다+를", "do not let 를 follow"),
        ("돕다+었", "end no word"),
        ("가" * 101, "at most 100"),
    ],
)
def test_generation_says_what_is_wrong_with_its_input(system, text, message):
    with pytest.raises(StudioError, match=message):
        system.generate(text)


def forms_in_dispute(system, lemma):
    result = compare(system, named_stems(system, lemma), suffixes=0)
    return {d.analysis: (d.only_graphs, d.only_rules) for d in result.disagreements}


def with_graph(system, name, graph):
    grammar = system.ruleset.grammar
    changed = replace(grammar, graphs={**grammar.graphs, allomorph(name): graph})
    return two_level(system.store, grammar=changed)


def test_compare_finds_a_misspelling_in_a_graph(system):
    regular = paths("[ <$>/<any_ending,+coda=closed+harmony=bright+joining=apart>")
    broken = with_graph(system, "b_irregular_wa", regular)
    assert forms_in_dispute(broken, "돕다")["돕다/VV 어/EC"] == (("돕아",), ("도와",))
    first = compare(broken, named_stems(broken, "돕다"), suffixes=0).disagreements[0]
    assert [word.accepted for word in disputed_words(broken, first)] == [False, True]


def test_compare_finds_a_form_that_a_graph_lacks(system):
    broken = with_graph(system, "b_irregular_wa", paths("[ <$>/<consonant_ending,+coda=closed>"))
    assert forms_in_dispute(broken, "돕다")["돕다/VV 으면/EC"] == ((), ("도우면",))


def test_compare_finds_a_wrong_rule(system):
    broken = two_level(system.store, lambda text: text.replace("B:w <=>", "B:w =>"))
    assert forms_in_dispute(broken, "돕다")["돕다/VV 어/EC"] == ((), ("돕아",))


def test_compare_finds_a_stem_in_the_wrong_class(system):
    (first, *_) = compare(system, [Stem("낚다", "VV", "regular_dark")]).disagreements
    assert (first.only_graphs[0][:2], first.only_rules[0][:2]) == ("낚어", "낚아")


def test_another_language_uses_the_letter_table_and_the_commands(empty_store, capsys):
    graph = paths("ssa/[h=x]<ssA,S>", "ssä/[h=y]<ssA,S>")
    rows = (stem("talo", features="h=x"), stem("kylä", features="h=y"))
    fill(empty_store, {suffix("root"): graph}, *rows)
    command = ["rules", "compare", "-w", str(empty_store.path)]
    assert main(command) == 2
    assert "no two-level rules" in capsys.readouterr().err

    def save(rule):
        text = f"Alphabet a o A:ä ; Ignore h ;\nRules {rule}"
        empty_store.apply(Change("rules", files={"rules/finnish.twol": text}))

    save("A:a <=> [ a | o ] @* _ x ;")
    assert main(command) == 1
    assert "finnish.twol:2:30: error: “x”" in capsys.readouterr().err
    save("A:a <=> a _ ;")
    assert main(command) == 1
    assert "graphs: talossa\trules: talossä" in capsys.readouterr().out
    save("A:a <=> [ a | o ] @* _ ;")
    assert main(command) == 0
    assert "forms agreed: 2; disagreements: 0" in capsys.readouterr().out
    assert main(["rules", "recognize", "talossä", *command[2:]]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "*talossä\ttalo+ssA\ttalo/N ssA/S",
        "    t a l o + s s A",
        "    t a l o 0 s s ä",
        "                  ^",
        "    “A:a <=>” refuses A:ä: it requires A:a here",
    ]
    assert main(["rules", "generate", "kylä+ssA", *command[2:]]) == 0
    assert capsys.readouterr().out.startswith("kylässä\t")
