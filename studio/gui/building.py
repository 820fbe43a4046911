"""Rebuilding, and knowing whether the lexicon is up to date."""

from __future__ import annotations

import time
from collections.abc import Callable
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from studio.formats.manifest import CURRENT, FOLDER, read_manifest
from studio.gui import settings
from studio.gui.tasks import Task
from studio.i18n import tr
from studio.lexicon.files import NotBuilt
from studio.lexicon.freshness import is_up_to_date
from studio.model.errors import Cancelled, StudioError
from studio.model.problems import Problem
from studio.model.progress import Progress

if TYPE_CHECKING:
    from studio.annotate.annotator import Annotator
    from studio.compiler.report import BuildReport
    from studio.gui.session import Session
    from studio.store.change import Change

T = TypeVar("T")
_PAUSE_MS = 700  # How long the edits must rest before a check or an automatic rebuild.


class Freshness(Enum):
    MISSING = auto()
    FRESH = auto()
    STALE = auto()
    FAILED = auto()  # The resources as they are have errors.


class Builder(QObject):
    """`task` is the running rebuild; `by_user` says whether the user asked for the last one."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.freshness = Freshness.MISSING
        self.task: Task | None = None
        self.by_user = False
        self.seconds = 0.0
        self.automatic = settings.get_flag("rebuild_as_i_edit")
        self._checks = False
        self._edited = False  # since the running rebuild began
        self._again = False
        self._background: Task | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._after_pause)
        session.changed.connect(self._note_edit)
        session.tasks.changed.connect(self._after_task)

    def begin(self) -> None:
        """At start-up: use the lexicon there is, and rebuild it unless it is sound and fresh."""
        self._checks = True
        self.load()
        if self.freshness == Freshness.FRESH:
            self._pause.start()
        else:
            self.start(by_user=False)

    def load(self) -> None:
        session = self._session
        session.annotator = _open_annotator(session.store.path)
        if session.annotator is None:
            self._set(Freshness.MISSING)
        else:
            fresh = is_up_to_date(session.store.path, session.annotator.lexicon.files)
            self._set(Freshness.FRESH if fresh else Freshness.STALE)
        session.annotator_changed.emit()

    def set_automatic(self, on: bool) -> None:
        self.automatic = on
        settings.put("rebuild_as_i_edit", on)
        if on and self.freshness != Freshness.FRESH:
            self.start(by_user=False)

    def start(self, by_user: bool = True) -> None:
        self._pause.stop()
        if self.task:
            self.by_user |= by_user
            self._again = self._edited or self.task.cancelled
            return
        self._stop_background()
        store, began = self._session.store, time.perf_counter()

        def work(progress: Progress) -> tuple[BuildReport, Annotator | None]:
            from studio.compiler.rebuild import rebuild

            report = rebuild(store, progress)
            return report, _open_annotator(store.path) if report.ok else None

        def done(result: tuple[BuildReport, Annotator | None]) -> None:
            self.seconds = time.perf_counter() - began
            self._finish(*result)

        self.by_user, self._edited, self._again = by_user, False, False
        self.task = self._session.run_task(work, done, on_error=self._fail)
        self.changed.emit()

    def cancel(self) -> None:
        self._again = False
        if self.task:
            self.task.cancel()

    def close(self) -> None:
        self._pause.stop()

    def _finish(self, report: BuildReport, annotator: Annotator | None) -> None:
        session = self._session
        self.task, session.report = None, report
        session.set_problems(list(report.problems))
        if annotator:
            session.previous_annotator, session.annotator = session.annotator, annotator
        settled = Freshness.FRESH if report.ok else Freshness.FAILED
        self._set(Freshness.STALE if self._edited else settled)
        if annotator:
            session.annotator_changed.emit()
        session.rebuilt.emit(report)
        self._go_on()

    def _fail(self, error: StudioError) -> None:
        if not isinstance(error, Cancelled):
            self._session.tasks.failed.emit(tr("The lexicon could not be rebuilt."), error)

    def _after_task(self) -> None:
        """Catches a rebuild that ended without a report: cancelled, or by an error."""
        if self.task and self.task not in self._session.tasks.tasks:
            self.task = None
            self.changed.emit()
            self._go_on()

    def _go_on(self) -> None:
        if self._again:
            self.start(self.by_user)
        elif self._edited:
            self._pause.start()

    def _note_edit(self, change: Change | None) -> None:
        if change is not None and not _feeds_build(change):
            return
        self._edited = True
        self._stop_background()
        if change is not None and self.freshness != Freshness.MISSING:
            self._set(Freshness.STALE)
        self._pause.start()

    def _after_pause(self) -> None:
        """An undo, or a rebuild by another process, may have made the lexicon fresh again."""
        if not self.task:
            path = self._session.store.path
            self._run_quietly(lambda _: is_up_to_date(path), self._learn)

    def _learn(self, fresh: bool) -> None:
        if self.automatic and not fresh:
            self.start(by_user=False)
            return
        if fresh and self._loaded_fingerprint() != self._built_fingerprint():
            self.load()
        elif self._session.annotator:
            self._set(Freshness.FRESH if fresh else Freshness.STALE)
        if self._checks:
            store = self._session.store

            def work(progress: Progress) -> list[Problem]:
                from studio.compiler.rebuild import check

                return check(store, progress)

            self._run_quietly(work, self._session.set_problems)

    def _loaded_fingerprint(self) -> str:
        annotator = self._session.annotator
        return annotator.lexicon.files.manifest.fingerprint if annotator else ""

    def _built_fingerprint(self) -> str:
        manifest = read_manifest(self._session.store.path / FOLDER / CURRENT)
        return manifest.fingerprint if manifest else ""

    def _run_quietly(self, work: Callable[[Progress], T], on_done: Callable[[T], object]) -> None:
        # The user did not ask for this, and Rebuild will report whatever stops it.
        self._stop_background()
        self._background = self._session.run_task(work, on_done, on_error=lambda _: None)

    def _stop_background(self) -> None:
        if self._background:
            self._background.drop()

    def _set(self, freshness: Freshness) -> None:
        self.freshness = freshness
        self.changed.emit()


def _feeds_build(change: Change) -> bool:
    files = any(name.startswith(("graphs/", "rules/")) for name in change.files)
    return bool(change.graphs or files or change.touched_tables - {"test_words"})


def _open_annotator(path: Path) -> Annotator | None:
    from studio.annotate.annotator import Annotator

    try:
        return Annotator.open(path)
    except NotBuilt:
        return None
