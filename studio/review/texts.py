"""The texts attached to a workspace, which live as UTF-8 files under `texts/`."""

from itertools import count
from pathlib import Path
from typing import NamedTuple

from studio.formats.failures import too_large
from studio.formats.text import read_text
from studio.i18n import tr
from studio.model.errors import InputError, StudioError
from studio.store.paths import check_name, plain_name, resource_files

FOLDER = "texts"
TEXT_BYTES = 64 << 20


class TextFile(NamedTuple):
    """`name` is relative to the workspace. Two values are equal while the file is unchanged."""

    name: str
    path: Path
    size: int
    changed: int

    @property
    def title(self) -> str:
        return self.name.removeprefix(f"{FOLDER}/")


def attached(workspace: Path) -> list[TextFile]:
    found = []
    for name, path in resource_files(workspace, (FOLDER,)):
        try:
            status = path.stat()
        except OSError:
            continue
        found.append(TextFile(name, path, status.st_size, status.st_mtime_ns))
    return found


def read_source(path: Path, encoding: str | None = None) -> str:
    """Raises InputError."""
    text = read_text(path, encoding, TEXT_BYTES)
    if not text.strip():
        raise InputError(tr("the file holds no text"), str(path))
    if len(text.encode()) > TEXT_BYTES:
        raise InputError(too_large(TEXT_BYTES), str(path))
    return text


def free_name(source: Path, taken: set[str]) -> str:
    """A name for the copy that replaces no other text, even where case is ignored."""
    folded = {name.casefold() for name in taken}
    stem = plain_name(source.stem).strip(". ")
    try:
        check_name(f"{stem} 100.txt")
        check_name(stem)
    except StudioError:
        stem = "text"
    names = (f"{FOLDER}/{stem}{f' {n}' * (n > 1)}.txt" for n in count(1))
    return next(name for name in names if name.casefold() not in folded)
