"""The lower side: continuation classes that write whole syllables.

The letters that begin an ending may finish the syllable before it (ㅋ + ㅓㅆ). So each node's paths
are sorted by those letters, their *head*, into classes that leave the head unwritten. An
entry stops short of its last syllable and goes to a small class that writes the syllable once for
each head, and goes on to that head's class.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from studio.formats.lexc import WORD_END, Lexicon, class_name, form
from studio.i18n import tr
from studio.lexicon.lexc.upper import Edge, Endings, Node, StemBox, UpperSide
from studio.model import limits
from studio.model.errors import StudioError
from studio.model.letters import BOUNDARY, FINALS, INITIALS, MEDIALS, Alphabet

_JAMO = INITIALS + MEDIALS + FINALS


class _Headed(NamedTuple):
    """The paths from `node` that begin with exactly `head`."""

    node: Node
    head: str


# What a path does after its head: an edge, or an upper side and the rest of the head.
_Rest = Edge | tuple[str, _Headed]


class LowerSide:
    """Fills `lexicons`. The classes named in `stem_boxes` are left for the caller to fill."""

    def __init__(self, upper: UpperSide, alphabet: Alphabet) -> None:
        self.lexicons: dict[str, Lexicon] = {}
        self.stem_boxes: dict[StemBox, str] = {}
        self._upper, self._alphabet = upper, alphabet
        self._heads: dict[Endings, dict[str, list[_Rest]] | None] = {}
        self._classes: dict[_Headed, str] = {}
        self._finishes: dict[tuple[str, Node], tuple[str, str] | None] = {}
        self._waiting: list[tuple[str, Endings, str]] = []

    def new_class(self, title: str) -> str:
        if len(self.lexicons) > limits.STATES:
            raise StudioError(
                tr("lexc would need more than {limit} continuation classes", limit=limits.STATES)
            )
        name = f"{class_name(title)}.{len(self.lexicons)}"
        self.lexicons[name] = {}
        return name

    def link(self, name: str, following: str, text: str = "") -> None:
        self.lexicons[name].setdefault(following, []).append(text)

    def add(self, name: str, edge: Edge) -> bool:
        """Add an entry that begins a syllable; False if its letters make no syllables."""
        upper, letters, target = edge
        body = letters.rstrip(_JAMO).removesuffix(BOUNDARY)
        written, finish = self._write(body), self._finish(letters[len(body) :], target)
        if written is None or finish is None:
            return False
        self.link(name, finish[1], form(upper, written + finish[0]))
        return True

    def complete(self, tick: Callable[[], None]) -> None:
        """Fill all the classes that entries lead to."""
        while self._waiting:
            tick()
            name, node, head = self._waiting.pop()
            for rest in self._by_head(node)[head]:
                if isinstance(rest, Edge):
                    self.add(name, rest)
                else:
                    self.link(name, self._class(rest[1]), form(rest[0], ""))

    def _finish(self, syllable: str, node: Node) -> tuple[str, str] | None:
        """How an entry with this unfinished syllable ends: more text, and its continuation."""
        if (syllable, node) not in self._finishes:
            ways = [
                (text, self._class(_Headed(node, head)))
                for head in (self._by_head(node) if isinstance(node, Endings) else ("",))
                for text in self._joined(syllable, head)
            ]
            if len(ways) > 1:
                name = self.new_class(f"after_{self._alphabet.compose(syllable)}")
                for text, following in ways:
                    self.link(name, following, form("", text))
                ways = [("", name)]
            self._finishes[syllable, node] = ways[0] if ways else None
        return self._finishes[syllable, node]

    def _joined(self, syllable: str, head: str) -> list[str]:
        ways = [syllable + head]
        if self._alphabet.loose and head:
            ways.append(syllable + BOUNDARY + head)
        return [text for text in dict.fromkeys(map(self._write, ways)) if text is not None]

    def _write(self, letters: str) -> str | None:
        if self._alphabet.loose:
            letters = re.sub(f"{BOUNDARY}+(?![{_JAMO}])", "", letters)
        text = self._alphabet.compose(letters)
        return text if self._alphabet.fits(letters, self._alphabet.spell(text)) else None

    def _class(self, key: _Headed) -> str:
        node, head = key
        if node is None:
            return WORD_END
        if key not in self._classes:
            if isinstance(node, StemBox):
                name = self.stem_boxes[node] = self.new_class("any_" + "_".join(node.pattern.tags))
            else:
                name = self.new_class("_".join(filter(None, (self._upper.name(node), head))))
                self._waiting.append((name, node, head))
            self._classes[key] = name
        return self._classes[key]

    def _by_head(self, node: Endings) -> dict[str, list[_Rest]]:
        if node in self._heads:
            # None marks a node being worked out: this is a loop that never starts a syllable.
            self._upper.cut_loops |= self._heads[node] is None
            return self._heads[node] or {}
        self._heads[node] = None
        found: dict[str, list[_Rest]] = {}
        for upper, letters, target in self._upper.edges(node):
            rest = letters.lstrip(_JAMO)
            head = letters[: len(letters) - len(rest)]
            if rest or not isinstance(target, Endings):
                found.setdefault(head, []).append(Edge(upper, rest, target))
                continue
            for more in self._by_head(target):
                found.setdefault(head + more, []).append((upper, _Headed(target, more)))
        self._heads[node] = found
        return found
