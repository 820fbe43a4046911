"""Buttons in the app's style."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QAbstractButton, QPushButton, QToolButton

from studio.gui import theme
from studio.gui.icons import SIZE, icon
from studio.gui.widgets.plain import menu_text, tooltip

_TONE_ICONS = {"error": "error", "warning": "warning", "success": "check"}
# A toolbar needs this icon size too, as it overrides that of its buttons.
ICON_WITH_GAP = QSize(SIZE + 4, SIZE)


def button(text: str, on_click: Callable[[], object], primary: bool = False) -> QPushButton:
    result = QPushButton(menu_text(text))
    result.setProperty("primary", primary)
    result.setAutoDefault(False)
    result.clicked.connect(lambda: on_click())
    return result


def put_icon_before_text(target: QAbstractButton, icon_name: str, color: str = "") -> None:
    """Qt has no setting for the gap between the two, so the icon brings its own."""
    target.setIcon(icon(icon_name, color, ICON_WITH_GAP.width()))
    target.setIconSize(ICON_WITH_GAP)
    if isinstance(target, QToolButton):
        target.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        target.setProperty("labelled", True)


def tool_button(
    icon_name: str, text: str, on_click: Callable[[], object] | None = None, with_text: bool = False
) -> QToolButton:
    """A flat button. Without `with_text`, the text is its tooltip."""
    result = QToolButton()
    result.setText(menu_text(text))
    if with_text:
        put_icon_before_text(result, icon_name)
    else:
        result.setIcon(icon(icon_name))
        result.setToolTip(tooltip(text))
    if on_click:
        result.clicked.connect(lambda: on_click())
    return result


class Badge(QToolButton):
    """A short clickable state for the status bar. It is hidden while it has no text."""

    def __init__(self) -> None:
        super().__init__()
        self.tone = ""
        self._recolor()
        theme.notifier().changed.connect(self._recolor)

    def show_state(self, text: str, tone: str = "", tip: str = "") -> None:
        """`tone` is "success", "warning", "error" or ""."""
        self.tone = tone
        self.setText(menu_text(text))
        self.setToolTip(tooltip(tip))
        self.setVisible(bool(text))
        self._recolor()

    def _recolor(self) -> None:
        color = theme.colors().tone(self.tone).name()
        put_icon_before_text(self, _TONE_ICONS.get(self.tone, "list"), color)
