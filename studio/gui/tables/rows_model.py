"""The model of a small table, which is held whole."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt

from studio.gui.session import Session
from studio.gui.tables.grid_model import ROOT, Block, GridModel
from studio.gui.widgets.table import Index
from studio.i18n import tr
from studio.model.problems import Problem
from studio.store.change import Change
from studio.store.records import TABLE_NAMES, Record, key_of
from studio.store.table_changes import Edit, edit_rows

# For each computed column, its value by the row's key.
Computed = Mapping[str, Mapping[Record, int | str]]


class RowsModel(GridModel):
    """An edited row stays where it is, even under a new name, until the next sort or search."""

    def __init__(self, session: Session, kind: type[Any], parent: QObject) -> None:
        super().__init__(session, kind, parent)
        self.rows: list[Any] = []
        self.all_rows: list[Any] = []
        self._words: list[str] = []
        self._order = (0, False)
        self._computed: Computed = {}
        session.problems_changed.connect(self.redraw)

    def stored_rows(self) -> list[Any]:
        return self.session.store.rows(self.kind)

    def change_for(self, label: str, edits: Sequence[Edit]) -> Change:
        return edit_rows(self.session.store, self.session.grammar, label, edits)

    def key(self, row: Any) -> Record:
        return key_of(row)

    def name(self, row: Any) -> str:
        return " ".join(self.key(row)).strip()

    def blank_row(self) -> Any:
        return self.kind(*("" for f in self.kind._fields if f not in self.kind._field_defaults))

    def reload(self) -> None:
        before = {self.key(row) for row in self.all_rows}
        self.all_rows = self.stored_rows()
        now = {self.key(row): row for row in self.all_rows}
        came = [row for key, row in now.items() if key not in before]
        gone = [row for row in self.rows if self.key(row) not in now]
        if len(came) != len(gone) or not self.rows:
            self._arrange()
            return
        successors = iter(came)
        self.rows = [now.get(self.key(row)) or next(successors) for row in self.rows]
        self.redraw()

    def search(self, text: str) -> None:
        self._words = text.casefold().split()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def set_computed(self, computed: Computed) -> None:
        self._computed = computed
        self.redraw()

    def save(self, edits: Sequence[Edit]) -> bool:
        edits = [(old, new) for old, new in edits if old != new]
        return not edits or self.session.apply(self.change_for(self._label(edits), edits))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def row_at(self, row: int) -> Any:
        return self.rows[row] if 0 <= row < len(self.rows) else None

    def computed(self, row: Any, field: str) -> int | str:
        return self._computed.get(field, {}).get(self.key(row), "")

    def problems(self, row: Any) -> list[Problem]:
        table = TABLE_NAMES.get(self.kind)
        return [
            problem
            for problem in self.session.problems
            if problem.table == table and problem.row == row[0] and problem.label in ("", *row)
        ]

    def fill(self, blocks: Sequence[Block], text: str) -> None:
        edited: dict[int, Any] = {}
        for rows, columns in blocks:
            writable = (place for place in columns if not self.columns[place].computed)
            values = {self.columns[place].field: self.read(place, text) for place in writable}
            edited |= {n: edited.get(n, self.rows[n])._replace(**values) for n in rows}
        self.save([(self.rows[number], new) for number, new in edited.items()])

    def paste(self, top: int, left: int, cells: list[list[str]]) -> None:
        """Lines past the last row become new rows."""
        edits: list[Edit] = []
        for number, line in enumerate(cells):
            if old := self.row_at(top + number):
                edits.append((old, self.with_cells(old, left, line, number + 1)))
            elif any(line):
                whole = ([""] * left + line + [""] * len(self.columns))[: len(self.columns)]
                self.with_cells(self.blank_row(), left, line, number + 1)
                edits.append((None, self.with_cells(self.blank_row(), 0, whole, number + 1)))
        self.save(edits)

    def _label(self, edits: Sequence[Edit]) -> str:
        old, new = edits[0]
        if all(after is None for _, after in edits):
            names = ", ".join(self.name(row) for row, _ in edits[:3])
            return tr("Delete {names}", names=names + "…" * (len(edits) > 3))
        if len(edits) > 1:
            return tr("Change {count:,} rows", count=len(edits))
        if old is None:
            return tr("Add {name}", name=self.name(new))
        if self.key(old) != self.key(new):
            return tr("Rename {old} to {new}", old=self.name(old), new=self.name(new))
        return tr("Edit {name}", name=self.name(old))

    def _arrange(self) -> None:
        column, descending = self._order
        places = range(len(self.columns))

        def fits(row: Any) -> bool:
            text = " ".join(self.text(row, place) for place in places).casefold()
            return all(word in text for word in self._words)

        def rank(row: Any) -> tuple[int, str]:
            field, computed = self.columns[column].field, self.columns[column].computed
            value = self.computed(row, field) if computed else getattr(row, field)
            return (value, "") if isinstance(value, int) else (0, self.text(row, column).casefold())

        rows = filter(fits, self.all_rows) if self._words else self.all_rows
        self.beginResetModel()
        self.rows = sorted(rows, key=rank, reverse=descending)
        self.endResetModel()
