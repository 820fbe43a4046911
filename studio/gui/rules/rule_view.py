"""One rule's state table and automaton."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QStackedWidget,
    QTabBar,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from studio.gui import theme
from studio.gui.rules.automaton import AutomatonView
from studio.gui.rules.editor import fixed_font
from studio.gui.widgets.plain import label, tooltip
from studio.gui.widgets.table import Index
from studio.i18n import tr
from studio.twolevel.display import table_lines
from studio.twolevel.pairs import OTHER
from studio.twolevel.rule import CompiledRule
from studio.twolevel.ruleset import RuleSet

_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole


class StateTable(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.rule: CompiledRule | None = None
        self._pairs: Sequence[object] = ()

    def show_rule(self, rule: CompiledRule | None, pairs: Sequence[object]) -> None:
        self.beginResetModel()
        self.rule, self._pairs = rule, pairs
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.rule.states) if self.rule and not parent.isValid() else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.rule.columns) if self.rule and not parent.isValid() else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if self.rule and orientation == Qt.Orientation.Vertical and role == _ROLE.DisplayRole:
            return f"{section + 1}{':' if section + 1 in self.rule.table.finals else '.'}"
        if orientation == Qt.Orientation.Vertical or not self.rule or section >= self.columnCount():
            return None
        column = self.rule.columns[section]
        if role == _ROLE.ToolTipRole:
            return tooltip("  ".join(str(self._pairs[n]) for n in column.pairs if n != OTHER))
        return column.title if role == _ROLE.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        target = self.rule.table.rows[index.row() + 1][index.column()] if self.rule else 0
        if role == _ROLE.DisplayRole:
            return str(target)
        if role == _ROLE.ForegroundRole and target < 2:
            return theme.colors().muted if target else theme.colors().error
        return Qt.AlignmentFlag.AlignCenter if role == _ROLE.TextAlignmentRole else None


class RuleView(QWidget):
    chosen = Signal(object)  # The CompiledRule that the user picked from the list.

    def __init__(self) -> None:
        super().__init__()
        self._ruleset: RuleSet | None = None
        self.chooser = QComboBox()
        self.chooser.setAccessibleName(tr("Rule"))
        self.chooser.setPlaceholderText(tr("No rules yet"))
        self.chooser.setMaxVisibleItems(20)
        self.chooser.setMinimumContentsLength(10)
        policy = QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        self.chooser.setSizeAdjustPolicy(policy)
        self.model = StateTable(self)
        self.table = QTableView()
        self.table.setAccessibleName(tr("State Table"))
        self.table.setModel(self.model)
        self.table.setFont(fixed_font())
        self.table.setTabKeyNavigation(False)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.verticalHeader().setMinimumSectionSize(8)
        self.table.verticalHeader().setDefaultSectionSize(self.table.fontMetrics().height() + 2)
        self.automaton = AutomatonView()
        self.legend = label("", "muted", wrap=True)
        self.views = QTabBar(expanding=False)
        self.views.addTab(tr("State Table"))
        self.views.addTab(tr("Automaton"))
        self._stack = QStackedWidget()
        self._stack.addWidget(self.table)
        self._stack.addWidget(self.automaton)
        row = QHBoxLayout()
        row.addWidget(self.chooser, 1)
        row.addWidget(self.views)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addLayout(row)
        layout.addWidget(self._stack, 1)
        layout.addWidget(self.legend)
        self.views.currentChanged.connect(self._show)
        self.chooser.currentIndexChanged.connect(self._show)
        self.chooser.activated.connect(self._announce)

    def set_rules(self, ruleset: RuleSet, line: int) -> None:
        self._ruleset, before = ruleset, max(self.chooser.currentIndex(), 0)
        self.chooser.blockSignals(True)
        self.chooser.clear()
        self.chooser.addItems([rule.title for rule in ruleset.rules])
        self.chooser.setCurrentIndex(min(before, len(ruleset.rules) - 1))
        self.follow_line(line)
        self.chooser.blockSignals(False)
        self._show()

    def follow_line(self, line: int) -> None:
        for index, rule in enumerate(self._ruleset.rules if self._ruleset else ()):
            if rule.source.place.line <= line <= rule.source.last_line:
                self.chooser.setCurrentIndex(index)
                return

    def do_copy(self) -> None:
        if self.model.rule:
            QApplication.clipboard().setText("\n".join(table_lines(self.model.rule)))

    def _show(self) -> None:
        ruleset, index = self._ruleset, self.chooser.currentIndex()
        rule = ruleset.rules[index] if ruleset and index >= 0 else None
        self.model.show_rule(rule, ruleset.feasible.pairs if ruleset else ())
        self._stack.setCurrentIndex(self.views.currentIndex())
        legend = tr("1 is the start and 0 refuses. A word may end in a state with a colon.")
        if self._stack.currentWidget() is self.automaton:
            self.automaton.show_rule(rule)
            legend = tr("A pair with no arrow acts as in state 1, but a dashed state refuses it.")
        self.legend.setText(legend if rule else "")

    def _announce(self) -> None:
        if self.model.rule:
            self.chosen.emit(self.model.rule)
