"""The Paths dock: what the graph in front reads or makes, as it is being edited."""

import re
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from studio.compiler.editing import Result
from studio.gui.graphs.editors import Editors
from studio.gui.graphs.feedback import same_apart_from, wiring
from studio.gui.graphs.listing import PAGE, Lister, Listing, page_of
from studio.gui.tasks import Task
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label, set_tone
from studio.gui.widgets.table import Column, Index, RowsView
from studio.i18n import tr
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.store.change import Change

_PAUSE_MS = 15
_COUNT_AFTER_MS = 150  # Counting can take long, and would slow the next listing while one types.


class _Outputs(QStyledItemDelegate):
    """Cut short, long outputs all look alike. Their features go first; the tooltip has them."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        too_long = option.fontMetrics.horizontalAdvance(option.text) > option.rect.width() - 8
        if too_long and " " in option.text:
            option.text = re.sub(r"(?<=\w)\[[^\]]*\]", "", option.text)


class PathsPanel(QWidget):
    """One piece of work runs at a time; what changes meanwhile is picked up when it ends."""

    listed = Signal()

    def __init__(self, editors: Editors) -> None:
        super().__init__()
        self._editors, self._session = editors, editors.session
        self._ref: GraphRef | None = None
        self._lister: Lister | None = None
        self._grammar: Grammar | None = None
        self._asked: tuple[object, ...] = ()
        self._listing = Listing([])
        self._task: Task | None = None
        self.on_stem = QCheckBox(tr("On the stem"))
        self.on_stem.setChecked(True)
        self.stem = SearchField(tr("Type a stem"))
        self.count = label(tone="muted")
        self.note = label(wrap=True, scale=0.9)
        self.rows: RowsView[Result] = RowsView(
            [
                Column(tr("Form"), lambda result: result.form or "∅"),
                Column(tr("Output"), lambda result: result.description),
            ]
        )
        self.rows.setSortingEnabled(False)
        self.rows.setItemDelegateForColumn(1, _Outputs(self))
        top = QHBoxLayout()
        top.addWidget(self.on_stem)
        top.addWidget(self.stem, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 2, 8, 2)
        layout.addLayout(top)
        for widget in (self.rows, self.count, self.note):
            layout.addWidget(widget)
        self.setMinimumWidth(260)
        self.setFocusProxy(self.rows)

        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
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
        if (tab := self._editors.current) is None:
            return
        for signal in (tab.canvas.drafted, tab.canvas.drawing.picked):
            signal.connect(self._refresh, Qt.ConnectionType.UniqueConnection)
        if tab.ref != self._ref:
            self._show(Listing([]))
            self.count.clear()
            self._asked = ()
        self._refresh()

    def _follow_change(self, change: Change | None) -> None:
        if change is None or change.touched_tables:
            self._lister = None
        self._refresh()

    def _refresh(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _ask(self) -> None:
        tab = self._editors.current
        if not tab or not self.isVisible() or self._task in self._session.tasks.tasks:
            return
        ref, graph, saved = tab.ref, tab.canvas.graph, self._session.grammar
        self.on_stem.setVisible(ref.kind == GraphKind.SUFFIX)
        self.stem.setEnabled(self.on_stem.isChecked() or self.on_stem.isHidden())
        typed = self.stem.shown_text().strip() if self.stem.isEnabled() else None
        if not (self._lister and ref == self._ref and same_apart_from(ref, self._grammar, saved)):
            self._lister, self._asked = Lister(self._session.store, ref), ()
        lister, selected = self._lister, tab.canvas.drawing.selected
        focus = min(selected) if len(selected) == 1 else None
        asked = (wiring(graph), typed, focus)
        missed = self._listing.missed
        if asked[:2] == self._asked[:2] and (
            asked == self._asked or missed.isdisjoint([focus, self._asked[2]])
        ):
            return
        self._ref, self._grammar, self._asked = ref, saved, asked
        grammar = replace(saved, graphs={**saved.graphs, ref: graph})
        self._task = self._session.run_task(
            lambda _: lister.listing(grammar, typed, focus),
            self._receive,
            on_error=lambda error: self._receive(Listing([], note=str(error))),
        )

    def _receive(self, listing: Listing) -> None:
        self._refresh()
        if not (tab := self._editors.current) or tab.ref != self._ref:
            self._asked = ()
            return
        self._show(listing)
        if listing.rest and (count := listing.counter):
            self.count.setText(tr("Counting…"))
            QTimer.singleShot(_COUNT_AFTER_MS, self, lambda: self._start_counting(count))
        else:
            self._show_count(len(listing.rows))
        self.rows.empty_text = "" if listing.note else tr("No path reaches the end.")
        self.listed.emit()

    def _show(self, listing: Listing) -> None:
        self._listing, self.rows.empty_text = listing, ""
        self.rows.set_rows(listing.rows)
        self.stem.setPlaceholderText(listing.stem or tr("Type a stem"))
        others = tr("Some boxes need another stem: select one to see its paths.")
        self.note.setText(listing.note or others * bool(listing.missed))
        set_tone(self.note, "warning" if listing.note else "muted")
        self.note.setVisible(bool(self.note.text()))

    def _start_counting(self, count: Callable[[], int | None]) -> None:
        def show(total: int | None) -> None:
            if count is self._listing.counter:
                self._show_count(total)

        if count is self._listing.counter:
            self._session.run_task(lambda _: count(), show, key="count paths")

    def _show_count(self, count: int | None) -> None:
        endless = tr("Paths: endless, or too many to count")
        self.count.setText(endless if count is None else tr("Paths: {count:,}", count=count))

    def _ask_for_more(self, position: int) -> None:
        rest, waiting = self._listing.rest, self._listing._replace(rest=None)
        if rest is None or position < self.rows.verticalScrollBar().maximum() - PAGE // 4:
            return
        self._listing = waiting

        def append(page: Listing) -> None:
            if self._listing is waiting and page.rows:
                model, first = self.rows.source, len(self.rows.rows)
                model.beginInsertRows(QModelIndex(), first, first + len(page.rows) - 1)
                model.rows += page.rows
                model.endInsertRows()
                self._listing = waiting._replace(rest=page.rest)

        self._session.run_task(lambda _: page_of(rest), append)

    def _light(self, result: Result | None) -> None:
        self._editors.set_trail(result.trail if result else ())
