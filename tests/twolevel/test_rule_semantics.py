"""What rules mean: state tables against the definition of each operator."""

import random
import re
from itertools import product

import pytest

from studio.model.grammar import Grammar
from studio.twolevel.display import table_lines
from studio.twolevel.machine import Machine
from studio.twolevel.ruleset import RuleSet


def compiled(text):
    ruleset = RuleSet(text, Grammar())
    assert ruleset.diagnostics == []
    return ruleset


def surfaces(text, lexical):
    return {"".join(s) for s in Machine(compiled(text)).generate(tuple(lexical))}


def test_the_b_rule_has_seven_states():
    (rule,) = compiled("B:w <=> _ $:0 +:0 A:@").rules
    assert [line.split() for line in table_lines(rule)[1:]] == [
        ["B:w", "B:@", "$:0", "+:0", "A:@", "@:@"],
        ["1:", *"251111"],
        ["2.", *"003000"],
        ["3.", *"000400"],
        ["4.", *"000010"],
        ["5:", *"256111"],
        ["6:", *"251711"],
        ["7:", *"251101"],
    ]


def test_the_b_rule_pairs_dowa():
    text = "Alphabet B A:a $:0 w a ; Rules B:w <=> _ $:0 +:0 A:@"
    assert surfaces(text, "doB$+A") == {"dowa"}
    assert surfaces(text, "doB+A") == {"doBa"}


@pytest.mark.parametrize(
    ("operator", "expected"),
    [
        ("=>", {"aca", "bca"}),
        ("<=", {"bca", "bcb"}),
        ("<=>", {"bca"}),
        ("/<=", {"aca", "acb"}),
    ],
)
def test_the_four_operators(operator, expected):
    assert surfaces(f"a:b {operator} _ c", "aca") == expected


def test_sets_definitions_edges_and_exceptions():
    text = """
    Alphabet a i t d n ;
    Sets V = a i ; Voiced = V n ;
    Definitions After = Voiced (%+:0) ;
    Rules "Voicing" t:d <=> After _ V ; .#. _ i ; except n _ i ;
    """
    assert surfaces(text, "tita+tanti") == {"didadanti"}


def test_an_insertion_can_be_required():
    machine = Machine(compiled('"Glide" 0:y <=> i _ a'))
    assert machine.generate(tuple("iaia")) == {tuple("iyaiya")}
    (objection,) = machine.align(tuple("ia"), tuple("ia")).objections
    assert (objection.position, objection.gap) == (1, True)
    assert objection.message == "“Glide” requires 0:y here"


def test_a_refusal_names_the_pair_and_not_where_the_table_blocks():
    machine = Machine(compiled('"B" B:w <=> _ $:0 +:0 A:@'))
    (missing,) = machine.align(tuple("doB$+A"), tuple("doBA")).objections
    (misplaced,) = machine.align(tuple("doB+A"), tuple("dowA")).objections
    assert (missing.position, missing.message) == (2, "“B” refuses B:B: it requires B:w here")
    assert (misplaced.position, misplaced.message) == (2, "“B” does not allow B:w here")
    assert machine.align(tuple("doB"), tuple("dox")) is None


# Each pair is one character for the reference, which uses Python's regular expressions.
PAIRS = {"p": "a:a", "q": "a:b", "r": "b:b", "s": "b:0", "t": "0:a"}
TERMS = {
    **{pair: letter for letter, pair in PAIRS.items()},
    **{"a:": "[pq]", ":b": "[qr]", "@": "[p-t]", "@:0": "s", "\\a:b": "[prst]", "#": "#"},
}


def random_expression(rng, depth=0):
    """As a rule writes it, and as `re` does."""
    roll = rng.random()
    if depth == 2 or roll < 0.5:
        return rng.choice(sorted(TERMS.items()))
    (a, x), (b, y) = (random_expression(rng, depth + 1) for _ in range(2))
    shapes = [
        (f"{a} {b}", x + y),
        (f"[ {a} | {b} ]", f"(?:{x}|{y})"),
        (f"[ {a} ]*", f"(?:{x})*"),
        (f"[ {a} ]+", f"(?:{x})+"),
        (f"( {a} )", f"(?:{x})?"),
        ("", ""),
    ]
    return rng.choice(shapes)


def keeps(text, centre, operator, contexts, exceptions):
    def within(own, start, end):
        before, after = "#" + text[:start], text[end:] + "#"
        return any(re.search(f"(?:{l})$", before) and re.match(r, after) for (_, l), (_, r) in own)  # noqa: E741

    def licensed(start, end):
        return within(contexts, start, end) and not within(exceptions, start, end)

    for at in range(len(text) + 1):
        pair = text[at : at + 1]
        if pair == centre and operator != "<=" and licensed(at, at + 1) == (operator == "/<="):
            return False
        if operator in ("<=", "<=>"):
            rival = pair not in ("", centre) and PAIRS[pair][0] == PAIRS[centre][0]
            gap = centre == "t" and "t" not in text[max(at - 1, 0) : at + 1]
            if (rival and licensed(at, at + 1)) or (gap and licensed(at, at)):
                return False
    return True


@pytest.mark.parametrize("seed", range(60))
def test_a_random_rule_means_what_its_operator_says(seed):
    rng = random.Random(seed)
    centre, operator = rng.choice("qst"), rng.choice(["=>", "<=", "<=>", "/<="])
    contexts, exceptions = (
        [(random_expression(rng), random_expression(rng)) for _ in range(count)]
        for count in (rng.randint(1, 2), rng.choice([0, 0, 1]))
    )
    first, second = (
        " ".join(f"{a} _ {b} ;" for (a, _), (b, _) in own) for own in (contexts, exceptions)
    )
    text = f"Alphabet {' '.join(PAIRS.values())} ; Rules {PAIRS[centre]} {operator} {first}"
    ruleset = compiled(text + (f" except {second}" if second else ""))
    (rule,), names = ruleset.rules, list(map(str, ruleset.feasible.pairs))
    for letters in (own for length in range(5) for own in product(PAIRS, repeat=length)):
        numbers, state = [names.index(PAIRS[letter]) for letter in letters], 1
        for number in numbers:
            state = rule.table.rows[state][rule.column_of[number]]
        expected = keeps("".join(letters), centre, operator, contexts, exceptions)
        assert (state in rule.table.finals) == expected, (text, second, letters)
        if len(letters) < 4:
            assert (not any(rule.refusals(numbers))) == expected
