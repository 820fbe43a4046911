"""Rendering a stream of lines in constant memory, in one process or several."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial

from studio.annotate.annotator import Annotator
from studio.annotate.output import Options, Renderer, numbered
from studio.annotate.text_lines import TextLines, token_lines
from studio.annotate.tokens import split_sentences

_BATCH_LINES = 250


def render_stream(
    annotator: Annotator, options: Options, arriving: Iterable[list[str]], jobs: int = 1
) -> Iterator[bytes]:
    """Pieces of output in the order of the lines, which do not depend on how those arrive."""
    if options.tagset:
        annotator.mapper(options.tagset)  # An unknown tagset is refused before any work.
    render = _word_by_word if options.word_by_word else _in_context
    return render(annotator, options, arriving, jobs)


def _word_by_word(
    annotator: Annotator, options: Options, arriving: Iterable[list[str]], jobs: int
) -> Iterator[bytes]:
    """All lines that have arrived are taken together, since words are looked up best in bulk."""
    with ExitStack() as stack:
        if jobs == 1:
            text = TextLines(partial(token_lines, annotator, options.tagset))
        else:
            from studio.annotate.workers import share_tokens

            text = TextLines(stack.enter_context(share_tokens(annotator, options, jobs)))
        for lines in arriving:
            sentences = lines if options.lines else [s for x in lines for s in split_sentences(x)]
            yield from text.render(sentences)


def _in_context(
    annotator: Annotator, options: Options, arriving: Iterable[list[str]], jobs: int
) -> Iterator[bytes]:
    batches = (
        lines[start : start + _BATCH_LINES]
        for lines in arriving
        for start in range(0, len(lines), _BATCH_LINES)
    )
    rendered: Iterator[list[bytes]]
    if jobs == 1:
        rendered = map(Renderer(annotator, options).render, batches)
    else:
        from studio.annotate.workers import share_lines

        rendered = share_lines(annotator, options, batches, jobs)
    return map(b"".join, numbered(rendered) if options.format == "conllu" else rendered)
