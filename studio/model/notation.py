"""What the text in a box means. docs/notation.md is the reference."""

import re
import unicodedata
from collections.abc import Iterable
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.features import NAME, Condition, Features, parse_features
from studio.model.graph import GraphKind
from studio.model.patterns import Pattern


class Mark(Enum):
    BOUNDARY = "<SS>"
    WORD_END = "<#>"
    DROP_LETTER = "L"
    DROP_SYLLABLE = "["


class Call(NamedTuple):
    name: str


# Written characters, a mark, a call, or the pattern of a stem box.
Item = str | Mark | Call | Pattern


class Output(NamedTuple):
    """`<name,tag+features>`. The name is a base form in suffix graphs and a symbol elsewhere.

    `glue` is "-" or "+" if the output edits the morpheme before or after it.
    """

    name: str
    tag: str = ""
    features: Features = ()
    glue: str = ""


class Meaning(NamedTuple):
    """A box: `conditions` are tested, one line is read, then `output` and `assignments` apply.

    An assignment of None clears its feature.
    """

    lines: tuple[tuple[Item, ...], ...]
    conditions: tuple[Condition, ...] = ()
    assignments: tuple[tuple[str, str | None], ...] = ()
    output: Output | None = None


_UNIT = re.compile(r"\\.|<(?:\\.|[^<>\\])*>|\{(?:\\.|[^{}\\])*\}|.", re.DOTALL)
_OUTPUT = re.compile(r"((?:\[[^\]]*\]\s*)*)(?:<((?:\\.|[^<>,\\])*),([^<>]*)>)?")
_MARKS = {"<SS>": Mark.BOUNDARY, "<#>": Mark.WORD_END}
_EDITS = {"L": Mark.DROP_LETTER, "[": Mark.DROP_SYLLABLE}


def split_content(content: str) -> tuple[list[str], str]:
    """A box's lines and its output, escapes kept. Works on any Unitex box."""
    lines = [""]
    for unit in _UNIT.finditer(content):
        if unit[0] == "/":
            return lines, content[unit.end() :]
        if unit[0] == "+":
            lines.append("")
        else:
            lines[-1] += unit[0]
    return lines, ""


def join_content(lines: Iterable[str], output: str = "") -> str:
    return "+".join(lines) + (f"/{output}" if output else "")


def escape(text: str) -> str:
    """Box content that stands for exactly `text`."""
    return re.sub(r'[\\+/:<>{}"]', r"\\\g<0>", text)


def unescape(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text) if "\\" in text else text


def called_names(content: str) -> list[str]:
    """The graphs that a box calls, whether or not the rest of it can be read."""
    lines = map(str.strip, split_content(content)[0])
    return [unescape(line[1:]).strip() for line in lines if line.startswith(":")]


@lru_cache(maxsize=50_000)
def parse_box(content: str, kind: GraphKind) -> Meaning:
    """Raises NotationError."""
    lines, output = split_content(unicodedata.normalize("NFC", content))
    match = _OUTPUT.fullmatch(output.strip())
    if not match:
        raise NotationError(
            tr("“{output}” is not an output; write [condition]<base,Tag+feature>", output=output)
        )
    conditions, assignments = _parse_brackets(match[1])
    return Meaning(
        tuple(_parse_line(line.strip(), kind) for line in lines),
        conditions,
        assignments,
        None if match[2] is None else _parse_output(match[2], match[3]),
    )


def _parse_line(line: str, kind: GraphKind) -> tuple[Item, ...]:
    if line.startswith(":"):
        if not (name := unescape(line[1:]).strip()):
            raise NotationError(tr("a call needs a graph's name after the colon"))
        return (Call(name),)
    if not line:
        raise NotationError(tr("a line is empty; write <E> to read nothing"))
    items: list[Item] = []
    for unit in _UNIT.findall(line):
        item = _parse_unit(unit, kind)
        if isinstance(item, str) and items and isinstance(items[-1], str):
            items[-1] += item
        elif item:
            items.append(item)
    if len(items) > 1 and any(isinstance(item, Pattern) for item in items):
        raise NotationError(tr("a stem pattern needs a line of its own"))
    return tuple(items)


def _parse_unit(unit: str, kind: GraphKind) -> Item:
    edits = kind != GraphKind.SUFFIX
    if unit == "<E>" or unit.isspace() or (edits and unit == "<$>"):
        return ""
    if edits and unit in _EDITS:
        return _EDITS[unit]
    if unit == "<SS>" or (unit == "<#>" and not edits):
        return _MARKS[unit]
    if unit[0] == "<" and len(unit) > 1 and not edits:
        return Pattern.parse(unescape(unit[1:-1]))
    if unit[0] in "<>{}" or unit == "\\":
        raise NotationError(
            tr("“{unit}” means nothing here; put \\ before a plain bracket", unit=unit)
        )
    return unit[-1]


def _parse_brackets(text: str) -> tuple[tuple[Condition, ...], tuple[tuple[str, str | None], ...]]:
    conditions = []
    assignments: list[tuple[str, str | None]] = []
    for inside in re.findall(r"\[([^\]]*)\]", text):
        name, assigns, value = (part.strip() for part in inside.partition(":="))
        if not assigns:
            conditions.append(Condition.parse(inside))
        elif NAME.fullmatch(name) and (not value or NAME.fullmatch(value)):
            assignments.append((name, value or None))
        else:
            raise NotationError(tr("“{text}” sets nothing; write name:=value", text=inside))
    return tuple(conditions), tuple(assignments)


def _parse_output(name: str, codes: str) -> Output:
    name, codes = name.strip(), codes.strip()
    glue = name[:1] if name[:1] in ("-", "+") else ""
    name = unescape(name.removeprefix(glue))
    if codes.startswith("-"):
        glue, codes = glue or "-", "+" + codes[1:]
    tag, _, rest = codes.partition("+")
    if tag.strip() and not NAME.fullmatch(tag.strip()):
        raise NotationError(tr("“{tag}” is not a tag's name", tag=tag))
    # Unitex keeps directives among the codes, behind a slash; they say nothing about the morpheme.
    features = parse_features("+".join(c for c in rest.split("+") if not c.startswith("/")))
    return Output(name, tag.strip(), features, glue)
