"""The tokens of a two-level rule file. No token crosses a line end."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

SECTIONS = (
    "Alphabet",
    "Initials",
    "Medials",
    "Finals",
    "Stems",
    "Suffixes",
    "Ignore",
    "Sets",
    "Definitions",
    "Rules",
)
LINE_END = re.compile(r"\r\n|\r|\n")

# What an editor shows as a space, and marks that it does not show at all.
_SPACE = r"\s\u200b\ufeff"
_SIDE = rf'(?:%[^{_SPACE}]|[^{_SPACE}\x00-\x1f\ud800-\udfff%!"#:;\[\]()|*_\\=<>/])'
# Within a name, though not at its start, _ is no mark.
_NAME = rf"{_SIDE}(?:{_SIDE}|(?<=\w)_(?=\w))*"


class Kind(StrEnum):
    COMMENT = "comment"
    TITLE = "title"
    OPERATOR = "operator"
    PATTERN = "pattern"
    MARK = "mark"
    TERM = "term"
    STRAY = "stray"
    SECTION = "section"
    END = "end"


_TOKEN = re.compile(
    r"(?P<comment>!.*)"
    r'|(?P<title>"[^"]*")'
    r"|(?P<operator><=>|=>|<=|/<=)"
    r"|(?P<pattern><[^<>;]*>)"
    rf"|(?P<mark>\.\.\.|\.#\.|(?<=\])\+(?!:)|except(?!{_SIDE}|:)|[#;\[\]()|*_\\=])"
    rf"|(?P<term>{_NAME}(?::(?:{_NAME})?)?|:{_NAME})(?!:)"
    rf"|(?P<stray>[^{_SPACE};]+)"
)


class Place(NamedTuple):
    """Lines count from 1, and columns from 0, in code points."""

    line: int
    column: int
    length: int


class Token(NamedTuple):
    kind: Kind
    text: str
    place: Place

    def is_mark(self, *marks: str) -> bool:
        return self.kind == Kind.MARK and self.text in marks


def line_tokens(line: str, number: int = 1) -> Iterator[Token]:
    for match in _TOKEN.finditer(line):
        kind = Kind.SECTION if match[0] in SECTIONS else Kind(match.lastgroup or "")
        yield Token(kind, match[0], Place(number, match.start(), len(match[0])))


def tokens(text: str) -> list[Token]:
    """Without comments, and with an END token that stands on the last real one."""
    found = [
        token
        for number, line in enumerate(LINE_END.split(text), 1)
        for token in line_tokens(line, number)
        if token.kind != Kind.COMMENT
    ]
    return [*found, Token(Kind.END, "", found[-1].place if found else Place(1, 0, 0))]
