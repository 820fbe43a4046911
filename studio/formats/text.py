"""Decoding users' text files."""

from pathlib import Path

from studio.i18n import tr
from studio.model.errors import InputError


def read_text(path: Path, encoding: str | None = None, limit: int | None = None) -> str:
    try:
        if limit is not None and path.stat().st_size > limit:
            raise InputError(tr("the file is larger than {limit} bytes", limit=limit), str(path))
        return decode(path.read_bytes(), str(path), encoding)
    except OSError as error:
        raise InputError(error.strerror or str(error), str(path)) from error


def decode(data: bytes, source: str = "", encoding: str | None = None) -> str:
    marked = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    try:
        return data.decode(encoding or marked)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(tr("the text is not UTF-8 or UTF-16"), source, line) from error
