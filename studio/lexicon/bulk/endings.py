"""The lists of endings as arrays: one trie of all their letters, and the endings at each node."""

from collections import defaultdict
from itertools import chain
from typing import NamedTuple

import numpy as np
import orjson

from studio.formats.manifest import FIRST_PATTERN, WORD_END
from studio.lexicon.bulk.arrays import Flags, Groups, Ints, in_order, ints
from studio.lexicon.bulk.words import STOP, Words
from studio.lexicon.files import LexiconFiles

# An ending's run of pieces, if it has none.
NO_RUN = -1
_ROOT = 1
# Tables of nodes by lists are dense. This bounds them to about 100 MB.
_MOST_CELLS = 6_000_000
_MOST_ENDINGS = 2_000_000


class TooLarge(Exception):
    pass


class Lookahead(NamedTuple):
    """For each place: the deepest node of the trie, and as bits the sets that its stems fit."""

    nodes: Ints
    offers: Ints


def set_bits(numbers: Ints) -> Ints:
    """Sets of patterns beyond the first 63 share bits, which only makes the lookahead laxer."""
    return 1 << (numbers % 63)


class EndingArrays:
    """Links are numbered: the lists, an empty one, the word's end, then sets of stem patterns."""

    def __init__(self, files: LexiconFiles) -> None:
        """Raises TooLarge."""
        if len(files.endings.trie) > _MOST_CELLS // 64:
            raise TooLarge
        records = [(key[1:], orjson.loads(record)) for key, record in files.endings.items()]
        lists = [*files.manifest.lists, *(max(e[:2]) for _, own in records for e in own)]
        self.nowhere = 1 + max(filter(None, lists), default=0)
        self.word_end = self.nowhere + 1
        self._nodes = {"": _ROOT}
        owners, nodes, runs, links = self._number(records)
        self._make_trie()
        self._index(owners, nodes, runs, links)
        self._foresee(owners, nodes, links)

    def lookahead(self, words: Words) -> Lookahead:
        columns = self._columns.take(words.letters, mode="clip")
        deepest = self._trie[_ROOT, columns]
        origins = np.flatnonzero(deepest)
        places, nodes = words.next[origins], deepest[origins]
        while len(origins):
            nodes = self._trie[nodes, columns[places]]
            alive = np.flatnonzero(nodes)
            origins, nodes, places = origins[alive], nodes[alive], words.next[places[alive]]
            deepest[origins] = nodes
        return Lookahead(np.maximum(deepest, _ROOT), np.zeros_like(deepest))

    def promising(self, ahead: Lookahead, places: Ints, links: Ints) -> Flags:
        """False only where nothing can be read from the link."""
        found: Flags = self._reads[ahead.nodes[places], links]
        found |= (ahead.offers[places] & self._wants[links]) != 0
        return found

    def follow(
        self, words: Words, ahead: Lookahead, places: Ints, lists: Ints
    ) -> tuple[Ints, Ints, Ints, Ints]:
        """The endings that lists have at places: the index asked, run, next place and link."""
        asked, keys = self._keys_above.rows(ahead.nodes[places])
        nodes = self._keys[keys]
        matches, rows = self._cells.rows(nodes * self.word_end + lists[asked])
        asked, left = asked[matches], self._lengths[nodes[matches]]
        places, moving = places[asked], np.flatnonzero(left)
        while len(moving):
            places[moving] = words.next[places[moving]]
            left[moving] -= 1
            moving = moving[left[moving] > 0]
        return asked, self._runs[rows], places, self._links[rows]

    def _number(self, records: list[tuple[str, list[list[int]]]]) -> Ints:
        """Columns of list, node, run and link, by list. The word's end is read as a letter."""
        runs: dict[tuple[int, ...], int] = {(): NO_RUN}
        patterns: defaultdict[tuple[int, int, int], set[int]] = defaultdict(set)
        rows = []
        for key, record in records:
            for owner, link, *pieces in record:
                node = self._node(key + STOP if link == WORD_END else key)
                run = runs.setdefault(tuple(pieces), len(runs) - 1)
                if link <= FIRST_PATTERN:
                    patterns[owner, node, run].add(link)
                else:
                    rows.append((owner, node, run, self.word_end if link == WORD_END else link))
        sets: dict[frozenset[int], int] = {}
        for row, found in patterns.items():
            rows.append((*row, self.word_end + 1 + sets.setdefault(frozenset(found), len(sets))))
        self.pattern_sets, self.runs = list(sets), list(runs)[1:]
        self.link_count = self.word_end + 1 + len(sets)
        if len(self._nodes) * self.link_count > _MOST_CELLS:
            raise TooLarge
        table = ints(chain.from_iterable(rows)).reshape(-1, 4)
        return table[in_order(table[:, 0])[1]].T

    def _node(self, key: str) -> int:
        if key not in self._nodes:
            for end in range(1, len(key) + 1):
                self._nodes.setdefault(key[:end], len(self._nodes) + 1)
        return self._nodes[key]

    def _make_trie(self) -> None:
        """Node 0 is a dead end, and column 0 stands for all letters that no ending has."""
        keys = list(self._nodes)[1:]
        last = ints([ord(key[-1]) for key in keys])
        letters = np.flatnonzero(np.bincount(last))
        self._columns = np.zeros(last.max(initial=0) + 2, np.int64)
        self._columns[letters] = np.arange(1, len(letters) + 1)
        self._parents = ints([0, 0, *(self._nodes[key[:-1]] for key in keys)])
        self._lengths = ints([0, 0, *map(len, keys)])
        if len(self._parents) * len(letters) > _MOST_CELLS:
            raise TooLarge
        self._trie = np.zeros((len(self._parents), len(letters) + 1), np.int64)
        self._trie[self._parents[2:], self._columns[last]] = np.arange(2, len(self._parents))

    def _index(self, owners: Ints, nodes: Ints, runs: Ints, links: Ints) -> None:
        """A list takes over the endings of those that it links to with no letter and no piece."""
        empty = (runs == NO_RUN) & (nodes == _ROOT) & (links < self.word_end)
        outer, inner = _reachable(self.word_end, owners[empty], links[empty])
        kept = np.flatnonzero(~empty)
        by_list = Groups.of_owners(owners[kept], self.word_end)
        if by_list.sizes[inner].sum() > _MOST_ENDINGS:
            raise TooLarge
        pairs, rows = by_list.rows(inner)
        cells = nodes[kept[rows]] * self.word_end + outer[pairs]
        rows = kept[rows[in_order(cells)[1]]]
        self._cells = Groups.of_owners(cells, len(self._trie) * self.word_end)
        self._runs, self._links = runs[rows], links[rows]
        is_key = set(nodes.tolist())
        above: list[list[int]] = [[]]
        for node, parent in enumerate(self._parents[1:].tolist(), 1):
            above.append(above[parent] + [node] * (node in is_key))
        self._keys_above = Groups.of_sizes(ints(map(len, above)))
        self._keys = ints([key for keys in above for key in keys])

    def _foresee(self, owners: Ints, nodes: Ints, links: Ints) -> None:
        """What each link can read first, past endings with no letter: endings, and stems."""
        silent = nodes == _ROOT
        own = np.zeros((self.link_count, len(self._trie)), np.bool_)
        own[owners[~silent], nodes[~silent]] = True
        own[self.word_end] = True
        sets = np.zeros(self.link_count, np.int64)
        sets[self.word_end + 1 :] = set_bits(np.arange(len(self.pattern_sets)))
        reads, self._wants = np.zeros_like(own), np.zeros_like(sets)
        pairs = _reachable(self.link_count, owners[silent], links[silent])
        for outer, inner in zip(*pairs, strict=True):
            reads[outer] |= own[inner]
            self._wants[outer] |= sets[inner]
        self._reads = reads.T.copy()
        for node, parent in enumerate(self._parents.tolist()):
            self._reads[node] |= self._reads[parent]


def _reachable(count: int, sources: Ints, targets: Ints) -> tuple[Ints, Ints]:
    """Each number below `count`, paired with itself and with all that these links lead it to."""
    links: defaultdict[int, list[int]] = defaultdict(list)
    for source, target in zip(sources.tolist(), targets.tolist(), strict=True):
        links[source].append(target)
    outer, inner = list[int](), list[int]()
    for start in range(count):
        seen, new = set[int](), {start}
        while new:
            seen |= new
            new = {target for source in new for target in links[source]} - seen
        outer += [start] * len(seen)
        inner += seen
    return ints(outer), ints(inner)
