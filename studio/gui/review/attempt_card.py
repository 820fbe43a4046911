"""One attempt of “Why not?”: what went wrong, the fixes, and the details, which fold away."""

from collections.abc import Callable
from functools import partial
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QSizePolicy, QVBoxLayout

from studio.gui.widgets.buttons import button, put_icon_before_text, tool_button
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
        column.setSpacing(3)
        column.addWidget(text_label(attempt.summary, bold=True))
        if attempt.reading:
            column.addWidget(text_label(attempt.reading, "muted"))
        self.fixes = []
        column.addSpacing(4)
        for fix in attempt.fixes:
            made = link(str(fix), partial(apply, fix), _ICONS.get(type(fix), "rebuild"))
            if isinstance(fix, OpenGraph):
                made.setToolTip(tooltip(place_name(fix.trail[-1])))
            self.fixes.append(made)
            column.addWidget(made)
        self.details = text_label("")
        self.details.setTextFormat(Qt.TextFormat.RichText)
        self.details.setText(
            "".join(
                f'<p style="margin:6px 0"><b>{escape(topic)}</b>&nbsp; {escape(text)}</p>'
                for topic, text in attempt.findings
            )
        )
        self.more = tool_button("forward", tr("Details"), self._unfold, with_text=True)
        column.addWidget(self.more)
        column.addWidget(self.details)
        self.more.setVisible(bool(attempt.findings) and not unfolded)
        self.details.setVisible(bool(attempt.findings) and unfolded)

    def _unfold(self) -> None:
        self.details.show()
        self.more.hide()


def text_label(text: str, tone: str = "", bold: bool = False) -> QLabel:
    """Selectable, and never wider than its panel."""
    result = label(text, tone, wrap=True, bold=bold)
    result.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    result.setMinimumWidth(1)
    return result


def link(text: str, on_click: Callable[[], object], icon_name: str) -> QPushButton:
    result = button(text, on_click)
    put_icon_before_text(result, icon_name)
    result.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
    result.setMinimumWidth(1)
    return result
