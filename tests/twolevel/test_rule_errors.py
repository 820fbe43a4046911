"""Whatever a rule file holds, the answer is a located error: no traceback and no hang."""

import random
import unicodedata
from pathlib import Path

import pytest

from studio.formats.twol_tokens import LINE_END
from studio.model.errors import StudioError
from studio.model.grammar import Grammar
from studio.twolevel.files import read_rules
from studio.twolevel.machine import Machine
from studio.twolevel.ruleset import RuleSet

STARTER = Path(__file__).parents[2] / "rules" / "korean.twol"
HEAD = "Alphabet a b a:b ;\n"


def errors(text):
    found = RuleSet(text, Grammar()).diagnostics
    return [(d.place.line, d.place.column, d.message) for d in found if d.is_error]


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("Rules a:b => x _ ;", 13, "“x” is neither in the alphabet nor a set"),
        ("Rules a:b -> _ a ;", 11, "expected =>, <=, <=>, /<=, not"),
        ("Rules a:b => a ;", 15, "expected “_”, not “;”"),
        ("Rules a:b => [ a _ ;", 13, "this “[” is not closed"),
        ("Rules a:b => _ a _ ;", 17, "expected “;”"),
        ("Rules a:b =>", 10, "expected “_” after this"),
        ("Rules a b => _ ;", 6, "only one pair"),
        ("Rules a:b => _ 0 ;", 15, "0 stands on one side"),
        ("Rules a:b => _ @:0 0:@ ;", 19, "no feasible pair fits “0:@”"),
        ("Rules a:b => _ \\@ ;", 15, "no pair is left"),
        ("Rules a:b => _ a ; where X in (a) ;", 19, "variables are not supported"),
        ('Rules "open a:b => _ ;', 6, "expected a pair"),
        ('"Title" a:b => _ ;', 0, "rules belong under the heading Rules"),
        ("Sets a = b ;", 5, "already a symbol"),
        ("Sets S = a z ;", 11, "“z” is neither"),
        ("Definitions D = a D ;", 18, "“D” must be defined first"),
        ("Stems verb = $ ;", 13, "no pair with “$” on its lexical side"),
        ("Suffixes <E F> = a ;", 9, "is not a pattern"),
        ("Suffixes <EF+tense> = a ;", 9, "base form and tag alone"),
        ("Initials ㅏ = a ;", 9, "lacks"),
    ],
)
def test_an_error_names_its_place_and_cause(text, column, message):
    assert [e for e in errors(HEAD + text) if e[:2] == (2, column) and message in e[2]], errors(
        HEAD + text
    )


def test_rules_after_a_broken_one_are_still_compiled():
    text = HEAD + 'Rules\n a:b => [ _ ;\n a _ ;\n b => _ a ;\n "c" a => x _ ;\n "d" a:b <= _ b'
    ruleset = RuleSet(text, Grammar())
    assert [d.place.line for d in ruleset.diagnostics] == [3, 6]
    assert [rule.title for rule in ruleset.rules] == ["b =>", "d"]


def test_a_missing_semicolon_between_rules_is_an_error():
    assert errors("a:b => _ c\nd:e => _ c")[0][:2] == (2, 4)


def test_warnings_for_rival_restrictions_and_for_names_that_the_workspace_lacks():
    text = HEAD + "Stems verb = a ; Ignore coda ; Suffixes <EF> = a ; Rules a:b => a _ ; a:b => b _"
    ruleset = RuleSet(text, Grammar())
    said = " ".join(d.message for d in ruleset.diagnostics)
    assert ruleset.ok
    assert all(
        part in said for part in ("symbol “verb”", "feature “coda”", "“EF”", "restricts a:b")
    )


