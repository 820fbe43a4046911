"""Light and dark colours, and the switch between them.

Read `colors()` when painting rather than keeping its values, and repaint on `notifier().changed`.
Exports set `with light_colors():` around painting, so paper is always white.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication

from studio.gui.stylesheet import stylesheet

_SMALLEST_POINTS = 10  # Below this, the jamo of a syllable run together.
MODES = ("system", "light", "dark")

# Okabe and Ito's palette, which people with any common colour blindness can tell apart.
_KIND_HUES = {
    "noun": "#0072b2",
    "predicate": "#d55e00",
    "modifier": "#cc79a7",
    "particle": "#009e73",
    "ending": "#e69f00",
    "affix": "#56b4e9",
}
_NEUTRAL_HUE = "#8a919e"


@dataclass(frozen=True)
class Colors:
    dark: bool
    window: QColor  # behind panels
    canvas: QColor  # behind drawings, tables and text
    surface: QColor  # boxes and cards on the canvas
    border: QColor
    line: QColor  # arrows and links
    text: QColor
    muted: QColor  # secondary text
    accent: QColor  # selection, focus, the main button
    on_accent: QColor
    highlight: QColor  # a lit path or a search hit
    error: QColor
    warning: QColor
    success: QColor

    def kind(self, kind: str) -> QColor:
        """The colour of one of TAG_KINDS."""
        hue = QColor(_KIND_HUES.get(kind, _NEUTRAL_HUE))
        return mix(hue, QColor("white"), 0.18) if self.dark else hue

    def tint(self, color: QColor, strength: float = 0.14) -> QColor:
        """A pale fill of `color`, on which `text` stays readable."""
        return mix(self.canvas, color, strength * (1.5 if self.dark else 1))

    def tone(self, name: str) -> QColor:
        """The colour for "error", "warning", "success" or "accent"; muted for anything else."""
        tones = {"error": self.error, "warning": self.warning, "success": self.success}
        return (tones | {"accent": self.accent}).get(name, self.muted)


def mix(first: QColor, second: QColor, share: float) -> QColor:
    """`first` with `share` of `second` in it."""
    return QColor.fromRgbF(
        first.redF() + (second.redF() - first.redF()) * share,
        first.greenF() + (second.greenF() - first.greenF()) * share,
        first.blueF() + (second.blueF() - first.blueF()) * share,
    )


LIGHT = Colors(
    dark=False,
    window=QColor("#f3f4f7"),
    canvas=QColor("#ffffff"),
    surface=QColor("#fafbfc"),
    border=QColor("#d7dbe2"),
    line=QColor("#6b7482"),
    text=QColor("#1d2330"),
    muted=QColor("#636c7b"),
    accent=QColor("#2563d4"),
    on_accent=QColor("#ffffff"),
    highlight=QColor("#f2a900"),
    error=QColor("#c62f3b"),
    warning=QColor("#a15f00"),
    success=QColor("#16794f"),
)
DARK = Colors(
    dark=True,
    window=QColor("#23262d"),
    canvas=QColor("#191b21"),
    surface=QColor("#2b2f38"),
    border=QColor("#3a3f4a"),
    line=QColor("#939cab"),
    text=QColor("#e4e7ed"),
    muted=QColor("#9aa3b2"),
    accent=QColor("#6ba1ff"),
    on_accent=QColor("#0e1626"),
    highlight=QColor("#ffc53d"),
    error=QColor("#ff7f86"),
    warning=QColor("#efb04f"),
    success=QColor("#56c996"),
)
_colors, _mode = LIGHT, ""


class Notifier(QObject):
    changed = Signal()


@cache
def notifier() -> Notifier:
    """Connect a widget's own method, not a lambda, so that the link ends with the widget."""
    return Notifier()


def colors() -> Colors:
    return _colors


def mode() -> str:
    return _mode


@contextmanager
def light_colors() -> Iterator[None]:
    global _colors
    before, _colors = _colors, LIGHT
    try:
        if before.dark:
            notifier().changed.emit()
        yield
    finally:
        _colors = before
        if before.dark:
            notifier().changed.emit()


def font(scale: float = 1.0, bold: bool = False) -> QFont:
    """The app's font, larger or smaller."""
    result = QApplication.font()
    result.setPointSizeF(result.pointSizeF() * scale)
    result.setBold(bold)
    return result


def set_mode(new_mode: str) -> None:
    """Dress the app in one of MODES."""
    global _mode
    hints = QApplication.styleHints()
    if not _mode:
        QApplication.setStyle("Fusion")
        if QApplication.font().pointSizeF() < _SMALLEST_POINTS:
            QApplication.setFont(QFont(QApplication.font().family(), _SMALLEST_POINTS))
        hints.colorSchemeChanged.connect(_dress)
    _mode = new_mode if new_mode in MODES else "system"
    # Title bars and native dialogs follow this.
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(_mode, Qt.ColorScheme.Unknown))
    _dress()


def _dress() -> None:
    global _colors
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    wanted = DARK if _mode == "dark" or (_mode == "system" and system_is_dark) else LIGHT
    app = QApplication.instance()
    if isinstance(app, QApplication) and (wanted is not _colors or not app.styleSheet()):
        _colors = wanted
        app.setPalette(_palette(wanted))
        app.setStyleSheet(stylesheet(_named(wanted), wanted.dark))
        notifier().changed.emit()


def _named(c: Colors) -> dict[str, str]:
    named = {name: value for name, value in vars(c).items() if isinstance(value, QColor)}
    named |= {
        "hover": mix(c.window, c.text, 0.07),
        "pressed": mix(c.window, c.text, 0.13),
        "handle": mix(c.window, c.text, 0.25),
        "selected": c.tint(c.accent, 0.18),
        "accent_hover": mix(c.accent, c.text, 0.15),
        "disabled": mix(c.window, c.text, 0.4),
        "error_tint": c.tint(c.error),
    }
    return {name: color.name() for name, color in named.items()}


def _palette(c: Colors) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(c.surface, c.window)
    for roles, color in (
        ((role.Base,), c.canvas),
        ((role.AlternateBase,), mix(c.canvas, c.text, 0.03)),
        ((role.ToolTipBase,), c.surface),
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), c.text),
        ((role.PlaceholderText,), c.muted),
        ((role.Highlight, role.Accent, role.Link, role.LinkVisited), c.accent),
        ((role.HighlightedText,), c.on_accent),
        ((role.Mid,), c.border),
    ):
        for each in roles:
            palette.setColor(each, color)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, mix(c.window, c.text, 0.4))
    return palette
