"""The workspace's stems as a trie that is read from the database's index as it is walked."""

import re
from collections.abc import Iterator

from studio.compiler.generate import Allomorph, StemGenerator
from studio.model.characters import character_set
from studio.model.errors import NotationError
from studio.model.grammar import Grammar
from studio.model.rows import Stem
from studio.store.database import driver
from studio.store.workspace import Store

# Each step jumps past all the base forms that share the character just found.
_NEXT_CHARACTERS = """
WITH RECURSIVE found(base) AS (
    SELECT min(base) FROM stems WHERE base > :prefix AND base < :prefix || char(1114111)
    UNION ALL
    SELECT (
        SELECT min(base) FROM stems
        WHERE base > substr(found.base, 1, :length) || char(1114111)
          AND base < :prefix || char(1114111)
    ) FROM found WHERE base IS NOT NULL
)
SELECT substr(base, :length, 1) FROM found WHERE base IS NOT NULL
"""


class StemTrie:
    """It remembers what it has read, so make a new one after the stems change."""

    def __init__(self, store: Store, grammar: Grammar) -> None:
        self._store, self._grammar = store, grammar
        self._generator = StemGenerator(grammar)
        self._citations = sorted({"", *(tag.citation for tag in grammar.tags.values())})
        self._next: dict[str, list[str]] = {}
        self._spelled: dict[str, list[Stem]] = {}
        self._forms: dict[Stem, dict[Stem, list[Allomorph]]] = {}

    def next_characters(self, prefix: str) -> list[str]:
        if prefix not in self._next:
            with self._store.reading() as connection:
                values = {"prefix": prefix, "length": len(prefix) + 1}
                rows = driver(connection).execute(_NEXT_CHARACTERS, values)
                self._next[prefix] = [character for (character,) in rows]
        return self._next[prefix]

    def spelled(self, text: str) -> list[Stem]:
        """The rows whose base form is `text`, with or without a citation suffix."""
        if text not in self._spelled:
            self._spelled[text] = [
                stem for end in self._citations for stem in self._store.stems_named(text + end)
            ]
        return self._spelled[text]

    def runs(self, text: str) -> Iterator[Stem]:
        """The stems without a row with which the text begins: runs of digits or letters."""
        for tag in self._grammar.tags.values():
            if tag.symbol and tag.characters:
                try:
                    run = re.match(rf"(?=\w){character_set(tag.characters)}+(?<=\w)", text)
                except NotationError:
                    continue
                if run:
                    yield Stem(run[0], tag.name, tag.symbol)

    def family(self, row: Stem) -> dict[Stem, list[Allomorph]]:
        """The stem and those derived from it, each with its allomorphs."""
        if row not in self._forms:
            self._forms[row] = {row: []}
            for form in self._generator.expand(row).allomorphs:
                self._forms[row].setdefault(form.stem, []).append(form)
        return self._forms[row]

    def named(self, base: str) -> dict[Stem, list[Allomorph]]:
        """The stems with this base form, listed or derived."""
        rows = [row for end in range(len(base), 0, -1) for row in self.spelled(base[:end])]
        return {
            stem: forms
            for row in (*rows, *self.runs(base))
            for stem, forms in self.family(row).items()
            if stem.base == base
        }
