"""Finding the stems that fail a check, by checking one of each kind.

Stems are of one kind if no graph edits them, and their shapes see the same ending. SQLite sorts a
million into some thousands of kinds, which is all that crosses into Python.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import orjson

from studio.i18n import tr
from studio.model.grammar import Grammar
from studio.model.letters import FIRST_SYLLABLE, LAST_SYLLABLE
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.model.shapes import may_end, reach_of
from studio.store import blocks
from studio.store.database import driver
from studio.store.records import stem_from_record
from studio.store.stem_query import stoppable
from studio.store.workspace import Store

_LONGEST_TOLD_APART = 5  # Conditions on length treat all longer stems alike.
# With more stale blocks than this, one pass over the table is quicker than a visit to each.
_MOST_STALE = 15
_PROGRESS_EVERY = 500

# The end of the base form, its length, the tag, symbol, features and derivations.
Kind = tuple[Any, ...]


class StemSieve:
    """Keep one for each Grammar. It remembers its findings for each unchanged block of stems."""

    def __init__(self, grammar: Grammar, fails: Callable[[Stem], object]) -> None:
        self._fails = fails
        self._verdicts: dict[Kind, bool] = {}
        self._blocks: dict[int, tuple[str, list[int]]] = {}
        self._kind, self._values = _kind_columns(grammar)

    def find(self, store: Store, progress: Progress = silent) -> Sequence[int]:
        with store.reading() as connection, stoppable(connection, progress, tr("Checking stems")):
            raw, known = driver(connection), self._blocks.copy()
            stamps = blocks.stamps(raw)
            stale = [n for n, stamp in stamps.items() if known.get(n, ("",))[0] != stamp]
            if len(stale) > _MOST_STALE:
                known = {block: (stamp, []) for block, stamp in stamps.items()}
                for id_, base in self._failing(raw, "stems NOT INDEXED", progress):
                    known[blocks.block_of(base)][1].append(id_)
            else:
                for block in stale:
                    source = f"({blocks.BLOCK_ROWS.replace('?', str(block))})"
                    failing = self._failing(raw, source, progress)
                    known[block] = stamps[block], [id_ for id_, _ in failing]
        self._blocks = known
        return [id_ for _, ids in known.values() for id_ in ids]

    def _failing(
        self, connection: sqlite3.Connection, source: str, progress: Progress
    ) -> list[tuple[int, str]]:
        """The id and base form of each stem in `source` that fails."""
        query = f"SELECT DISTINCT {self._kind} FROM {source}"
        kinds = connection.execute(query, self._values).fetchall()
        for done, kind in enumerate(kinds):
            if done % _PROGRESS_EVERY == 0:
                progress(tr("Checking stems"), done, len(kinds))
            if kind not in self._verdicts:
                self._verdicts[kind] = bool(self._fails(_specimen(kind)))
        if not (bad := [kind for kind in kinds if self._verdicts[kind]]):
            return []
        cells = [f"json_extract(value, '$[{place}]')" for place in range(len(bad[0]))]
        # The first test is cheap, and most rows end there.
        query = f"""
            SELECT id, base FROM {source}
            WHERE substr(base, -1) IN (SELECT substr({cells[0]}, -1) FROM json_each(:bad))
            AND ({self._kind}) IN (SELECT {", ".join(cells)} FROM json_each(:bad))
        """
        values = self._values | {"bad": orjson.dumps(bad).decode()}
        return connection.execute(query, values).fetchall()


def _kind_columns(grammar: Grammar) -> tuple[str, dict[str, str]]:
    """The SQL for a row's Kind, and its parameters."""
    long_shapes: defaultdict[str, set[str]] = defaultdict(set)
    for symbol in grammar.symbols.values():
        for tag in symbol.tags:
            long_shapes[tag].update(shape for shape in symbol.shapes if reach_of(shape) > 1)
    tags_alike: defaultdict[frozenset[str], list[str]] = defaultdict(list)
    for tag, own in long_shapes.items():
        tags_alike[frozenset(own)].append(tag)
    lists = {"plain": [s.name for s in grammar.symbols.values() if not s.allomorph_graph]}
    cases = ["WHEN derivations != '' OR symbol NOT IN (SELECT value FROM json_each(:plain))"]
    cases.append("THEN base")
    for n, shapes in enumerate(filter(None, tags_alike)):
        lists[f"tags{n}"] = tags_alike[shapes]
        syllables = map(chr, range(FIRST_SYLLABLE, LAST_SYLLABLE + 1))
        lists[f"lasts{n}"] = may_end(shapes, syllables, grammar.alphabet)
        # Most syllables end no long shape, and then nothing before them matters.
        cases.append(f"""
            WHEN tag IN (SELECT value FROM json_each(:tags{n})) AND (
                substr(base, -1) NOT BETWEEN '{chr(FIRST_SYLLABLE)}' AND '{chr(LAST_SYLLABLE)}'
                OR substr(base, -1) IN (SELECT value FROM json_each(:lasts{n}))
            ) THEN substr(base, -{max(map(reach_of, shapes))})
        """)
    ending = f"CASE {' '.join(cases)} ELSE substr(base, -1) END"
    sql = f"{ending}, min(length(base), {_LONGEST_TOLD_APART}), tag, symbol, features, derivations"
    return sql, {name: orjson.dumps(each).decode() for name, each in lists.items()}


def _specimen(kind: Kind) -> Stem:
    ending, length, *cells = kind
    base = ending[:1] * (length - len(ending)) + ending
    return stem_from_record((base, *cells, "", "", "", 0, False, 0))
