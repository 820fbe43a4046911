"""The Test Words tab."""

from PySide6.QtGui import QIcon

from studio.gui import theme
from studio.gui.icons import icon
from studio.gui.review.page import ActionTable, Page
from studio.gui.review.state import Review
from studio.gui.review.word_test_dialog import WordTestDialog
from studio.gui.widgets.buttons import button
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.table import Column
from studio.i18n import tr
from studio.model.rows import TestWord
from studio.review.word_tests import Outcome, demand
from studio.store.change import Change


class WordTestsTab(Page):
    """Failures come first."""

    def __init__(self, review: Review) -> None:
        super().__init__(review)
        self.search = SearchField(tr("Search the test words"))
        columns: list[Column[Outcome]] = [
            Column(tr("Word"), lambda row: row.test.word, icon=self._mark),
            Column(tr("Test"), lambda row: demand(row.test)),
            Column(tr("Result"), self._result, lambda row: "error" if row.failure else "muted"),
            Column(tr("Note"), lambda row: row.test.note, lambda _: "muted"),
        ]
        self.table = ActionTable(columns, tr("Test Words"))
        self.controls.addWidget(self.search, 1)
        self.controls.addWidget(self.table.offer_button(tr("Why?"), self._explain))
        self.controls.addWidget(self.table.offer_button(tr("Edit…"), self._edit, default=True))
        self.controls.addWidget(self.table.offer_button(tr("Delete"), lambda _: self.do_delete()))
        self.controls.addWidget(button(tr("Add Test Word…"), self._add))
        self.body.addWidget(self.table, 1)
        self.setFocusProxy(self.table)
        self.search.searched.connect(self.invalidate)
        review.tested.connect(self.invalidate)

    def refresh(self) -> None:
        outcomes = self.review.outcomes
        if outcomes is None:
            outcomes = list(map(Outcome, self.session.store.rows(TestWord)))
            self.say(tr("Press Rebuild to run the tests."))
        else:
            failed = sum(bool(outcome.failure) for outcome in outcomes)
            text = tr(
                "Passed: {passed}; failed: {failed}", passed=len(outcomes) - failed, failed=failed
            )
            self.say(text, "error" if failed else "muted")
        wanted = self.search.shown_text().strip().casefold()
        shown = (
            row
            for row in outcomes
            if any(wanted in text.casefold() for text in (*row.test[:2], row.test.note))
        )
        self.table.replace_rows(
            sorted(shown, key=lambda row: not row.failure), lambda r: r.test[:2]
        )
        invitation = tr("Right-click an analysis to say that it must, or must not, be produced.")
        self.table.hint(tr("No word matches.") if outcomes else invitation)

    def do_find(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def do_delete(self) -> None:
        if tests := [row.test for row in self.table.selected_rows()]:
            self.session.apply(Change(tr("Delete Test Words"), delete=tests))

    def _result(self, row: Outcome) -> str:
        return row.failure or ("" if self.review.outcomes is None else tr("passed"))

    def _mark(self, row: Outcome) -> QIcon | None:
        name, tone = ("error", "error") if row.failure else ("check", "success")
        return icon(name, theme.colors().tone(tone).name()) if self._result(row) else None

    def _add(self) -> None:
        WordTestDialog(self.review, TestWord(self.search.value().strip(), "")).open()

    def _edit(self, row: Outcome) -> None:
        WordTestDialog(self.review, row.test, editing=True).open()

    def _explain(self, row: Outcome) -> None:
        self.review.explanation_requested.emit(*row.test[:2])
