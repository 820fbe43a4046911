"""The Problems panel, whose rows lead to the box or row at fault."""

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from studio.gui import theme
from studio.gui.icons import icon
from studio.gui.navigator import Navigator
from studio.gui.session import Session
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.model.problems import Problem


def go_to(navigator: Navigator, problem: Problem) -> None:
    if problem.graph:
        navigator.show_graph.emit(problem.graph, [] if problem.box is None else [problem.box])
    elif problem.table == "stems" and isinstance(problem.row, int):
        navigator.show_stem.emit(problem.row)
    elif problem.table:
        navigator.show_row.emit(problem.table, problem.row)


class ProblemsPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.search = SearchField(tr("Filter problems"))
        self.search.setMaximumWidth(320)
        self.warnings = QCheckBox(tr("Show warnings"))
        self.warnings.setChecked(True)
        columns = [
            Column[Problem](tr("Where"), lambda problem: problem.place, icon=_icon),
            Column[Problem](tr("Problem"), lambda problem: problem.message),
        ]
        self.view = RowsView(columns)
        self.view.setAccessibleName(tr("Problems"))
        top = QHBoxLayout()
        top.addWidget(self.search, 1)
        top.addWidget(self.warnings)
        top.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.view)
        self.setFocusProxy(self.view)
        self.view.chosen.connect(self._go)
        self.view.clicked.connect(lambda: self._go(self.view.current_row()))
        self.search.searched.connect(self._refresh)
        self.warnings.toggled.connect(self._refresh)
        session.problems_changed.connect(self._refresh)
        self._refresh()

    def go_to_next(self) -> None:
        if self.view.rows:
            self.view.selectRow((self.view.currentIndex().row() + 1) % len(self.view.rows))
            self._go(self.view.current_row())

    def do_find(self) -> None:
        self.search.setFocus()

    def _go(self, problem: Problem | None) -> None:
        if problem:
            go_to(self._session.navigator, problem)

    def _refresh(self) -> None:
        problems, wanted = self._session.problems, self.search.shown_text().casefold()
        scrolled = self.view.verticalScrollBar().value()
        self.view.empty_text = tr("No problem fits the filter.") if problems else tr("No problems.")
        self.view.set_rows(
            problem
            for problem in problems
            if (problem.is_error or self.warnings.isChecked())
            and wanted in f"{problem.place} {problem.message}".casefold()
        )
        self.view.verticalScrollBar().setValue(scrolled)


def _icon(problem: Problem) -> QIcon:
    name = problem.severity.value
    return icon(name, theme.colors().tone(name).name())
