"""A Korean Unitex folder: dictionaries, letter table, hanja table and three folders of graphs."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from studio.formats.grf import read_graph
from studio.formats.text import read_text
from studio.formats.unitex_dictionary import read_entries
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import InputError
from studio.model.graph import Graph, GraphKind, GraphRef
from studio.model.letters import FINALS, INITIALS, MEDIALS
from studio.model.progress import Progress, silent
from studio.model.rows import Letter, Stem, Tag

_GRAPH_FOLDERS = {
    "variation": GraphKind.ALLOMORPH,
    "derivation": GraphKind.DERIVATION,
    "suffixes": GraphKind.SUFFIX,
}
# Unicode's conjoining jamo, by which the letter table names both its rows and its letters.
_JAMO = {
    first + offset: (character, position)
    for first, characters, position in (
        (0x1100, INITIALS, "initial"),
        (0x1161, MEDIALS, "medial"),
        (0x11A8, FINALS, "final"),
    )
    for offset, character in enumerate(characters)
}
_TAG_KINDS = {
    "N|PRO": "noun",
    "V|A": "predicate",
    "ADV|DET": "modifier",
    "POST": "particle",
    "SUF|SFX": "affix",
    "S[CDT].*|SN.*|MORPH": "ending",
}


@dataclass
class UnitexFolder:
    """Each stem comes with its file and line. `unused` says what could not be read, and why."""

    stems: list[tuple[Stem, str, int]] = field(default_factory=list)
    letters: dict[tuple[str, str], Letter] = field(default_factory=dict)
    graphs: dict[GraphRef, Graph] = field(default_factory=dict)
    unused: list[InputError] = field(default_factory=list)


def read_unitex(
    folder: Path, encoding: str | None = None, progress: Progress = silent
) -> UnitexFolder:
    if not folder.is_dir():
        raise InputError(tr("there is no such folder"), str(folder))
    found = UnitexFolder()
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    for done, path in enumerate(files):
        progress(tr("Reading the Unitex folder"), done, len(files))
        name = unicodedata.normalize("NFC", path.relative_to(folder).as_posix())
        try:
            if not any(part.startswith(".") for part in name.split("/")):
                _read_file(found, path, name, encoding)
        except InputError as error:
            found.unused.append(InputError(error.cause, name, error.line))
    if not found.stems and not found.graphs:
        cause = tr(
            "no .dic file and no graphs in Variation, Derivation or Suffixes were found here"
        )
        faults = (error for error in found.unused if error.source.lower().endswith(".dic"))
        raise next(faults, InputError(cause, str(folder)))
    return found


def _read_file(found: UnitexFolder, path: Path, name: str, encoding: str | None) -> None:
    *folders, file = name.lower().split("/")
    kind = next((_GRAPH_FOLDERS[part] for part in folders if part in _GRAPH_FOLDERS), None)
    tables: dict[str, Callable[[str], Letter | None]] = {
        "jamotable.txt": _jamo_row,
        "hanja.txt": _hanja_row,
    }
    if file.endswith(".grf") and kind:
        ref = GraphRef(kind, name.rpartition("/")[2][:-4])
        if any(str(known).casefold() == str(ref).casefold() for known in found.graphs):
            raise InputError(tr("another graph has the same name"))
        found.graphs[ref] = read_graph(path)
    elif file.endswith(".dic"):
        for line, entry in read_entries(read_text(path, encoding, limits.TABLE_BYTES), name):
            if isinstance(entry, InputError):
                found.unused.append(entry)
            else:
                found.stems.append((entry._replace(source=name.rpartition("/")[2]), name, line))
    elif file in tables:
        for line, text in _rows(read_text(path, encoding, limits.TABLE_BYTES)):
            try:
                _add_letter(found, tables[file](text))
            except InputError as error:
                found.unused.append(InputError(error.cause, name, line))
    else:
        raise InputError(tr("not a dictionary, a letter table, or a graph of stems or suffixes"))


def _rows(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(re.split("\r\n|[\r\n]", text), 1):
        if row := line.partition("#")[0].strip():
            yield number, row


def _add_letter(found: UnitexFolder, letter: Letter | None) -> None:
    if letter and found.letters.setdefault(letter[:2], letter) != letter:
        raise InputError(tr("{character} already has a row", character=letter.character))


def _jamo_row(row: str) -> Letter | None:
    """`jamo  compatibility-jamo  letter…` in hexadecimal. Other rows are headings."""
    if not row.lower().startswith("0x"):
        return None
    try:
        jamo, _, *letters = (int(cell, 16) for cell in row.split())
        return Letter(*_JAMO[jamo], "".join(_JAMO[letter][0] for letter in letters))
    except (ValueError, KeyError):
        raise InputError(tr("expected the codes of jamo, such as 0x1100")) from None


def _hanja_row(row: str) -> Letter:
    # The hanja itself is not normalised: that would merge those that differ only in reading.
    hanja, *readings = row.split()
    if len(hanja) != 1 or len(readings) != 1:
        raise InputError(tr("expected a hanja, a tab and its reading"))
    return Letter(hanja, "reading", unicodedata.normalize("NFC", readings[0]))


def describe_tag(name: str) -> Tag:
    """Unitex declares no tagset; this is what its Korean tags conventionally are."""
    kind = next((k for tags, k in _TAG_KINDS.items() if re.fullmatch(tags, name.upper())), "other")
    return Tag(name, kind=kind, citation="다" * (kind == "predicate"))
