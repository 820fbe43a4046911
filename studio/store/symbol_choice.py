"""Which symbols suit a new stem."""

from collections import Counter
from collections.abc import Sequence

from studio.model.grammar import Grammar
from studio.model.rows import Tag
from studio.model.shapes import ShapeIndex
from studio.store.stem_query import StemQuery, find_ids, read_stems
from studio.store.workspace import Store

_MOST_MODELS, _LETTERS_COMPARED = 5_000, 8
_OLDEST = 1_000


class SymbolChooser:
    """Goes by the symbols' shapes.

    Where a tag has none, as after a Unitex import, it goes by the stems that end most alike.
    """

    def __init__(self, store: Store, grammar: Grammar) -> None:
        self._store, self._alphabet = store, grammar.alphabet
        self._shapes = ShapeIndex(grammar.symbols.values(), grammar.alphabet)
        self._shaped = {tag for s in grammar.symbols.values() if s.shapes for tag in s.tags}
        self._symbols = grammar.symbols
        self._by_ending: dict[str, dict[str, Counter[str]]] = {}

    def fitting(self, base: str, tag: str) -> list[str]:
        """Likeliest first."""
        if tag in self._shaped:
            return self._shapes.fitting(base, tag)
        models, found = self._models(tag), list[str]()
        for ending in self._endings(base):
            found += [name for name, _ in models.get(ending, Counter()).most_common()]
            # A shorter ending that most of the tag's symbols share says nothing more.
            if len(set(found)) > 1:
                break
        return [name for name in dict.fromkeys(found) if name in self._symbols]

    def likeliest(self, base: str, tag: str) -> str | None:
        if tag in self._shaped:
            return self._shapes.likeliest(base, tag)
        return next(iter(self.fitting(base, tag)), None)

    def _models(self, tag: str) -> dict[str, Counter[str]]:
        if tag not in self._by_ending:
            models: dict[str, Counter[str]] = {}
            oldest = find_ids(self._store, StemQuery(tag=tag, sort="id"), _MOST_MODELS)
            for stem in read_stems(self._store, oldest):
                for ending in self._endings(stem.base):
                    models.setdefault(ending, Counter())[stem.symbol] += 1
            self._by_ending[tag] = models
        return self._by_ending[tag]

    def _endings(self, base: str) -> list[str]:
        """Longest first, down to the empty one."""
        letters = self._alphabet.spell(base)[-_LETTERS_COMPARED:]
        return [letters[start:] for start in range(len(letters) + 1)]


def stem_tags(store: Store, grammar: Grammar) -> list[Tag]:
    """All tags, those that new words commonly have first."""
    proposed = {tag for symbol in grammar.symbols.values() for tag in symbol.tags}
    # The oldest stems are the linguist's own; a bulk import is mostly names.
    oldest = read_stems(store, find_ids(store, StemQuery(sort="id"), _OLDEST))
    counts = Counter(stem.tag for stem in oldest)
    return sorted(
        grammar.tags.values(),
        key=lambda tag: (not tag.guessable, tag.name not in proposed, -counts[tag.name]),
    )


def likely_tag(tags: Sequence[Tag], base: str) -> str:
    """The first of the tags with the longest citation suffix that the word has."""
    fitting = [tag for tag in tags if base.endswith(tag.citation)]
    return max(fitting, key=lambda tag: len(tag.citation)).name if fitting else ""
