"""The panels around the editors. Those on one side share it as tabs."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QHideEvent
from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QMainWindow, QTabBar, QWidget

from studio.gui.shell.tabs import tab_closer
from studio.gui.widgets.plain import label
from studio.i18n import tr

W = TypeVar("W", bound=QWidget)
PERMANENT = ("resources", "annotation")
_RIGHT_WIDTH = 320
_AREAS = {
    "left": Qt.DockWidgetArea.LeftDockWidgetArea,
    "right": Qt.DockWidgetArea.RightDockWidgetArea,
    "bottom": Qt.DockWidgetArea.BottomDockWidgetArea,
}


class Dock(QDockWidget, Generic[W]):
    """A panel whose content is made when it is first seen.

    `built` is the content or None. `visibilityChanged` tells when work for it can pause.
    """

    def __init__(
        self,
        window: QMainWindow,
        key: str,
        title: str,
        factory: Callable[[], W],
        area: str,
        for_tabs: Sequence[str] = (),
    ) -> None:
        super().__init__(title, window)
        self.setObjectName(key)
        self.built: W | None = None
        self.area, self.for_tabs = area, for_tabs
        self.dismissed = False  # The user closed it, so its tabs no longer bring it up.
        self._window, self._factory = window, factory
        self._width = 0
        self._heading, self._no_heading = QWidget(self), QWidget(self)
        QHBoxLayout(self._no_heading).setContentsMargins(0, 0, 0, 0)
        row = QHBoxLayout(self._heading)
        row.setContentsMargins(6, 7, 8, 7)
        row.addWidget(label(title, bold=True), 1)
        row.addWidget(tab_closer(tr("Close Panel"), self.close))
        self.show_heading(key not in PERMANENT)
        self.visibilityChanged.connect(self._build_if_seen)

    def place(self, docks: Iterable["Dock[Any]"]) -> None:
        """Go, hidden, to the panel's side of the window, as a tab among the `docks` there."""
        window, side = self._window, _AREAS[self.area]
        neighbours = [d for d in docks if d is not self and window.dockWidgetArea(d) == side]
        window.addDockWidget(side, self)
        if neighbours:
            window.tabifyDockWidget(neighbours[-1], self)
        self.hide()

    def content(self) -> W:
        if self.built is None:
            self.built = self._factory()
            self.setWidget(self.built)
        return self.built

    def reveal(self, focus: bool = False) -> W:
        """Show the panel in front of its neighbours and return its content."""
        content = self.content()
        opens_side = self.isHidden() and not self.shares_place()
        self.dismissed = False
        self.show()
        self.raise_()
        if opens_side and self.area == "right":
            width = self._width or _RIGHT_WIDTH
            resize = partial(self._window.resizeDocks, [self], [width], Qt.Orientation.Horizontal)
            QTimer.singleShot(0, self, resize)  # It has no effect before the dock is laid out.
        if focus:
            content.setFocus()
        return content

    def shares_place(self) -> bool:
        return any(not other.isHidden() for other in self._window.tabifiedDockWidgets(self))

    def show_heading(self, shown: bool) -> None:
        """A floating panel gets the system's title bar instead."""
        wanted = None if self.isFloating() else self._heading if shown else self._no_heading
        if wanted is not self.titleBarWidget():
            self.setTitleBarWidget(wanted)  # type: ignore[arg-type]
        for heading in (self._heading, self._no_heading):
            heading.setVisible(heading is wanted)

    def follow_tab(self, kind: str) -> None:
        if kind in self.for_tabs and not self.dismissed:
            if self.isHidden():
                self.reveal()
        elif self.for_tabs:
            self.hide()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.built is not None and self._window.isVisible():  # Else it has no real width yet.
            self._width = self.width()
        super().hideEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.dismissed = True
        super().closeEvent(event)

    def _build_if_seen(self, visible: bool) -> None:
        if visible:
            self.content()


def tidy_headings(window: QMainWindow, docks: Iterable[Dock[Any]]) -> None:
    """A panel is named once: by its tab if it has one, which then gets the close button."""
    closable = {}
    for dock in docks:
        if dock.objectName() not in PERMANENT:
            closable[dock.windowTitle()] = dock
        dock.show_heading(dock.objectName() not in PERMANENT and not dock.shares_place())
    side = QTabBar.ButtonPosition.RightSide
    for bar in window.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
        bar.setExpanding(False)
        for index in range(bar.count()):
            title, closer = bar.tabText(index), bar.tabButton(index, side)
            if title in closable and (closer is None or closer.objectName() != title):
                closer = tab_closer(tr("Close Panel"), closable[title].close)
                closer.setObjectName(title)
                bar.setTabButton(index, side, closer)
