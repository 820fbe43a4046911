"""The tables as sorted text, `tables/<table>.tsv`, for reading, reviewing and merging."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from studio.formats.text import read_text
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import InputError, StudioError
from studio.model.features import Features, parse_features
from studio.model.rows import Stem
from studio.store.change import Change
from studio.store.errors import storage_errors
from studio.store.journal import write_atomically
from studio.store.paths import inside
from studio.store.records import (
    TABLE_NAMES,
    Record,
    Row,
    field_types,
    from_cell,
    key_fields,
    key_of,
    to_cell,
)
from studio.store.workspace import Store

_ESCAPES = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "\\": "\\\\"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()}
# A backslash is doubled only where it could be misread.
_TO_ESCAPE = re.compile(r"[\t\n\r]|\\(?=[tnr\\\t\n\r])")
_ESCAPED = re.compile(r"\\[tnr\\]")


def dump(store: Store) -> None:
    """Write every table's file from the database."""
    with storage_errors(store.path):
        for kind in TABLE_NAMES:
            file, content = _file(store, kind), format_table(kind, _stored(store, kind)).encode()
            if not file.is_file() or file.read_bytes() != content:
                write_atomically(file, content)


def difference(store: Store) -> Change:
    """The change that makes the database say what the files do. Equal stems keep their ids.

    A table without a file is left alone.
    """
    kinds = [kind for kind in TABLE_NAMES if _file(store, kind).is_file()]
    if not kinds:
        raise InputError(tr("there are no table files here"), str(store.path / "tables"))
    put: list[Row] = []
    delete: list[Row] = []
    for kind in kinds:
        file = _file(store, kind)
        missing = Counter(parse_table(kind, read_text(file, limit=limits.TABLE_BYTES), str(file)))
        for row in _stored(store, kind):
            plain = row._replace(id=0) if isinstance(row, Stem) else row
            if missing[plain]:
                missing[plain] -= 1
            else:
                delete.append(row)
        put.extend(missing.elements())
    return Change(tr("Load tables"), put=tuple(put), delete=tuple(delete))


def format_table(kind: type[Row], rows: Iterable[Row]) -> str:
    fields = _fields(kind)
    lines = []
    for row in rows:
        length = len(fields)
        while length > 1 and _is_default(row, fields[length - 1]):
            length -= 1
        lines.append([_format_cell(kind, field, getattr(row, field)) for field in fields[:length]])
    return "".join("\t".join(cells) + "\n" for cells in [list(fields), *sorted(lines)])


def parse_table(kind: type[Row], text: str, source: str = "") -> list[Row]:
    """Raises InputError with the line at fault. The header may list any columns in any order."""
    lines = [(n, line) for n, line in enumerate(re.split(r"\r\n|\r|\n", text), 1) if line.strip()]
    if not lines:
        raise InputError(tr("the header row is missing"), source, 1)
    header = lines[0][1].split()
    for name in header:
        if name not in _fields(kind) or header.count(name) > 1:
            cause = tr(
                "“{name}” is repeated or not a column; the columns are {columns}",
                name=name,
                columns=", ".join(_fields(kind)),
            )
            raise InputError(cause, source, lines[0][0])
    rows: list[Row] = []
    seen: dict[Record, int] = {}
    for number, line in lines[1:]:
        try:
            rows.append(_parse_row(kind, header, line.split("\t")))
        except StudioError as error:
            raise InputError(str(error), source, number) from error
        if kind is not Stem and seen.setdefault(key := key_of(rows[-1]), number) != number:
            cause = tr("“{key}” is on line {line} already", key=" ".join(key), line=seen[key])
            raise InputError(cause, source, number)
    return rows


def _file(store: Store, kind: type[Row]) -> Path:
    return inside(store.path, f"tables/{TABLE_NAMES[kind]}.tsv")


def _stored(store: Store, kind: type[Row]) -> Iterable[Row]:
    return store.iter_stems() if kind is Stem else store.rows(kind)


def _fields(kind: type[Row]) -> tuple[str, ...]:
    return tuple(field for field in kind._fields if field != "id")


def _is_default(row: Row, field: str) -> bool:
    return bool(getattr(row, field) == row._field_defaults.get(field, ""))


def _format_cell(kind: type[Row], field: str, value: Any) -> str:
    default = kind._field_defaults.get(field)
    if field_types(kind)[field] is bool:
        return "yes" if value else "no" if default else ""
    if value == 0:
        return ""
    return _TO_ESCAPE.sub(lambda match: _ESCAPES[match[0]], str(to_cell(kind, field, value)))


def _parse_row(kind: type[Row], header: list[str], cells: list[str]) -> Row:
    if "".join(cells[len(header) :]).strip():
        raise StudioError(tr("the row has more cells than the header"))
    values = {field: kind._field_defaults.get(field, "") for field in kind._fields}
    for field, cell in zip(header, cells, strict=False):
        values[field] = _parse_cell(kind, field, _ESCAPED.sub(lambda m: _UNESCAPES[m[0]], cell))
    for field in ("base", "tag", "symbol") if kind is Stem else key_fields(kind)[:1]:
        if not values[field]:
            table = TABLE_NAMES[kind]
            raise StudioError(tr("a row of {table} needs its {field}", table=table, field=field))
    return kind(**values)


def _parse_cell(kind: type[Row], field: str, cell: str) -> Any:
    declared = field_types(kind)[field]
    if declared is bool:
        if cell.strip().lower() not in ("yes", "no", ""):
            raise StudioError(tr("{field} must be yes or no, not “{cell}”", field=field, cell=cell))
        return cell.strip().lower() == "yes"
    if declared is int:
        if not re.fullmatch(r"([-+]?[0-9]{1,18})?", cell.strip()):
            cause = tr("{field} must be a whole number, not “{cell}”", field=field, cell=cell)
            raise StudioError(cause)
        return int(cell.strip() or 0)
    if declared == Features:
        return parse_features(cell)
    if field == "base":
        return unicodedata.normalize("NFC", cell)
    if not cell:
        return kind._field_defaults.get(field, "")
    return from_cell(kind, field, cell)
