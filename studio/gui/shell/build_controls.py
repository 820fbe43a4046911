"""Wires Rebuild, the Problems panel and the build report into the window."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from studio.gui.building import Freshness
from studio.gui.shell.problems import ProblemsPanel
from studio.gui.shell.rebuild_bar import RebuildControl, make_toolbar
from studio.gui.window import MainWindow
from studio.i18n import tr


class BuildControls(QObject):
    def __init__(self, window: MainWindow, palette: QAction) -> None:
        super().__init__(window)
        self._window = window
        session, builder, add = window.session, window.session.builder, window.add_action
        rebuild = add("lexicon/build", tr("Rebuild"), session.rebuild, ["Ctrl+B", "F5"])
        self._cancel = add("lexicon/build", tr("Stop Rebuilding"), builder.cancel, "Shift+F5")
        automatic = tr("Rebuild as I Edit")
        add("lexicon/build", automatic, builder.set_automatic, checked=builder.automatic)
        add("lexicon/build", tr("Build Report"), self._open_report)
        add("lexicon/build", tr("Next Problem"), lambda: self._dock.content().go_to_next(), "F8")
        self._dock = window.add_dock(
            "problems",
            tr("Problems"),
            lambda: ProblemsPanel(session),
            area="bottom",
            shortcut="Ctrl+Shift+M",
        )
        self._badge = window.add_badge(lambda: self._dock.reveal(focus=True))
        self._opened_for_errors = False
        control = RebuildControl(session, rebuild)
        control.state.clicked.connect(self._explain_state)
        history = [window.findChild(QAction, name) for name in ("undo", "redo")]
        window.addToolBar(make_toolbar(control, list(filter(None, history)), palette))
        window.tabs.reopen_with("report", lambda _: self._open_report())
        builder.changed.connect(self._refresh)
        session.problems_changed.connect(self._refresh)
        session.rebuilt.connect(self._after_rebuild)
        rebuild.triggered.connect(window.statusBar().clearMessage)  # It may say “Rebuild to…”.
        self._refresh()

    def _open_report(self) -> None:
        def make() -> QWidget:
            from studio.gui.shell.report import ReportPage

            return ReportPage(self._window.session)

        self._window.open_tab("report", tr("Build Report"), make, "chart")

    def _explain_state(self) -> None:
        if self._window.session.builder.freshness == Freshness.FAILED:
            self._dock.reveal(focus=True)
        else:
            self._open_report()

    def _after_rebuild(self) -> None:
        builder = self._window.session.builder
        if builder.freshness == Freshness.FAILED:
            # While the user types, an automatic rebuild fails often; that must not move panels.
            if builder.by_user or self._window.session.annotator is None:
                self._opened_for_errors |= self._dock.isHidden()
                self._dock.reveal()
        elif self._opened_for_errors:
            self._opened_for_errors = False
            self._dock.hide()

    def _refresh(self) -> None:
        session = self._window.session
        self._cancel.setEnabled(session.builder.task is not None)
        errors = sum(problem.is_error for problem in session.problems)
        warnings = len(session.problems) - errors
        parts = [tr("Errors: {count}", count=errors)] * bool(errors)
        parts += [tr("Warnings: {count}", count=warnings)] * bool(warnings)
        tone = "error" if errors else "warning"
        self._badge.show_state("  ·  ".join(parts), tone, tr("Show the problems"))
