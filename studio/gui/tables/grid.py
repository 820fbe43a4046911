"""An editable table that behaves like a spreadsheet."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QMenu, QTableView

from studio.formats.delimited import from_clipboard, to_clipboard
from studio.gui.tables.cell_editor import CellDelegate
from studio.gui.tables.grid_model import Block, GridModel
from studio.gui.waiting import wait_for
from studio.gui.widgets.table import paint_hint
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Grid(QTableView):
    """Its page serves `do_delete`, `do_duplicate` and `do_paste`."""

    menu_opening = Signal(QMenu)

    def __init__(self, make_model: Callable[["Grid"], GridModel]) -> None:
        super().__init__()
        self.source = model = make_model(self)
        self.empty_text = ""
        self.setModel(model)
        self.delegate = CellDelegate(model.choices, model.fault, self)
        self.delegate.refused.connect(self._show_fault)
        self.setItemDelegate(self.delegate)
        trigger = self.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setSectionResizeMode(self.verticalHeader().ResizeMode.Fixed)
        self.verticalHeader().setResizeContentsPrecision(1)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        # To paint a title, the header would ask every selected row for its flags.
        header.setSelectionModel(QItemSelectionModel(model, header))
        header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sectionPressed.disconnect()
        header.sectionEntered.disconnect()
        header.sortIndicatorChanged.connect(self._sort)
        unit = self.fontMetrics().horizontalAdvance("x")
        for place, column in enumerate(model.columns):
            self.setColumnWidth(place, max(column.width * unit + 14, header.sectionSizeHint(place)))

    @property
    def is_editing(self) -> bool:
        return self.state() == self.State.EditingState

    def blocks(self) -> list[Block]:
        return [
            (range(each.top(), each.bottom() + 1), range(each.left(), each.right() + 1))
            for each in self.selectionModel().selection().toList()
        ]

    def selected_rows(self) -> list[range]:
        """In order, and each row once."""
        merged: list[range] = []
        for rows in sorted((rows for rows, _ in self.blocks()), key=lambda rows: rows.start):
            if merged and rows.start <= merged[-1].stop:
                merged[-1] = range(merged[-1].start, max(merged[-1].stop, rows.stop))
            else:
                merged.append(rows)
        return merged

    def go_to(self, row: int, column: int = 0) -> None:
        """Select a whole row, with the cursor in `column`."""
        index, flag = self.source.index, QItemSelectionModel.SelectionFlag
        whole = QItemSelection(index(row, 0), index(row, len(self.source.columns) - 1))
        self.selectionModel().setCurrentIndex(index(row, column), flag.NoUpdate)
        self.selectionModel().select(whole, flag.ClearAndSelect)
        self.scrollTo(index(row, column))

    def attempt(self, write: Callable[[], object]) -> bool:
        """Run an edit, and say under the table why it was refused, if it is."""
        self.source.session.commit_input()
        self.source.told.emit("", "")
        try:
            write()
        except Cancelled:
            return False
        except StudioError as error:
            self.source.told.emit(tr("Nothing was changed: {cause}", cause=error), "error")
            return False
        return True

    def clears_cells(self) -> bool:
        """Whether Delete means the selected cells. With a first cell among them it means rows."""
        return all(columns.start > 0 for _, columns in self.blocks())

    def paste(self) -> None:
        """One cell fills the selection; a block lands at its top left corner."""
        cells, blocks = from_clipboard(QApplication.clipboard().text()), self.blocks()
        if not cells:
            return
        top, left = min(
            ((r.start, c.start) for r, c in blocks), default=(self.source.rowCount(), 0)
        )
        one_column = all(len(columns) == 1 for _, columns in blocks)
        if blocks and one_column and len(cells) == len(cells[0]) == 1:
            self.source.fill(blocks, cells[0][0])
        else:
            self.source.paste(top, left, cells)

    def do_copy(self) -> None:
        model, rows = self.source, self.selected_rows()
        columns = sorted({column for _, each in self.blocks() for column in each})

        def as_text(_progress: object) -> str:
            return to_clipboard([model.text(r, c) for c in columns] for r in model.rows_at(rows))

        if rows:
            self.attempt(lambda: QApplication.clipboard().setText(wait_for(as_text, tr("Copy"))))

    def do_select_all(self) -> None:
        self.selectAll()

    def do_rename(self) -> None:
        index = self.currentIndex()
        if index.isValid() and self.source.flags(index) & Qt.ItemFlag.ItemIsEditable:
            self.edit(index)

    def selectAll(self) -> None:
        if self.attempt(self.source.complete):
            super().selectAll()

    def closeEditor(self, editor: object, hint: QAbstractItemDelegate.EndEditHint) -> None:
        # Tab goes from cell to cell while editing, and otherwise leaves the table.
        self.setTabKeyNavigation(True)
        super().closeEditor(editor, hint)  # type: ignore[arg-type]
        self.setTabKeyNavigation(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _ENTER:
            super().keyPressEvent(event)
        elif not self.is_editing:
            self.do_rename()
        elif self.hasFocus():  # Qt leaves it here until an input method's first syllable ends.
            self.delegate.finish()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_opening.emit(menu)
        menu.popup(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.source.rowCount():
            paint_hint(self.viewport(), self.empty_text)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self.source.session.commit_input()
        self.source.sort(column, order)

    def _show_fault(self, fault: str) -> None:
        self.source.told.emit(fault, "error")
