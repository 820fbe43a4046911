"""The lists of endings, read in two directions.

Backwards from a word's end, an automaton tells at each letter which links can still finish the
word. Forwards, the endings themselves are fetched, but only where that is so.
"""

from collections.abc import Iterable

import orjson

from studio.formats.manifest import FIRST_PATTERN, KEY_END, WORD_END
from studio.formats.packed_table import KEY_START
from studio.lexicon.chains import Chain, Chains
from studio.lexicon.files import LexiconFiles
from studio.model import limits
from studio.model.pieces import Piece

# A set of links, as the bits of a number.
Links = int
# Endings of one list that have the same letters and link: their length, the link as a set and as
# a number, and their morphemes. Stem patterns are gathered into one set, under FIRST_PATTERN.
Step = tuple[int, Links, int, tuple[Chain | None, ...]]
# The last letters of some endings, and the links that are open after them.
_Partials = tuple[tuple[str, Links], ...]
# The endings with some letters, by list: their link as a set and a number, and their pieces.
_Record = dict[int, list[tuple[Links, int, list[int]]]]


class Front(dict[str | Links, "Front"]):
    """A place in a word, known by what matters to the letters before it.

    `front[letter]` is the place one letter earlier. `front[links]` is the same place once stems
    that fit those patterns are known to start there. Both are worked out on first use.
    """

    __slots__ = ("endings", "open", "partials", "steps")

    def __init__(self, endings: "Endings", open: Links, partials: _Partials) -> None:
        self.endings, self.open, self.partials = endings, open, partials
        self.steps: dict[int, list[Step]] = {}

    def __missing__(self, step: str | Links) -> "Front":
        endings = self.endings
        front = endings.before(self, step) if isinstance(step, str) else endings.widen(self, step)
        self[step] = front
        return front


class Endings:
    def __init__(self, files: LexiconFiles, chains: Chains) -> None:
        self._files, self._table, self._chains = files, files.endings, chains
        self._lowest = FIRST_PATTERN - len(files.patterns)
        self._records: dict[str, _Record] = {}
        self._pieces: dict[int, Piece] = {}
        self._fronts: dict[tuple[Links, _Partials], Front] = {}
        self._links_after: dict[str, Links] = {}
        self._owners: dict[str, list[tuple[Links, Links]]] = {}
        self._silent: dict[int, list[int]] = {}
        for owner, endings in self._record("").items():
            for _, link, _ in endings:
                self._silent.setdefault(link, []).append(owner)
        self._above: dict[int, Links] = {}
        self.word_end = self._front(self._with_owners(WORD_END), ())

    def clear(self) -> None:
        for front in self._fronts.values():
            front.clear()
            front.steps.clear()
        self._fronts.clear()
        self._links_after.clear()

    def bit(self, link: int) -> Links:
        return 1 << (link - self._lowest)

    def chain(self, numbers: Iterable[int]) -> Chain:
        return self._chains[tuple(map(self._piece, numbers))]

    def before(self, front: Front, letter: str) -> Front:
        open_links, partials = 0, []
        for letters, after in (("", front.open), *front.partials):
            letters = letter + letters
            if after := after and after & self._links_after_letters(letters):
                partials.append((letters, after))
                for link, owners in self._owners_of(letters):
                    if link & after:
                        open_links |= owners
        return self._front(open_links, tuple(partials))

    def widen(self, front: Front, patterns: Links) -> Front:
        open_links = front.open
        while patterns:
            index = patterns.bit_length() - 1
            open_links |= self._with_owners(index + self._lowest)
            patterns ^= 1 << index
        return self._front(open_links, front.partials)

    def steps(self, front: Front, owner: int) -> list[Step]:
        """The endings of a list, and of those it links to silently, that can finish the word."""
        steps = front.steps.get(owner)
        if steps is None:
            steps = front.steps[owner] = self._find_steps(front, owner)
        return steps

    def _find_steps(self, front: Front, owner: int) -> list[Step]:
        runs: dict[tuple[int, Links, int], dict[tuple[Piece, ...], None]] = {}
        for letters, after in (("", front.open), *front.partials):
            for bit, link, numbers in self._record(letters).get(owner, ()):
                if not bit & after:
                    continue
                own = tuple(map(self._piece, numbers))
                if letters or link < 0:
                    runs.setdefault((len(letters), bit, max(link, FIRST_PATTERN)), {})[own] = None
                    continue
                for step in self.steps(front, link):
                    longer = [own + chain.pieces if chain else own for chain in step[3]]
                    runs.setdefault(step[:3], {}).update(dict.fromkeys(longer))
        gathered: dict[tuple[int, int, tuple[Chain | None, ...]], Links] = {}
        for (length, links, link), found in runs.items():
            kept = list(found)[: limits.ANALYSES_PER_WORD]
            same = length, link, tuple([self._chains[own] if own else None for own in kept])
            gathered[same] = gathered.get(same, 0) | links
        return [(length, links, link, chains) for (length, link, chains), links in gathered.items()]

    def _front(self, open_links: Links, partials: _Partials) -> Front:
        front = self._fronts.get((open_links, partials))
        if front is None:
            front = self._fronts[open_links, partials] = Front(self, open_links, partials)
        return front

    def _links_after_letters(self, letters: str) -> Links:
        """The links of all endings that end with these letters."""
        links = self._links_after.get(letters)
        if links is None:
            record = self._table.keyed(KEY_END + letters)
            links = self._links_after[letters] = sum(map(self.bit, orjson.loads(record or "[]")))
        return links

    def _owners_of(self, letters: str) -> list[tuple[Links, Links]]:
        """For each link of the endings with just these letters, the lists that lead to them."""
        if letters not in self._owners:
            owners: dict[int, Links] = {}
            for owner, endings in self._record(letters).items():
                for _, link, _ in endings:
                    owners[link] = owners.get(link, 0) | self._with_owners(owner)
            self._owners[letters] = [(self.bit(link), found) for link, found in owners.items()]
        return self._owners[letters]

    def _with_owners(self, link: int) -> Links:
        """A link, and the lists that come to it without reading a letter."""
        if link not in self._above:
            seen, new = set[int](), {link}
            while new:
                seen |= new
                new = {owner for inner in new for owner in self._silent.get(inner, ())} - seen
            self._above[link] = sum(map(self.bit, seen))
        return self._above[link]

    def _record(self, letters: str) -> _Record:
        record = self._records.get(letters)
        if record is None:
            record = self._records[letters] = {}
            for owner, link, *numbers in orjson.loads(
                self._table.keyed(KEY_START + letters) or "[]"
            ):
                record.setdefault(owner, []).append((self.bit(link), link, numbers))
        return record

    def _piece(self, number: int) -> Piece:
        if number not in self._pieces:
            self._pieces[number] = self._files.piece(number)
        return self._pieces[number]
