"""Puts the Training and Nouns tabs into the window."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from studio.annotate.model_files import model_stamp
from studio.gui.shell.resource_tree import Entry
from studio.gui.window import MainWindow
from studio.i18n import tr

if TYPE_CHECKING:
    from studio.gui.ranking.nouns import NounsTab
    from studio.gui.ranking.training import TrainingTab


def install(window: MainWindow) -> None:
    _Ranking(window)


class _Ranking(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self._stamp = model_stamp(self._session.store.path)
        window.add_action("review/ranking", tr("Nouns"), self._nouns, "Ctrl+Shift+U")
        window.add_action("review/ranking", tr("Training"), self._training)
        window.add_action("review/ranking", tr("Train…"), self._train, "Ctrl+Shift+R")
        self._forget = window.add_action(
            "review/ranking", tr("Forget Training"), lambda: self._training().forget()
        )
        self._forget.setEnabled(bool(self._stamp))
        window.add_editor_action("file/export", tr("List of Nouns…"), "export_nouns")
        window.tree.add_entry("review", Entry("nouns", tr("Nouns"), self._nouns, "list"))
        window.tree.add_entry("review", Entry("training", tr("Training"), self._training, "chart"))
        window.tabs.reopen_with("nouns", lambda _name: self._nouns())
        window.tabs.reopen_with("training", lambda _name: self._training())
        self._session.changed.connect(self._follow_model)

    def _nouns(self) -> "NounsTab":
        from studio.gui.ranking.nouns import NounsTab

        window = self._window
        return window.open_tab("nouns", tr("Nouns"), lambda: NounsTab(window, self._train), "list")

    def _training(self) -> "TrainingTab":
        from studio.gui.ranking.training import TrainingTab

        window = self._window
        return window.open_tab("training", tr("Training"), lambda: TrainingTab(window), "chart")

    def _train(self) -> None:
        self._training().choose_and_train()

    def _follow_model(self) -> None:
        """Training, its undoing and a restored snapshot all take effect at once."""
        if (stamp := model_stamp(self._session.store.path)) != self._stamp:
            self._stamp = stamp
            self._forget.setEnabled(bool(stamp))
            self._session.reload_annotator()
