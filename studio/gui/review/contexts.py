"""Words in their contexts, lined up as in a concordance."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem

from studio.gui.review.page import ActionTable
from studio.gui.review.state import Review
from studio.gui.widgets.table import Column, Index
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.review.corpus import Occurrence
from studio.review.survey import Concordance, Survey

_LEFT, _WORD, _RIGHT = range(3)


class _Aligner(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if index.column() == _LEFT:
            option.displayAlignment = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            option.textElideMode = Qt.TextElideMode.ElideLeft
        elif index.column() == _WORD:
            option.font.setBold(True)


class ContextsView(ActionTable[Occurrence]):
    """With `wide`, it also has each word's analysis and place."""

    def __init__(self, review: Review, wide: bool = False) -> None:
        self._review, self._analyses = review, dict[str, str]()
        columns: list[Column[Occurrence]] = [
            Column(tr("Before"), lambda row: row.left),
            Column(tr("Word"), lambda row: row.written, lambda _: "accent"),
            Column(tr("After"), lambda row: row.right),
        ]
        if wide:
            columns += [
                Column(tr("Analysis"), lambda row: self._analyses.get(row.word) or "?"),
                Column(tr("Place"), lambda row: f"{row.text}:{row.line}", lambda _: "muted"),
            ]
        super().__init__(columns, tr("Contexts"))
        self.setItemDelegate(_Aligner(self))
        header = self.horizontalHeader()
        header.setStretchLastSection(False)
        for column in (_LEFT, _RIGHT, *[_RIGHT + 1] * wide):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        navigator = review.session.navigator
        self.offer(
            tr("Annotate the Sentence"), lambda row: navigator.show_text.emit(row.sentence), True
        )
        self.offer(tr("Why Not?"), lambda row: navigator.explain_word.emit(row.word))

    def show_words(self, words: Sequence[str]) -> None:
        surveyor = self._review.surveyor
        self._review.session.run_task(
            lambda progress: surveyor.ask(progress, Survey.contexts, words),
            self.show_concordance,
            key=f"contexts {id(self)}",
            on_error=self._show_failure,
        )

    def show_concordance(self, found: Concordance) -> None:
        self._analyses = found.analyses
        self.set_rows(found.occurrences)
        if (last := len(self.source.columns) - 1) > _RIGHT:
            self.resizeColumnToContents(last)

    def _show_failure(self, error: StudioError) -> None:
        self.set_rows(())
        self.hint(str(error))
