"""The Changes tab: the words that gained or lost analyses in the last rebuild."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from studio.gui.review.contexts import ContextsView
from studio.gui.review.page import ActionTable, Page, side_by_side
from studio.gui.review.state import Review
from studio.gui.widgets.plain import label
from studio.gui.widgets.table import Column
from studio.i18n import tr
from studio.model.rows import TestWord
from studio.review.compare import MOST_LISTED, Difference, Effect

_TONES = {Effect.NOW_UNKNOWN: "error", Effect.LOST: "warning", Effect.NOW_KNOWN: "success"}


class _Line(NamedTuple):
    word: str
    analysis: str
    gained: bool


class ChangesTab(Page):
    def __init__(self, review: Review) -> None:
        super().__init__(review)
        self.summary = label(wrap=True)
        self.words, self.analyses = self._make_words(), self._make_analyses()
        self.contexts = ContextsView(review)
        self.controls.addWidget(self.summary, 1)
        for text, wanted in ((tr("Must Have It"), True), (tr("Must Not Have It"), False)):

            def keep(line: _Line, wanted: bool = wanted) -> None:
                review.keep_test(TestWord(line.word, line.analysis, wanted))

            made = self.analyses.offer_button(text, keep)
            made.setToolTip(tr("Save the selected analysis as a test word"))
            self.controls.addWidget(made)
        details = self._details = QSplitter(Qt.Orientation.Vertical)
        details.addWidget(self.analyses)
        details.addWidget(self.contexts)
        self.body.addWidget(side_by_side(self.words, details, 0.42), 1)
        self.setFocusProxy(self.words)
        self.words.selected.connect(self._show_word)
        review.compared.connect(self.invalidate)
        review.texts_changed.connect(self._compare)
        if not review.why_not_done:
            review.compare()

    def refresh(self) -> None:
        found = self.review.comparison
        self.analyses.set_rows(())
        self.contexts.set_rows(())
        self.words.replace_rows(found.differences if found else (), lambda row: row.word)
        self._details.setVisible(bool(self.words.rows))
        self.summary.setText(found.summary if found else "")
        if found is None:
            self.words.hint(self.review.why_not_done)
            self.say("")
            return
        self.words.hint(tr("No word gained or lost an analysis."))
        note = tr(
            "Words compared: {count:,}, from the attached texts, test words and annotation pane.",
            count=found.compared,
        )
        if found.to_come:
            note = tr(
                "Words compared so far: {count:,}; to come: {more:,}.",
                count=found.compared,
                more=found.to_come,
            )
            note += f" {self.review.why_not_done}"
        if len(found.differences) < found.totals.total():
            note += " " + tr("The {count:,} commonest of each kind are listed.", count=MOST_LISTED)
        self.say(note)

    def _compare(self) -> None:
        self.review.compare()

    def _show_word(self, row: Difference) -> None:
        lines = [_Line(row.word, text, False) for text in row.lost]
        lines += (_Line(row.word, text, True) for text in row.gained)
        self.analyses.replace_rows(lines, lambda line: line)
        self.contexts.hint("" if row.occurrences else tr("The word is in no attached text."))
        self.contexts.show_words([row.word])

    def _make_words(self) -> ActionTable[Difference]:
        columns: list[Column[Difference]] = [
            Column(tr("Word"), lambda row: row.word),
            Column(tr("Times"), lambda row: row.occurrences or ""),
            Column(
                tr("Effect"), lambda row: tr(row.effect.value), lambda r: _TONES.get(r.effect, "")
            ),
        ]
        table, show = ActionTable(columns, tr("Changes")), self.session.navigator.show_text
        table.offer(tr("Annotate the Word"), lambda row: show.emit(row.word), True)
        table.offer(tr("Why Not?"), lambda row: self._explain(row.word, "".join(row.lost[:1])))
        return table

    def _make_analyses(self) -> ActionTable[_Line]:
        def tone(line: _Line) -> str:
            return "success" if line.gained else "error"

        columns: list[Column[_Line]] = [
            Column("", lambda line: tr("Gained") if line.gained else tr("Lost"), tone),
            Column(tr("Analysis"), lambda line: line.analysis),
        ]
        table = ActionTable(columns, tr("Analyses"))
        table.offer(tr("Why Not?"), lambda line: self._explain(line.word, line.analysis), True)
        return table

    def _explain(self, word: str, expected: str) -> None:
        self.review.explanation_requested.emit(word, expected)
