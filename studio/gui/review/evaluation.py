"""The Evaluation tab: recall and precision against a tagged corpus, and the misses by cause."""

from pathlib import Path

from PySide6.QtWidgets import QGridLayout, QLabel, QListWidget, QWidget

from studio.gui import settings
from studio.gui.annotation.text_file import settle_encoding
from studio.gui.review.page import ActionTable, Page, side_by_side
from studio.gui.review.state import Review
from studio.gui.shell.layout import workspace_key
from studio.gui.widgets import messages
from studio.gui.widgets.buttons import button
from studio.gui.widgets.plain import label, tooltip
from studio.gui.widgets.table import Column
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.review.evaluation import Cause, Evaluation, Miss, Score
from studio.review.survey import Survey


class EvaluationTab(Page):
    """It measures again after each rebuild, and shows by how much the figures moved."""

    def __init__(self, review: Review) -> None:
        super().__init__(review)
        self.result: Evaluation | None = None
        self._setting = workspace_key(review.window, "gold")
        self._path = settings.get_text(self._setting)
        self._encoding_setting = workspace_key(review.window, "gold_encoding")
        self._encoding = settings.get_text(self._encoding_setting)
        self._causes: list[Cause] = []
        self.title = label()
        self.figures = _Figures()
        self.causes = QListWidget()
        self.causes.setAccessibleName(tr("Causes"))
        self.misses = self._make_misses()
        self.controls.addWidget(self.title, 1)
        self.controls.addWidget(self.misses.offer_button(tr("Why Not?"), self._explain, True))
        self.controls.addWidget(button(tr("Choose Tagged Corpus…"), self.choose))
        self.misses.offer(tr("Annotate the Sentence"), self._annotate)
        self.body.addWidget(self.figures)
        self.body.addWidget(side_by_side(self.causes, self.misses, 0.15), 1)
        self.setFocusProxy(self.misses)
        self.causes.currentRowChanged.connect(self._show_cause)
        self.session.annotator_changed.connect(self.invalidate)
        self._clear()

    def choose(self) -> None:
        filters = tr("CoNLL-U (*.conllu);;All files (*)")
        path = messages.ask_open_path(self, tr("Choose Tagged Corpus…"), filters)
        if path and (encoding := settle_encoding(self, path)) is not None:
            self._path, self._encoding = str(path), encoding
            settings.put(self._encoding_setting, encoding)
            settings.put(self._setting, self._path)
            self._clear()
            self.refresh()

    def refresh(self) -> None:
        if not self._path or self.session.annotator is None:
            self._clear()
            self.say(tr("Press Rebuild to analyse the texts.") if self._path else "")
            self.misses.hint(
                tr("Choose a CoNLL-U file, with Sejong or KAIST tags, to compare with.")
            )
            return
        surveyor, path, encoding = self.review.surveyor, Path(self._path), self._encoding or None
        self.title.setText(path.name)
        self.say(tr("Evaluating") + "…")
        self.misses.hint("")
        self.session.run_task(
            lambda progress: surveyor.ask(progress, Survey.evaluation, path, encoding),
            self._show,
            label=tr("Evaluating"),
            key="evaluation",
            on_error=self._show_failure,
        )

    def _clear(self) -> None:
        self.result, self._causes = None, []
        self.figures.hide()
        self.causes.hide()
        self.causes.clear()
        self.misses.set_rows(())

    def _show_failure(self, error: StudioError) -> None:
        self._clear()
        self.show_failure(error)

    def _show(self, found: Evaluation) -> None:
        self.figures.show_scores(found, self.result)
        self.result = found
        self.title.setText(f"{Path(self._path).name}   ·   {found.summary}")
        self.say("")
        current = self._causes[self.causes.currentRow()] if self._causes else None
        totals = found.causes.most_common()
        self.causes.clear()
        self.causes.setVisible(bool(totals))
        self._causes = [cause for cause, _ in totals]
        self.causes.addItems([f"{tr(cause.value)} ({total:,})" for cause, total in totals])
        self.causes.setMinimumWidth(self.causes.sizeHintForColumn(0) + 12)
        self.causes.setCurrentRow(self._causes.index(current) if current in self._causes else 0)
        if not totals:
            self.misses.set_rows(())
            self.misses.hint(tr("Every word has its reference analysis."))

    def _show_cause(self, row: int) -> None:
        if self.result and row >= 0:
            misses = (miss for miss in self.result.misses if miss.cause == self._causes[row])
            self.misses.replace_rows(misses, lambda miss: (miss.word, miss.reference))

    def _make_misses(self) -> ActionTable[Miss]:
        columns: list[Column[Miss]] = [
            Column(tr("Times"), lambda miss: miss.occurrences),
            Column(tr("Word"), lambda miss: miss.word),
            Column(tr("Reference"), lambda miss: miss.reference),
            Column(tr("Our Nearest"), lambda miss: miss.nearest),
            Column(tr("Difference"), lambda miss: miss.detail, lambda _: "muted"),
        ]
        return ActionTable(columns, tr("Misses"))

    def _annotate(self, miss: Miss) -> None:
        self.session.navigator.show_text.emit(miss.sentence)

    def _explain(self, miss: Miss) -> None:
        self._annotate(miss)
        self.review.explanation_requested.emit(miss.word, miss.expected)


class _Figures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 4)
        grid.setHorizontalSpacing(22)
        grid.setVerticalSpacing(2)
        strict = tr("The same morphemes and tags, however particles and endings are spelled.")
        lenient = tr("The same stems and classes, however compounds and suffixes are divided.")
        headings = [
            (tr("Words"), ""),
            (tr("Recall"), strict),
            (tr("Precision"), strict),
            (tr("Recall of readings"), lenient),
            (tr("Precision of readings"), lenient),
        ]
        self.cells: list[list[QLabel]] = []
        for column, (text, tip) in enumerate(headings, 1):
            grid.addWidget(heading := label(text, "muted"), 0, column)
            heading.setToolTip(tooltip(tip))
        for row, text in enumerate((tr("One-stem words"), tr("All words")), 1):
            grid.addWidget(label(text, "muted"), row, 0)
            self.cells.append([label(bold=bool(column)) for column in range(len(headings))])
            for column, cell in enumerate(self.cells[-1], 1):
                grid.addWidget(cell, row, column)
        grid.setColumnStretch(len(headings) + 1, 1)

    def show_scores(self, found: Evaluation, before: Evaluation | None) -> None:
        for row, (words, *cells) in enumerate(self.cells):
            words.setText(f"{found.morphemes[row].words:,}")
            pairs = zip(_shares(found, row), _shares(before or found, row), strict=True)
            for cell, (share, earlier) in zip(cells, pairs, strict=True):
                moved = round(100 * (share - earlier), 2)
                cell.setText(f"{share:.2%}" + f" ({moved:+.2f})" * bool(moved))
        self.show()


def _shares(found: Evaluation, row: int) -> list[float]:
    scores: tuple[Score, Score] = found.morphemes[row], found.readings[row]
    return [share for score in scores for share in (score.recall, score.precision)]
