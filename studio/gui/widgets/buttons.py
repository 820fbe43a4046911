"""Buttons in the app's style."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QToolButton

from studio.gui import theme
from studio.gui.icons import icon
from studio.gui.widgets.plain import menu_text, tooltip

_TONE_ICONS = {"error": "error", "warning": "warning", "success": "check"}


def button(text: str, on_click: Callable[[], object], primary: bool = False) -> QPushButton:
    result = QPushButton(menu_text(text))
    result.setProperty("primary", primary)
    result.setAutoDefault(False)
    result.clicked.connect(lambda: on_click())
    return result


def tool_button(
    icon_name: str, text: str, on_click: Callable[[], object] | None = None, with_text: bool = False
) -> QToolButton:
    """A flat button. Without `with_text`, the text is its tooltip."""
    result = QToolButton()
    result.setIcon(icon(icon_name))
    result.setText(menu_text(text))
    if with_text:
        result.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    else:
        result.setToolTip(tooltip(text))
    if on_click:
        result.clicked.connect(lambda: on_click())
    return result


class Badge(QToolButton):
    """A short clickable state for the status bar. It is hidden while it has no text."""

    def __init__(self) -> None:
        super().__init__()
        self.tone = ""
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        theme.notifier().changed.connect(self._recolor)

    def show_state(self, text: str, tone: str = "", tip: str = "") -> None:
        """`tone` is "success", "warning", "error" or ""."""
        self.tone = tone
        self.setText(menu_text(text))
        self.setToolTip(tooltip(tip))
        self.setVisible(bool(text))
        self._recolor()

    def _recolor(self) -> None:
        self.setIcon(
            icon(_TONE_ICONS.get(self.tone, "list"), theme.colors().tone(self.tone).name())
        )
