"""One attempt of “Why not?”: what went wrong, the fixes, and the details, which fold away."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from studio.gui.widgets.buttons import tool_button
from studio.gui.widgets.plain import label, tooltip
from studio.i18n import tr
from studio.review.attempts import AddStem, Attempt, Fix, OpenGraph, OpenStem, place_name

_ICONS = {AddStem: "add", OpenStem: "table", OpenGraph: "graph"}


class AttemptCard(QFrame):
    def __init__(self, attempt: Attempt, apply: Callable[[Fix], object], unfolded: bool) -> None:
        super().__init__()
        self.setObjectName("card")
        self.attempt = attempt
        column = QVBoxLayout(self)
        column.setSpacing(2)
        column.addWidget(text_label(attempt.summary, bold=True))
        if attempt.reading:
            column.addWidget(text_label(attempt.reading, "muted"))
        self.fixes = []
        for fix in attempt.fixes:
            made = link(str(fix), partial(apply, fix), _ICONS.get(type(fix), "rebuild"))
            if isinstance(fix, OpenGraph):
                made.setToolTip(tooltip(place_name(fix.trail[-1])))
            self.fixes.append(made)
            column.addWidget(made)
        self.details = QWidget()
        lines = QVBoxLayout(self.details)
        lines.setContentsMargins(0, 0, 0, 0)
        lines.setSpacing(0)
        last = ""
        for topic, text in attempt.findings:
            lines.addSpacing(6)
            if topic != last:
                lines.addWidget(text_label(topic, "muted"))
            lines.addWidget(text_label(text))
            last = topic
        self.more = link(tr("Details"), self._unfold, "list")
        column.addWidget(self.more)
        column.addWidget(self.details)
        self.more.setVisible(bool(attempt.findings) and not unfolded)
        self.details.setVisible(unfolded)

    def _unfold(self) -> None:
        self.details.show()
        self.more.hide()


def text_label(text: str, tone: str = "", bold: bool = False) -> QLabel:
    """Selectable, and never wider than its panel."""
    result = label(text, tone, wrap=True, bold=bold)
    result.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    result.setMinimumWidth(1)
    return result


def link(text: str, on_click: Callable[[], object], icon_name: str) -> QToolButton:
    result = tool_button(icon_name, text, on_click, with_text=True)
    result.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
    result.setMinimumWidth(1)
    result.setCursor(Qt.CursorShape.PointingHandCursor)
    return result
