"""The Generate Forms tab."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSpinBox

from studio.gui.review.page import ActionTable, Page
from studio.gui.review.state import Review
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label
from studio.gui.widgets.table import Column
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.rows import TestWord
from studio.review.generation import DEFAULT_LIMIT, Form, Forms, generate
from studio.store.change import Change

_PAUSE_MS, _HIGHEST_LIMIT = 350, 200_000


class FormsTab(Page):
    """It follows the resources as they are edited, with no rebuild."""

    def __init__(self, review: Review) -> None:
        super().__init__(review)
        self.lemma = SearchField(tr("Lemma"))
        self.wanted = SearchField(tr("Features or tags, such as tense=past EF !honorific"))
        self.limit = QSpinBox(
            minimum=1, maximum=_HIGHEST_LIMIT, value=DEFAULT_LIMIT, singleStep=1000
        )
        self.limit.setKeyboardTracking(False)
        self.limit.setGroupSeparatorShown(True)
        self.limit.setAccessibleName(tr("Limit"))
        self.table = self._make_table()
        self.controls.addWidget(self.lemma, 1)
        self.controls.addWidget(self.wanted, 2)
        self.controls.addWidget(label(tr("Limit")))
        self.controls.addWidget(self.limit)
        self.body.addWidget(self.table, 1)
        self.setFocusProxy(self.lemma)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.invalidate)
        for field in (self.lemma, self.wanted):
            field.searched.connect(self._soon)
            field.returnPressed.connect(self.invalidate)
        self.limit.valueChanged.connect(self._soon)
        self.session.changed.connect(self._follow_edit)

    def show_lemma(self, lemma: str) -> None:
        self.lemma.setText(lemma)
        self.invalidate()

    def do_find(self) -> None:
        self.wanted.setFocus()
        self.wanted.selectAll()

    def refresh(self) -> None:
        self._pause.stop()
        store, grammar = self.session.store, self.session.grammar
        lemma, wanted, limit = self.lemma.shown_text(), self.wanted.shown_text(), self.limit.value()
        self.say(tr("Generating forms") + "…" if lemma.strip() else "")
        self.session.run_task(
            lambda progress: (
                generate(store, grammar, lemma, wanted, limit, progress) if lemma.strip() else None
            ),
            self._show,
            key="generate",
            on_error=self._show_failure,
        )

    def _soon(self) -> None:
        self._pause.start()

    def _follow_edit(self, change: Change | None) -> None:
        if change is None or change.touched_graphs or change.touched_tables - {"test_words"}:
            self._soon()

    def _show(self, found: Forms | None) -> None:
        self.table.replace_rows(found.forms if found else (), lambda form: form)
        if found and found.forms:
            # The longest come last, where fitting the columns does not look.
            metrics = self.table.fontMetrics()
            widest = metrics.horizontalAdvance(found.forms[-1].word) + 2 * metrics.height()
            self.table.setColumnWidth(0, max(widest, self.table.columnWidth(0)))
        self.table.hint(
            tr("No form was found.") if found else tr("Type a lemma to list its forms.")
        )
        if found and found.complete:
            self.say(tr("Forms: {count:,}", count=len(found.forms)))
        elif found:
            text = tr(
                "Forms: {count:,}. Filter them or raise the limit for others.",
                count=len(found.forms),
            )
            self.say(text)

    def _show_failure(self, error: StudioError) -> None:
        self.table.set_rows(())
        self.table.hint("")
        self.show_failure(error)

    def _make_table(self) -> ActionTable[Form]:
        columns: list[Column[Form]] = [
            Column(tr("Form"), lambda form: form.word),
            Column(tr("Analysis"), lambda form: form.analysis),
        ]
        table, show = ActionTable(columns, tr("Generate Forms")), self.session.navigator.show_text
        table.offer(tr("Annotate the Word"), lambda form: show.emit(form.word), True)
        table.offer(tr("Test: Must Have This Analysis"), lambda form: self._keep(form, True))
        table.offer(tr("Test: Must Not Have This Analysis"), lambda form: self._keep(form, False))
        return table

    def _keep(self, form: Form, wanted: bool) -> None:
        self.review.keep_test(TestWord(form.word, str(form.analysis), wanted))
