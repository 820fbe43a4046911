"""From a rule's regular expressions to its state table, with automata-lib.

The method is Yli-Jyrä and Koskenniemi's generalised restriction. A mark is put at one place in a
string of pairs; the marked strings that break the rule there are easy to describe, and the rule's
language is all strings that cannot be marked so. Each letter here stands for a column of the table.
"""

from functools import lru_cache
from typing import Any, NamedTuple

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

from studio.formats.twol_tree import ALWAYS, NEVER, ONLY

STATES = 500
# The work of determinising one expression, in states visited.
_WORK = 400_000
# A word's edge; a mark before a pair; a mark where a pair could be inserted.
EDGE, AT_PAIR, AT_GAP = "e", "p", "g"


class TooLarge(Exception):
    pass


class Problem(NamedTuple):
    """A rule over `letters`. `rivals` pair the centre's lexical symbols with something else."""

    letters: str
    operator: str
    centre: str
    rivals: str
    inserts: bool
    contexts: tuple[tuple[str, str], ...]
    exceptions: tuple[tuple[str, str], ...]


class Table(NamedTuple):
    """As in PC-KIMMO, state 1 is the start and 0 is failure; `rows[0]` is failure's row.

    `forbidden` and `missing` accept the marked strings that have the centre where it must not be,
    and lack it where it must be.
    """

    rows: tuple[tuple[int, ...], ...]
    finals: frozenset[int]
    forbidden: DFA
    missing: DFA


def letter(column: int) -> str:
    return chr(0x4E00 + column)


def any_of(letters: str) -> str:
    return f"[{letters}]"


@lru_cache(maxsize=1024)
def build_table(problem: Problem) -> Table:
    """Raises TooLarge."""
    letters, operator, centre, rivals = problem[:4]
    symbols = frozenset(letters + EDGE + AT_PAIR + AT_GAP)
    anything = any_of(letters + EDGE) + "*"

    def around(*middles: str) -> DFA:
        if not middles:
            return DFA.empty_language(symbols)
        expression = f"{anything}({'|'.join(middles)}){anything}"
        return _determinised(NFA.from_regex(expression, input_symbols=symbols))

    def in_contexts(contexts: tuple[tuple[str, str], ...]) -> DFA:
        marked = f"({AT_PAIR}{any_of(letters)}|{AT_GAP})"
        return around(*(left + marked + right for left, right in contexts))

    licensed, excepted = in_contexts(problem.contexts), in_contexts(problem.exceptions)
    licensed = _bounded(licensed, excepted).difference(excepted)
    forbidden = missing = around()
    if operator == NEVER:
        forbidden = around(AT_PAIR + any_of(centre)) & licensed
    elif operator != ALWAYS:
        forbidden = around(AT_PAIR + any_of(centre)) - licensed
    if operator not in (ONLY, NEVER):
        beside = any_of("".join(c for c in letters if c not in centre) + EDGE)
        lacks = [AT_PAIR + any_of(rivals)] * bool(rivals)
        missing = around(*lacks, *[beside + AT_GAP + beside] * problem.inserts) & licensed
    broken = _determinised(_unmarked(_bounded(forbidden, missing).union(missing)))
    return Table(*_tabulated(_between_edges(broken, letters), letters), forbidden, missing)


def _bounded(first: DFA, second: DFA) -> DFA:
    """`first`, if its product with `second` is sure to be quick."""
    if len(first.states) * len(second.states) * len(first.input_symbols) > _WORK:
        raise TooLarge
    return first


def _determinised(nfa: NFA) -> DFA:
    """Complete and minimal. The library's own subset construction cannot be given a limit."""
    work = 0

    def closure(states: set[Any]) -> frozenset[Any]:
        nonlocal work
        waiting = list(states)
        while waiting:
            new = set(nfa.transitions.get(waiting.pop(), {}).get("", ())) - states
            states |= new
            waiting += new
        work += len(states)
        return frozenset(states)

    subsets = [closure({nfa.initial_state})]
    numbers = {subsets[0]: 0}
    transitions: dict[int, dict[str, int]] = {}
    for number, subset in enumerate(subsets):
        if len(subsets) > 4 * STATES or work > _WORK:
            raise TooLarge
        reached: dict[str, set[Any]] = {symbol: set() for symbol in nfa.input_symbols}
        for state in subset:
            for symbol, targets in nfa.transitions.get(state, {}).items():
                reached.get(symbol, set()).update(targets)
        transitions[number] = {}
        for symbol, states in reached.items():
            if (target := closure(states)) not in numbers:
                numbers[target] = len(subsets)
                subsets.append(target)
            transitions[number][symbol] = numbers[target]
    return DFA(
        states=set(transitions),
        input_symbols=nfa.input_symbols,
        transitions=transitions,
        initial_state=0,
        final_states={n for subset, n in numbers.items() if subset & nfa.final_states},
    ).minify()


def _unmarked(marked: DFA) -> NFA:
    marks = {AT_PAIR, AT_GAP}
    return NFA(
        states=marked.states,
        input_symbols=marked.input_symbols - marks,
        transitions={
            state: {symbol: {target} for symbol, target in moves.items() if symbol not in marks}
            | {"": {moves[mark] for mark in marks if mark in moves}}
            for state, moves in marked.transitions.items()
        },
        initial_state=marked.initial_state,
        final_states=marked.final_states,
    )


def _between_edges(broken: DFA, letters: str) -> DFA:
    """The strings that keep the rule, with the word's two edges taken as read."""
    moves = broken.transitions
    return DFA(
        states=broken.states,
        input_symbols=set(letters),
        transitions={state: {c: moves[state][c] for c in letters} for state in broken.states},
        initial_state=moves[broken.initial_state][EDGE],
        final_states={s for s in broken.states if moves[s][EDGE] not in broken.final_states},
    ).minify()


def _tabulated(dfa: DFA, letters: str) -> tuple[tuple[tuple[int, ...], ...], frozenset[int]]:
    """Number the states depth first, so that each context reads down the table."""
    if len(dfa.states) > STATES:
        raise TooLarge
    numbers: dict[Any, int] = {}
    waiting = [dfa.initial_state]
    while waiting:
        state = waiting.pop()
        targets = [dfa.transitions[state][c] for c in letters]
        hopeless = state not in dfa.final_states and set(targets) == {state}
        if state not in numbers and not (hopeless and numbers):
            numbers[state] = len(numbers) + 1
            waiting += reversed(targets)
    rows = [tuple(numbers.get(dfa.transitions[s][c], 0) for c in letters) for s in numbers]
    finals = frozenset(number for state, number in numbers.items() if state in dfa.final_states)
    return ((0,) * len(letters), *rows), finals