DOUBLING = "".join(f"D{n + 1} = D{n} D{n} ;" for n in range(60))
CHAIN = "".join(f"D{n + 1} = D{n} ;" for n in range(2000))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a:b => a " + "@ " * 40 + "_", "more than 500 states"),
        (("a:b <=> _ " + "@ " * 40 + "a ;") * 400, "more than 500 states"),
        ("a:b => _ " + "a " * 5000, "more than 300 terms"),
        ("a:b => _ " + "[" * 5000, "nest more than 32"),
        ("a:b => _ " + "\\" * 5000, "nest more than 32"),
        (f"Definitions D0 = a ; {DOUBLING} Rules a:b => _ D60", "more than 300 terms"),
        (f"Definitions D0 = a ; {CHAIN} Rules a:b => _ D2000", "more than 300 terms"),
        ("a:b => _ ;" * 501, "at most 500 rules"),
        ("Alphabet " + " ".join(f"s{n}" for n in range(3000)), "2000 pairs"),
        ("!" * 300_000, "larger than"),
        ("a" * 200_000 + "::", "expected"),
        ("<" * 200_000, "expected"),
        ("] ;" * 50_000, "expected"),
    ],
    ids=lambda value: value[:24],
)
def test_past_a_limit_the_answer_is_an_error(text, message):
    found = errors(text)
    assert message in found[0][2]
    assert len(found) <= 100


def test_rules_that_restrict_nothing_give_an_error_and_not_millions_of_words():
    machine = Machine(RuleSet("Alphabet a a:b a:c 0:d", Grammar()))
    with pytest.raises(StudioError, match="choices"):
        machine.generate(("a",) * 40)


SAMPLE = """Alphabet a b c A:a A:b $:0 ; ! letters
Stems verb <VV+transitive> = $ ;
Suffixes <어|었.EP> a ... = A ... ;
Ignore coda ;
Sets V = a b ;
Definitions Join = ($:0) +:0 ;
Rules
"Harmony" A:a <=> a c* Join _ ; # _ ; except [ b | \\V ] _ ;
0:c => V _ V .#. ;
b:0 /<= :a _ A: ;
"""
PARTS = [
    *SAMPLE.split(),
    *'[]()|*+\\%":@?0_=<>/;\n\r\0\ud800\u2028😀',
    *("...", "=>", "<="),
    *("Initials", "Medials", "Finals", "ㄱ", "ㅏ", "where"),
]


@pytest.mark.parametrize("seed", range(6))
def test_damaged_files_give_located_errors(seed):
    rng, outcomes = random.Random(seed), set()
    for _ in range(100):
        text = SAMPLE
        for _ in range(rng.choice([1, 1, 2, 8])):
            start, gap = rng.randrange(len(text) + 1), rng.choice(["", " "])
            new = rng.choice(["", gap + rng.choice(PARTS) + gap, text[start : start + 30]])
            text = text[:start] + new + text[start + rng.choice([0, 1, 5, 40]) :]
        ruleset, lines = RuleSet(text, Grammar()), LINE_END.split(text)
        for (line, column, length), message, _ in ruleset.diagnostics:
            assert line >= 1 and length >= 1 and column + length <= len(lines[line - 1])
            assert message.encode()
        outcomes.add(ruleset.ok)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("encoding", "line_end", "form"),
    [
        ("utf-8-sig", "\r\n", "NFC"),
        ("utf-16", "\r", "NFC"),
        ("cp949", "\n", "NFC"),
        ("utf-8", "\n", "NFD"),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end, form):
    text = STARTER.read_text("utf-8")
    saved = unicodedata.normalize(form, text).replace("\n", line_end)
    (path := tmp_path / "x.twol").write_bytes(saved.encode(encoding))
    original, copy = RuleSet(text, Grammar()), RuleSet(read_rules(path), Grammar())
    assert copy.ok
    assert [(r.title, r.table.rows) for r in copy.rules] == [
        (r.title, r.table.rows) for r in original.rules
    ]
    assert copy.suffix_form("은", "JX") == ("{n}", "{eu}", "N")
