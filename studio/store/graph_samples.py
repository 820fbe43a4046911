"""A few stems that between them use every graph, to preview graphs on."""

from sqlalchemy import func, literal_column, select

from studio.model.grammar import Grammar
from studio.model.rows import Stem
from studio.store.schema import stems
from studio.store.workspace import Store


def sample_stems(store: Store, grammar: Grammar) -> list[Stem]:
    """Each symbol's example or oldest stem, then the oldest of each set of derivations."""
    found = []
    for symbol in sorted(grammar.symbols.values(), key=lambda symbol: -symbol.priority):
        examples = [s for s in store.stems_named(symbol.example) if s.symbol == symbol.name]
        found += examples[:1] or store.sample_stems(symbol.name, 1)
    # A literal, since SQLite uses a partial index only for the very condition that defines it.
    deriving = stems.c.derivations != literal_column("''")
    with store.reading() as connection:
        oldest = select(func.min(stems.c.id)).where(deriving).group_by(stems.c.derivations)
        ids = list(connection.scalars(oldest))
    return list(dict.fromkeys([*found, *filter(None, map(store.stem, sorted(ids)))]))
