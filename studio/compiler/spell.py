"""Step 2: read the graphs' boxes and spell their text in letters."""

import re
from functools import lru_cache
from typing import NamedTuple

from studio.model.errors import NotationError
from studio.model.grammar import Grammar
from studio.model.graph import END, START, Graph, GraphKind, GraphRef, find_graph
from studio.model.letters import BOUNDARY, Alphabet
from studio.model.notation import Call, Item, Mark, Meaning, parse_box
from studio.model.patterns import Pattern

_DOUBLED = re.compile(f"{BOUNDARY}+")


class Line(NamedTuple):
    """One alternative of a box: letters (perhaps the word's last), a call, or any fitting stem."""

    letters: str = ""
    ends_word: bool = False
    call: str = ""
    stem: Pattern | None = None
    items: tuple[Item, ...] = ()

    @property
    def reads(self) -> bool:
        """Whether the line itself uses up some of the word."""
        return self.stem is not None or bool(self.letters.strip(BOUNDARY))


class Node(NamedTuple):
    """A box on a path. Lines that cannot be compiled are left out; the checks report them."""

    lines: tuple[Line, ...]
    meaning: Meaning
    targets: tuple[int, ...]

    @property
    def writes(self) -> bool:
        return self.meaning.output is not None or bool(self.meaning.assignments)

    @property
    def closes(self) -> bool:
        """Whether the letters read so far belong to a morpheme after this box."""
        return self.meaning.output is not None and self.meaning.output.glue != "+"


# A graph's boxes by number, without the end box; and the graphs of one kind by name.
Nodes = dict[int, Node]
Rtn = dict[str, Nodes]


def spell_graphs(grammar: Grammar, kind: GraphKind) -> Rtn:
    """The graphs of one kind. Callers must not change the result, which is shared."""
    refs = sorted(ref for ref in grammar.graphs if ref.kind == kind)
    setting = _setting(kind, grammar.alphabet, tuple(refs))
    return {ref.name: _spell_graph(grammar.graphs[ref], setting) for ref in refs}


def resolve(grammar: Grammar, kind: GraphKind, name: str) -> str:
    """The exact name of the graph that `name` means; "" if there is none."""
    ref: GraphRef | None = find_graph(grammar.graphs, kind, name) if name else None
    return ref.name if ref else ""


class _Setting:
    """All that a graph's spelling depends on besides the graph: one object, quick to compare."""

    def __init__(self, kind: GraphKind, alphabet: Alphabet, refs: tuple[GraphRef, ...]) -> None:
        self.kind, self.alphabet, self.refs = kind, alphabet, dict.fromkeys(refs)


_setting = lru_cache(maxsize=12)(_Setting)


@lru_cache(maxsize=4096)
def _spell_graph(graph: Graph, setting: _Setting) -> Nodes:
    live, nodes = graph.live(), {}
    for index in sorted((live | {START}) - {END}):
        box = graph.boxes[index]
        try:
            meaning = parse_box(box.content or "<E>" * (index == START), setting.kind)
        except NotationError:
            meaning = Meaning(())
        lines = tuple(filter(None, (_line(items, setting) for items in meaning.lines)))
        nodes[index] = Node(
            lines, meaning, tuple(dict.fromkeys(t for t in box.targets if t in live))
        )
    return nodes


def _line(items: tuple[Item, ...], setting: _Setting) -> Line | None:
    first = items[0] if items else None
    if isinstance(first, Call):
        callee = find_graph(setting.refs, setting.kind, first.name)
        return Line(call=callee.name) if callee else None
    if isinstance(first, Pattern):
        return Line(stem=first)
    if Mark.WORD_END in items and spell_items(
        items[items.index(Mark.WORD_END) :], setting.alphabet
    ):
        return None
    return Line(spell_items(items, setting.alphabet), Mark.WORD_END in items, items=items)


def spell_items(items: tuple[Item, ...], alphabet: Alphabet) -> str:
    letters = "".join(
        alphabet.spell(item) if isinstance(item, str) else BOUNDARY * (item == Mark.BOUNDARY)
        for item in items
    )
    return _DOUBLED.sub(BOUNDARY, letters) if len(items) > 1 else letters
