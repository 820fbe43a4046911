"""The Nouns tab: a text's nouns by frequency, with those that the lexicon lacks to be added."""

import csv
from collections.abc import Callable
from io import StringIO

from PySide6.QtGui import QCloseEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from studio.annotate.model_files import SYLLABLE_FILE
from studio.annotate.nouns import Noun
from studio.annotate.syllable_model import SCHEMES
from studio.formats.failures import file_error
from studio.gui.annotation.text_file import open_text
from studio.gui.ranking.noun_count import NounCount, as_stems, count_nouns, still_missing
from studio.gui.tasks import Task
from studio.gui.widgets import messages
from studio.gui.widgets.buttons import button, tool_button
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label, tooltip
from studio.gui.widgets.table import Column, RowsView
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError
from studio.model.progress import Progress
from studio.review.texts import attached, read_source
from studio.store.change import Change
from studio.store.journal import write_atomically

_PANE, _ATTACHED = "pane", "attached"


class NounsTab(QWidget):
    def __init__(self, window: MainWindow, train: Callable[[], None]) -> None:
        super().__init__()
        self._window, self._session = window, window.session
        # The list that is shown, and the one that will be once its new nouns have been checked.
        self._count = self._latest = NounCount([], {})
        self._missing = set[str]()
        self._file_text, self._stale = "", True
        self._tasks: dict[str, Task] = {}
        self.source, self.method, self.scheme = QComboBox(), QComboBox(), QComboBox()
        self.search = SearchField(tr("Search"))
        self.only_new = QCheckBox(tr("Only nouns that the lexicon lacks"))
        self.summary = label("", "muted")
        self.train_button = button(tr("Train…"), train)
        self.add_button = button(tr("Add Stem…"), self._add)
        self.open_button = tool_button("folder", tr("Open Text…"), self._open_file)
        self.export_button = button(tr("Export…"), self.do_export_nouns)
        self.table = RowsView[Noun](
            [
                Column(tr("Noun"), lambda noun: noun.base),
                Column(tr("Tag"), lambda noun: noun.tag),
                Column(tr("Count"), lambda noun: noun.times),
                Column(tr("Lexicon"), self._standing, lambda _: "warning"),
                Column(tr("Example"), lambda noun: self._count.examples[noun.base]),
            ]
        )
        self._fill_choices()
        self._arrange()
        for choice in (self.source, self.method, self.scheme):
            choice.activated.connect(self.refresh)
        self.search.searched.connect(self._filter)
        self.only_new.toggled.connect(self._filter)
        self.table.chosen.connect(self._choose)
        self.table.selectionModel().selectionChanged.connect(self._offer_adding)
        self._session.annotator_changed.connect(self._recount)
        self._session.changed.connect(self._follow_change)

    def do_find(self) -> None:
        self.search.setFocus()

    def refresh(self) -> None:
        self._clear("")
        self._recount()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._recount()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._drop_tasks()
        super().closeEvent(event)

    def _recount(self) -> None:
        """Now, or as soon as the tab is seen. The last list stays until the new one is ready."""
        self._stale = not self.isVisible()
        if self._stale:
            return
        folder, method = self._session.store.path, self.method.currentData()
        untrained = method == "syllables" and not (folder / SYLLABLE_FILE).exists()
        self.scheme.setVisible(method == "syllables")
        self.train_button.setVisible(untrained)
        if untrained:
            self._clear(tr("The syllable model needs training on a tagged corpus first."))
        elif self._session.annotator is None:
            self._clear(tr("Press Rebuild first: there is no lexicon yet."))
        else:
            self._drop_tasks()
            self.table.empty_text = tr("Finding nouns")
            self.table.viewport().update()
            read, scheme = self._reader(), self.scheme.currentText()
            self._tasks["count"] = self._session.run_task(
                lambda progress: count_nouns(folder, read(), method, scheme, progress),
                self._show,
                label=tr("Finding nouns"),
                on_error=self._fail,
            )

    def _fill_choices(self) -> None:
        self.source.addItem(tr("The text in the annotation pane"), _PANE)
        self.source.addItem(tr("The workspace’s texts"), _ATTACHED)
        self.source.setCurrentIndex(bool(attached(self._session.store.path)))
        self.source.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.method.addItem(tr("From the best analyses"), "path")
        self.method.addItem(tr("By the syllable model"), "syllables")
        self.scheme.addItems(list(SCHEMES))
        self.scheme.setCurrentText("BIS")
        positions = tr("A syllable’s place in its word: Beginning, Inside, End or Single")
        self.scheme.setToolTip(tooltip(positions))
        self.source.setAccessibleName(tr("Text"))
        self.method.setAccessibleName(tr("Method"))
        self.scheme.setAccessibleName(positions)
        self.table.setAccessibleName(tr("Nouns"))

    def _arrange(self) -> None:
        top, middle, bottom = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.source)
        top.addWidget(self.open_button)
        for widget in (self.method, self.scheme, self.train_button):
            top.addWidget(widget)
        top.addWidget(tool_button("rebuild", tr("Count Again"), self.refresh))
        top.addStretch()
        middle.addWidget(self.search, 1)
        middle.addWidget(self.only_new)
        bottom.addWidget(self.summary, 1)
        bottom.addWidget(self.add_button)
        bottom.addWidget(self.export_button)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addLayout(middle)
        layout.addWidget(self.table, 1)
        layout.addLayout(bottom)
        self.setFocusProxy(self.table)

    def _reader(self) -> Callable[[], list[str]]:
        """Takes what the window holds now; files are read when the result is called."""
        source, folder = self.source.currentData(), self._session.store.path
        if source == _ATTACHED:
            return lambda: [read_source(text.path) for text in attached(folder)]
        pane = self._window.docks["annotation"].content()
        text = pane.input.value() if source == _PANE else self._file_text
        return lambda: [text]

    def _open_file(self) -> None:
        filters = tr("Text files (*.txt);;All files (*)")
        try:
            path = messages.ask_open_path(self, tr("Open Text"), filters)
            if path and (text := open_text(self, path)) is not None:
                self._file_text = text
                self.source.removeItem(2)
                self.source.addItem(path.name)
                self.source.setCurrentIndex(2)
                self.refresh()
        except StudioError as error:
            self._window.show_error(str(error))

    def _drop_tasks(self) -> None:
        while self._tasks:
            self._tasks.popitem()[1].drop()

    def _clear(self, hint: str) -> None:
        self._drop_tasks()
        self.table.set_rows([])
        self._count = self._latest = NounCount([], {})
        self._missing = set()
        self._filter()
        self.table.empty_text = hint
        self.summary.clear()

    def _fail(self, error: StudioError) -> None:
        self._clear("" if isinstance(error, Cancelled) else str(error))

    def _show(self, count: NounCount) -> None:
        self.table.empty_text = tr("No nouns. Choose a text above, or open one.")
        self._check_stems(count)

    def _follow_change(self, change: Change | None) -> None:
        files = change.files if change else ()
        if self.source.currentData() == _ATTACHED and any(n.startswith("texts/") for n in files):
            self.refresh()
        elif self._latest.nouns and (change is None or "stems" in change.touched_tables):
            self._check_stems(self._latest)

    def _check_stems(self, count: NounCount) -> None:
        self._latest = count
        store, grammar = self._session.store, self._session.grammar

        def work(progress: Progress) -> set[str]:
            return still_missing(store, grammar, count.nouns, progress)

        def done(missing: set[str]) -> None:
            self._count, self._missing = count, missing
            self._keep_place()

        self._tasks["stems"] = self._session.run_task(work, done, key="new nouns")

    def _keep_place(self) -> None:
        row, scrolled = self.table.currentIndex().row(), self.table.verticalScrollBar().value()
        self._filter()
        self.table.selectRow(min(row, len(self.table.rows) - 1))
        self.table.verticalScrollBar().setValue(scrolled)

    def _filter(self) -> None:
        nouns, wanted = self._count.nouns, self.search.shown_text().strip()
        shown = [noun for noun in nouns if wanted in noun.base]
        if self.only_new.isChecked():
            shown = [noun for noun in shown if noun.base in self._missing]
        self.table.set_rows(shown)
        if nouns:
            self.table.empty_text = tr("No noun fits the search and the filter.")
        summary = tr(
            "Nouns: {total:,}; different: {different:,}; new: {new:,}",
            total=sum(noun.times for noun in nouns),
            different=len(nouns),
            new=len(self._missing),
        )
        self.summary.setText(summary)
        self._offer_adding()

    def _standing(self, noun: Noun) -> str:
        return tr("new") if noun.base in self._missing else ""

    def _chosen_new(self) -> list[Noun]:
        return [noun for noun in self.table.selected_rows() if noun.base in self._missing]

    def _offer_adding(self) -> None:
        count = len(self._chosen_new())
        self.add_button.setEnabled(bool(count))
        several = tr("Add {count:,} Stems", count=count)
        self.add_button.setText(several if count > 1 else tr("Add Stem…"))

    def _choose(self, noun: Noun) -> None:
        navigator = self._session.navigator
        if noun.base in self._missing:
            navigator.add_stem.emit(noun.base, noun.tag)
        elif stems := self._session.store.stems_named(noun.base):
            navigator.show_stem.emit(max(stems, key=lambda stem: stem.tag == noun.tag).id)

    def _add(self) -> None:
        nouns = self._chosen_new()
        if len(nouns) == 1:
            self._choose(nouns[0])
            return
        stems = as_stems(nouns, self._session.grammar)
        if not stems or self._session.apply(Change(tr("Add Nouns"), put=stems)):
            text = tr(
                "Stems added and marked for review: {added:,} of {chosen:,}",
                added=len(stems),
                chosen=len(nouns),
            )
            self._window.show_status(text)

    def do_export_nouns(self) -> None:
        path = messages.ask_save_path(self, tr("Export Nouns"), "nouns.csv", "CSV (*.csv)")
        if not path:
            return
        text = StringIO()
        writer = csv.writer(text)
        writer.writerow(["base", "count", "tag", "new"])
        writer.writerows(
            [n.base, n.times, n.tag, "yes" * (n.base in self._missing)] for n in self.table.rows
        )
        try:
            # With the mark, by which Excel knows UTF-8.
            write_atomically(path, text.getvalue().encode("utf-8-sig"))
        except OSError as error:
            self._window.show_error(str(file_error(error, path)))
