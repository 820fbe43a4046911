"""Searching the corpus by lemma, tag or feature."""

from PySide6.QtWidgets import QCheckBox

from studio.gui.review.contexts import ContextsView
from studio.gui.review.page import Page
from studio.gui.review.state import Review
from studio.gui.widgets.buttons import button
from studio.gui.widgets.editors import LineEdit
from studio.gui.widgets.plain import tooltip
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.review.survey import Concordance, Survey
from studio.review.texts import attached


class ConcordancePage(Page):
    def __init__(self, review: Review) -> None:
        super().__init__(review)
        self.body.setContentsMargins(0, 6, 0, 0)
        self._asked = ""
        self.query = LineEdit(placeholder=tr("Lemma, tag, feature or word"))
        self.any_analysis = QCheckBox(tr("In any analysis"))
        self.any_analysis.setToolTip(
            tooltip(tr("Otherwise only each word’s first analysis counts."))
        )
        self.lines = ContextsView(review, wide=True)
        self.controls.addWidget(self.query, 1)
        self.controls.addWidget(self.any_analysis)
        self.controls.addWidget(button(tr("Search"), self._search_typed))
        self.body.addWidget(self.lines, 1)
        self.setFocusProxy(self.query)
        self.query.returnPressed.connect(self._search_typed)
        self.any_analysis.toggled.connect(self._search_typed)
        self.session.annotator_changed.connect(self.invalidate)
        review.texts_changed.connect(self.invalidate)

    def search(self, query: str) -> None:
        self.query.setText(query)
        self._search_typed()

    def refresh(self) -> None:
        surveyor, query, anywhere = self.review.surveyor, self._asked, self.any_analysis.isChecked()
        if not query:
            self.say("")
            self.lines.set_rows(())
            self.lines.hint(tr("Give one or more terms: 먹다, 먹다/VV, EF, tense=past, !honorific"))
            return
        self.say(tr("Searching the corpus") + "…")
        self.session.run_task(
            lambda progress: surveyor.ask(progress, Survey.concordance, query, anywhere),
            self._show,
            label=tr("Searching the corpus"),
            key="concordance",
            on_error=self._show_failure,
        )

    def _search_typed(self) -> None:
        self._asked = self.query.value().strip()
        self.invalidate()

    def _show(self, found: Concordance) -> None:
        self.lines.show_concordance(found)
        has_texts = attached(self.session.store.path)
        self.lines.hint(tr("No word matches.") if has_texts else tr("No texts are attached."))
        if found.total > len(found.occurrences):
            shown = len(found.occurrences)
            self.say(
                tr(
                    "Found: {total:,}; the first {shown:,} are listed.",
                    total=found.total,
                    shown=shown,
                )
            )
        else:
            self.say(tr("Found: {total:,}", total=found.total))

    def _show_failure(self, error: StudioError) -> None:
        self.lines.set_rows(())
        self.lines.hint("")
        self.show_failure(error)
