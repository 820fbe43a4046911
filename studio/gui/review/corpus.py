"""The Corpus tab: attached texts, their coverage, unknown and ambiguous words, a concordance."""

from PySide6.QtWidgets import QTabWidget

from studio.gui.review.concordance import ConcordancePage
from studio.gui.review.contexts import ContextsView
from studio.gui.review.page import ActionTable, Page, side_by_side
from studio.gui.review.state import Review
from studio.gui.review.texts import TextsTable
from studio.gui.widgets.buttons import button
from studio.gui.widgets.plain import label
from studio.gui.widgets.table import Column
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.review.survey import MOST_UNKNOWN, AmbiguousWord, Overview, Survey, UnknownStem

_FORMS_NAMED = 8


class CorpusTab(Page):
    def __init__(self, review: Review) -> None:
        super().__init__(review)
        self.overview: Overview | None = None
        self.figures = label(wrap=True)
        self.texts = TextsTable(review)
        self.unknown, self.unknown_contexts = self._make_unknown(), ContextsView(review)
        self.ambiguous, self.ambiguous_contexts = self._make_ambiguous(), ContextsView(review)
        self.concordance = ConcordancePage(review)
        self.pages = QTabWidget(documentMode=True)
        self.pages.addTab(
            side_by_side(self.unknown, self.unknown_contexts, 0.6), tr("Unknown Words")
        )
        self.pages.addTab(
            side_by_side(self.ambiguous, self.ambiguous_contexts), tr("Ambiguous Words")
        )
        self.pages.addTab(self.concordance, tr("Concordance"))
        self.pages.addTab(self.texts, tr("Texts"))
        self.controls.addWidget(self.figures, 1)
        self.controls.addWidget(button(tr("Attach Texts…"), self.attach))
        self.body.addWidget(self.pages, 1)
        self.setFocusProxy(self.unknown)
        self.unknown.selected.connect(lambda row: self.unknown_contexts.show_words(row.words))
        self.ambiguous.selected.connect(lambda row: self.ambiguous_contexts.show_words([row.word]))
        self.session.annotator_changed.connect(self.invalidate)
        review.texts_changed.connect(self.invalidate)

    def attach(self) -> None:
        self.texts.attach()

    def search(self, query: str) -> None:
        self.pages.setCurrentWidget(self.concordance)
        self.concordance.search(query)

    def do_find(self) -> None:
        self.pages.setCurrentWidget(self.concordance)
        self.concordance.query.setFocus()
        self.concordance.query.selectAll()

    def refresh(self) -> None:
        self.texts.reload(self.overview.sizes if self.overview else {})
        surveyor = self.review.surveyor
        if self.texts.rows and self.session.annotator is None:
            self._clear(tr("Press Rebuild to analyse the texts."))
            return
        if self.overview is None or not self.overview.words:
            self._clear(tr("Analysing the corpus") + "…" if self.texts.rows else "")
        self.session.run_task(
            lambda progress: surveyor.ask(progress, Survey.overview),
            self._show,
            label=tr("Analysing the corpus"),
            key="corpus",
            on_error=self._show_failure,
        )

    def _show_failure(self, error: StudioError) -> None:
        self._clear("")
        if self.texts.rows:
            self.show_failure(error)

    def _clear(self, hint: str) -> None:
        self.overview = None
        self.figures.setText(hint or tr("No texts are attached."))
        self.say("")
        invitation = tr("Attach texts to see their unknown words, and what each edit changes.")
        for table in (self.unknown, self.ambiguous, self.unknown_contexts, self.ambiguous_contexts):
            table.set_rows(())
        self._fit_contexts()
        for table in (self.unknown, self.ambiguous):
            table.hint(hint or invitation)

    def _show(self, found: Overview) -> None:
        self.texts.reload(found.sizes)
        if not found.words:
            self._clear(tr("The texts have no words.") if self.texts.rows else "")
            self.say("\n".join(found.problems), "error")
            return
        self.overview = found
        coverage = tr(
            "Coverage: {share:.2%} of {words:,} words, {types:.2%} of {distinct:,} distinct",
            share=found.known / found.words,
            words=found.words,
            types=found.distinct_known / found.distinct,
            distinct=found.distinct,
        )
        ambiguity = tr(
            "Ambiguity: {mean:.2f} analyses a known word; {share:.1%} have several",
            mean=found.analyses / (found.known or 1),
            share=found.ambiguous / (found.known or 1),
        )
        self.figures.setText(f"{coverage}\n{ambiguity}")
        if found.problems:
            self.say("\n".join(found.problems), "error")
        elif found.distinct - found.distinct_known > MOST_UNKNOWN:
            self.say(tr("The {count:,} commonest unknown words are listed.", count=MOST_UNKNOWN))
        else:
            self.say("")
        self.unknown.hint(tr("Every word has an analysis."))
        self.ambiguous.hint(tr("No word has several analyses."))
        for contexts in (self.unknown_contexts, self.ambiguous_contexts):
            contexts.set_rows(())
        self.unknown.replace_rows(found.unknown_stems, lambda row: row[:2])
        self.ambiguous.replace_rows(found.most_ambiguous, lambda row: row.word)
        self._fit_contexts()

    def _fit_contexts(self) -> None:
        self.unknown_contexts.setVisible(bool(self.unknown.rows))
        self.ambiguous_contexts.setVisible(bool(self.ambiguous.rows))

    def _make_unknown(self) -> ActionTable[UnknownStem]:
        navigator, add = self.session.navigator, tr("Add Stem…")
        columns: list[Column[UnknownStem]] = [
            Column(tr("Times"), lambda row: row.occurrences),
            Column(tr("Guessed Stem"), lambda row: "/".join(filter(None, row[:2]))),
            Column("", lambda _: add, lambda _: "accent"),
            Column("", lambda _: tr("Why Not?"), lambda _: "accent"),
            Column(tr("Words"), lambda row: ", ".join(row.words[:_FORMS_NAMED])),
        ]
        table = ActionTable(columns, tr("Unknown Words"))
        table.offer_column(2, add, lambda row: navigator.add_stem.emit(row.base, row.tag))
        table.offer_column(3, tr("Why Not?"), self._explain)
        table.chosen.connect(self._explain)
        return table

    def _explain(self, row: UnknownStem) -> None:
        self.session.navigator.explain_word.emit(row.words[0])

    def _make_ambiguous(self) -> ActionTable[AmbiguousWord]:
        columns: list[Column[AmbiguousWord]] = [
            Column(tr("Times"), lambda row: row.occurrences),
            Column(tr("Word"), lambda row: row.word),
            Column(tr("Analyses"), lambda row: row.analyses),
            Column(tr("First Analysis"), lambda row: row.first),
        ]
        table, show = ActionTable(columns, tr("Ambiguous Words")), self.session.navigator.show_text
        table.offer(tr("Annotate the Word"), lambda row: show.emit(row.word), True)
        return table
