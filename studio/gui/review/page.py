"""What the review tabs have in common."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMenu, QSplitter, QVBoxLayout, QWidget

from studio.gui.review.state import Review
from studio.gui.widgets.buttons import button
from studio.gui.widgets.plain import label, menu_text, set_tone
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError

T = TypeVar("T")


class Page(QWidget):
    """A row of controls, a line of `status`, and the rest. It does no work while it is hidden."""

    def __init__(self, review: Review) -> None:
        super().__init__()
        self.review, self.session = review, review.session
        self.controls, self.status = QHBoxLayout(), label(tone="muted", wrap=True)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(6, 8, 0, 0)
        self.body.addLayout(self.controls)
        self.body.addWidget(self.status)
        self._stale = True

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.refresh()

    def say(self, text: str, tone: str = "muted") -> None:
        say(self.status, text, tone)

    def show_failure(self, error: StudioError) -> None:
        if isinstance(error, Cancelled):
            self.say(tr("Cancelled."))
        else:
            self.say(str(error), "error")

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._stale = False
            self.refresh()


class ActionTable(RowsView[T], Generic[T]):
    """Each action on a row is in its context menu, and may have a button or a column too."""

    def __init__(self, columns: list[Column[T]], name: str, empty_text: str = "") -> None:
        super().__init__(columns, empty_text)
        self.setAccessibleName(name)
        self._actions: list[tuple[str, Callable[[T], object]]] = []
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)

    def offer(self, text: str, act: Callable[[T], object], default: bool = False) -> None:
        """The `default` one is what Enter and a double click do."""
        self._actions.append((text, act))
        if default:
            self.chosen.connect(act)

    def offer_button(self, text: str, act: Callable[[T], object], default: bool = False) -> QWidget:
        def press() -> None:
            if (row := self.current_row()) is not None:
                act(row)

        self.offer(text, act, default)
        result = button(text, press)
        result.setEnabled(False)
        self.selected.connect(lambda: result.setEnabled(True))
        self.source.modelReset.connect(lambda: result.setEnabled(False))
        return result

    def offer_column(self, column: int, text: str, act: Callable[[T], object]) -> None:
        def press(index: QModelIndex) -> None:
            if index.column() == column:
                act(self.rows[index.row()])

        self.offer(text, act)
        self.clicked.connect(press)

    def replace_rows(self, rows: Iterable[T], key: Callable[[T], object]) -> None:
        """Stay on the same row or, if that is gone, on the one that took its place."""
        current, place = self.current_row(), max(self.currentIndex().row(), 0)
        scrolled = self.verticalScrollBar().value()
        self.set_rows(rows)
        if current is not None:
            wanted = key(current)
            place = next((n for n, row in enumerate(self.rows) if key(row) == wanted), place)
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)
        if self.rows:
            self.setCurrentIndex(self.source.index(min(place, len(self.rows) - 1), 0))

    def hint(self, text: str) -> None:
        """What to say while there are no rows."""
        self.empty_text = text
        self.viewport().update()

    def _show_menu(self, point: QPoint) -> None:
        if (row := self.current_row()) is not None and self._actions:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for text, act in self._actions:
                menu.addAction(menu_text(text), partial(act, row))
            menu.addSeparator()
            menu.addAction(tr("Copy"), self.do_copy)
            menu.popup(self.viewport().mapToGlobal(point))


def say(line: QLabel, text: str, tone: str = "muted") -> None:
    line.setText(text)
    set_tone(line, tone)
    line.setVisible(bool(text))


def side_by_side(left: QWidget, right: QWidget, share: float = 0.5) -> QSplitter:
    splitter = QSplitter()
    splitter.setChildrenCollapsible(False)
    splitter.addWidget(left)
    splitter.addWidget(right)
    splitter.setSizes([round(10_000 * share), round(10_000 * (1 - share))])
    return splitter
