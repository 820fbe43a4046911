"""Progress and Cancel, in the status bar, for the newest task that has a label."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from studio.gui.tasks import Task, TaskRunner
from studio.gui.waiting import show_progress
from studio.gui.widgets.buttons import tool_button
from studio.gui.widgets.plain import label
from studio.i18n import tr


class TaskStatus(QWidget):
    def __init__(self, runner: TaskRunner) -> None:
        super().__init__()
        self._runner = runner
        self.text = label("", "muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(120)
        self.cancel = tool_button("close", tr("Cancel"), self.cancel_task, with_text=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 8, 0)
        layout.addStretch()
        for widget in (self.text, self.bar, self.cancel):
            layout.addWidget(widget)
        # Appearing only at the first tick, it does not flicker for quick tasks.
        self._timer = QTimer(self, interval=150)
        self._timer.timeout.connect(self._refresh)
        runner.changed.connect(self._follow)

    def cancel_task(self) -> None:
        if task := self._task():
            task.cancel()

    def _task(self) -> Task | None:
        return next((t for t in reversed(self._runner.tasks) if t.label and not t.superseded), None)

    def _follow(self) -> None:
        if self._task() is None:
            self._timer.stop()
            self.hide()
        elif not self._timer.isActive():
            self._timer.start()

    def _refresh(self) -> None:
        if task := self._task():
            step = tr("Stopping…") if task.cancelled else task.state[0]
            self.text.setText(": ".join(dict.fromkeys(filter(None, (task.label, step)))))
            show_progress(self.bar, task)
            self.show()
