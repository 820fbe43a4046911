"""CSV and TSV, in files and on the clipboard."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TextIO

from studio.formats.cells import Line, clean, split_lines
from studio.i18n import tr
from studio.model.errors import InputError

DELIMITERS = "\t,;|"
# Spreadsheets run a cell that starts so. Apostrophes in front count too, to keep it reversible.
_FORMULA = re.compile(r"'*\s*[-=+@＝＋－＠]")
_NUMBER = re.compile(r"-[0-9]+")
_DECLARED = re.compile(r'"?sep=(.)"?[ \t,;]*(?:\r|\n|$)', re.IGNORECASE)


def declared_delimiter(text: str) -> str | None:
    """The delimiter that a first line such as `sep=;` names."""
    match = _DECLARED.match(text)
    return match[1] if match and match[1] in DELIMITERS else None


def looks_like_formula(cell: str) -> bool:
    return bool(_FORMULA.match(cell)) and not _NUMBER.fullmatch(cell)


def read_delimited(text: str, delimiter: str, source: str = "") -> Iterator[Line | InputError]:
    """Every record, blank ones too, at the line where it starts. A bad one costs only its line."""
    lines = [line + "\n" for line in split_lines(text)]
    if lines[-1] == "\n":
        lines.pop()
    start = 1 if declared_delimiter(text) else 0
    while start < len(lines):
        first = start
        rest = (lines[index] for index in range(first, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, strict=True, skipinitialspace=True)
        try:
            for cells in reader:
                yield start + 1, [_unguard(clean(cell)) for cell in cells]
                start = first + reader.line_num
        except csv.Error:
            yield _read_alone(lines[start], delimiter, source, start + 1)
            start += 1


def commonest_delimiter(text: str) -> str:
    """The delimiter that splits most of the first lines into the same number of cells."""

    def agreement(delimiter: str) -> int:
        records = islice(read_delimited(text, delimiter), 100)
        widths = [len(r[1]) for r in records if not isinstance(r, InputError) and len(r[1]) > 1]
        return max(map(widths.count, widths), default=0)

    return max(DELIMITERS, key=agreement)


def write_delimited(file: TextIO, rows: Iterable[Sequence[str]], delimiter: str) -> None:
    # A spreadsheet may split at another delimiter than ours, and must not find a formula there.
    careful = re.compile(rf"[{DELIMITERS}]\s*[-=+@＝＋－＠]")
    plain = csv.writer(file, delimiter=delimiter)
    quoted = csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL)
    for row in rows:
        writer = quoted if careful.search("\0".join(row)) else plain
        writer.writerow(map(_guard, row))


def to_clipboard(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    write_delimited(text, rows, "\t")
    return text.getvalue().replace("\r\n", "\n").removesuffix("\n")


def from_clipboard(text: str) -> list[list[str]]:
    """Raises InputError."""
    rows = []
    for record in read_delimited(text, "\t"):
        if isinstance(record, InputError):
            raise record
        rows.append(record[1] or [""])
    return rows


def _read_alone(line: str, delimiter: str, source: str, number: int) -> Line | InputError:
    """A line whose quotes break the rules: spaces beside them, or quotes meant as plain text."""
    if len(line) > csv.field_size_limit():
        return InputError(tr("the line is too long"), source, number)
    trimmed = re.sub(rf'"[^\S\t\n]+(?=[{delimiter}\n])', '"', line)
    try:
        cells = next(csv.reader([trimmed], delimiter=delimiter, strict=True, skipinitialspace=True))
    except csv.Error:
        if delimiter != "\t":
            return InputError(tr("a quotation mark has no partner"), source, number)
        cells = line.split(delimiter)
    return number, [_unguard(clean(cell)) for cell in cells]


def _guard(cell: str) -> str:
    return "'" + cell if looks_like_formula(cell) else cell


def _unguard(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell
