"""Rendering a stream of lines in constant memory, in one process or several."""

import gc
from collections import deque
from collections.abc import Iterable, Iterator

from studio.annotate.annotator import Annotator
from studio.annotate.output import Options, Renderer

_BATCH_LINES = 250
_renderer: Renderer


def render_stream(
    annotator: Annotator, options: Options, arriving: Iterable[list[str]], jobs: int = 1
) -> Iterator[list[bytes]]:
    """Batches of sentences, in the order of the lines."""
    renderer = Renderer(annotator, options)
    batches = (
        lines[start : start + _BATCH_LINES]
        for lines in arriving
        for start in range(0, len(lines), _BATCH_LINES)
    )
    if jobs == 1:
        yield from map(renderer.render, batches)
        return
    from concurrent.futures import Future, ProcessPoolExecutor
    from multiprocessing import get_context

    # Spawning works the same on every platform, and is safe beside the progress bar's thread.
    with ProcessPoolExecutor(jobs, get_context("spawn"), _start, (annotator, options)) as pool:
        waiting: deque[Future[list[bytes]]] = deque()
        for batch in batches:
            waiting.append(pool.submit(_render, batch))
            if len(waiting) > 2 * jobs:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)


def _start(annotator: Annotator, options: Options) -> None:
    global _renderer
    gc.disable()  # Look-up makes no garbage cycles, and the worker does nothing else.
    _renderer = Renderer(annotator, options)


def _render(lines: list[str]) -> list[bytes]:
    return _renderer.render(lines)
