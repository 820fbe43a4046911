"""Sharing the rendering of a text among processes, each of which maps the same lexicon."""

import atexit
import gc
import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack
from multiprocessing import get_context
from typing import TypeVar

from studio.annotate.annotator import Annotator
from studio.annotate.output import Options, Renderer

T = TypeVar("T")
_BATCHES_AHEAD = 4
_renderer: Renderer


def share_lines(
    annotator: Annotator, options: Options, batches: Iterable[list[str]], jobs: int
) -> Iterator[list[bytes]]:
    with _pool(annotator, options, jobs) as pool:
        futures = (pool.submit(_render, batch) for batch in batches)
        yield from (future.result() for future in _ahead(futures, jobs))


def share_words(
    renderer: Renderer,
    annotator: Annotator,
    options: Options,
    batches: Iterable[list[str]],
    jobs: int,
) -> Iterator[list[bytes]]:
    """Workers get only the words that are new, so that none is analysed twice.

    Words that end alike go to the same worker, which has that end in its memory.
    """
    asked: set[str] = set()
    with ExitStack() as stack:
        pools = [stack.enter_context(_pool(annotator, options, 1)) for _ in range(jobs)]

        def ask(runs: list[str]) -> list[tuple[list[str], Future[list[bytes]]]]:
            shares: list[list[str]] = [[] for _ in pools]
            for run in set(runs).difference(renderer.text).difference(asked):
                shares[hash(run[-1]) % jobs].append(run)
                asked.add(run)
            return [
                (own, pool.submit(_words, own)) for pool, own in zip(pools, shares, strict=True)
            ]

        requests = ((runs, ask(runs)) for runs in map(renderer.runs, batches))
        for runs, answers in _ahead(requests, jobs):
            for words, future in answers:
                asked.difference_update(words)
                for word, text in zip(words, future.result(), strict=True):
                    renderer.text.keep(word, text)
            yield renderer.render_runs(runs)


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
    global _renderer
    gc.disable()  # Look-up makes no garbage cycles, and the worker does nothing else.
    _renderer = Renderer(annotator, options)
    # Its results are all delivered by then; freeing millions of objects would keep others waiting.
    atexit.register(os._exit, 0)


def _render(lines: list[str]) -> list[bytes]:
    return _renderer.render(lines)


def _words(runs: list[str]) -> list[bytes]:
    return [_renderer.text[run] for run in runs]
