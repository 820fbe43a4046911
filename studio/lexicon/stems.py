"""Finding the stems with which some letters begin."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from studio.formats.manifest import FIELD, FIRST_PATTERN, HEAD, LINE, Template
from studio.formats.packed_table import KEY_START
from studio.lexicon.costs import Costs, Role
from studio.lexicon.endings import Links
from studio.lexicon.files import LexiconFiles
from studio.model.analysis import Morpheme
from studio.model.characters import character_set
from studio.model.edits import Edit, apply_edits, length_of
from studio.model.features import Features
from studio.model.pieces import Piece


class Kind(NamedTuple):
    """A class of stems: its list of endings, as a set and a number, and the patterns it fits."""

    links: Links
    owner: int
    patterns: Links
    role: Role
    label: str
    tag: str
    features: Features


# An allomorph: its kind's links, patterns, owner and role; its cost and text; then its kind, base,
# letters (empty if they are the base's) and row. Plain tuples, as there are so many.
Entry = tuple[Links, Links, int, Role, int, bytes, tuple[Kind, str, str, str]]
# A key's length, the lists of endings of all its allomorphs, and those.
Hit = tuple[int, Links, list[Entry]]
# For words that begin alike: the hits that lie within that beginning, the blocks that have longer
# keys, and whether it can start a run of some tag's characters.
Route = tuple[list[Hit], list["Block"], bool]


class Block(dict[str, Hit]):
    """Decodes a block's records as they are asked for."""

    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(self, stems: "Stems", files: LexiconFiles, number: int) -> None:
        self._stems, self._table = stems, files.blocks[number]
        self._classes = files.manifest.blocks[number].classes
        self.prefixes: Callable[[str], list[str]] = self._table.trie.prefixes

    def __missing__(self, key: str) -> Hit:
        entries, all_links = [], 0
        entry_of, classes = self._stems.entry, self._classes
        for line in self._table.keyed(key).decode().split(LINE):
            local, weight, row, base, letters = line.split(FIELD)
            entry = entry_of(classes[int(local)], int(weight), row, base, letters)
            entries.append(entry)
            all_links |= entry[0]
        self._stems.remembered += 1
        hit = self[key] = len(key) - 1, all_links, entries
        return hit

    def has_longer(self, query: str) -> bool:
        return any(key != query for key in self._table.trie.iterkeys(query))


class Stems(dict[str, Route]):
    """The route for each first character and the letter after it, worked out on first use."""

    def __init__(
        self, files: LexiconFiles, hidden: frozenset[str], costs: Costs, bit: Callable[[int], Links]
    ) -> None:
        self._files, self._hidden, self._costs, self._bit = files, hidden, costs, bit
        self.remembered = 0
        manifest, self._keys = files.manifest, files.keys
        self._named = costs.named_bases | {base for p in files.patterns for base in p.bases}
        self._kinds: dict[int | tuple[int, str], Kind] = {}
        self._blocks = [Block(self, files, number) for number in range(len(manifest.blocks))]
        self._citations = {tag.name: tag.citation for tag in manifest.tags}
        self._templates: dict[tuple[str, str, str], Template] = {
            t[:3]: t for t in manifest.templates
        }
        self._runs = [
            # A run begins and ends with a letter or digit: the marks in 1,000.5 stay inside.
            (re.compile(rf"(?=\w){character_set(tag.characters)}+(?<=\w)"), tag)
            for tag in manifest.tags
            if tag.symbol and tag.characters
        ]
        self._blocks_by_head: dict[str, set[int]] = {}
        self._blocks_below: dict[str, set[int]] = {}
        for number, block in enumerate(manifest.blocks):
            for head in block.heads:
                self._blocks_by_head.setdefault(head, set()).add(number)
                for end in range(1, len(head) + 1):
                    self._blocks_below.setdefault(head[:end], set()).add(number)

    def clear(self) -> None:
        super().clear()
        self.remembered = 0
        for block in self._blocks:
            block.clear()

    def __missing__(self, start: str) -> Route:
        character, next_letter = start[0], start[1:]
        query = KEY_START + character.translate(self._keys) + next_letter
        numbers = self._blocks_below.get(query[:HEAD], set()).union(
            *(self._blocks_by_head.get(query[:end], ()) for end in range(1, HEAD))
        )
        route = self[start] = [], [], any(run.match(character) for run, _ in self._runs)
        for block in map(self._blocks.__getitem__, sorted(numbers)):
            if next_letter and block.has_longer(query):
                route[1].append(block)
            else:
                route[0].extend([block[key] for key in block.prefixes(query)])
        return route

    def starting(self, text: str, letters: str) -> list[Hit]:
        """`letters` are the key of the text."""
        first = len(self._keys[ord(text[0])])
        hits, blocks, runs = self[text[0] + letters[first : first + 1]]
        for block in blocks:
            hits = [*hits, *map(block.__getitem__, block.prefixes(KEY_START + letters))]
        return [*hits, *self.runs(text, letters)] if runs else hits

    def runs(self, text: str, letters: str) -> list[Hit]:
        """The stems that are runs of a tag's characters, such as numbers."""
        return [
            hit
            for run, tag in self._runs
            if (match := run.match(text))
            for hit in self.without_row(match[0], tag.name, tag.symbol, letters)
        ]

    def without_row(self, base: str, tag: str, symbol: str, letters: str) -> Iterator[Hit]:
        """The allomorphs that such a stem would have, if `letters` begin with them."""
        alphabet, keys = self._files.alphabet, self._keys
        template = self._templates.get((tag, symbol, length_of(base, self._citations.get(tag, ""))))
        spelled = alphabet.spell(base)
        for edits, number in template.forms if template else ():
            form = apply_edits(spelled, edits)
            if not isinstance(form, Edit) and letters.startswith(key := keys.of_letters(form)):
                entry = self.entry(number, 0, "0", base, form)
                yield len(key), entry[0], [entry]

    def entry(self, number: int, weight: int, row: str, base: str, letters: str) -> Entry:
        key = (number, base) if base in self._named else number
        kind = self._kinds.get(key) or self._kinds.setdefault(key, self._kind(number, base))
        links, owner, patterns, role, label, _, _ = kind
        return (
            links,
            patterns,
            owner,
            role,
            weight + role.cost,
            (base + label).encode(),
            (kind, base, letters, row),
        )

    def piece(self, entry: Entry) -> Piece:
        kind, base, letters, row = entry[6]
        letters = letters or self._files.alphabet.spell(base)
        return Piece(letters, base, kind.tag, kind.features, "", int(row))

    def _kind(self, number: int, base: str) -> Kind:
        tag, features, _, pairs = self._files.manifest.classes[number]
        owner, state = self._files.manifest.lists[number], dict(pairs)
        shown = tuple(pair for pair in features if pair[0] not in self._hidden)
        patterns = sum(
            self._bit(FIRST_PATTERN - index)
            for index, pattern in enumerate(self._files.patterns)
            if pattern.matches(base, tag, state)
        )
        links = 0 if owner is None else self._bit(owner)
        role, label = self._costs.role(base, tag, state), str(Morpheme("", "", tag, shown))
        return Kind(links, owner or 0, patterns, role, label, tag, shown)
