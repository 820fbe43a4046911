"""Sharing the rendering of a text among processes, each of which maps the same lexicon."""

import atexit
import gc
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from multiprocessing import get_context
from typing import TypeVar

from studio.annotate.annotator import Annotator
from studio.annotate.output import Options, Renderer
from studio.annotate.text_lines import token_lines

T = TypeVar("T")
_BATCHES_AHEAD = 4
_renderer: Renderer
_token_lines: Callable[[list[str]], list[bytes]]


def share_lines(
    annotator: Annotator, options: Options, batches: Iterable[list[str]], jobs: int
) -> Iterator[list[bytes]]:
    with _pool(annotator, options, jobs) as pool:
        futures = (pool.submit(_render, batch) for batch in batches)
        yield from (future.result() for future in _ahead(futures, jobs))


@contextmanager
def share_tokens(
    annotator: Annotator, options: Options, jobs: int
) -> Iterator[Callable[[list[str]], list[bytes]]]:
    """Gives a function for the lines of tokens.

    Tokens that begin alike go to the same worker, which has their stems in its memory.
    """
    with ExitStack() as stack:
        pools = [stack.enter_context(_pool(annotator, options, 1)) for _ in range(jobs)]

        def lines_of(tokens: list[str]) -> list[bytes]:
            workers = [hash(token[0]) % jobs for token in tokens]
            shares: list[list[str]] = [[] for _ in pools]
            for worker, token in zip(workers, tokens, strict=True):
                shares[worker].append(token)
            futures = [pool.submit(_lines, own) for pool, own in zip(pools, shares, strict=True)]
            answers = [iter(future.result()) for future in futures]
            return [next(answers[worker]) for worker in workers]

        yield lines_of


def _ahead(items: Iterable[T], jobs: int) -> Iterator[T]:
    """The same items, drawn a few before they are needed."""
    waiting: deque[T] = deque()
    for item in items:
        waiting.append(item)
        if len(waiting) > _BATCHES_AHEAD * jobs:
            yield waiting.popleft()
    yield from waiting


def _pool(annotator: Annotator, options: Options, size: int) -> ProcessPoolExecutor:
    # Spawning works the same on every platform, and is safe beside the progress bar's thread.
    return ProcessPoolExecutor(size, get_context("spawn"), _start, (annotator, options))


def _start(annotator: Annotator, options: Options) -> None:
    global _renderer, _token_lines
    gc.disable()  # Look-up makes no garbage cycles, and the worker does nothing else.
    _renderer = Renderer(annotator, options)
    _token_lines = partial(token_lines, annotator, options.tagset)
    # Its results are all delivered by then; freeing millions of objects would keep others waiting.
    atexit.register(os._exit, 0)


def _render(lines: list[str]) -> list[bytes]:
    return _renderer.render(lines)


def _lines(tokens: list[str]) -> list[bytes]:
    return _token_lines(tokens)
