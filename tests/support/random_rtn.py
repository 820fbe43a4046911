"""Random suffix graphs over two letters, and an interpreter that shares no code with the compiler.

A box is (lines, condition, output, assignment, targets), and a line is ("read", letters),
("call", graph), ("stem", tag) or ("end", "").
"""

from functools import cache

from studio.compiler.check import check_grammar
from studio.compiler.cycles import break_cycles
from studio.model.grammar import Grammar
from studio.model.graph import Box, Graph
from studio.model.rows import Feature, Symbol, Tag
from tests.support.toy import TAGSET, fill, stem, suffix

STEMS = (
    stem("a", "N", "s0", "f=x"),
    stem("b", "V", "s1", "h=y"),
    stem("ab", "N", "s1"),
)
ROOTS = {"s0": "g0", "s1": "g1"}
SYMBOLS = [Symbol(name, graph) for name, graph in ROOTS.items()]
CONDITIONS = {
    "[f=x]": lambda s: s.get("f") == "x",
    "[f!=x]": lambda s: s.get("f") != "x",
    "[h=y]": lambda s: s.get("h") == "y",
    "[!h]": lambda s: "h" not in s,
    "[f]": lambda s: "f" in s,
    "[stem=N]": lambda s: s["stem"] == "N",
    "[tag=S|V]": lambda s: s["tag"] in "SV",
    "[length=1]": lambda s: s["length"] == "1",
}


def random_box(rng, graphs, targets):
    roll = rng.random()
    if roll < 0.05:
        return [("stem", rng.choice("NV"))], "", None, None, [1]
    if roll < 0.35:
        lines = [("call", f"g{rng.randrange(graphs)}")]
    elif roll < 0.4:
        lines = [("end", "")]
    else:
        lines = [
            ("read", text) for text in rng.sample(["", "a", "b", "ab", "bb"], rng.randint(1, 2))
        ]
    output = None
    if rng.random() < (0.75 if lines[0][0] == "read" else 0.2):
        output = rng.choice(["", "p", "q"]), rng.choice("ST"), rng.choice(["", "", "x", "y"])
    condition = rng.choice(list(CONDITIONS)) if rng.random() < 0.2 else ""
    assignment = rng.choice(["x", "y", ""]) if rng.random() < 0.1 else None
    return lines, condition, output, assignment, targets


def random_graph(rng, graphs):
    count = rng.randint(2, 4)
    boxes = {0: ([("read", "")], "", None, None, sorted({2, rng.randint(1, count + 1)}))}
    for box in range(2, count + 2):
        targets = {rng.choice([1, *range(box + 1, count + 2)]) for _ in range(2)}
        if rng.random() < 0.12:
            targets.add(rng.randint(2, box))
        boxes[box] = random_box(rng, graphs, sorted(targets))
    return boxes


def random_rtn(rng):
    graphs = rng.randint(2, 4)
    return {f"g{number}": random_graph(rng, graphs) for number in range(graphs)}


def as_graphs(rtn):
    forms = {"read": "{}", "call": ":{}", "stem": "<{}>", "end": "<#>"}

    def drawn(lines, condition, output, assignment, targets):
        written = condition + (f"[h:={assignment}]" if assignment is not None else "")
        if output:
            written += f"<{output[0]},{output[1]}{'+f=' + output[2] if output[2] else ''}>"
        content = "+".join(forms[kind].format(text) or "<E>" for kind, text in lines)
        return Box(content + (f"/{written}" if written else ""), targets=tuple(targets))

    return {
        suffix(name): Graph(
            tuple(drawn(*boxes[n]) if n != 1 else Box("") for n in range(len(boxes) + 1))
        )
        for name, boxes in rtn.items()
    }


def sound_rtn(rng, recursive=False):
    """A network that passes the checks and uses all its graphs, and the codes of its warnings."""
    while True:
        rtn = random_rtn(rng)
        grammar = Grammar(
            as_graphs(rtn),
            symbols={symbol.name: symbol for symbol in SYMBOLS},
            tags={row.name: row for row in TAGSET if isinstance(row, Tag)},
            features={row.name: row for row in TAGSET if isinstance(row, Feature)},
        )
        if recursive and not break_cycles(grammar).cycles:
            continue
        codes = {problem.code for problem in check_grammar(grammar)}
        if codes <= {"nested-recursion"}:
            return rtn, codes


def filled(store, rtn):
    return fill(store, as_graphs(rtn), *SYMBOLS, Symbol("root"), *STEMS)


def interpret(rtn, word):
    """The set of the word's analyses, each as `str(Analysis)` writes it."""

    def label(base, tag, value):
        return f"{base}/{tag}" + (f"[f={value}]" if value else "")

    @cache
    def from_stem(place, tag):
        found = set()
        for row in STEMS:
            if word.startswith(row.base, place) and tag in (None, row.tag):
                state = dict(row.features, stem=row.tag, tag=row.tag, length=str(len(row.base)))
                after = place + len(row.base)
                rests = enter(ROOTS[row.symbol], 0, (), after, after, frozenset(state.items()))
                found |= {(label(row.base, row.tag, state.get("f")), *rest) for rest in rests}
        return found

    @cache
    def enter(graph, box, stack, opened, place, state):
        if box == 1:
            if stack:
                return leave(*stack[-1], stack[:-1], opened, place, state)
            return {()} if opened == place == len(word) else set()
        lines, condition, *_ = rtn[graph][box]
        found = set()
        for kind, text in lines if not condition or CONDITIONS[condition](dict(state)) else ():
            if kind == "call":
                found |= enter(text, 0, (*stack, (graph, box)), opened, place, state)
            elif kind == "stem":
                found |= from_stem(place, text)
            elif word.startswith(text, place) and (kind == "read" or place == len(word)):
                found |= leave(graph, box, stack, opened, place + len(text), state)
        return found

    def leave(graph, box, stack, opened, place, state):
        _, _, output, assignment, targets = rtn[graph][box]
        state, closed = dict(state), ()
        if output:
            base, tag, value = output
            closed, opened = (label(base or word[opened:place], tag, value),), place
            state.update({"tag": tag, "f": value} if value else {"tag": tag})
        if assignment is not None:
            state["h"] = assignment
        state = frozenset(pair for pair in state.items() if pair[1])
        rests = (enter(graph, target, stack, opened, place, state) for target in targets)
        return {closed + rest for some in rests for rest in some}

    return {" ".join(analysis) for analysis in from_stem(0, None)}
