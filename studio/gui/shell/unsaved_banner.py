"""Tells of edits that could not be saved, until they are."""

from PySide6.QtWidgets import QFrame, QHBoxLayout

from studio.gui.saving import Saver
from studio.gui.widgets import messages
from studio.gui.widgets.buttons import button
from studio.gui.widgets.plain import label, tooltip
from studio.i18n import tr


class UnsavedBanner(QFrame):
    def __init__(self, saver: Saver) -> None:
        super().__init__()
        self._saver = saver
        self.setObjectName("banner")
        self.text = label(wrap=True)
        self.retry = button(tr("Try Again"), saver.retry, primary=True)
        self.discard = button(tr("Discard"), self._discard)
        layout = QHBoxLayout(self)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.retry)
        layout.addWidget(self.discard)
        saver.unsaved_changed.connect(self._refresh)
        self.hide()

    def allows_closing(self) -> bool:
        while not self._saver.retry():
            choices = [tr("Try Again"), tr("Discard")]
            choice = messages.choose(self.window(), self.text.text(), choices, self._labels())
            if choice != 0:
                return choice == 1
        return True

    def _labels(self) -> str:
        return "\n".join(change.label for change in self._saver.unsaved)

    def _discard(self) -> None:
        question = tr("Discard the edits that could not be saved?")
        if messages.confirm(self.window(), question, tr("Discard"), self._labels()):
            self._saver.discard()

    def _refresh(self) -> None:
        unsaved = self._saver.unsaved
        self.setVisible(bool(unsaved))
        if unsaved:
            text = tr(
                "“{edit}” could not be saved: {cause}. Edits kept for another try: {count}.",
                edit=unsaved[-1].label,
                cause=self._saver.obstacle,
                count=len(unsaved),
            )
            self.text.setText(text)
            self.text.setToolTip(tooltip(self._labels()))
