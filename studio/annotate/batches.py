"""Rendering a stream of lines in constant memory, in one process or several."""

from collections.abc import Iterable, Iterator

from studio.annotate.annotator import Annotator
from studio.annotate.output import Options, Renderer

_BATCH_LINES = 250


def render_stream(
    annotator: Annotator, options: Options, arriving: Iterable[list[str]], jobs: int = 1
) -> Iterator[list[bytes]]:
    """Batches of output, in the order of the lines."""
    renderer = Renderer(annotator, options)
    batches = (
        lines[start : start + _BATCH_LINES]
        for lines in arriving
        for start in range(0, len(lines), _BATCH_LINES)
    )
    if jobs == 1:
        return map(renderer.render, batches)
    from studio.annotate import workers

    if options.word_by_word:
        return workers.share_words(renderer, annotator, options, batches, jobs)
    return workers.share_lines(annotator, options, batches, jobs)
