"""The manifest of a compiled lexicon: the JSON file that names its parts and links them.

Parts are named after their content and never rewritten, and the manifest is replaced atomically.
So a rebuild disturbs no process that has the lexicon mapped, on Windows too.
"""

import re
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from studio.model.edits import Edit, StemClass
from studio.model.features import Features
from studio.model.rows import Feature, Letter, Priority, Symbol, Tag, TagMapping

# Raise this when the files change, or when the same resources would compile differently.
FORMAT = 4
FOLDER = "build"
CURRENT, PREVIOUS = "lexicon.json", "previous.json"
PART_NAME = re.compile(r"[0-9a-f]{24}\.part")
# Stems are found through this many first letters of their keys, the start mark included.
HEAD = 4
# In a record of endings, a link is a list's number, WORD_END, or FIRST_PATTERN less a pattern's.
WORD_END, FIRST_PATTERN = -1, -2
# Under this mark and any last letters of endings, a record lists the links of those endings.
KEY_END = "$"
# A record of stems is lines of: class within the block, weight, row, base, and letters if they
# differ from the base's.
FIELD, LINE = "\x1f", "\x1e"


class Block(NamedTuple):
    """A part that holds stems. `classes` maps its own class numbers to the manifest's."""

    part: str
    classes: list[int]
    heads: list[str]


class Template(NamedTuple):
    """How to make the allomorphs of a stem that has no row: a run of characters, or a guess."""

    tag: str
    symbol: str
    length: str
    forms: list[tuple[tuple[Edit, ...], int]]


class Manifest(NamedTuple):
    """`lists[n]` is the list of endings that follows `classes[n]`, or None if there is none.

    `paths` is the build report's count for each symbol.
    """

    fingerprint: str
    blocks: list[Block]
    endings: str
    patterns: list[str]
    classes: list[StemClass]
    lists: list[int | None]
    templates: list[Template]
    letters: list[Letter]
    loose: bool
    tags: list[Tag]
    features: list[Feature]
    symbols: list[Symbol]
    mappings: list[TagMapping]
    priorities: list[Priority]
    paths: dict[str, int]

    @property
    def parts(self) -> list[str]:
        return [self.endings, *(block.part for block in self.blocks)]


def to_json(value: object) -> bytes:
    return orjson.dumps(value, default=list)


def format_manifest(manifest: Manifest) -> bytes:
    body = to_json({"format": FORMAT, **manifest._asdict()})[1:]
    return _opening(body) + body


def _opening(body: bytes) -> bytes:
    """The object's first member is a checksum of the rest, since damaged JSON may still parse."""
    return b'{"checksum":"%08x",' % zlib.crc32(body)


def read_manifest(path: Path) -> Manifest | None:
    """None if the file is missing, damaged or of another format: the cure is always a rebuild."""
    try:
        opening, comma, body = path.read_bytes().partition(b",")
        if opening + comma != _opening(body):
            return None
        data = orjson.loads(b"{" + body)
        manifest = _manifest(data) if data.pop("format") == FORMAT else None
        return manifest if manifest and all(map(PART_NAME.fullmatch, manifest.parts)) else None
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def features_from_json(pairs: list[list[str]]) -> Features:
    return tuple([(name, value) for name, value in pairs])


def class_from_json(row: list[Any]) -> StemClass:
    return StemClass(row[0], features_from_json(row[1]), row[2], features_from_json(row[3]))


def _manifest(data: dict[str, Any]) -> Manifest:
    data["blocks"] = [Block(*row) for row in data["blocks"]]
    data["classes"] = [class_from_json(row) for row in data["classes"]]
    data["templates"] = [
        Template(tag, symbol, length, [(tuple(Edit(*e) for e in edits), n) for edits, n in forms])
        for tag, symbol, length, forms in data["templates"]
    ]
    data["letters"] = [Letter(*row) for row in data["letters"]]
    rows: dict[str, Any] = {
        "tags": Tag,
        "features": Feature,
        "symbols": Symbol,
        "mappings": TagMapping,
        "priorities": Priority,
    }
    for name, row_type in rows.items():
        data[name] = [
            row_type(*(tuple(cell) if isinstance(cell, list) else cell for cell in row))
            for row in data[name]
        ]
    return Manifest(**data)
