"""Slow work on other threads, with progress and Cancel."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid

from studio.gui.garbage import Collector
from studio.model.errors import Cancelled, StudioError
from studio.model.progress import Progress

T = TypeVar("T")


class Task:
    """One piece of work. `state` is its latest (step, done, total), for displays to poll."""

    def __init__(self, work: Callable[[Progress], Any], label: str = "", key: str = "") -> None:
        self.label, self.key = label, key
        self.state = ("", 0, 0)
        self.cancelled = False
        self.superseded = False
        self.result: Any = None
        self.error: Exception | None = None
        self._work = work

    def cancel(self) -> None:
        """Stop the work at its next report of progress."""
        self.cancelled = True

    def drop(self) -> None:
        """Cancel, and call nothing back."""
        self.cancelled = self.superseded = True

    def run(self) -> None:
        try:
            self.result = self._work(self._progress)
        except Exception as error:  # Raised again, or shown, on the GUI thread.
            self.error = error

    def _progress(self, step: str, done: int, total: int) -> None:
        if self.cancelled:
            raise Cancelled(self.label)
        self.state = (step, done, total)


class TaskRunner(QObject):
    """Starts tasks and calls back on the GUI thread."""

    changed = Signal()  # A task started or ended.
    failed = Signal(str, object)  # The label and StudioError of a task that has no `on_error`.
    _ended = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        # Held here until the thread has ended, so that no widget loses its last reference there.
        self._running: dict[int, tuple[Task, threading.Thread, Callable[[], None]]] = {}
        self._ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)
        self._closed = False
        Collector(lambda: self.busy, self)

    @property
    def busy(self) -> bool:
        return bool(self._running)

    @property
    def tasks(self) -> list[Task]:
        return [task for task, _, _ in self._running.values()]

    def start(
        self,
        work: Callable[[Progress], T],
        on_done: Callable[[T], object] | None = None,
        *,
        label: str = "",
        key: str = "",
        on_error: Callable[[StudioError], object] | None = None,
    ) -> Task:
        """See `Session.run_task`."""
        for older in self.tasks:
            if key and older.key == key:
                older.drop()
        task = Task(work, label, key)
        if self._closed:
            return task

        def run() -> None:
            task.run()
            self._ended.emit(id(task))

        thread = threading.Thread(target=run, name=label or key or "task", daemon=True)
        self._running[id(task)] = (task, thread, lambda: self._deliver(task, on_done, on_error))
        thread.start()
        self.changed.emit()
        return task

    def close(self) -> None:
        """Cancel everything and wait for it. Nothing is called back."""
        self._closed = True
        for task in self.tasks:
            task.cancel()
        for _, thread, _ in self._running.values():
            thread.join()
        self._running.clear()

    def _finish(self, number: int) -> None:
        if number not in self._running:
            return
        task, thread, deliver = self._running.pop(number)
        thread.join()
        try:
            if not task.superseded:
                deliver()
        finally:
            if not self._closed:
                self.changed.emit()

    def _deliver(
        self,
        task: Task,
        on_done: Callable[[Any], object] | None,
        on_error: Callable[[StudioError], object] | None,
    ) -> None:
        if task.error is None:
            if on_done and _receiver_lives(on_done):
                on_done(task.result)
        elif not isinstance(task.error, StudioError):
            raise task.error
        elif on_error:
            if _receiver_lives(on_error):
                on_error(task.error)
        elif not isinstance(task.error, Cancelled):
            self.failed.emit(task.label, task.error)


def _receiver_lives(callback: Callable[..., object]) -> bool:
    """False for a method of a widget that was closed while the work ran."""
    return isValid(getattr(callback, "__self__", None))
