"""Reading a table of stems in any format: which format it is, and where its header stands."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from studio.formats import kiwi_dictionary, mecab_dictionary, unitex_dictionary
from studio.formats.cells import Line, clean, split_lines
from studio.formats.delimited import (
    DELIMITERS,
    commonest_delimiter,
    declared_delimiter,
    read_delimited,
)
from studio.formats.failures import file_error, too_large
from studio.formats.stem_columns import recognise_columns, stem_cell
from studio.formats.text import decode
from studio.formats.xlsx import read_workbook
from studio.i18n import tr
from studio.model.errors import InputError
from studio.model.limits import TABLE_BYTES

FORMATS = ("csv", "tsv", "xlsx", "unitex", "kiwi", "mecab")
_HEADER_WITHIN = 30
_SAMPLE = 1 << 16
_UNITEX_COLUMNS = ("base", "hanja", "tag", "features", "derivations", "symbol")
_UNITEX_ROW = re.compile(r"[^,]+,[^,]*,\s*[A-Z]+\s*(\+[^,]*)?,[\w\s]*", re.ASCII)


class Table(NamedTuple):
    """`titles` is empty without a header. `errors` are the lines that gave no cells."""

    source: str
    format: str
    titles: tuple[str, ...]
    lines: list[Line]
    errors: Sequence[InputError] = ()
    sheet: str = ""
    sheets: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        return len(self.titles) or max((len(cells) for _, cells in self.lines[:1000]), default=0)


def read_table(
    path: Path, format: str | None = None, encoding: str | None = None, sheet: str | None = None
) -> Table:
    """Raises InputError if the file as a whole cannot be read."""
    source = str(path)
    try:
        if path.stat().st_size > TABLE_BYTES:
            raise InputError(too_large(TABLE_BYTES), source)
        data = path.read_bytes()
    except OSError as error:
        raise file_error(error, source) from error
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = tr("the workbook is in the old .xls format or has a password; save it as .xlsx")
        raise InputError(cause, source)
    if format == "xlsx" or data.startswith(b"PK\x03\x04"):
        return _from_workbook(data, source, sheet)
    return parse_table(decode(data, source, encoding), source, format)


def parse_table(text: str, source: str = "", format: str | None = None) -> Table:
    text = text.removeprefix("\ufeff").removesuffix("\x1a")
    sample = text[:_SAMPLE]
    declared = declared_delimiter(text)
    titled = max(declared or DELIMITERS, key=lambda d: _header_of(sample, d)[0])
    has_header = _header_of(sample, titled)[0] > 1
    if format is None and not has_header:
        format = _dictionary_format(sample, source)
    if format == "kiwi":
        records = kiwi_dictionary.read_kiwi(text, source)
        return Table(source, format, kiwi_dictionary.COLUMNS, *_sort_out(records))
    if format == "mecab":
        records = mecab_dictionary.read_mecab(text, source)
        return Table(source, format, mecab_dictionary.COLUMNS, *_sort_out(records))
    if format == "unitex":
        return Table(source, format, _UNITEX_COLUMNS, *_sort_out(_read_unitex(text, source)))
    delimiter = titled if has_header else declared or commonest_delimiter(sample)
    lines, errors = _sort_out(read_delimited(text, delimiter, source))
    return _below_header(Table(source, "tsv" if delimiter == "\t" else "csv", (), lines, errors))


def _from_workbook(data: bytes, source: str, wanted: str | None) -> Table:
    sheets = read_workbook(data, source)
    names = tuple(sheet.name for sheet in sheets)
    fitting = [sheet for sheet in sheets if wanted is None or sheet.name == clean(wanted)]
    if not fitting and wanted is not None:
        cause = tr("there is no sheet “{name}”, only {names}", name=wanted, names=", ".join(names))
        raise InputError(cause, source)
    if not fitting:
        return Table(source, "xlsx", (), [])
    name, lines = max(fitting, key=lambda sheet: min(_find_header(sheet.lines)[0], 2))
    return _below_header(Table(source, "xlsx", (), lines, (), name, names))


def _read_unitex(text: str, source: str) -> Iterable[Line | InputError]:
    for number, entry in unitex_dictionary.read_entries(text, source):
        if isinstance(entry, InputError):
            yield entry
        else:
            yield number, [stem_cell(entry, field) for field in _UNITEX_COLUMNS]


def _dictionary_format(sample: str, source: str) -> str | None:
    rows = [row for row in map(clean, split_lines(sample)) if row and row[0] not in "#/"][:50]
    tests = (
        ("mecab", mecab_dictionary.looks_like_mecab),
        ("unitex", _UNITEX_ROW.fullmatch),
        ("kiwi", kiwi_dictionary.looks_like_kiwi),
    )
    for format, fits in tests:
        if sum(bool(fits(row[:499])) for row in rows) * 2 > len(rows):
            return format
    return {".dic": "unitex", ".dict": "kiwi"}.get(Path(source).suffix.lower())


def _sort_out(records: Iterable[Line | InputError]) -> tuple[list[Line], list[InputError]]:
    lines, errors = [], []
    for record in records:
        if isinstance(record, InputError):
            errors.append(record)
        elif any(record[1]):
            lines.append(record)
    return lines, errors


def _header_of(sample: str, delimiter: str) -> tuple[int, int]:
    return _find_header(_sort_out(islice(read_delimited(sample, delimiter), 200))[0])


def _find_header(lines: list[Line]) -> tuple[int, int]:
    """How many titles the likeliest header has that we know, or 0; and its place in `lines`."""
    best = (0, 0)
    widest = max((sum(map(bool, cells)) for _, cells in lines[:_HEADER_WITHIN]), default=0)
    first_full = True
    for place, (_, cells) in enumerate(lines[:_HEADER_WITHIN]):
        known = recognise_columns(cells[:200]).values()
        full = sum(map(bool, cells)) >= min(widest, 2)
        # One known title may be a mere word of the list (단어), unless it stands first.
        trusted = len(known) > 1 and ("base" in known or "tag" in known)
        if (trusted or (full and first_full)) and len(known) > best[0]:
            best = (len(known), place)
        first_full = first_full and not full
    return best


def _below_header(table: Table) -> Table:
    known, place = _find_header(table.lines)
    if not known:
        return table
    number, header = table.lines[place]
    titles = tuple(header[: max(i for i, title in enumerate(header) if title) + 1])
    # A file joined from several repeats its header.
    lines = [line for line in table.lines[place + 1 :] if line[1] != header]
    errors = [error for error in table.errors if (error.line or 0) > number]
    if table.format == "xlsx" or len(header) > len(titles):
        filled = (i + 1 for _, cells in lines for i in range(len(titles), len(cells)) if cells[i])
        width = max(filled, default=0)
        titles += ("",) * (
            (width if table.format == "xlsx" else min(width, len(header))) - len(titles)
        )
    return table._replace(titles=titles, lines=lines, errors=errors)
