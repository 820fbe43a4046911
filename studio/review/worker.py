"""A Survey in another process, so that seconds of Python leave the app's threads alone."""

import gc
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, TypeVar, cast

from studio import i18n
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError
from studio.model.progress import Progress
from studio.review.survey import Survey
from studio.review.texts import attached

T = TypeVar("T")
# Less input than this is done sooner than a process starts.
SMALL_BYTES = 50_000
_PAUSE = 0.05
_PROGRESS, _ANSWER, _REFUSAL, _FAULT, _CANCEL = range(5)


class Surveyor:
    """Any thread may ask; questions are answered one at a time."""

    def __init__(self, workspace: Path) -> None:
        self._workspace = workspace
        self._here = Survey(workspace)
        self._closed = False
        self._turn = threading.Lock()
        self._worker: tuple[BaseProcess, Connection] | None = None

    def ask(self, progress: Progress, question: Callable[..., T], *arguments: object) -> T:
        """`question` is a method of Survey. `progress` may cancel it."""
        with self._waiting_for_turn(progress):
            if self._worker is None and self._size(arguments) < SMALL_BYTES:
                return question(self._here, *arguments, progress)
            try:
                return cast(T, self._ask_worker(progress, question.__name__, arguments))
            except (EOFError, OSError) as error:
                self._stop()
                raise StudioError(
                    tr("work on the corpus stopped unexpectedly, perhaps for lack of memory")
                ) from error

    def close(self) -> None:
        self._closed = True
        self._stop()

    def _stop(self) -> None:
        """The process only reads, so it can be ended at any moment."""
        worker, self._worker = self._worker, None
        if worker:
            worker[0].terminate()
            worker[0].join()

    @contextmanager
    def _waiting_for_turn(self, progress: Progress) -> Iterator[None]:
        while not self._turn.acquire(timeout=_PAUSE):
            progress("", 0, 0)
        try:
            progress("", 0, 0)
            if self._closed:
                raise Cancelled
            yield
        finally:
            self._turn.release()

    def _size(self, arguments: tuple[object, ...]) -> int:
        files = [each for each in arguments if isinstance(each, Path) and each.is_file()]
        texts = attached(self._workspace)
        return sum(text.size for text in texts) + sum(file.stat().st_size for file in files)

    def _ask_worker(self, progress: Progress, name: str, arguments: tuple[object, ...]) -> Any:
        if self._worker is None:
            context = get_context("spawn")
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(self._workspace, theirs), daemon=True)
            process.start()
            theirs.close()
            self._worker = process, ours
        pipe = self._worker[1]
        pipe.send((i18n.language(), name, arguments))
        state, cancelled = ("", 0, 0), None
        while True:
            kind, value = pipe.recv() if pipe.poll(_PAUSE) else (_PROGRESS, state)
            if kind != _PROGRESS:
                break
            state = value
            if not cancelled:
                try:
                    progress(*state)
                except Cancelled as error:
                    cancelled = error
                    pipe.send(_CANCEL)
        if cancelled:
            raise cancelled
        if kind == _FAULT:
            raise RuntimeError(value)
        if kind == _REFUSAL:
            raise cast(StudioError, value)
        return value


def _serve(workspace: Path, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)  # A rebuild comes first.
    # Look-up makes millions of small objects; collecting among them would double its time.
    gc.disable()
    survey, reported = Survey(workspace), 0.0

    def progress(step: str, done: int, total: int) -> None:
        nonlocal reported
        if pipe.poll():
            raise Cancelled
        if time.monotonic() - reported > _PAUSE:
            reported = time.monotonic()
            pipe.send((_PROGRESS, (step, done, total)))

    with suppress(EOFError, OSError):
        while True:
            if (request := pipe.recv()) == _CANCEL:
                continue
            language, name, arguments = request
            i18n.set_language(language)
            try:
                reply = _ANSWER, getattr(survey, name)(*arguments, progress)
            except StudioError as error:
                reply = _REFUSAL, error
            except Exception:
                reply = _FAULT, traceback.format_exc()
            pipe.send(reply)
            gc.collect()
