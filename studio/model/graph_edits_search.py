"""Finding and replacing text in boxes."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

from studio.model.graph import END, Graph, GraphRef
from studio.model.graph_edits import EMPTY, is_note
from studio.model.graph_edits_text import BoxText, end_safely
from studio.model.notation import called_names


class Part(Enum):
    ANYWHERE = auto()
    LETTERS = auto()
    CALLS = auto()
    OUTPUTS = auto()
    CONDITIONS = auto()


class Search(NamedTuple):
    """Text as boxes are typed. A `whole` match has no letter, digit or `_` beside it."""

    text: str
    replacement: str = ""
    part: Part = Part.ANYWHERE
    match_case: bool = True
    whole: bool = False


class Hit(NamedTuple):
    graph: GraphRef
    box: int
    before: str
    after: str


def find_hits(graphs: Mapping[GraphRef, Graph], search: Search) -> Iterator[Hit]:
    if not search.text:
        return
    text, replacement = (unicodedata.normalize("NFC", s) for s in search[:2])
    expression = rf"(?<!\w){re.escape(text)}(?!\w)" if search.whole else re.escape(text)
    pattern = re.compile(expression, 0 if search.match_case else re.IGNORECASE)
    for ref in sorted(graphs):
        for index, box in enumerate(graphs[ref].boxes):
            content = unicodedata.normalize("NFC", box.content)
            if index != END and pattern.search(content):
                after = _replaced(content, pattern, replacement, search.part)
                if after is not None:
                    yield Hit(ref, index, box.content, after)


def _replaced(content: str, pattern: re.Pattern[str], replacement: str, part: Part) -> str | None:
    """None if that part of the box holds no match."""
    found = 0

    def swap(text: str) -> str:
        nonlocal found
        result, count = pattern.subn(lambda _: end_safely(replacement), text)
        found += count
        return end_safely(result)

    old = BoxText.of(content)
    if part == Part.ANYWHERE:
        new = BoxText.of(swap(content))
    elif is_note(content):
        return None
    elif part == Part.OUTPUTS:
        new = old._replace(output=swap(old.output))
    elif part == Part.CONDITIONS:
        new = old._replace(brackets=tuple(filter(None, map(swap, old.brackets))))
    else:
        calls = part == Part.CALLS
        lines = (swap(line) if bool(called_names(line)) == calls else line for line in old.lines)
        new = old._replace(lines=tuple(lines))
    if not is_note(content):
        new = new._replace(lines=tuple(line or EMPTY for line in new.lines))
    return new.content if found else None
