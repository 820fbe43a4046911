"""A read-only table over a list of values."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QIcon, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QTableView, QWidget

from studio.gui import theme
from studio.gui.widgets.plain import tooltip

T = TypeVar("T")
Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole
NUMBER_MARGIN = "\u2002"  # Keeps a number from touching the text of the next column.


@dataclass(frozen=True)
class Column(Generic[T]):
    """`value` gives a row's text, or a number, which is aligned right and sorts as one."""

    title: str
    value: Callable[[T], object]
    tone: Callable[[T], str] | None = None  # as in `Colors.tone`; "" for plain text
    icon: Callable[[T], QIcon | None] | None = None


class RowsModel(QAbstractTableModel, Generic[T]):
    def __init__(self, columns: Sequence[Column[T]], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[T] = []

    def set_rows(self, rows: Iterable[T]) -> None:
        self.beginResetModel()
        self.rows = list(rows)
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == _ROLE.DisplayRole:
            return self.columns[section].title
        if orientation == Qt.Orientation.Horizontal and role == _ROLE.TextAlignmentRole:
            return self.data(self.index(0, section), role) if self.rows else None
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        column, row = self.columns[index.column()], self.rows[index.row()]
        if role == _ROLE.DisplayRole:
            value = column.value(row)
            return f"{value:,}{NUMBER_MARGIN}" if isinstance(value, int) else str(value)
        if role == _ROLE.ToolTipRole:
            return tooltip(str(column.value(row)))
        if role == _ROLE.TextAlignmentRole and isinstance(column.value(row), int | float):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _ROLE.ForegroundRole and column.tone and (tone := column.tone(row)):
            return theme.colors().tone(tone)
        if role == _ROLE.DecorationRole and column.icon:
            return column.icon(row)
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        def key(row: T) -> tuple[float, str]:
            value = self.columns[column].value(row)
            return (value, "") if isinstance(value, int | float) else (0, str(value))

        if column >= 0:
            self.set_rows(sorted(self.rows, key=key, reverse=order == Qt.SortOrder.DescendingOrder))


class RowsView(QTableView, Generic[T]):
    """Shows `empty_text` when it has no rows. Copy gives tab-separated text."""

    chosen = Signal(object)  # The row's value, on Enter or a double click.
    selected = Signal(object)  # The row's value, when it becomes the current one.

    def __init__(
        self, columns: Sequence[Column[T]], empty_text: str = "", parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.empty_text = empty_text
        self.source = RowsModel(columns, self)
        self.setModel(self.source)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(50)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.doubleClicked.connect(self._choose)
        self.selectionModel().currentRowChanged.connect(self._select)

    @property
    def rows(self) -> list[T]:
        return self.source.rows

    def set_rows(self, rows: Iterable[T]) -> None:
        """Keeps the user's sorting, and fits the columns to the first rows."""
        header = self.horizontalHeader()
        self.source.set_rows(rows)
        self.source.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        for column in range(len(self.source.columns) - 1):
            widest = max(self.sizeHintForColumn(column) + 12, header.sectionSizeHint(column))
            self.setColumnWidth(column, min(widest, 360))

    def current_row(self) -> T | None:
        return self.rows[self.currentIndex().row()] if self.currentIndex().isValid() else None

    def selected_rows(self) -> list[T]:
        ranges = self.selectionModel().selection().toList()
        numbers = {number for each in ranges for number in range(each.top(), each.bottom() + 1)}
        return [self.rows[number] for number in sorted(numbers)]

    def do_copy(self) -> None:
        columns = self.source.columns
        lines = ("\t".join(str(c.value(row)) for c in columns) for row in self.selected_rows())
        QApplication.clipboard().setText("\n".join(lines))

    def do_select_all(self) -> None:
        self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self._choose(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            paint_hint(self.viewport(), self.empty_text)

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.rows[index.row()])

    def _select(self, index: QModelIndex) -> None:
        if index.isValid():
            self.selected.emit(self.rows[index.row()])


def paint_hint(viewport: QWidget, text: str) -> None:
    """From a paint event: say in the middle of an empty view what would fill it."""
    with QPainter(viewport) as painter:
        painter.setPen(theme.colors().muted)
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(viewport.rect().adjusted(20, 8, -20, -8), flags, text)
