"""What the review panels share: the test results, the last comparison and the corpus worker."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from studio.annotate.tokens import TOKEN, normalise
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError
from studio.model.progress import Progress
from studio.model.rows import TestWord
from studio.review.word_tests import Outcome, run_tests
from studio.store.change import Change

if TYPE_CHECKING:
    from studio.review.compare import Comparison
    from studio.review.worker import Surveyor

_PANE_CHARACTERS = 20_000


class Review(QObject):
    """`outcomes` is None without a lexicon.

    `why_not_done` says why the `comparison` is missing, or has words to come.
    """

    tested = Signal()
    compared = Signal()
    texts_changed = Signal()
    concordance_requested = Signal(str)
    explanation_requested = Signal(str, str)  # A word, and the analysis expected of it.

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self.window, self.session = window, window.session
        self.outcomes: list[Outcome] | None = None
        self.comparison: Comparison | None = None
        self.why_not_done = ""
        self.explained = ""  # The word in “Why not?”, which is compared too.
        self._surveyor: Surveyor | None = None
        self._build = ""
        self.session.annotator_changed.connect(self._follow_build)
        self.session.changed.connect(self._follow_edit)
        window.closing.connect(self._close)

    @property
    def surveyor(self) -> Surveyor:
        if self._surveyor is None:
            from studio.review.worker import Surveyor

            self._surveyor = Surveyor(self.session.store.path)
        return self._surveyor

    def save_test(self, test: TestWord, replacing: TestWord | None = None) -> bool:
        old = (replacing,) if replacing and replacing[:2] != test[:2] else ()
        text = tr("Save Test Word {word}", word=test.word)
        saved = self.session.apply(Change(text, put=(test,), delete=old))
        if saved:
            self.window.show_status(tr("{word} was saved as a test word.", word=test.word))
        return saved

    def keep_test(self, test: TestWord) -> None:
        """Save it, keeping the note that the same word and analysis may have."""
        test = test._replace(word=normalise(test.word))
        notes = (row.note for row in self.session.store.rows(TestWord) if row[:2] == test[:2])
        self.save_test(test._replace(note=next(notes, "")))

    def compare(self) -> None:
        """A first answer comes at once; a large corpus then takes some seconds more."""
        self._set_comparison(None, tr("Comparing the last two builds…"))
        self._compare(self._words_in_sight(), quickly=True)

    def _compare(self, words: list[str], quickly: bool) -> None:
        from studio.review.survey import Survey

        surveyor, store = self.surveyor, self.session.store

        def work(progress: Progress) -> Comparison | None:
            tested = [test.word for test in store.rows(TestWord)]
            return surveyor.ask(progress, Survey.changes, [*words, *tested], quickly)

        def fail(error: StudioError) -> None:
            why = tr("Cancelled.") if isinstance(error, Cancelled) else str(error)
            self._set_comparison(self.comparison, why)

        def done(found: Comparison | None) -> None:
            if found and found.to_come:
                self._set_comparison(found, tr("Comparing the last two builds…"))
                self._compare(words, quickly=False)
            else:
                self._set_comparison(found, tr("Edit, and press Rebuild, to see what changes."))

        label = tr("Comparing builds")
        self.session.run_task(work, done, label=label, key="compare builds", on_error=fail)

    def _set_comparison(self, comparison: Comparison | None, why_not_done: str) -> None:
        self.comparison, self.why_not_done = comparison, why_not_done
        self.compared.emit()

    def _words_in_sight(self) -> list[str]:
        field = self.window.docks["annotation"].content().input
        short = field.document().characterCount() <= _PANE_CHARACTERS
        text = f"{field.toPlainText() if short else field.sentence} {self.explained}"
        return list(filter(None, TOKEN.findall(text)))

    def _follow_build(self) -> None:
        annotator = self.session.annotator
        before, self._build = (
            self._build,
            annotator.lexicon.manifest.fingerprint if annotator else "",
        )
        self._run_tests()
        if before and self._build not in ("", before):
            self.compare()

    def _follow_edit(self, change: Change | None) -> None:
        if change is None or "test_words" in change.touched_tables:
            self._run_tests()
        if change is None or any(name.startswith("texts/") for name in change.files):
            self.texts_changed.emit()

    def _run_tests(self) -> None:
        annotator, store = self.session.annotator, self.session.store
        if annotator is None:
            self._set_outcomes(None)
            return
        self.session.run_task(
            lambda progress: run_tests(annotator, store.rows(TestWord), progress),
            self._set_outcomes,
            key="test words",
        )

    def _set_outcomes(self, outcomes: list[Outcome] | None) -> None:
        self.outcomes = outcomes
        self.tested.emit()

    def _close(self) -> None:
        if self._surveyor:
            self._surveyor.close()
