"""Labels, tooltips and menu texts in which users' text stays text.

Qt takes anything that looks like HTML for HTML, and `<E>` or `<NNG>` does.
"""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from studio.gui import theme


def label(
    text: str = "", tone: str = "", *, wrap: bool = False, scale: float = 1.0, bold: bool = False
) -> QLabel:
    """`tone` is "muted", "error", "warning", "success" or ""."""
    result = QLabel()
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setText(text)
    result.setWordWrap(wrap)
    result.setProperty("tone", tone)
    if bold or scale != 1.0:
        result.setFont(theme.font(scale, bold))
    return result


def set_tone(widget: QWidget, tone: str) -> None:
    restyle(widget, "tone", tone)


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet reads."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    """What to give `setToolTip` or ToolTipRole so that exactly `text` is shown."""
    if not text:
        return ""
    spacing = "pre-wrap" if max(map(len, text.splitlines())) > 70 else "pre"
    return f'<div style="white-space:{spacing}">{html.escape(text)}</div>'


def menu_text(text: str) -> str:
    """For actions, tabs and buttons, where & would mark a mnemonic."""
    return text.replace("&", "&&").replace("\t", " ")
