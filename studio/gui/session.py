"""One open workspace, as every panel sees it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from studio.gui.building import Builder
from studio.gui.navigator import Navigator
from studio.gui.saving import Saver
from studio.gui.tasks import Task, TaskRunner
from studio.gui.watching import Watcher
from studio.gui.widgets.editors import finish_input
from studio.model.errors import StudioError
from studio.model.grammar import Grammar
from studio.model.problems import Problem
from studio.model.progress import Progress

if TYPE_CHECKING:
    from studio.annotate.annotator import Annotator
    from studio.compiler.report import BuildReport
    from studio.store.change import Change
    from studio.store.workspace import Store

T = TypeVar("T")


class Session(QObject):
    """Panels read from here, write through `apply`, and redraw on the signals.

    Connect signals to methods of a widget, not to lambdas, if the widget can be closed.
    """

    changed = Signal(object)  # The Change just saved, undone or redone. None: reload everything.
    rebuilt = Signal(object)  # The BuildReport, whether or not it is ok.
    annotator_changed = Signal()  # At start-up, after a good rebuild, and on `reload_annotator`.
    problems_changed = Signal()
    committing = Signal()  # Save what an open in-place editor holds, now.

    def __init__(self, store: Store, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.store = store
        self.navigator = Navigator(self)
        self.undo_stack = QUndoStack(self)
        self.tasks = TaskRunner(self)
        self.annotator: Annotator | None = None
        self.previous_annotator: Annotator | None = None  # The one that the last rebuild replaced.
        self.report: BuildReport | None = None
        self.problems: list[Problem] = []
        self._grammar: Grammar | None = None
        self._committing = False
        self.watcher = Watcher(self)
        self.saver = Saver(self)
        self.builder = Builder(self)

    @property
    def grammar(self) -> Grammar:
        """As saved. A new snapshot after each change, so it is safe to hand to a task."""
        if self._grammar is None:
            self._grammar = self.store.grammar()
        return self._grammar

    def apply(self, change: Change) -> bool:
        """Save `change` as one undo step and emit `changed`, all before returning.

        On failure the user is told why, and the result is False. A large change is written on
        another thread, behind a progress dialog. The emitted change has its `new_ids` filled in.
        """
        return self.saver.apply(change)

    def announce(self, change: Change | None = None) -> None:
        """Tell the panels that the workspace was written to."""
        self._grammar = None
        self.changed.emit(change)

    def run_task(
        self,
        work: Callable[[Progress], T],
        on_done: Callable[[T], object] | None = None,
        *,
        label: str = "",
        key: str = "",
        on_error: Callable[[StudioError], object] | None = None,
    ) -> Task:
        """Run `work` on another thread, then `on_done` with its result on this one.

        `work` must touch no Qt object, and should call its argument often: that is where Cancel
        stops it. With a `label`, the status bar shows progress and Cancel. A newer task with the
        same `key` cancels this one and drops its result. A StudioError, Cancelled included, goes
        to `on_error`; without one, it is shown to the user unless it is Cancelled.
        """
        return self.tasks.start(work, on_done, label=label, key=key, on_error=on_error)

    def commit_input(self) -> None:
        """Finish input-method composition and save open in-place editors."""
        if self._committing:
            return
        self._committing = True
        try:
            finish_input()
            self.committing.emit()
        finally:
            self._committing = False

    def rebuild(self) -> None:
        """Start a rebuild; `rebuilt` follows unless it is cancelled."""
        self.commit_input()
        self.builder.start()

    def reload_annotator(self) -> None:
        """Open the lexicon again, as after training a model."""
        self.builder.load()

    def set_problems(self, problems: list[Problem]) -> None:
        if problems != self.problems:
            self.problems = problems
            self.problems_changed.emit()

    def close(self) -> None:
        self.undo_stack.blockSignals(True)  # It reports its own clearing when it is destroyed.
        self.watcher.close()
        self.builder.close()
        self.tasks.close()
        self.store.close()
