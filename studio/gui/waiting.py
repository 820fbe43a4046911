"""Work that the user has to wait for, because nothing else may happen meanwhile."""

import threading
from collections.abc import Callable
from typing import TypeVar, cast

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from studio.gui.tasks import Task
from studio.gui.widgets.buttons import button
from studio.gui.widgets.messages import APP_NAME, front_window
from studio.gui.widgets.plain import label
from studio.i18n import tr
from studio.model.progress import Progress

T = TypeVar("T")


def wait_for(
    work: Callable[[Progress], T],
    title: str,
    parent: QWidget | None = None,
    *,
    note: str = "",
    patience: float = 0.15,
) -> T:
    """Run `work` on another thread and return its result, or raise its error or Cancelled.

    After `patience` seconds a dialog with progress and Cancel appears, and the app is drawn again.
    """
    task = Task(work, title)
    thread = threading.Thread(target=task.run, name=title, daemon=True)
    thread.start()
    thread.join(patience)
    if thread.is_alive():
        dialog = _WaitDialog(task, thread, note, parent or front_window())
        dialog.exec()
        thread.join()
        dialog.deleteLater()
    if task.error:
        raise task.error
    return cast(T, task.result)


def show_progress(bar: QProgressBar, task: Task) -> None:
    _, done, total = task.state
    bar.setRange(0, 1000 if total else 0)
    bar.setValue(min(1000 * done // total, 1000) if total else 0)


class _WaitDialog(QDialog):
    def __init__(
        self, task: Task, thread: threading.Thread, note: str, parent: QWidget | None
    ) -> None:
        super().__init__(parent)
        self._task, self._worker = task, thread
        self.setWindowTitle(APP_NAME)
        self.setProperty("working", True)
        self.setMinimumWidth(440)
        self._step = label("", "muted")
        self._bar = QProgressBar(textVisible=False)
        self._cancel = button(tr("Cancel"), self.reject)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(24, 22, 24, 18)
        layout.setSpacing(10)
        layout.addWidget(label(task.label, wrap=True, scale=1.2, bold=True))
        if note:
            layout.addWidget(label(note, wrap=True))
        layout.addWidget(self._bar)
        layout.addWidget(self._step)
        layout.addWidget(self._cancel, alignment=Qt.AlignmentFlag.AlignRight)
        # The space bar of a user who is still typing must not cancel.
        self.setFocus()
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def reject(self) -> None:
        self._task.cancel()
        self._cancel.setEnabled(False)

    def _poll(self) -> None:
        show_progress(self._bar, self._task)
        self._step.setText(tr("Stopping…") if self._task.cancelled else self._task.state[0])
        if not self._worker.is_alive():
            self._timer.stop()
            self.accept()
