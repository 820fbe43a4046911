"""Finding the stems with which some letters begin."""

import re
from collections.abc import Iterator
from typing import Any

from studio.formats.manifest import FIELD, HEAD, LINE, Template
from studio.formats.packed_table import KEY_START
from studio.lexicon.costs import Costs, Role
from studio.lexicon.files import LexiconFiles
from studio.model.analysis import Morpheme
from studio.model.characters import character_set
from studio.model.edits import Edit, apply_edits, length_of
from studio.model.features import Features
from studio.model.pieces import Piece


class Kind:
    """A class of stems, ready for look-up. `owner` is its list of endings."""

    __slots__ = ("features", "label", "owner", "role", "state", "tag")
    tag: str
    features: Features
    state: dict[str, str]
    label: str
    owner: int | None
    role: Role


# An allomorph: its list of endings, cost, text, role, class, base, letters and row.
Entry = tuple[Any, int, str, Role, Kind, str, str, int]
# The length of a key, and the allomorphs that have it.
Hit = tuple[int, list[Entry]]


class Stems:
    def __init__(self, files: LexiconFiles, hidden: frozenset[str], costs: Costs) -> None:
        self._files, self._hidden, self._costs = files, hidden, costs
        manifest = files.manifest
        self._kinds: list[Kind | None] = [None] * len(manifest.classes)
        self._blocks_by_head: dict[str, list[int]] = {}
        for number, block in enumerate(manifest.blocks):
            for head in block.heads:
                self._blocks_by_head.setdefault(head, []).append(number)
        self._routes: dict[str, list[tuple[Any, dict[str, Hit], int]]] = {}
        self._decoded: list[dict[str, Hit]] = [{} for _ in manifest.blocks]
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
        self._starts_run: dict[str, bool] = {}

    def clear(self) -> None:
        for decoded in self._decoded:
            decoded.clear()

    def starting(self, letters: str) -> list[Hit]:
        query = KEY_START + letters
        head = query[:HEAD]
        routes = self._routes.get(head)
        if routes is None:
            routes = self._route(head)
        hits = [
            decoded.get(key) or self._decode(key, block)
            for prefixes, decoded, block in routes
            for key in prefixes(query)
        ]
        if self._starts_run[head]:
            for run, tag in self._runs:
                if match := run.match(letters):
                    hits += self.without_row(match[0], tag.name, tag.symbol, letters)
        return hits

    def without_row(self, base: str, tag: str, symbol: str, letters: str) -> Iterator[Hit]:
        """The allomorphs that such a stem would have, if `letters` begin with them."""
        alphabet = self._files.alphabet
        template = self._templates.get((tag, symbol, length_of(base, self._citations.get(tag, ""))))
        for edits, number in template.forms if template else ():
            form = apply_edits(alphabet.spell(base), edits)
            if not isinstance(form, Edit) and letters.startswith(key := alphabet.key(form)):
                yield len(key), self._entries([(number, 0, 0, base, form)])

    def piece(self, entry: Entry) -> Piece:
        *_, kind, base, letters, row = entry
        return Piece(letters, base, kind.tag, kind.features, "", row)

    def _route(self, head: str) -> list[tuple[Any, dict[str, Hit], int]]:
        beginnings = (head[:end] for end in range(1, len(head) + 1))
        blocks = sorted({n for part in beginnings for n in self._blocks_by_head.get(part, ())})
        routes = [(self._files.blocks[n].trie.prefixes, self._decoded[n], n) for n in blocks]
        self._routes[head] = routes
        self._starts_run[head] = any(run.match(head[1:2]) for run, _ in self._runs)
        return routes

    def _decode(self, key: str, block: int) -> Hit:
        classes, rows = self._files.manifest.blocks[block].classes, []
        for line in self._files.blocks[block].keyed(key).decode().split(LINE):
            local, weight, row, base, letters = line.split(FIELD)
            rows.append((classes[int(local)], int(weight), int(row), base, letters or key[1:]))
        hit = self._decoded[block][key] = len(key) - 1, self._entries(rows)
        return hit

    def _entries(self, rows: list[tuple[int, int, int, str, str]]) -> list[Entry]:
        entries = []
        for number, weight, row, base, letters in rows:
            kind = self._kinds[number] or self._kind(number)
            if kind.owner is not None:
                named = base in self._costs.named_bases
                role = self._costs.role(base, kind.tag, kind.state) if named else kind.role
                text = f" {base}{kind.label}"
                entries.append(
                    (kind.owner, weight + role.cost, text, role, kind, base, letters, row)
                )
        return entries

    def _kind(self, number: int) -> Kind:
        kind = self._kinds[number] = Kind()
        kind.tag, features, _, state = self._files.manifest.classes[number]
        kind.features = tuple(pair for pair in features if pair[0] not in self._hidden)
        kind.state = dict(state)
        kind.label = str(Morpheme("", "", kind.tag, kind.features))
        kind.owner = self._files.manifest.lists[number]
        kind.role = self._costs.role("", kind.tag, kind.state)
        return kind
