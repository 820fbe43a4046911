"""The stems' classes. Each stem is written once, however many stem boxes accept it."""

import re
import sys
from functools import cache
from typing import NamedTuple

from studio.formats.lexc import ROOT, can_write, form
from studio.lexicon.files import LexiconFiles, StemEntry
from studio.lexicon.lexc.lower import LowerSide
from studio.lexicon.lexc.upper import SEPARATOR, Edge, UpperSide
from studio.model.characters import character_set
from studio.model.edits import APPEND
from studio.model.features import LENGTHS
from studio.model.patterns import Pattern
from studio.model.pieces import Piece
from studio.model.rows import Tag

# foma's memory grows with the square of its alphabet: 3.5 GB for all of Unicode's hanja. So a
# larger set than this keeps only the characters of KS X 1001.
_LARGEST_SET, _COMMON_CHARACTERS = 5_000, "euc_kr"


class _Group(NamedTuple):
    """Stems that fit the same stem boxes, and that begin with a character of the same runs."""

    tag: str
    patterns: frozenset[Pattern]
    runs: frozenset[re.Pattern[str]]


class StemClasses:
    def __init__(self, files: LexiconFiles, upper: UpperSide, lower: LowerSide) -> None:
        self.written = self.left_out = 0
        self.edited_runs: set[str] = set()
        self.narrowed_runs: set[str] = set()
        self._files, self._upper, self._lower = files, upper, lower
        self._manifest = files.manifest
        self._runs = {
            tag: re.compile(rf"(?=\w){character_set(tag.characters)}")
            for tag in files.manifest.tags
            if tag.symbol and tag.characters
        }
        self._named = {base for pattern in files.patterns for base in pattern.bases}
        self._groups: dict[_Group, str] = {}
        self._fitting = cache(self._patterns_of)
        self._starting = cache(self._runs_of)

    def add_stem(self, entry: StemEntry) -> None:
        piece, owner = entry.piece, self._manifest.lists[entry.kind]
        if owner is None:
            return
        patterns = self._fitting(entry.kind, piece.base if piece.base in self._named else "")
        if not self._files.alphabet.key(piece.letters):
            patterns = frozenset()
        name = self._class(_Group(piece.tag, patterns, self._starting(piece.letters[:1])))
        text, node = self._upper.stem(piece, owner)
        if can_write(text + piece.letters) and self._lower.add(
            name, Edge(text, piece.letters, node)
        ):
            self.written += 1
        else:
            self.left_out += 1

    def add_runs(self) -> None:
        """Runs of digits or letters, as loops. A run is as long as it can be, as in look-up."""
        for tag, run in self._runs.items():
            ends: dict[frozenset[Pattern], dict[str, list[Edge]]] = {}
            for template in self._manifest.templates:
                if template[:2] != (tag.name, tag.symbol):
                    continue
                for edits, number in template.forms:
                    kind, owner = self._manifest.classes[number], self._manifest.lists[number]
                    if any(edit.action != APPEND for edit in edits):
                        self.edited_runs.add(tag.name)
                    elif owner is not None:
                        text, node = self._upper.stem(Piece("", "", kind.tag, kind.features), owner)
                        letters = "".join(edit.letters for edit in edits)
                        edge = Edge(text, letters, node if letters else node._replace(barred=run))
                        own = ends.setdefault(self._fitting(number, ""), {})
                        own.setdefault(template.length, []).append(edge)
            for patterns, by_length in ends.items():
                self._add_run(tag, patterns, by_length)

    def connect(self) -> None:
        """Lead from the root, and from each stem box, to the stems that may stand there."""
        for group, name in self._groups.items():
            self._lower.link(ROOT, name)
            for (pattern, barred), box in self._lower.stem_boxes.items():
                if pattern in group.patterns and barred not in group.runs:
                    self._lower.link(box, name, form(SEPARATOR, ""))

    def _add_run(self, tag: Tag, patterns: frozenset[Pattern], ends: dict[str, list[Edge]]) -> None:
        lower, run = self._lower, self._runs[tag]
        members = self._members(tag)
        lengths = list(LENGTHS)
        while len(lengths) > 1 and ends.get(lengths[-1]) == ends.get(lengths[-2]):
            lengths.pop()
        # After each length, a class where the run may end, and one where it must go on.
        may_end = [lower.new_class(f"{tag.name}_end") for _ in lengths]
        goes_on = [lower.new_class(f"{tag.name}_run") for _ in lengths]
        for step, length in enumerate(lengths):
            lower.link(may_end[step], goes_on[step])
            for edge in ends.get(length, ()):
                lower.add(may_end[step], edge)
            further = min(step + 1, len(lengths) - 1)
            for character in members:
                following = may_end if run.match(character) else goes_on
                lower.link(goes_on[step], following[further], form(character, character))
        for character in filter(run.match, members):
            first = self._class(_Group(tag.name, patterns, self._starting(character)))
            lower.link(first, may_end[0], form(character, character))

    def _members(self, tag: Tag) -> list[str]:
        members = [
            character
            for character in re.findall(character_set(tag.characters), _all_characters())
            if self._files.alphabet.spell(character) == character and can_write(character)
        ]
        if len(members) > _LARGEST_SET:
            self.narrowed_runs.add(tag.name)
            return [c for c in members if len(c.encode(_COMMON_CHARACTERS, "ignore")) in (1, 2)]
        return members

    def _class(self, group: _Group) -> str:
        if group not in self._groups:
            self._groups[group] = self._lower.new_class(f"{group.tag}_stems")
        return self._groups[group]

    def _patterns_of(self, number: int, base: str) -> frozenset[Pattern]:
        kind = self._manifest.classes[number]
        state = dict(kind.state)
        return frozenset(p for p in self._files.patterns if p.matches(base, kind.tag, state))

    def _runs_of(self, character: str) -> frozenset[re.Pattern[str]]:
        return frozenset(run for run in self._runs.values() if run.match(character))


def _all_characters() -> str:
    return "".join(map(chr, (*range(0xD800), *range(0xE000, sys.maxunicode + 1))))
