"""The Training tab: what the workspace has learnt from, and the buttons that change it."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget
from shiboken6 import isValid

from studio.annotate.annotator import Annotator
from studio.annotate.model_files import model_stamp, read_ranking_model, read_syllable_counts
from studio.formats.conllu import read_conllu
from studio.gui.annotation.text_file import settle_encoding
from studio.gui.widgets import messages
from studio.gui.widgets.buttons import button
from studio.gui.widgets.plain import label, set_tone
from studio.gui.widgets.table import Column, RowsView
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.progress import Progress

if TYPE_CHECKING:
    from studio.annotate.training import Training


class TrainingTab(QWidget):
    def __init__(self, window: MainWindow) -> None:
        super().__init__()
        self._window, self._session = window, window.session
        self.state = label("", wrap=True, bold=True)
        self.report = label("", wrap=True)
        self.corpora = RowsView[tuple[str, int]](
            [Column(tr("Tagged words"), lambda r: r[1]), Column(tr("Corpus"), lambda r: r[0])],
            tr("Press Train… and choose one or more CoNLL-U files."),
        )
        self.corpora.setAccessibleName(tr("Corpus"))
        self.train_button = button(tr("Train…"), self.choose_and_train, primary=True)
        self.forget_button = button(tr("Forget Training"), self.forget)
        rules = button(tr("Show Priority Rules"), self._show_rules)
        explanation = tr(
            "Analyses are ordered by stem weights and priority rules. Training on corpora with "
            "Sejong or KAIST tags corrects that order, and teaches the syllable model to find "
            "nouns. It replaces the last training, can be undone, and stays valid as you edit."
        )
        buttons = QHBoxLayout()
        for each in (self.train_button, self.forget_button, rules):
            buttons.addWidget(each)
        buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.addWidget(self.state)
        layout.addWidget(label(explanation, "muted", wrap=True))
        layout.addLayout(buttons)
        layout.addWidget(self.corpora, 1)
        layout.addWidget(self.report)
        self.setFocusProxy(self.train_button)
        self._session.annotator_changed.connect(self._show_state)
        self._reported: object = None
        self._show_state()

    def choose_and_train(self) -> None:
        filters = tr("Tagged corpora (*.conllu);;All files (*)")
        if paths := messages.ask_open_paths(self, tr("Choose Tagged Corpora"), filters):
            self.train(paths)

    def train(self, paths: Sequence[Path]) -> None:
        window, session = self._window, self._session
        if session.annotator is None:
            window.show_error(tr("Press Rebuild first: there is no lexicon yet."))
            return
        folder, encodings = session.store.path, dict[Path, str | None]()
        for path in paths:
            if (encoding := settle_encoding(self, path)) is None:
                return
            encodings[path] = encoding or None

        def work(progress: Progress) -> "Training":
            from studio.annotate.training import train

            corpora = {path: read_conllu(path, codec) for path, codec in encodings.items()}
            # An annotator of its own, as the window's is in use on another thread.
            return train(Annotator.open(folder), corpora, progress)

        def done(training: "Training") -> None:
            if session.apply(training.change()):
                window.show_status(tr("Trained; tagged words: {count:,}", count=training.words))
                if isValid(self):
                    self._reported = model_stamp(folder)
                    self.report.setText(str(training))
                    self.report.show()

        session.run_task(work, done, label=tr("Training"), key="train")

    def forget(self) -> None:
        from studio.annotate.training import forgetting_change

        self._session.apply(forgetting_change())

    def _show_rules(self) -> None:
        self._session.navigator.show_row.emit("priorities", "")

    def _show_state(self) -> None:
        folder, tone = self._session.store.path, ""
        try:
            model = read_ranking_model(folder)
            read_syllable_counts(folder)
            text = tr("The workspace is trained.") if model else tr("The workspace is untrained.")
        except StudioError as error:
            model, text, tone = None, str(error), "error"
        self.state.setText(text)
        set_tone(self.state, tone)
        self.corpora.set_rows(model.corpora.items() if model else ())
        self.forget_button.setEnabled(bool(stamp := model_stamp(folder)))
        self.report.setVisible(stamp == self._reported)
