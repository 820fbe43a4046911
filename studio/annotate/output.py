"""Annotated text in the formats of the `annotate` command, a batch of lines at a time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from studio.annotate.annotator import Annotator
from studio.annotate.text_lines import token_line
from studio.formats.conllu import format_conllu
from studio.formats.jsonl import JsonlWriter
from studio.model.analysis import Sentence

FORMATS = ("text", "jsonl", "conllu", "dot", "svg")


class Options(NamedTuple):
    format: str = "text"
    lines: bool = False
    best: bool = False
    tagset: str | None = None

    @property
    def word_by_word(self) -> bool:
        """Whether a word's output is the same wherever it stands."""
        return self.format == "text" and not self.best


class Renderer:
    """Turns lines of text into output that is ranked in context, a part for each sentence."""

    def __init__(self, annotator: Annotator, options: Options) -> None:
        self._annotator, self._options = annotator, options
        writers = {"text": _text, "jsonl": JsonlWriter().line, "conllu": _conllu}
        self._write = writers.get(options.format, _text)

    def render(self, lines: list[str]) -> list[bytes]:
        return list(map(self._write, self.sentences(lines)))

    def sentences(self, lines: Iterable[str]) -> Iterator[Sentence]:
        _, by_line, best, tagset = self._options
        return self._annotator.stream(lines, lines=by_line, best=best, tagset=tagset)


def _text(sentence: Sentence) -> bytes:
    return ("".join([token_line(t.surface, t.analyses) for t in sentence.tokens]) + "\n").encode()


def _conllu(sentence: Sentence) -> bytes:
    return format_conllu(sentence).encode()


def numbered(batches: Iterable[list[bytes]]) -> Iterator[list[bytes]]:
    """CoNLL-U sentences with their numbers."""
    done = 0
    for batch in batches:
        yield [b"# sent_id = %d\n%s" % item for item in enumerate(batch, done + 1) if item[1]]
        done += len(batch)
