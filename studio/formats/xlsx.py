"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime, time
from pathlib import Path

from studio.formats.cells import Sheet, clean
from studio.formats.failures import too_large
from studio.i18n import tr
from studio.model.errors import InputError, StudioError
from studio.model.limits import TABLE_BYTES

MOST_ROWS = 1_048_576
# XML cannot hold control characters, so workbooks write them as _x000B_.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_WRITTEN = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_", re.IGNORECASE)


def read_workbook(data: bytes, source: str = "") -> list[Sheet]:
    """The sheets that are shown and hold something, without blank rows. Raises InputError."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions.
            return _read(data, source)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zip, XML and its own casts raise.
        cause = tr("the file is not a readable Excel workbook ({cause})", cause=error)
        raise InputError(cause, source) from error


def write_workbook(path: Path, title: str, rows: Iterable[Sequence[str | int]]) -> None:
    """The first row is the header. Text stays text, whatever it starts with."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"

    def cell_of(value: str | int) -> object:
        if isinstance(value, int):
            return value
        text = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        if text[:1] not in ("=", "+", "-", "@", "#"):
            return text or None
        cell = WriteOnlyCell(sheet, text)
        cell.data_type, cell.quotePrefix = "s", True
        return cell

    try:
        for count, row in enumerate(rows, 1):
            if count > MOST_ROWS:
                raise StudioError(
                    tr("a worksheet holds only {n:,} rows; export as CSV or TSV", n=MOST_ROWS)
                )
            sheet.append([cell_of(value) for value in row])
    finally:
        book.save(path)  # Only saving removes the sheet's temporary file.


def _read(data: bytes, source: str) -> list[Sheet]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > TABLE_BYTES:
            raise InputError(too_large(TABLE_BYTES), source)
    sheets = []
    for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # Some programs declare a wrong size.
        rows = zip(range(1, MOST_ROWS + 1), sheet.iter_rows(values_only=True), strict=False)
        lines = [(number, [_text(value) for value in row]) for number, row in rows if row]
        if sheet.sheet_state == "visible" and (full := [line for line in lines if any(line[1])]):
            sheets.append(Sheet(clean(sheet.title), full))
    return sheets


def _text(value: object) -> str:
    if isinstance(value, str):
        if "_x" in value:
            value = _WRITTEN.sub(lambda match: chr(int(match[1], 16)), value)
        return clean(value.replace("\r\n", "\n"))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value)
