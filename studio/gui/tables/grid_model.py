"""What the models of all editable tables share."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal

from studio.gui import theme
from studio.gui.icons import icon
from studio.gui.session import Session
from studio.gui.tables.cell_editor import Choices
from studio.gui.tables.columns import COLUMNS
from studio.gui.widgets.plain import tooltip
from studio.gui.widgets.table import NUMBER_MARGIN, Index
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.grammar import Grammar
from studio.model.problems import Problem
from studio.store.table_fields import CellReader, cell_text

T = TypeVar("T")
ROOT = QModelIndex()
# Plain numbers: a view asks for every role of every cell, and Qt's enums compare slowly.
_DISPLAY, _DECORATION, _EDIT, _TIP, _ALIGNMENT, _COLOR, _CHECK = 0, 1, 2, 3, 7, 9, 10
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_NUMBERS = ("stems", "boxes", "endings", "weight", "priority", "cost")
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_CHECKABLE = _READ_ONLY | Qt.ItemFlag.ItemIsUserCheckable

# Rows and the columns selected in them.
Block = tuple[range, range]


class PerGrammar(Generic[T]):
    """Something costly that is made again only when the grammar differs. Any thread may ask."""

    def __init__(self, make: Callable[[Grammar], T]) -> None:
        self._make = make
        self._made: tuple[Grammar, T] | None = None

    def __call__(self, grammar: Grammar) -> T:
        made = self._made
        if made is None or (made[0] is not grammar and made[0] != grammar):
            made = grammar, self._make(grammar)
        self._made = grammar, made[1]
        return made[1]


class GridModel(QAbstractTableModel):
    """Rows of the class `kind`. The methods that write raise StudioError and then write nothing."""

    told = Signal(str, str)  # A message for the line under the table, and its tone.

    def __init__(self, session: Session, kind: type[Any], parent: QObject) -> None:
        super().__init__(parent)
        self.session, self.kind, self.columns = session, kind, COLUMNS[kind]
        self._readers = PerGrammar(CellReader)
        defaults = [kind._field_defaults.get(column.field) for column in self.columns]
        self._flags = [
            _READ_ONLY if c.computed else _CHECKABLE if isinstance(d, bool) else _EDITABLE
            for c, d in zip(self.columns, defaults, strict=True)
        ]

    def row_at(self, row: int) -> Any:
        """None for a row that has just gone."""
        raise NotImplementedError

    def rows_at(self, rows: Sequence[range]) -> list[Any]:
        return list(filter(None, (self.row_at(row) for each in rows for row in each)))

    def fill(self, blocks: Sequence[Block], text: str) -> None:
        """Give all these cells one text."""
        raise NotImplementedError

    def paste(self, top: int, left: int, cells: list[list[str]]) -> None:
        raise NotImplementedError

    def problems(self, row: Any) -> list[Problem]:
        return []

    def computed(self, row: Any, field: str) -> int | str:
        return ""

    def complete(self) -> None:
        """Wait until all rows are there."""

    def read(self, column: int, text: str) -> Any:
        return self.reader.read(self.kind, self.columns[column].field, text)

    @property
    def reader(self) -> CellReader:
        return self._readers(self.session.grammar)

    def fault(self, column: int, text: str) -> str:
        try:
            self.read(column, text)
        except StudioError as error:
            return str(error)
        return ""

    def choices(self, column: int) -> Choices:
        return self.reader.choices(self.columns[column].field)

    def text(self, row: Any, column: int) -> str:
        field = self.columns[column].field
        if self.columns[column].computed:
            return str(self.computed(row, field))
        return cell_text(row, field)

    def with_cells(self, row: Any, left: int, cells: Sequence[str], line: int) -> Any:
        """The row with one line of pasted cells. Those on computed columns are dropped."""
        if any(cells[len(self.columns) - left :]):
            raise StudioError(tr("line {line} has more cells than there are columns", line=line))
        values = {}
        for place, (column, text) in enumerate(zip(self.columns[left:], cells, strict=False), left):
            try:
                if not column.computed:
                    values[column.field] = self.read(place, text)
            except StudioError as error:
                title = tr(column.title)
                raise StudioError(
                    tr("line {line}, {column}: {cause}", line=line, column=title, cause=error)
                ) from error
        return row._replace(**values)

    def redraw(self) -> None:
        if self.rowCount():
            last = self.index(self.rowCount() - 1, len(self.columns) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return self._flags[index.column()]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == _DISPLAY else _RIGHT if role == _ALIGNMENT else None
        column = self.columns[section]
        if role == _DISPLAY:
            return tr(column.title)
        if role == _ALIGNMENT and column.field in _NUMBERS:
            return _RIGHT
        return tooltip(tr(column.help)) if role == _TIP else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in (_DISPLAY, _DECORATION, _EDIT, _TIP, _ALIGNMENT, _COLOR, _CHECK):
            return None
        place = index.column()
        if (row := self.row_at(index.row())) is None:
            return None
        field, computed = self.columns[place].field, self.columns[place].computed
        value = self.computed(row, field) if computed else getattr(row, field)
        if isinstance(value, bool):
            state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
            return state if role == _CHECK else None
        if role == _DISPLAY:
            if isinstance(value, int):
                return (f"{value:,}" if computed else str(value)) + NUMBER_MARGIN
            return self.text(row, place)
        if role == _EDIT:
            return self.text(row, place)
        if role == _ALIGNMENT:
            return _RIGHT if isinstance(value, int) else None
        if role == _COLOR:
            return theme.colors().muted if computed else None
        problems = self.problems(row) if place == 0 and role != _CHECK else []
        if role == _TIP:
            return tooltip("\n".join(p.message for p in problems) or self.text(row, place))
        if problems:
            tone = "error" if any(problem.is_error for problem in problems) else "warning"
            return icon(tone, theme.colors().tone(tone).name())
        return None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        number, column = index.row(), index.column()
        row = self.row_at(number) if index.isValid() else None
        if role == _CHECK:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else ""
        if row is None or value == self.text(row, column):
            return False
        try:
            self.told.emit("", "")
            self.fill([(range(number, number + 1), range(column, column + 1))], value)
        except StudioError as error:
            self.told.emit(tr("“{text}” was not saved: {cause}", text=value, cause=error), "error")
            return False
        return True
