"""Rows of text cells, which is what every table format is read into."""

import re
import unicodedata
from typing import NamedTuple

# A line number, and the cells on that line.
Line = tuple[int, list[str]]

_INVISIBLE = re.compile("[\u200b\u2060\ufeff\xad]")
_LINE_END = re.compile(r"\r\n|\r|\n")


class Sheet(NamedTuple):
    name: str
    lines: list[Line]


def clean(text: str) -> str:
    """Composed, trimmed text without the invisible characters that copying brings along."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()


def split_lines(text: str) -> list[str]:
    """Unlike `str.splitlines`, this numbers lines as editors do."""
    return _LINE_END.split(text)
