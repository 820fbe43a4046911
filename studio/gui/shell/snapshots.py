"""Taking snapshots, and choosing one to restore."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from studio.gui.waiting import wait_for
from studio.gui.widgets import messages
from studio.gui.widgets.plain import label
from studio.gui.widgets.table import Column, RowsView
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.store import snapshots
from studio.store.snapshots import Snapshot

_FIRST_MS, _EVERY_MS = 5_000, 60_000


def choose_snapshot(parent: QWidget | None, folder: Path, explanation: str) -> Snapshot | None:
    columns = [
        Column[Snapshot](tr("Taken"), lambda each: f"{each.time.astimezone():%Y-%m-%d  %H:%M:%S}"),
        Column[Snapshot](tr("Reason"), lambda each: each.description),
        Column[Snapshot](tr("Size (kB)"), lambda each: -(-each.size // 1000)),
    ]
    view = RowsView(columns, tr("This workspace has no snapshot yet."))
    view.setSelectionMode(RowsView.SelectionMode.SingleSelection)
    view.set_rows(snapshots.list_snapshots(folder))
    view.selectRow(0)
    dialog = QDialog(parent)
    dialog.setWindowTitle(tr("Restore a Snapshot"))
    dialog.resize(520, 380)
    buttons = messages.dialog_buttons(dialog, tr("Restore"))
    buttons.button(buttons.StandardButton.Ok).setEnabled(bool(view.rows))
    layout = QVBoxLayout(dialog)
    for widget in (label(explanation, wrap=True), view, buttons):
        layout.addWidget(widget)
    view.chosen.connect(dialog.accept)
    chosen = view.current_row() if dialog.exec() else None
    dialog.deleteLater()
    return chosen


class Snapshots(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self._timer = QTimer(self, interval=_FIRST_MS)
        self._timer.timeout.connect(self._take_if_due)
        window.add_action("file/snapshots", tr("Take a Snapshot"), self._take)
        window.add_action("file/snapshots", tr("Restore a Snapshot…"), self._restore)
        window.starting.connect(self._timer.start)
        window.closing.connect(self._timer.stop)

    def _take_if_due(self) -> None:
        if self._session.tasks.busy or self._session.saver.writing:
            return
        self._timer.setInterval(_EVERY_MS)
        store = self._session.store
        self._session.run_task(
            lambda progress: snapshots.take_if_due(store, progress),
            on_error=lambda error: self._window.show_status(
                tr("No snapshot could be taken: {cause}", cause=error)
            ),
        )

    def _take(self) -> None:
        store = self._session.store
        self._session.run_task(
            lambda progress: snapshots.take_snapshot(store, progress=progress),
            lambda _: self._window.show_status(tr("The snapshot is taken.")),
            label=tr("Taking a snapshot"),
        )

    def _restore(self) -> None:
        store = self._session.store
        explanation = tr(
            "Tables, graphs and rules go back to how they were. Your present texts and training "
            "stay, and removed ones come back. You can undo this, and a snapshot of the present "
            "is taken first."
        )
        if snapshot := choose_snapshot(self._window, store.path, explanation):
            change = wait_for(
                lambda progress: snapshots.restoring_change(store, snapshot, progress),
                tr("Restore a Snapshot"),
                self._window,
            )
            if self._session.apply(change):
                self._window.show_status(tr("The snapshot is restored."))
