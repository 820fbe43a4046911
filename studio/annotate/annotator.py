"""From text to sentences of analysed tokens."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from studio.annotate.guessing import Guesser, worth_guessing
from studio.annotate.tagsets import TagMapper
from studio.annotate.tokens import TOKEN, normalise, split_lines, split_sentences
from studio.lexicon.lexicon import Lexicon
from studio.model.analysis import Analysis, Morpheme, Sentence, Token
from studio.model.characters import character_set

if TYPE_CHECKING:
    from studio.annotate.nouns import NounFinder
    from studio.annotate.ranking import Ranker

# The tag of punctuation that no tag of the workspace lists among its characters.
PUNCTUATION = "PUNCT"
_WORDS_CACHED = 30_000


class Annotator:
    """Annotates with a workspace's last good lexicon.

    It pickles as a reference to the workspace, so each process maps the same files.
    """

    def __init__(self, workspace: Path, lexicon: Lexicon, guess: bool = True) -> None:
        self._workspace, self._lexicon, self._guess = workspace, lexicon, guess
        self._punctuation = [
            (re.compile(character_set(tag.characters)), tag.name)
            for tag in lexicon.manifest.tags
            if tag.characters and not tag.symbol
        ]
        self._mappers: dict[str, TagMapper] = {}
        self._finders: dict[tuple[str, str], NounFinder] = {}
        self._cached = lru_cache(_WORDS_CACHED)(self._analyse)

    @classmethod
    def open(cls, path: Path | str, *, guess: bool = True) -> Self:
        """Raises StudioError if the workspace has never been built."""
        workspace = Path(path).absolute()
        return cls(workspace, Lexicon.open(workspace), guess)

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        from studio.annotate.model_files import model_stamp

        state = self._lexicon.manifest.fingerprint, model_stamp(self._workspace)
        return _reopen, (self._workspace, state, self._guess)

    @property
    def lexicon(self) -> Lexicon:
        return self._lexicon

    def annotate(
        self, text: str, *, lines: bool = False, best: bool = False, tagset: str | None = None
    ) -> list[Sentence]:
        """With `lines`, each line is exactly one sentence. `best` keeps one analysis a token."""
        return list(self.stream(split_lines(text), lines=lines, best=best, tagset=tagset))

    def stream(
        self,
        source: Iterable[str],
        *,
        lines: bool = False,
        best: bool = False,
        tagset: str | None = None,
    ) -> Iterator[Sentence]:
        """The same as `annotate`, for lines of text as they come."""
        mapper = self.mapper(tagset) if tagset else None
        for line in source:
            line = line.rstrip("\r\n")
            for text in [line] if lines else split_sentences(line):
                sentence = self.sentence(text)
                if best:
                    tokens = [Token(s, a, b, own[:1]) for s, a, b, own in sentence.tokens]
                    sentence = Sentence(text, tuple(tokens))
                yield mapper.sentence(sentence) if mapper else sentence

    def sentence(self, text: str) -> Sentence:
        """Annotate `text` as one sentence, with each token's analyses ranked in context."""
        found = list(TOKEN.finditer(text))
        ranked = zip(found, self._ranker.rank([match[0] for match in found]), strict=True)
        return Sentence(text, tuple([Token(m[0], *m.span(), own) for m, own in ranked]))

    def nouns(self, text: str, *, method: str = "path", scheme: str = "BIS") -> list[str]:
        """The common and proper nouns of `text`, in order.

        The method "path" takes those of the best analyses. "syllables" uses the trained syllable
        model, with the `scheme` BI, BIS, IE or IES, and no lexicon.
        """
        from studio.annotate.nouns import noun_finder

        if (method, scheme) not in self._finders:
            self._finders[method, scheme] = noun_finder(self, self._workspace, method, scheme)
        return [base for base, _ in self._finders[method, scheme](split_lines(text))]

    def analyse(self, word: str) -> tuple[Analysis, ...]:
        """One token's analyses, best first out of context."""
        return self._cached(word)

    def mapper(self, tagset: str) -> TagMapper:
        if tagset not in self._mappers:
            manifest = self._lexicon.manifest
            self._mappers[tagset] = TagMapper(tagset, manifest.mappings, manifest.tags)
        return self._mappers[tagset]

    @cached_property
    def _guesser(self) -> Guesser:
        return Guesser(self._lexicon)

    @cached_property
    def _ranker(self) -> "Ranker":
        """Made on first use, since look-up word by word needs no model."""
        from studio.annotate.model_files import read_ranking_model
        from studio.annotate.ranking import Ranker

        return Ranker(self._lexicon.manifest, self._analyse, read_ranking_model(self._workspace))

    def _analyse(self, token: str) -> tuple[Analysis, ...]:
        match = TOKEN.match(token)
        if match and not match[1]:
            tag = next(
                (name for marks, name in self._punctuation if marks.match(token)), PUNCTUATION
            )
            return (Analysis((Morpheme(token, token, tag),)),)
        word = normalise(token)
        known = self._lexicon.analyse(word)
        if self._guess and worth_guessing(known):
            guesses = self._guesser.guesses(word, known)
            return tuple(sorted([*known, *guesses], key=attrgetter("cost")))
        return known


@lru_cache(maxsize=2)
def _reopen(workspace: Path, _state: object, guess: bool) -> Annotator:
    """A worker that gets the same annotator with every task opens it once."""
    return Annotator.open(workspace, guess=guess)
