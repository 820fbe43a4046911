"""A few stems that between them use every graph, to preview graphs on."""

import unicodedata

from studio.model.grammar import Grammar
from studio.model.rows import Stem
from studio.store.database import driver
from studio.store.records import Record, stem_from_record
from studio.store.stem_edits import COLUMNS
from studio.store.workspace import Store

# Plain SQL on one connection, as each opening of a graph waits for a query per symbol.
_OF_SYMBOL = f"""
SELECT {COLUMNS} FROM stems WHERE id = coalesce(
    (SELECT min(id) FROM stems WHERE symbol = :symbol AND base = :example),
    (SELECT min(+id) FROM stems WHERE symbol = :symbol)
)
"""
_DERIVING = f"""
SELECT {COLUMNS} FROM stems
WHERE id IN (SELECT min(id) FROM stems WHERE derivations != '' GROUP BY derivations) ORDER BY id
"""


def sample_stems(store: Store, grammar: Grammar) -> list[Stem]:
    """Each symbol's example or oldest stem, then the oldest of each set of derivations."""
    records: list[Record] = []
    with store.reading() as connection:
        raw = driver(connection)
        for symbol in sorted(grammar.symbols.values(), key=lambda symbol: -symbol.priority):
            example = unicodedata.normalize("NFC", symbol.example)
            records += raw.execute(_OF_SYMBOL, {"symbol": symbol.name, "example": example})
        records += raw.execute(_DERIVING)
    return list(dict.fromkeys(map(stem_from_record, records)))
