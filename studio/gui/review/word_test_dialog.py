"""Writing a test word by hand."""

from PySide6.QtWidgets import QComboBox, QListWidget

from studio.annotate.tokens import normalise
from studio.gui.review.state import Review
from studio.gui.tables.forms import FormDialog
from studio.gui.widgets.editors import LineEdit, SearchField
from studio.i18n import tr
from studio.model.rows import TestWord
from studio.review.word_tests import checked_test


class WordTestDialog(FormDialog):
    def __init__(self, review: Review, test: TestWord, editing: bool = False) -> None:
        super().__init__(tr("Test Word"), tr("Save"), review.window)
        self._review, self._old = review, test if editing else None
        self.word, self.note = SearchField(), LineEdit(test.note)
        self.wanted = QComboBox()
        self.wanted.addItems([tr("Must have"), tr("Must not have")])
        self.wanted.setCurrentIndex(int(not test.wanted))
        self.analysis = LineEdit(
            test.analysis, placeholder=tr("Any analysis, or base/TAG base/TAG")
        )
        self.offered = QListWidget()
        self.form.addRow(tr("Word"), self.word)
        self.form.addRow(tr("Test"), self.wanted)
        self.form.addRow(tr("Analysis"), self.analysis)
        self.form.addRow(tr("It now has"), self.offered)
        self.form.addRow(tr("Note"), self.note)
        self.word.searched.connect(self._offer)
        self.offered.itemSelectionChanged.connect(self._take)
        self.word.setText(test.word)
        self.word.setFocus()
        self.resize(640, 320)

    def save(self) -> bool:
        wanted = self.wanted.currentIndex() == 0
        typed = TestWord(self.word.value(), self.analysis.value(), wanted, self.note.value())
        return self._review.save_test(checked_test(typed, self._review.session.grammar), self._old)

    def _offer(self, word: str) -> None:
        self.offered.clear()
        if annotator := self._review.session.annotator:
            self.offered.addItems(annotator.lexicon.describe(normalise(word.strip())))

    def _take(self) -> None:
        for item in self.offered.selectedItems():
            self.analysis.setText(item.text())
