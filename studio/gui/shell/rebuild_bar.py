"""The toolbar: Rebuild, the state of the lexicon, undo and the command palette."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSizePolicy, QToolBar, QWidget

from studio.gui import theme
from studio.gui.building import Freshness
from studio.gui.session import Session
from studio.gui.waiting import show_progress
from studio.gui.widgets.buttons import (
    ICON_WITH_GAP,
    Badge,
    button,
    put_icon_before_text,
    tool_button,
)
from studio.gui.widgets.plain import label, tooltip
from studio.i18n import tr


class RebuildControl(QWidget):
    def __init__(self, session: Session, rebuild: QAction) -> None:
        super().__init__()
        self._session = session
        self.button = button(tr("Rebuild"), rebuild.trigger, primary=True)
        self.button.setFont(theme.font(1.05, bold=True))
        self.button.setMinimumSize(124, 32)
        self.button.setToolTip(tooltip(with_keys(tr("Compile the lexicon"), rebuild)))
        # Typing goes on where it was, as after the shortcut.
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.state = Badge()
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(140)
        self.step = label("", "muted")
        self.cancel = button(tr("Cancel"), session.builder.cancel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(2, 2, 0, 2)
        layout.setSpacing(10)
        for widget in (self.button, self.state, self.bar, self.cancel, self.step):
            layout.addWidget(widget)
        layout.addStretch()
        self._timer = QTimer(self, interval=80)
        self._timer.timeout.connect(self._show_step)
        session.builder.changed.connect(self._refresh)
        theme.notifier().changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        building = self._session.builder.task is not None
        put_icon_before_text(self.button, "rebuild", theme.colors().on_accent.name())
        for widget in (self.bar, self.step, self.cancel):
            widget.setVisible(building)
        if building:
            self.state.hide()
            self._timer.start()
            self._show_step()
        else:
            self._timer.stop()
            self.state.show_state(*self._describe())

    def _describe(self) -> tuple[str, str, str]:
        builder, report = self._session.builder, self._session.report
        if builder.freshness == Freshness.FRESH:
            text = tr("Lexicon is up to date")
            if report and report.ok:
                text += "  ·  " + tr("rebuilt in {seconds:.1f} s", seconds=builder.seconds)
            return text, "success", tr("Show the build report")
        if builder.freshness == Freshness.FAILED:
            tip = tr("Show the problems")
            if self._session.annotator:
                return (
                    tr("Errors stopped the rebuild; the last good lexicon is in use"),
                    "error",
                    tip,
                )
            return tr("Errors stopped the rebuild"), "error", tip
        if builder.freshness == Freshness.STALE:
            return tr("Edited since the last rebuild"), "warning", tr("Show the build report")
        return tr("No lexicon yet"), "warning", ""

    def _show_step(self) -> None:
        if task := self._session.builder.task:
            show_progress(self.bar, task)
            self.step.setText(tr("Stopping…") if task.cancelled else task.state[0])


def make_toolbar(control: RebuildControl, actions: list[QAction], palette: QAction) -> QToolBar:
    toolbar = QToolBar(tr("Toolbar"))
    toolbar.setObjectName("toolbar")
    toolbar.setMovable(False)
    toolbar.setIconSize(ICON_WITH_GAP)
    control.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    toolbar.addWidget(control)
    toolbar.addActions(actions)
    toolbar.addSeparator()
    text = with_keys(tr("Find a command"), palette, first_only=True)
    search = tool_button("search", text, palette.trigger, with_text=True)
    search.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    toolbar.addWidget(search)
    return toolbar


def with_keys(text: str, action: QAction, first_only: bool = False) -> str:
    keys = action.shortcuts()[:1] if first_only else action.shortcuts()
    names = ", ".join(key.toString(QKeySequence.SequenceFormat.NativeText) for key in keys)
    return f"{text} ({names})"
