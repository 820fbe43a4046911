"""A few stems that between them use every graph, to preview graphs on."""

from sqlalchemy import func, literal_column, select

from studio.model.grammar import Grammar
from studio.model.rows import Stem
from studio.store.schema import stems
from studio.store.workspace import Store


def sample_stems(store: Store, grammar: Grammar) -> list[Stem]:
    """The oldest stem of each symbol and of each set of derivations, oldest first."""
    found = [stem for symbol in grammar.symbols for stem in store.sample_stems(symbol, 1)]
    # A literal, since SQLite uses a partial index only for the very condition that defines it.
    deriving = stems.c.derivations != literal_column("''")
    with store.reading() as connection:
        oldest = select(func.min(stems.c.id)).where(deriving).group_by(stems.c.derivations)
        ids = list(connection.scalars(oldest))
    return sorted({*found, *filter(None, map(store.stem, ids))}, key=lambda stem: stem.id)
