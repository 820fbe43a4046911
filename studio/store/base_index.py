"""All base forms in memory, because no index of SQLite's finds text in the middle of one."""

from __future__ import annotations

import sqlite3
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import orjson

from studio.i18n import tr
from studio.model.progress import Progress, silent
from studio.store import blocks
from studio.store.database import driver
from studio.store.workspace import Store

if TYPE_CHECKING:
    from numpy import int64, uint32
    from numpy.typing import NDArray

END = "\n"  # Follows each form.
# With more stale blocks than this, SQLite's scan is quicker than reading them again.
_MOST_STALE = 6
_CONTENT = f"""
SELECT json_group_array(id), group_concat(replace(base, char(10), ' '), char(10))
FROM ({blocks.BLOCK_ROWS})
"""


class _Block(NamedTuple):
    stamp: str
    ids: NDArray[int64]
    codes: NDArray[uint32]
    ends: NDArray[int64]


class BaseIndex:
    """It follows the blocks' stamps, and so every program's edits. Any thread may use it."""

    def __init__(self) -> None:
        self._blocks: dict[int, _Block] = {}

    def refresh(self, store: Store, progress: Progress = silent) -> None:
        with store.reading() as connection:
            for block, stamp in self._stale(driver(connection)).items():
                progress(tr("Indexing stems"), block, blocks.BLOCKS)
                self._blocks[block] = _read(driver(connection), block, stamp)

    def find(
        self, connection: sqlite3.Connection, ranges: Sequence[tuple[str, str]], most: int
    ) -> list[int] | None:
        """The stems with a run of characters, each in its range. None if SQLite should look."""
        stamps = blocks.stamps(connection)
        current = {n: b for n, b in self._blocks.copy().items() if b.stamp == stamps.get(n)}
        if len(stamps) != blocks.BLOCKS or len(stamps) - len(current) > _MOST_STALE:
            return None
        found: list[int] = []
        for block, stamp in stamps.items():
            if block not in current:
                current[block] = self._blocks[block] = _read(connection, block, stamp)
            found += _matches(current[block], ranges)
            if len(found) > most:
                return None
        return found

    def _stale(self, connection: sqlite3.Connection) -> dict[int, str]:
        known = {block: each.stamp for block, each in self._blocks.copy().items()}
        return dict(blocks.stamps(connection).items() - known.items())


def _read(connection: sqlite3.Connection, block: int, stamp: str) -> _Block:
    import numpy as np

    ids, forms = connection.execute(_CONTENT, (block,)).fetchone()
    codes = np.frombuffer(((forms or "") + END).encode("utf-32-le"), np.uint32)
    ends = np.flatnonzero(codes == ord(END))
    return _Block(stamp, np.array(orjson.loads(ids), np.int64), codes, ends)


def _matches(block: _Block, ranges: Sequence[tuple[str, str]]) -> list[int]:
    (low, high), *rest = [(ord(low), ord(high)) for low, high in ranges]
    starts = block.codes[: max(len(block.codes) - len(rest), 0)]
    (places,) = ((starts >= low) & (starts <= high)).nonzero()
    for offset, (low, high) in enumerate(rest, 1):
        codes = block.codes[places + offset]
        places = places[(codes >= low) & (codes <= high)]
    return list(block.ids[block.ends.searchsorted(places)].tolist())
