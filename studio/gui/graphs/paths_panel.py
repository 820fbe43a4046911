"""The Paths dock: what the graph in front reads or makes, as it is being edited."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from studio.compiler import editing
from studio.compiler.editing import Result
from studio.compiler.generate import Allomorph
from studio.compiler.preview import count_paths
from studio.gui.graphs.canvas import Canvas
from studio.gui.graphs.editors import Editors
from studio.gui.graphs.feedback import PAUSE_MS, same_apart_from, wiring
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.model.progress import Progress
from studio.model.rows import Stem
from studio.store.change import Change
from studio.store.graph_samples import sample_stems

PAGE = 60


class Listing(NamedTuple):
    """`rest` yields the results after `rows`; it is None once they are all there."""

    rows: list[Result]
    rest: Iterator[Result] | None
    stem: str = ""
    note: str = ""


class _Samples:
    """Finds what a graph is shown on, and remembers it while only that graph changes."""

    def __init__(self, editors: Editors) -> None:
        self._store = editors.session.store
        self._stems: list[Stem] | None = None
        self._found: tuple[GraphRef, str, Grammar, Allomorph | None] | None = None

    def stems(self, grammar: Grammar, typed: str) -> list[Stem]:
        if typed:
            return self._store.stems_named(typed)
        if self._stems is None:
            self._stems = sample_stems(self._store, grammar)
        return self._stems

    def before(self, grammar: Grammar, ref: GraphRef, typed: str) -> Allomorph | None:
        found = self._found
        if not (found and found[:2] == (ref, typed) and same_apart_from(ref, found[2], grammar)):
            sample = editing.sample_before(grammar, ref.name, self.stems(grammar, typed))
            found = self._found = (ref, typed, grammar, sample)
        return found[3]


class PathsPanel(QWidget):
    def __init__(self, editors: Editors) -> None:
        super().__init__()
        self._editors, self._session = editors, editors.session
        self._samples = _Samples(editors)
        self._canvas: Canvas | None = None
        self._asked: tuple[object, ...] = ()
        self._grammar: Grammar | None = None
        self._rest: Iterator[Result] | None = None
        self.on_stem = QCheckBox(tr("On the stem"))
        self.on_stem.setChecked(True)
        self.stem = SearchField(tr("Type a stem"))
        self.count = label(tone="muted")
        self.note = label(tone="warning", wrap=True)
        self.note.hide()
        self.rows: RowsView[Result] = RowsView(
            [Column(tr("Form"), lambda r: r.form or "∅"), Column(tr("Output"), lambda r: r[1])]
        )
        self.rows.setSortingEnabled(False)
        top = QHBoxLayout()
        top.addWidget(self.on_stem)
        top.addWidget(self.stem, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 2, 8, 2)
        layout.addLayout(top)
        layout.addWidget(self.note)
        layout.addWidget(self.rows, 1)
        layout.addWidget(self.count)
        self.setFocusProxy(self.rows)

        self._timer = QTimer(self, singleShot=True, interval=PAUSE_MS // 2)
        self._timer.timeout.connect(self._ask)
        self.stem.searched.connect(self._refresh)
        self.on_stem.toggled.connect(self._refresh)
        self.rows.selected.connect(self._light)
        self.rows.clicked.connect(lambda _: self._light(self.rows.current_row()))
        self.rows.verticalScrollBar().valueChanged.connect(self._ask_for_more)
        editors.current_changed.connect(self._follow_tab)
        self._session.changed.connect(self._follow_change)
        self._follow_tab()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _follow_tab(self) -> None:
        tab = self._editors.current
        if tab and tab.canvas is not self._canvas:
            self._canvas = tab.canvas
            tab.canvas.drafted.connect(self._refresh, Qt.ConnectionType.UniqueConnection)
            self._show(Listing([], None))
            self._asked = ()
        self._refresh()

    def _follow_change(self, change: Change | None) -> None:
        if change is None or change.touched_tables:
            self._samples, self._asked = _Samples(self._editors), ()
        self._refresh()

    def _refresh(self) -> None:
        self._timer.start()

    def _ask(self) -> None:
        tab = self._editors.current
        if not tab or not self.isVisible():
            return
        ref, graph, saved = tab.ref, tab.canvas.graph, self._session.grammar
        suffixes = ref.kind == GraphKind.SUFFIX
        on_stem = self.on_stem.isChecked() or not suffixes
        self.on_stem.setVisible(suffixes)
        self.stem.setEnabled(on_stem)
        typed, samples = self.stem.shown_text().strip(), self._samples
        asked = (ref, wiring(graph), on_stem, typed)
        if asked == self._asked and same_apart_from(ref, self._grammar, saved):
            return
        self._asked, self._grammar, self._rest = asked, saved, None
        grammar = replace(saved, graphs={**saved.graphs, ref: graph})

        def list_suffixes(progress: Progress) -> tuple[Listing, Allomorph | None]:
            sample, note = samples.before(grammar, ref, typed) if on_stem else None, ""
            if on_stem and typed and not sample:
                note = tr("No stem “{stem}” leads here, so it is used as typed.", stem=typed)
                sample = editing.bare_sample(grammar, typed)
            progress("", 0, 0)
            results = editing.suffix_results(grammar, ref.name, sample)
            return _page(results)._replace(
                stem=sample.stem.base if sample else "", note=note
            ), sample

        def counted(found: tuple[Listing, Allomorph | None]) -> None:
            listing, sample = found
            self._show(listing)
            if listing.rest:
                self._session.run_task(
                    lambda _: count_paths(grammar, ref.name, sample), self._show_count, key="paths"
                )

        if suffixes:
            self._session.run_task(list_suffixes, counted, key="paths")
        else:
            self._session.run_task(
                lambda _: _list_forms(grammar, ref, samples, typed), self._show, key="paths"
            )

    def _show(self, listing: Listing) -> None:
        self._rest = listing.rest
        self.rows.empty_text = tr("No paths.") if listing.stem else tr("Nothing to show yet.")
        self.rows.set_rows(listing.rows)
        self.stem.setPlaceholderText(listing.stem or tr("Type a stem"))
        self.note.setText(listing.note)
        self.note.setVisible(bool(listing.note))
        if listing.rest:
            self.count.setText(tr("Counting…"))
        else:
            self._show_count(len(listing.rows))

    def _show_count(self, count: int | None) -> None:
        endless = tr("Paths: endless, or too many to count")
        self.count.setText(endless if count is None else tr("Paths: {count:,}", count=count))

    def _ask_for_more(self, position: int) -> None:
        rest, asked = self._rest, self._asked
        if rest is None or position < self.rows.verticalScrollBar().maximum() - PAGE // 4:
            return
        self._rest = None

        def append(page: Listing) -> None:
            if asked is self._asked and page.rows:
                model, first = self.rows.source, len(self.rows.rows)
                model.beginInsertRows(QModelIndex(), first, first + len(page.rows) - 1)
                model.rows += page.rows
                model.endInsertRows()
                self._rest = page.rest

        self._session.run_task(lambda _: _page(rest), append, key="more paths")

    def _light(self, result: Result | None) -> None:
        self._editors.set_trail(result.trail if result else ())


def _page(results: Iterator[Result]) -> Listing:
    rows = list(islice(results, PAGE))
    return Listing(rows, results if len(rows) == PAGE else None)


def _list_forms(grammar: Grammar, ref: GraphRef, samples: _Samples, typed: str) -> Listing:
    """A stem that the lexicon lacks borrows the tag and features of the graph's sample."""
    usual = editing.stem_through(grammar, ref, samples.stems(grammar, ""))
    named = samples.stems(grammar, typed) if typed else []
    stem = editing.stem_through(grammar, ref, named) or next(iter(named), usual)
    if typed and not named:
        stem = (usual or Stem("", "", ""))._replace(base=typed)
    if stem is None:
        return Listing([], None, note=tr("No stem uses this graph. Type one to try it."))
    results, problems = editing.edit_results(grammar, ref, stem)
    return Listing(results, None, stem.base, "\n".join({p.message: None for p in problems}))
