"""A table with its search field, its buttons and a line for messages."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolButton, QVBoxLayout, QWidget

from studio.gui.icons import icon
from studio.gui.session import Session
from studio.gui.tables.grid import Grid
from studio.gui.widgets.buttons import tool_button
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.fitting import ButtonRow, OneLine
from studio.gui.widgets.plain import label, set_tone
from studio.i18n import tr


class Page(QWidget):
    """Subclasses define `delete_rows`, and add their commands with `add_command`."""

    def __init__(self, session: Session, grid: Grid, search_hint: str) -> None:
        super().__init__()
        self.session, self.grid = session, grid
        self._commands: list[tuple[str, Callable[[], object], QToolButton | None, bool]] = []
        self.search = SearchField(search_hint)
        self.search.addAction(icon("search"), SearchField.ActionPosition.LeadingPosition)
        self.search.setMaximumWidth(300)
        self.search.setMinimumWidth(110)
        self.message = OneLine()
        self.count = label(tone="muted")
        buttons = ButtonRow()
        self.bar, footer = buttons.row, QHBoxLayout()
        self.bar.addWidget(self.search, 3)
        self.bar.addStretch(1)
        footer.addWidget(self.message, 1)
        footer.addWidget(self.count)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(4, 6, 6, 2)
        self.body.setSpacing(5)
        self.body.addWidget(buttons)
        self.body.addWidget(grid, 1)
        self.body.addLayout(footer)
        self.setFocusProxy(grid)
        grid.source.told.connect(self.tell)
        grid.menu_opening.connect(self._fill_menu)
        grid.selectionModel().selectionChanged.connect(self._follow_selection)
        grid.selectionModel().currentChanged.connect(self._explain_column)
        grid.source.modelReset.connect(self._follow_selection)

    def add_command(
        self, text: str, run: Callable[[], object], icon_name: str = "", needs_rows: bool = True
    ) -> None:
        """It is in the context menu, and with an icon also a button."""

        def committed() -> None:
            self.grid.attempt(run)

        button = tool_button(icon_name, text, committed, with_text=True) if icon_name else None
        if button:
            button.setEnabled(not needs_rows)
            self.bar.addWidget(button)
        self._commands.append((text, committed, button, needs_rows))

    def tell(self, text: str, tone: str = "") -> None:
        self.message.setText(" ".join(text.split()))
        set_tone(self.message, tone or "muted")

    def delete_rows(self) -> None:
        raise NotImplementedError

    def do_find(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def do_paste(self) -> None:
        self.grid.attempt(self.grid.paste)

    def do_delete(self) -> None:
        if not self.grid.clears_cells():
            self.grid.attempt(self.delete_rows)
        elif blocks := self.grid.blocks():
            self.grid.attempt(lambda: self.grid.source.fill(blocks, ""))

    def do_cut(self) -> None:
        self.grid.do_copy()
        self.do_delete()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        into_table = (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if self.search.hasFocus() and event.key() in into_table and self.grid.source.rowCount():
            self.grid.setFocus()
            self.grid.go_to(0)
        elif event.key() == Qt.Key.Key_Escape and self.search.text():
            self.search.clear()
        else:
            super().keyPressEvent(event)

    def _follow_selection(self) -> None:
        for _, _, button, needs_rows in self._commands:
            if button and needs_rows:
                button.setEnabled(bool(self.grid.blocks()))

    def _explain_column(self) -> None:
        """An error stays until the next edit, as moving on is often what caused it."""
        index, model = self.grid.currentIndex(), self.grid.source
        if index.isValid() and self.message.property("tone") != "error":
            row, column = model.row_at(index.row()), model.columns[index.column()]
            if row is not None and (problems := model.problems(row)):
                self.tell(problems[0].message, "warning")
            else:
                self.tell(column.help and f"{tr(column.title)} — {tr(column.help)}")

    def _fill_menu(self, menu: QMenu) -> None:
        selected = bool(self.grid.blocks())
        for text, run, _, needs_rows in self._commands:
            menu.addAction(text, run).setEnabled(selected or not needs_rows)
        menu.addSeparator()
        menu.addAction(tr("Copy"), self.grid.do_copy).setEnabled(selected)
        menu.addAction(tr("Paste"), self.do_paste)
