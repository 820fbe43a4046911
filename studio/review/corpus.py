"""The words of the attached texts: how often each occurs, and where."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

from studio.annotate.tokens import TOKEN, normalise, split_lines, split_sentences
from studio.formats.text import read_text
from studio.i18n import tr
from studio.model.errors import InputError
from studio.model.progress import Progress, silent
from studio.review.texts import TEXT_BYTES, TextFile

_CONTEXT_CHARACTERS = 60


class Occurrence(NamedTuple):
    word: str
    left: str
    written: str
    right: str
    sentence: str
    text: str
    line: int


class Corpus:
    """Words are in the form in which they are looked up. Punctuation is left out.

    A text that cannot be read is named in `problems`, and the others still count.
    """

    def __init__(self, files: Iterable[TextFile], progress: Progress = silent) -> None:
        self.files = list(files)
        self.problems: list[str] = []
        self.sizes: Counter[str] = Counter()
        self._sentences: list[tuple[str, str, int]] = []
        self._places: defaultdict[str, list[int]] = defaultdict(list)
        for file in self.files:
            try:
                self._read(file, progress)
            except InputError as error:
                self.problems.append(str(error))
        self.counts = Counter({word: len(places) for word, places in self._places.items()})

    def occurrences(self, words: Collection[str], limit: int) -> list[Occurrence]:
        """The first ones, in the order of the texts."""
        numbers = heapq.merge(*(self._places[word] for word in words if word in self._places))
        sentences = (number for number, _ in groupby(numbers))
        wanted = set(words)
        return list(islice((each for n in sentences for each in self._within(n, wanted)), limit))

    def _read(self, file: TextFile, progress: Progress) -> None:
        lines = split_lines(read_text(file.path, None, TEXT_BYTES))
        words_of: dict[str, list[list[int]]] = {}
        size = 0
        for line_number, line in enumerate(lines, 1):
            if line_number % 2048 == 0:
                progress(tr("Reading {name}", name=file.title), line_number, len(lines))
            for sentence in split_sentences(line):
                number = len(self._sentences)
                self._sentences.append((sentence, file.title, line_number))
                for run in sentence.split():
                    if run not in words_of:
                        words = filter(None, TOKEN.findall(run))
                        words_of[run] = [self._places[normalise(word)] for word in words]
                    for places in words_of[run]:
                        places.append(number)
                        size += 1
        self.sizes[file.name] = size

    def _within(self, number: int, words: set[str]) -> Iterator[Occurrence]:
        sentence, text, line = self._sentences[number]
        for token in TOKEN.finditer(sentence):
            if token[1] and (word := normalise(token[1])) in words:
                start, end = token.span()
                left = sentence[max(start - _CONTEXT_CHARACTERS, 0) : start]
                right = sentence[end : end + _CONTEXT_CHARACTERS]
                yield Occurrence(word, left, token[1], right, sentence, text, line)
