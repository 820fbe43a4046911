"""The `build/` folder while a rebuild holds it: parts, and notes on what each was made from."""

import contextlib
import hashlib
import os
from pathlib import Path
from typing import Any

import orjson

from studio.formats.manifest import (
    CURRENT,
    FORMAT,
    PART_NAME,
    PREVIOUS,
    Manifest,
    format_manifest,
    read_manifest,
    to_json,
)
from studio.formats.packed_table import DamagedTable, PackedTable
from studio.store.journal import write_atomically

_NOTES = "cache.json"


def digest(*values: object) -> str:
    return _hash(to_json(values))


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


class BuildFolder:
    """A note is a JSON object with the name of its `part`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._notes: dict[str, dict[str, Any]] = {}
        with contextlib.suppress(OSError, ValueError):
            checksum, _, text = (path / _NOTES).read_bytes().partition(b"\n")
            if checksum.decode() == f"{FORMAT} {_hash(text)}":
                self._notes = orjson.loads(text)

    def recall(self, name: str) -> dict[str, Any] | None:
        return self._notes.get(name)

    def is_sound(self, part: str) -> bool:
        try:
            return bool(PART_NAME.fullmatch(part) and PackedTable(self.path / part))
        except DamagedTable:
            return False

    def remember(self, name: str, part: bytes, note: dict[str, Any]) -> dict[str, Any]:
        """Store a part, and give its note as `recall` will."""
        note["part"] = f"{_hash(part)}.part"
        if not self.is_sound(note["part"]):
            write_atomically(self.path / note["part"], part)
        self._notes[name] = orjson.loads(to_json(note))
        return self._notes[name]

    def save_notes(self) -> None:
        text = to_json(self._notes)
        write_atomically(self.path / _NOTES, f"{FORMAT} {_hash(text)}\n".encode() + text)

    def publish(self, manifest: Manifest) -> int:
        """Make this the lexicon in use, keep the last different one, and give its size in bytes."""
        last = read_manifest(self.path / CURRENT)
        if last and last.fingerprint != manifest.fingerprint:
            write_atomically(self.path / PREVIOUS, format_manifest(last))
        text = format_manifest(manifest)
        write_atomically(self.path / CURRENT, text)
        previous = read_manifest(self.path / PREVIOUS)
        noted = (note["part"] for note in self._notes.values())
        self._remove_parts_but({*noted, *(previous.parts if previous else ())})
        return len(text) + sum((self.path / part).stat().st_size for part in manifest.parts)

    def _remove_parts_but(self, wanted: set[str]) -> None:
        for name in filter(PART_NAME.fullmatch, set(os.listdir(self.path)) - wanted):  # noqa: PTH208
            # Windows refuses while another process has the part mapped; a later rebuild retries.
            with contextlib.suppress(OSError):
                (self.path / name).unlink()
