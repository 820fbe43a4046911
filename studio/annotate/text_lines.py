"""The text format, in which a word's line is the same wherever the word stands."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count, islice

from studio.annotate.annotator import Annotator
from studio.annotate.tokens import TOKEN, is_plain_word, is_word, normalise
from studio.model.analysis import Analysis

UNKNOWN, GUESSED = "?", "?"
_BYTES_CACHED = 96 << 20
_BYTES_A_RUN = 200
# Small pieces of text and of output stay in the processor's cache.
_SENTENCES_AT_ONCE = 64
# A lone surrogate, which no decoded text holds.
_SENTENCE_END = "\ud800"


def token_line(surface: str, analyses: tuple[Analysis, ...]) -> str:
    """The token and its analyses, separated by tabs. Guesses stand in only for a lack of them."""
    texts = [str(a) for a in analyses if not a.guessed] or [f"{GUESSED} {a}" for a in analyses]
    return "\t".join([surface, *(texts or [UNKNOWN])]) + "\n"


def token_lines(annotator: Annotator, tagset: str | None, tokens: list[str]) -> list[bytes]:
    mapper = annotator.mapper(tagset) if tagset else None

    def line(token: str) -> bytes:
        analyses = annotator.analyse(token)
        return token_line(token, mapper.analyses(analyses) if mapper else analyses).encode()

    if mapper:
        return list(map(line, tokens))
    words = [normalise(token) if is_word(token) else "" for token in tokens]
    return [
        b"%b\t%b\n" % (token.encode(), text) if text else line(token)
        for token, text in zip(tokens, annotator.lexicon.describe_all(words, b"\t"), strict=True)
    ]


class TextLines:
    """Remembers the output for each run of characters between spaces, as most runs recur."""

    def __init__(self, lines_of: Callable[[list[str]], list[bytes]]) -> None:
        """`lines_of` gives the line of each token."""
        self._lines_of = lines_of
        self._start_afresh()

    def render(self, sentences: list[str]) -> Iterator[bytes]:
        if self._size > _BYTES_CACHED:
            self._start_afresh()
        number, pieces = self._numbers.__getitem__, []
        for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
            text = f" {_SENTENCE_END} ".join([*sentences[start : start + _SENTENCES_AT_ONCE], ""])
            pieces.append(list(map(number, text.split())))
        self._learn()
        line = self._lines.__getitem__
        return (b"".join(map(line, piece)) for piece in pieces)

    def _start_afresh(self) -> None:
        self._numbers = defaultdict(count(1).__next__, {_SENTENCE_END: 0})
        self._lines, self._size = [b"\n"], 0

    def _learn(self) -> None:
        """Work out the lines of the runs that have been numbered since the last time."""
        numbers, lines, known = self._numbers, self._lines, len(self._lines)
        mixed = {}
        for number, run in enumerate(self._newest(known), known):
            if not is_plain_word(run):
                parts = [numbers[token[0]] for token in TOKEN.finditer(run)]
                if parts != [number]:
                    mixed[number] = parts
        runs = enumerate(self._newest(known), known)
        found = iter(self._lines_of([run for number, run in runs if number not in mixed]))
        lines += [b"" if n in mixed else next(found) for n in range(known, len(numbers))]
        for number, parts in mixed.items():
            lines[number] = b"".join(map(lines.__getitem__, parts))
        self._size += sum(map(len, lines[known:])) + _BYTES_A_RUN * (len(lines) - known)

    def _newest(self, known: int) -> list[str]:
        return list(islice(reversed(self._numbers), len(self._numbers) - known))[::-1]
