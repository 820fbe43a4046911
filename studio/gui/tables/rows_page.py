"""The editor of any small table."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QShowEvent

from studio.gui.session import Session
from studio.gui.tables.grid import Grid
from studio.gui.tables.page import Page
from studio.gui.tables.row_dialogs import NewRowDialog
from studio.gui.tables.rows_model import Computed, RowsModel
from studio.gui.widgets.plain import label
from studio.i18n import tr
from studio.store.records import Record


class RowsPage(Page):
    """Subclasses give `counter` for computed columns, and put their commands in `add_commands`."""

    model_class = RowsModel

    def __init__(self, session: Session, kind: type[Any], add_title: str, about: str = "") -> None:
        grid = Grid(lambda parent: self.model_class(session, kind, parent))
        super().__init__(session, grid, tr("Search"))
        assert isinstance(grid.source, RowsModel)
        self.model, self._add_title = grid.source, add_title
        self._place: tuple[Record | None, int, int, int] = (None, -1, 0, 0)
        self._stale = True
        if about:
            self.body.insertWidget(0, label(about, "muted", wrap=True))
        grid.empty_text = tr("No rows.")
        grid.verticalHeader().hide()
        self.add_command(add_title, self.add, "add", needs_rows=False)
        self.add_commands()
        self.add_command(tr("Duplicate"), self.do_duplicate)
        self.add_command(tr("Delete"), self.delete_rows, "delete")
        self.search.searched.connect(self.model.search)
        self.model.modelAboutToBeReset.connect(self._note_place)
        self.model.modelReset.connect(self._return_to_place)
        session.changed.connect(self.refresh)
        self.refresh()

    def add_commands(self) -> None:
        pass

    def counter(self) -> Callable[[], Computed] | None:
        """The work that fills the computed columns. It runs on another thread."""
        return None

    def current_row(self) -> Any:
        return self.model.row_at(self.grid.currentIndex().row())

    def selected(self) -> list[Any]:
        return self.model.rows_at(self.grid.selected_rows())

    def reveal(self, *key: object) -> None:
        """Select the row whose key starts so; of several, one that has a problem."""
        self.session.commit_input()
        self.search.clear()
        rows = self.model.rows
        found = [n for n, row in enumerate(rows) if self.model.key(row)[: len(key)] == key]
        if found:
            self.grid.go_to(max(found, key=lambda number: bool(self.model.problems(rows[number]))))
            self.grid.setFocus()
        else:
            self.tell(tr("There is no row “{name}”.", name=key[0]), "warning")

    def refresh(self) -> None:
        self.model.reload()
        self.count.setText(tr("Rows: {count:,}", count=len(self.model.all_rows)))
        self._stale = True
        if self.isVisible():
            self._count()

    def add(self, row: Any = None) -> None:
        title = self._add_title.rstrip("…")
        dialog = NewRowDialog(self.model, row or self.model.blank_row(), title, self)
        dialog.accepted.connect(lambda: self.reveal(*self.model.key(dialog.row)))
        dialog.open()

    def delete_rows(self) -> None:
        if (rows := self.selected()) and self.model.save([(row, None) for row in rows]):
            self.tell_done()

    def tell_done(self) -> None:
        self.tell(tr("{edit}: done. Undo brings it back.", edit=self.session.undo_stack.undoText()))

    def do_duplicate(self) -> None:
        if row := self.current_row():
            self.add(row)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._count()

    def _count(self) -> None:
        self._stale = False
        if work := self.counter():
            key = f"usage of {self.model.kind.__name__}"
            self.session.run_task(lambda _: work(), self.model.set_computed, key=key)

    def _note_place(self) -> None:
        index, row = self.grid.currentIndex(), self.current_row()
        scrolled = self.grid.verticalScrollBar().value()
        self._place = row and self.model.key(row), index.row(), index.column(), scrolled

    def _return_to_place(self) -> None:
        key, number, column, scrolled = self._place
        keys = [self.model.key(row) for row in self.model.rows]
        self.grid.doItemsLayout()
        self.grid.verticalScrollBar().setValue(scrolled)
        if key is not None and keys:
            self.grid.go_to(keys.index(key) if key in keys else min(number, len(keys) - 1), column)
