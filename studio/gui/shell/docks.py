"""The panels around the editors. Those on one side share it as tabs."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

W = TypeVar("W", bound=QWidget)
AREAS = {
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
        for_tabs: Sequence[str] = (),
    ) -> None:
        super().__init__(title, window)
        self.setObjectName(key)
        self.built: W | None = None
        self.for_tabs = for_tabs
        self.dismissed = False  # The user closed it, so its tabs no longer bring it up.
        self._factory = factory
        self.visibilityChanged.connect(self._build_if_seen)

    def content(self) -> W:
        if self.built is None:
            self.built = self._factory()
            self.setWidget(self.built)
        return self.built

    def reveal(self, focus: bool = False) -> W:
        """Show the panel in front of its neighbours and return its content."""
        content = self.content()
        self.dismissed = False
        self.show()
        self.raise_()
        if focus:
            content.setFocus()
        return content

    def follow_tab(self, kind: str) -> None:
        if kind in self.for_tabs and not self.dismissed:
            if self.isHidden():
                self.reveal()
        elif self.for_tabs:
            self.hide()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.dismissed = True
        super().closeEvent(event)

    def _build_if_seen(self, visible: bool) -> None:
        if visible:
            self.content()
