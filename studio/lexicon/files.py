"""The files of a compiled lexicon, opened and decoded."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import orjson

from studio.formats.keys import Keys
from studio.formats.manifest import (
    CURRENT,
    FIELD,
    FIRST_PATTERN,
    FOLDER,
    LINE,
    PREVIOUS,
    WORD_END,
    Manifest,
    features_from_json,
    read_manifest,
)
from studio.formats.packed_table import DamagedTable, PackedTable
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.letters import Alphabet
from studio.model.patterns import Pattern
from studio.model.pieces import Piece


class NotBuilt(StudioError):
    """The workspace has no usable lexicon. A rebuild cures it."""


class StemEntry(NamedTuple):
    """An allomorph; `kind` is its number in the manifest's `classes` and `lists`."""

    piece: Piece
    kind: int
    weight: int


class EndingEntry(NamedTuple):
    """An ending in the list `owner`, followed by another list, a stem or (None) nothing."""

    owner: int
    pieces: tuple[Piece, ...]
    link: int | Pattern | None


class LexiconFiles:
    def __init__(self, workspace: Path, previous: bool = False) -> None:
        """Raises NotBuilt."""
        folder = workspace / FOLDER
        # A rebuild elsewhere may remove parts between reading the manifest and mapping them.
        for _ in range(2):
            if manifest := read_manifest(folder / (PREVIOUS if previous else CURRENT)):
                try:
                    self.endings, *self.blocks = (PackedTable(folder / p) for p in manifest.parts)
                    break
                except DamagedTable:
                    continue
        else:
            raise NotBuilt(tr("{path} has no compiled lexicon; rebuild it", path=workspace))
        self.manifest: Manifest = manifest
        self.alphabet = Alphabet(manifest.letters, manifest.loose)
        self.keys = Keys(self.alphabet)
        self.patterns = [Pattern.parse(text) for text in manifest.patterns]

    def piece(self, number: int) -> Piece:
        letters, base, tag, features, *rest = orjson.loads(self.endings.numbered(number))
        return Piece(letters, base, tag, features_from_json(features), *rest)

    def all_stems(self) -> Iterator[StemEntry]:
        for table, block in zip(self.blocks, self.manifest.blocks, strict=True):
            for _, record in table.items():
                for line in record.decode().split(LINE):
                    local, weight, row, base, letters = line.split(FIELD)
                    number = block.classes[int(local)]
                    kind = self.manifest.classes[number]
                    letters = letters or self.alphabet.spell(base)
                    piece = Piece(letters, base, kind.tag, kind.features, "", int(row))
                    yield StemEntry(piece, number, int(weight))

    def all_endings(self) -> Iterator[EndingEntry]:
        pieces = [self.piece(number) for number in range(self.endings.numbered_count)]
        for _, record in self.endings.items():
            for owner, link, *numbers in orjson.loads(record):
                if link <= FIRST_PATTERN:
                    link = self.patterns[FIRST_PATTERN - link]
                own = tuple(pieces[number] for number in numbers)
                yield EndingEntry(owner, own, None if link == WORD_END else link)
