"""Rebuilding, and knowing whether the lexicon is up to date."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

if TYPE_CHECKING:
    from studio.annotate.annotator import Annotator
    from studio.compiler.rebuild import BuildReport
    from studio.gui.session import Session
    from studio.model.progress import Progress


class Builder(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session

    def start(self) -> None:
        store = self._session.store

        def work(progress: Progress) -> tuple[BuildReport, Annotator | None]:
            from studio.annotate.annotator import Annotator
            from studio.compiler.rebuild import rebuild

            report = rebuild(store, progress)
            return report, Annotator.open(store.path) if report.ok else None

        self._session.run_task(work, self._done, label="Rebuild")

    def load(self) -> None:
        from studio.annotate.annotator import Annotator

        self._session.annotator = Annotator.open(self._session.store.path)
        self._session.annotator_changed.emit()

    def close(self) -> None:
        self.blockSignals(True)

    def _done(self, result: tuple[BuildReport, Annotator | None]) -> None:
        session = self._session
        session.report, annotator = result
        session.set_problems(list(session.report.problems))
        if annotator:
            session.previous_annotator, session.annotator = session.annotator, annotator
            session.annotator_changed.emit()
        session.rebuilt.emit(session.report)
