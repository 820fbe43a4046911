"""The editors in the middle of the window."""

from collections.abc import Callable
from typing import TypeVar, cast

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from studio.gui.icons import icon
from studio.gui.widgets.buttons import tool_button
from studio.gui.widgets.plain import menu_text
from studio.i18n import tr

W = TypeVar("W", bound=QWidget)


def tab_closer(text: str, close: Callable[[], object]) -> QWidget:
    closer = tool_button("close", text, close)
    closer.setProperty("compact", True)
    closer.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    closer.setFixedSize(18, 18)
    return closer


class Tabs(QTabWidget):
    """Each tab has a key: its kind, then perhaps a colon and a name (`graph:suffixes/Noun`)."""

    current_changed = Signal(object)  # The current tab's widget, or None.

    def __init__(self, commit_input: Callable[[], None]) -> None:
        super().__init__()
        self._commit_input = commit_input
        self._widgets: dict[str, QWidget] = {}
        self._deferred: dict[str, QWidget] = {}
        self._openers: dict[str, Callable[[str], object]] = {}
        # Otherwise the widest open tab, even out of sight, squeezes the panels.
        self.setMinimumSize(420, 180)
        self.setDocumentMode(True)
        self.setMovable(True)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.tabBar().installEventFilter(self)
        self.currentChanged.connect(self._announce)

    def open(self, key: str, title: str, factory: Callable[[], W], icon_name: str = "") -> W:
        """Raise the tab `key`, first making it with `factory` if it is not open."""
        if key not in self._widgets:
            widget = self._widgets[key] = factory()
            stand_in = self._deferred.pop(key, None)
            after = self.indexOf(stand_in) if stand_in else self.currentIndex()
            self._insert(after + 1, widget, title, icon_name)
            self.setCurrentWidget(widget)
            if stand_in:
                self._remove(stand_in)
        self.setCurrentWidget(self._widgets[key])
        self._widgets[key].setFocus()
        return cast(W, self._widgets[key])

    def defer(self, key: str, title: str, icon_name: str) -> None:
        """Add a tab from the last start, whose editor is made only when the user turns to it."""
        if key.partition(":")[0] in self._openers and key not in self.all_keys():
            self._deferred[key] = QWidget()
            self._insert(self.count(), self._deferred[key], title, icon_name)

    def get(self, key: str) -> QWidget | None:
        return self._widgets.get(key)

    def open_keys(self) -> list[str]:
        return [key for key in self.all_keys() if key in self._widgets]

    def all_keys(self) -> list[str]:
        """From left to right, deferred tabs included."""
        tabs = self._widgets | self._deferred
        return sorted(tabs, key=lambda key: self.indexOf(tabs[key]))

    def key_of(self, widget: QWidget | None) -> str:
        return next((key for key, each in self._widgets.items() if each is widget), "")

    def rename(self, key: str, new_key: str, title: str) -> None:
        widget = self._widgets[new_key] = self._widgets.pop(key)
        self.setTabText(self.indexOf(widget), menu_text(title))

    def close_key(self, key: str) -> None:
        if key in self._deferred:
            self._remove(self._deferred.pop(key))
        else:
            self.close_widget(self.get(key))

    def close_widget(self, widget: QWidget | None) -> None:
        """The widget gets a close event, which it may ignore to stay open, and is then deleted."""
        if widget is None:
            return
        self._commit_input()
        if key := self._deferred_key(widget):
            self.close_key(key)
        elif (key := self.key_of(widget)) and widget.close():
            del self._widgets[key]
            self._remove(widget)

    def reopen_with(self, kind: str, opener: Callable[[str], object]) -> None:
        """Bring tabs of this kind back at the next start: `opener` gets what follows the colon."""
        self._openers[kind] = opener

    def reopen(self, key: str) -> None:
        kind, _, name = key.partition(":")
        if kind in self._openers:
            self._openers[kind](name)

    def step(self, by: int) -> None:
        if self.count():
            self.setCurrentIndex((self.currentIndex() + by) % self.count())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        released = event.type() == QEvent.Type.MouseButtonRelease
        if (
            released
            and isinstance(event, QMouseEvent)
            and event.button() == Qt.MouseButton.MiddleButton
        ):
            self.close_widget(self.widget(self.tabBar().tabAt(event.position().toPoint())))
        return False

    def _insert(self, index: int, widget: QWidget, title: str, icon_name: str) -> None:
        index = self.insertTab(index, widget, menu_text(title))
        if icon_name:
            self.setTabIcon(index, icon(icon_name))
        closer = tab_closer(tr("Close Tab"), lambda: self.close_widget(widget))
        self.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, closer)

    def _remove(self, widget: QWidget) -> None:
        self.removeTab(self.indexOf(widget))
        widget.deleteLater()

    def _deferred_key(self, widget: QWidget | None) -> str:
        return next((key for key, each in self._deferred.items() if each is widget), "")

    def _wake(self) -> None:
        if key := self._deferred_key(self.currentWidget()):
            self.reopen(key)
            if key in self._deferred:  # What it showed is gone.
                self.close_key(key)

    def _announce(self) -> None:
        self._commit_input()
        if self._deferred_key(self.currentWidget()):
            # Not now: the tab bar is in the middle of a click.
            QTimer.singleShot(0, self, self._wake)
        else:
            self.current_changed.emit(self.currentWidget())
