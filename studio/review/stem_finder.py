"""Finding stems in the database by their allomorphs, so that edits count before any rebuild."""

import re
from collections.abc import Iterator
from functools import cached_property

from sqlalchemy import ColumnElement, and_, select

from studio.compiler.generate import Allomorph
from studio.model.characters import character_set
from studio.model.errors import NotationError
from studio.model.letters import FIRST_SYLLABLE, SYLLABLES_PER_INITIAL, jamo_of
from studio.model.rows import Stem
from studio.review.routes import Walker
from studio.review.spelling import SpelledWord
from studio.store.records import stem_from_record
from studio.store.schema import stems
from studio.store.workspace import Store

# Edits are taken to leave a base form's first letter, and all but this many last characters.
_EDITED_CHARACTERS = 3
_RHYME_LETTERS, _RHYMES_TRIED = 2, 300


class StemFinder:
    """It remembers what it has read, so make one for each question."""

    def __init__(self, walker: Walker, store: Store) -> None:
        self.walker, self._store = walker, store
        self._edited = [s.name for s in walker.grammar.symbols.values() if s.allomorph_graph]
        self._buckets: dict[str, list[Stem]] = {}
        self._forms: dict[Stem, list[Allomorph]] = {}

    def allomorphs(self, stem: Stem) -> list[Allomorph]:
        if stem not in self._forms:
            self._forms[stem] = self.walker.allomorphs(stem)
        return self._forms[stem]

    def starting(self, word: SpelledWord, position: int = 0) -> list[tuple[Allomorph, int]]:
        """The allomorphs that the word has at `position`, and where each ends."""
        return [
            (form, end)
            for stem in self.candidates(word, position)
            for form in self.allomorphs(stem)
            if (end := word.advance(position, form.letters)) is not None
        ]

    def named(self, base: str) -> list[Allomorph]:
        """The allomorphs of the stems with this base form, whether listed or derived."""
        found = self.candidates(SpelledWord(base, self.walker.alphabet))
        return [form for stem in found for form in self.allomorphs(stem) if form.stem.base == base]

    def candidates(self, word: SpelledWord, position: int = 0) -> list[Stem]:
        """The stems that could have an allomorph here; most have none."""
        compose = self.walker.alphabet.compose
        if not (text := compose(word.letters(position))):
            return []
        ends = range(position + 1, word.end + 1)
        prefixes = {compose(word.letters(position, end)) for end in ends}
        prefixes.update(word.text(position, end) for end in ends if end in word.breaks)
        found = self._select(stems.c.base.in_(sorted(prefixes)))
        found += self._select(_from(text[0], 1), stems.c.derivations != "")
        found += (
            stem
            for stem in self._bucket(text[0])
            if text.startswith(stem.base[:-_EDITED_CHARACTERS])
        )
        return list(dict.fromkeys([*found, *self._runs(word.key[position:])]))

    def row(self, stem: Stem) -> Stem:
        """The row that a derived stem comes from; any other stem itself."""
        return (self._store.stem(stem.id) if stem.id else None) or stem

    @cached_property
    def derivations_in_use(self) -> set[tuple[str, str]]:
        """Each derivation graph with the tags of the stems that name it."""
        query = select(stems.c.derivations, stems.c.tag).where(stems.c.derivations != "").distinct()
        with self._store.reading() as connection:
            rows = connection.execute(query).all()
        return {(name, tag) for names, tag in rows for name in names.split()}

    def rhymes(self, stem: Stem) -> bool:
        """Whether a listed stem with its tag and symbol ends in the same letters."""
        citation = self.walker.grammar.tags[stem.tag].citation

        def rhyme(each: Stem) -> str:
            return self.walker.alphabet.spell(each.base.removesuffix(citation))[-_RHYME_LETTERS:]

        listed = self._store.sample_stems(stem.symbol, _RHYMES_TRIED)
        return rhyme(stem) in (rhyme(each) for each in listed if each.tag == stem.tag)

    def symbols_for(self, tag: str) -> list[str]:
        """Those proposed for the tag, and those that name no tags but have such stems."""
        symbols = self.walker.grammar.symbols.values()
        return [s.name for s in symbols if tag in s.tags or (tag, s.name) in self._untagged_in_use]

    @cached_property
    def _untagged_in_use(self) -> set[tuple[str, str]]:
        names = [symbol.name for symbol in self.walker.grammar.symbols.values() if not symbol.tags]
        query = select(stems.c.tag, stems.c.symbol).where(stems.c.symbol.in_(names)).distinct()
        with self._store.reading() as connection:
            return {(tag, symbol) for tag, symbol in connection.execute(query)}

    def _bucket(self, character: str) -> list[Stem]:
        """The stems that graphs edit and that begin with the same letter."""
        size = SYLLABLES_PER_INITIAL if jamo_of(character) else 1
        first = chr(ord(character) - (ord(character) - FIRST_SYLLABLE) % size)
        if first not in self._buckets:
            self._buckets[first] = self._select(
                stems.c.symbol.in_(self._edited), _from(first, size)
            )
        return self._buckets[first]

    def _runs(self, letters: str) -> Iterator[Stem]:
        for tag in self.walker.grammar.tags.values():
            try:
                run = rf"(?=\w){character_set(tag.characters)}+(?<=\w)"
            except NotationError:
                continue
            if tag.symbol and (match := re.match(run, letters)):
                yield Stem(match[0], tag.name, tag.symbol)

    def _select(self, *tests: ColumnElement[bool]) -> list[Stem]:
        with self._store.reading() as connection:
            found = map(stem_from_record, connection.execute(select(stems).where(*tests)))
            return sorted(found, key=lambda stem: (stem.weight, stem.id))


def _from(first: str, size: int) -> ColumnElement[bool]:
    """Base forms that begin with one of `size` characters."""
    return and_(stems.c.base >= first, stems.c.base < chr(ord(first) + size - 1) + "\U0010ffff")
