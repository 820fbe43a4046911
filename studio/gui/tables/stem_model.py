"""The stems that fit a query: their ids in memory, their rows read a page at a time."""

from array import array
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from studio.gui.session import Session
from studio.gui.tables.grid_model import ROOT, Block, GridModel, PerGrammar
from studio.gui.waiting import wait_for
from studio.gui.widgets.table import Index
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.problems import Problem
from studio.model.progress import Progress
from studio.model.rows import Stem
from studio.review.stem_problems import StemChecker
from studio.store.base_index import BaseIndex
from studio.store.change import Change, SetStems
from studio.store.stem_changes import set_field
from studio.store.stem_query import StemQuery, find_ids, read_stems
from studio.store.stem_sieve import StemSieve

PAGE = 100
_PAGES_KEPT = 50


class Listing(NamedTuple):
    ids: Sequence[int]
    whole: bool
    request: int


class StemModel(GridModel):
    """Edited rows stay where they are, as in a spreadsheet, until the query changes."""

    found = Signal(object, bool)  # A Listing for `show`, and whether the query is the old one.

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(session, Stem, parent)
        self.query, self.only_problems = StemQuery(), False
        self.ids: Sequence[int] = ()
        self.is_whole = False
        self._requests = self._answered = 0
        self._pages: dict[int, list[Stem | None]] = {}
        self._problems: dict[Stem, list[Problem]] = {}
        self._row_checker, self._index = PerGrammar(StemChecker), BaseIndex()
        self._sieve = PerGrammar(lambda grammar: StemSieve(grammar, StemChecker(grammar).problems))
        self._editing = self._query_is_new = False
        session.changed.connect(self._follow_change)

    def search(self, query: StemQuery, only_problems: bool = False) -> None:
        """The first screenful comes first, since SQLite can often stop early for it."""
        self.query, self.only_problems, self._query_is_new = query, only_problems, True
        self._find(PAGE)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        descending = order == Qt.SortOrder.DescendingOrder
        query = self.query._replace(sort=self.columns[column].field, descending=descending)
        self.search(query, self.only_problems)

    def continues(self, listing: Listing) -> bool:
        """Whether showing it would leave every row where it is."""
        return listing.ids[: len(self.ids)] == self.ids and len(self.ids) > 0

    def show(self, listing: Listing) -> None:
        self._pages.clear()
        self.is_whole = listing.whole
        if not self.continues(listing):
            self.beginResetModel()
            self.ids = listing.ids
            self.endResetModel()
        elif len(listing.ids) > len(self.ids):
            self.beginInsertRows(ROOT, len(self.ids), len(listing.ids) - 1)
            self.ids = listing.ids
            self.endInsertRows()

    def complete(self) -> None:
        if self._answered != self._requests:
            self._deliver(wait_for(self._finder(None), tr("Finding stems")))

    def ids_at(self, rows: Sequence[range]) -> Sequence[int]:
        ids = array("q")
        for each in rows:
            ids.extend(self.ids[each.start : each.stop])
        return ids

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.ids)

    def row_at(self, row: int) -> Stem | None:
        if not 0 <= row < len(self.ids):
            return None
        page, place = divmod(row, PAGE)
        if page not in self._pages:
            if len(self._pages) > _PAGES_KEPT:
                self._forget()
            ids = self.ids[page * PAGE : (page + 1) * PAGE]
            try:
                stems = {stem.id: stem for stem in read_stems(self.session.store, ids)}
            except StudioError as error:  # This runs while painting, where no dialog may open.
                stems = {}
                self.told.emit(str(error), "error")
            self._pages[page] = [stems.get(id_) for id_ in ids]
        return self._pages[page][place]

    def rows_at(self, rows: Sequence[range]) -> list[Stem]:
        return list(read_stems(self.session.store, self.ids_at(rows)))

    def problems(self, row: Stem) -> list[Problem]:
        if row not in self._problems:
            self._problems[row] = self._row_checker(self.session.grammar).problems(row)
        return self._problems[row]

    def fill(self, blocks: Sequence[Block], text: str) -> None:
        steps, count = list[SetStems](), 0
        for rows, columns in blocks:
            ids = self.ids_at([rows])
            count += len(ids)
            for column in columns:
                steps += set_field(ids, self.columns[column].field, self.read(column, text))
        first = self.row_at(blocks[0][0].start)
        if count == 1 and first:
            stem = first._replace(**{step.column: step.value for step in steps})
            if stem != first:
                self.save(Change(tr("Edit {name}", name=first.base), put=(stem,)))
        else:
            self.save(Change(tr("Change {count:,} stems", count=count), bulk=steps))

    def paste(self, top: int, left: int, cells: list[list[str]]) -> None:
        self.complete()
        stems = self.rows_at([range(top, top + len(cells))])
        if len(stems) < len(cells):
            raise StudioError(
                tr(
                    "the clipboard has {lines:,} lines, and {rows:,} rows are left from here",
                    lines=len(cells),
                    rows=len(stems),
                )
            )
        pairs = enumerate(zip(stems, cells, strict=True), 1)
        pasted = [self.with_cells(stem, left, line, number) for number, (stem, line) in pairs]
        if changed := [new for old, new in zip(stems, pasted, strict=True) if new != old]:
            self.save(Change(tr("Change {count:,} stems", count=len(changed)), put=changed))

    def save(self, change: Change) -> bool:
        """Apply an edit of existing stems, and leave their rows in place."""
        self._editing = True
        try:
            return self.session.apply(change)
        finally:
            self._editing = False

    def _follow_change(self, change: Change | None) -> None:
        self._forget()
        self.redraw()
        stems_differ = change is None or "stems" in change.touched_tables
        if not self._editing and (stems_differ or self.only_problems):
            self._find(None)

    def _forget(self) -> None:
        self._pages.clear()
        self._problems.clear()

    def _find(self, limit: int | None) -> None:
        label = tr("Checking stems") if self.only_problems else ""
        self.session.run_task(self._finder(limit), self._deliver, label=label, key="stem listing")

    def _finder(self, limit: int | None) -> Callable[[Progress], Listing]:
        store, grammar = self.session.store, self.session.grammar
        sieve, index = self._sieve, self._index
        self._requests += 1
        query, only_problems, request = self.query, self.only_problems, self._requests

        def find(progress: Progress) -> Listing:
            among = sieve(grammar).find(store, progress) if only_problems else None
            ids = find_ids(store, query._replace(among=among), limit, progress, index)
            return Listing(ids, limit is None or len(ids) < limit, request)

        return find

    def _deliver(self, listing: Listing) -> None:
        if listing.request != self._requests:
            return
        if listing.whole:
            self._answered = listing.request
        is_new, self._query_is_new = self._query_is_new, False
        self.found.emit(listing, not is_new)
        # The rows are painted first: each call into Python would wait for a busy thread.
        QTimer.singleShot(0, self, partial(self._go_on, listing))

    def _go_on(self, listing: Listing) -> None:
        if listing.request != self._requests:
            return
        if listing.whole:
            self.session.run_task(partial(self._index.refresh, self.session.store), key="bases")
        else:
            self._find(None)
