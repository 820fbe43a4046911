"""Alignments and state tables as plain text."""

import unicodedata
from collections.abc import Sequence

from studio.twolevel.machine import Alignment
from studio.twolevel.rule import CompiledRule
from studio.twolevel.words import Word


def word_lines(word: Word) -> list[str]:
    """A heading, the two levels aligned, and what the rules object to."""
    heading = "\t".join((word.written or "∅", "".join(word.lexical), word.analysis)).rstrip()
    lines = _levels(word.alignment) if word.alignment else [word.verdict]
    return ["*" * (not word.accepted) + heading, *(f"    {line}" for line in lines)]


def table_lines(rule: CompiledRule) -> list[str]:
    """As in PC-KIMMO, a colon marks a final state and a full stop any other."""
    rows = [["", *(column.title for column in rule.columns)]]
    for state in rule.states:
        mark = ":" if state in rule.table.finals else "."
        rows.append([f"{state}{mark}", *map(str, rule.table.rows[state])])
    return [f'"{rule.title}"', *_columns(rows, "  ")]


def _levels(alignment: Alignment) -> list[str]:
    rows = [[pair[side] or "0" for pair in alignment.pairs] + [""] for side in (0, 1)]
    marked = {objection.position for objection in alignment.objections}
    if marked:
        rows.append(["^" * (position in marked) for position in range(len(rows[0]))])
    return [*_columns(rows, " "), *(objection.message for objection in alignment.objections)]


def _columns(rows: Sequence[Sequence[str]], gap: str) -> list[str]:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    return [
        gap.join(c + " " * (w - _width(c)) for c, w in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
