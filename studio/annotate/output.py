"""Annotated text in the formats of the `annotate` command, a batch of lines at a time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from studio.annotate.annotator import Annotator
from studio.annotate.tokens import TOKEN, is_plain_word, normalise, split_sentences
from studio.formats.conllu import format_conllu
from studio.formats.jsonl import JsonlWriter
from studio.model.analysis import Analysis, Sentence

FORMATS = ("text", "jsonl", "conllu", "dot", "svg")
UNKNOWN, GUESSED = "?", "?"
_BYTES_CACHED = 96 << 20
# A lone surrogate, which no decoded text holds.
_SENTENCE_END = "\ud800"


class Options(NamedTuple):
    format: str = "text"
    lines: bool = False
    best: bool = False
    tagset: str | None = None

    @property
    def word_by_word(self) -> bool:
        """Whether a word's output is the same wherever it stands."""
        return self.format == "text" and not self.best


def token_line(surface: str, analyses: tuple[Analysis, ...]) -> str:
    """The token and its analyses, separated by tabs. Guesses stand in only for a lack of them."""
    texts = [str(a) for a in analyses if not a.guessed] or [f"{GUESSED} {a}" for a in analyses]
    return "\t".join([surface, *(texts or [UNKNOWN])]) + "\n"


class TextLines(dict[str, bytes]):
    """The output for each run of characters between spaces. Most runs have been seen before."""

    def __init__(self, annotator: Annotator, tagset: str | None) -> None:
        self._annotator, self._size = annotator, 0
        self._describe = annotator.lexicon.describe_encoded
        self._mapper = annotator.mapper(tagset) if tagset else None

    def __missing__(self, run: str) -> bytes:
        if run == _SENTENCE_END:
            return self.keep(run, b"\n")
        if not (is_word := is_plain_word(run)):
            tokens = list(TOKEN.finditer(run))
            if len(tokens) != 1 or tokens[0][0] != run:
                return self.keep(run, b"".join([self[token[0]] for token in tokens]))
            is_word = bool(tokens[0][1])
        if is_word and not self._mapper and (texts := self._describe(normalise(run))):
            return self.keep(run, b"\t".join([run.encode(), *texts]) + b"\n")
        analyses = self._annotator.analyse(run)
        mapped = self._mapper.analyses(analyses) if self._mapper else analyses
        return self.keep(run, token_line(run, mapped).encode())

    def keep(self, run: str, text: bytes) -> bytes:
        self._size += len(text) + 200
        if self._size > _BYTES_CACHED:
            self._size = 0
            self.clear()
        self[run] = text
        return text


class Renderer:
    """Turns lines of text into output. The result does not depend on how lines are batched."""

    def __init__(self, annotator: Annotator, options: Options) -> None:
        self._annotator, self._options = annotator, options
        self.text = TextLines(annotator, options.tagset)
        self._jsonl = JsonlWriter()

    def render(self, lines: list[str]) -> list[bytes]:
        """The output in parts. In CoNLL-U each is a sentence, for `numbered` to number."""
        options = self._options
        if options.format == "jsonl":
            return list(map(self._jsonl.line, self.sentences(lines)))
        if options.format == "conllu":
            return [format_conllu(sentence).encode() for sentence in self.sentences(lines)]
        if options.best:
            return [
                (
                    "".join([token_line(t.surface, t.analyses) for t in sentence.tokens]) + "\n"
                ).encode()
                for sentence in self.sentences(lines)
            ]
        return self.render_runs(self.runs(lines))

    def runs(self, lines: list[str]) -> list[str]:
        """The keys of `text` that make up these lines."""
        texts = lines if self._options.lines else [s for x in lines for s in split_sentences(x)]
        return f" {_SENTENCE_END} ".join([*texts, ""]).split()

    def render_runs(self, runs: list[str]) -> list[bytes]:
        return [b"".join(map(self.text.__getitem__, runs))]

    def sentences(self, lines: Iterable[str]) -> Iterator[Sentence]:
        _, by_line, best, tagset = self._options
        return self._annotator.stream(lines, lines=by_line, best=best, tagset=tagset)


def numbered(batches: Iterable[list[bytes]]) -> Iterator[list[bytes]]:
    """CoNLL-U sentences with their numbers."""
    done = 0
    for batch in batches:
        yield [b"# sent_id = %d\n%s" % item for item in enumerate(batch, done + 1) if item[1]]
        done += len(batch)
