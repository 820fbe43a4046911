"""The upper side: the lists of endings as a graph whose edges write whole morphemes.

A cut can fall inside a morpheme, and a later output can change the morpheme before it. So a node
is a list together with the pieces that are held back until they can change no more.
"""

import re
from typing import NamedTuple

from studio.lexicon.files import EndingEntry, LexiconFiles
from studio.model.features import Features
from studio.model.patterns import Pattern
from studio.model.pieces import Piece, settle

SEPARATOR = "^"
# In the base form of a held stem, this stands for the part that is written already.
_WRITTEN = "\0"
# A loop inside one morpheme is followed this many times.
LOOP_TURNS = 3


class Endings(NamedTuple):
    """`barred` is a run of characters that has just ended, and that may not go on."""

    owner: int
    held: tuple[Piece, ...] = ()
    barred: re.Pattern[str] | None = None


class StemBox(NamedTuple):
    pattern: Pattern
    barred: re.Pattern[str] | None = None


Node = Endings | StemBox | None


class Edge(NamedTuple):
    upper: str
    letters: str
    target: Node


class UpperSide:
    def __init__(self, files: LexiconFiles) -> None:
        self.symbols: set[str] = set()
        self.cut_loops = False
        self._alphabet, manifest = files.alphabet, files.manifest
        self._hidden = frozenset(feature.name for feature in manifest.features if feature.hidden)
        self._lists: dict[int, list[EndingEntry]] = {}
        for ending in files.all_endings():
            self._lists.setdefault(ending.owner, []).append(ending)
        self._names = {
            owner: kind.symbol for kind, owner in zip(manifest.classes, manifest.lists, strict=True)
        }
        self._reaching_back = self._find_reaching_back()
        self._glued_characters = "".join(
            {p.base for own in self._lists.values() for e in own for p in e.pieces if p.glue == "-"}
        )
        self._labels: dict[tuple[str, Features], str] = {}
        self._trails: dict[Endings, tuple[int, ...]] = {}

    def name(self, node: Endings) -> str:
        """The symbol that a list follows, or else the graph in which it begins."""
        graphs = (p.graph for ending in self._lists.get(node.owner, ()) for p in ending.pieces)
        return self._names.get(node.owner) or next(filter(None, graphs), "cut")

    def stem(self, piece: Piece, owner: int) -> tuple[str, Endings]:
        """What a stem writes, and the node after it."""
        if owner not in self._reaching_back:
            return piece.base + self._label(piece), Endings(owner)
        # Only whether the base form ends in what is glued to it matters later.
        written = piece.base.rstrip(self._glued_characters)
        held = Piece("", _WRITTEN + piece.base[len(written) :], piece.tag, piece.features)
        return written, Endings(owner, (held,))

    def edges(self, node: Endings) -> list[Edge]:
        found = []
        for _, own, link in self._lists.get(node.owner, ()):
            letters = "".join(piece.letters for piece in own)
            if node.barred and node.barred.match(letters):
                continue
            barred = None if letters else node.barred
            pieces = (*node.held, *(piece._replace(graph="", box=0) for piece in own))
            if not isinstance(link, int):
                target = None if link is None else StemBox(link, barred)
                found.append(Edge(self._text(pieces), letters, target))
                continue
            done = self._finished(pieces, link in self._reaching_back)
            following = Endings(link, pieces[done:], barred)
            trail = (*self._trails.get(node, ()), link) if node.held and not done else (link,)
            if trail.count(link) > LOOP_TURNS:
                self.cut_loops = True
                continue
            self._trails.setdefault(following, trail)
            found.append(Edge(self._text(pieces[:done]), letters, following))
        return sorted(dict.fromkeys(found), key=lambda edge: edge[:2])

    def _find_reaching_back(self) -> set[int]:
        """The lists that may begin by changing the morpheme before them."""
        found: set[int] = set()
        sources: dict[int, list[int]] = {}
        for owner, endings in self._lists.items():
            for _, pieces, link in endings:
                glue = next((piece.glue for piece in pieces if piece.glue != "+"), None)
                if glue == "-":
                    found.add(owner)
                elif glue is None and isinstance(link, int):
                    sources.setdefault(link, []).append(owner)
        waiting = list(found)
        while waiting:
            new = set(sources.get(waiting.pop(), ())) - found
            found |= new
            waiting += new
        return found

    @staticmethod
    def _finished(pieces: tuple[Piece, ...], reached_back: bool) -> int:
        """How many of the pieces nothing later can change."""
        done = len(pieces)
        if reached_back:
            done = max((n for n, piece in enumerate(pieces) if not piece.glue), default=0)
        while done and pieces[done - 1].glue == "+":
            done -= 1
        return done

    def _text(self, pieces: tuple[Piece, ...]) -> str:
        text = ""
        for piece in settle(pieces, self._alphabet):
            base = piece.base or self._alphabet.compose(piece.letters)
            text += base[1:] if base.startswith(_WRITTEN) else SEPARATOR + base
            text += self._label(piece)
        return text

    def _label(self, piece: Piece) -> str:
        key = piece.tag, piece.features
        if key not in self._labels:
            shown = (pair for pair in piece.features if pair[0] not in self._hidden)
            codes = [piece.tag, *(f"{name}={value}" if value else name for name, value in shown)]
            symbols = [f"+{code}" for code in codes if code]
            self.symbols.update(symbols)
            self._labels[key] = "".join(symbols)
        return self._labels[key]
