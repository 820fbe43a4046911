"""The Rules tab: the text on the left, and on the right what the rules do."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QTabWidget, QVBoxLayout, QWidget

from studio.formats.twol_tokens import Place
from studio.formats.twol_tree import Diagnostic
from studio.gui.rules.compare_view import CompareView
from studio.gui.rules.document import RuleDocument
from studio.gui.rules.editor import RuleEditor
from studio.gui.rules.rule_view import RuleView
from studio.gui.rules.words_view import WordsView
from studio.gui.session import Session
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label, set_tone
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.twolevel.rule import CompiledRule

_PROBLEM_ROWS = 4


class RulesTab(QWidget):
    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self.editor = RuleEditor()
        self.document = RuleDocument(session, name, self.editor)
        self.status = label("", "muted", wrap=True)
        self.search = SearchField(tr("Find in the rules"))
        self.problems: RowsView[Diagnostic] = RowsView(
            [
                Column(tr("Line"), lambda each: each.place.line, _tone),
                Column(tr("Problem"), lambda each: each.message, _tone),
            ]
        )
        self.problems.horizontalHeader().hide()
        self.problems.hide()
        self.rule_view = RuleView()
        self.words = WordsView(self.document)
        self.comparing = CompareView(self.document)
        self.pages = QTabWidget(documentMode=True)
        self.pages.addTab(self.rule_view, tr("Rule"))
        self.pages.addTab(self.words, tr("Try Words"))
        self.pages.addTab(self.comparing, tr("Compare"))
        self._arrange()
        self.setFocusProxy(self.editor)
        self.document.compiled.connect(self._show_rules)
        self.editor.cursorPositionChanged.connect(self._follow_cursor)
        self.problems.selected.connect(self._show_problem)
        self.problems.chosen.connect(self._edit_problem)
        self.rule_view.chosen.connect(self._show_source)
        self.search.searched.connect(self._find_from_here)
        self.search.returnPressed.connect(self._find_next)
        for view in (self.words, self.comparing):
            view.alignment.rule_requested.connect(self._edit_line)

    def compare(self) -> None:
        self.pages.setCurrentWidget(self.comparing)
        self.comparing.start()

    def do_find(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _arrange(self) -> None:
        left, footer = QWidget(), QHBoxLayout()
        footer.addWidget(self.status, 3)
        footer.addWidget(self.search, 2)
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.editor, 1)
        column.addWidget(self.problems)
        column.addLayout(footer)
        split = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        split.addWidget(left)
        split.addWidget(self.pages)
        split.setSizes([1100, 900])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 6, 2)
        layout.addWidget(split)

    def _show_rules(self) -> None:
        if (ruleset := self.document.ruleset) is None:
            return
        diagnostics, failure = ruleset.diagnostics, self.document.failure
        self.editor.mark(diagnostics)
        self.problems.set_rows(diagnostics)
        self.problems.setVisible(bool(diagnostics))
        row = self.problems.verticalHeader().defaultSectionSize()
        self.problems.setFixedHeight(min(len(diagnostics), _PROBLEM_ROWS) * row + 4)
        summary = tr(
            "Rules: {rules}; feasible pairs: {pairs}; errors: {errors}",
            rules=len(ruleset.rules),
            pairs=len(ruleset.feasible.pairs) - 1,
            errors=sum(each.is_error for each in diagnostics),
        )
        self.status.setText(failure or summary)
        set_tone(self.status, "muted" if ruleset.ok and not failure else "error")
        self.rule_view.set_rules(ruleset, self.editor.line)

    def _follow_cursor(self) -> None:
        self.rule_view.follow_line(self.editor.line)

    def _show_problem(self, diagnostic: Diagnostic) -> None:
        self.editor.go_to(diagnostic.place)

    def _edit_problem(self, diagnostic: Diagnostic) -> None:
        self._show_problem(diagnostic)
        self.editor.setFocus()

    def _show_source(self, rule: CompiledRule) -> None:
        self.editor.go_to(rule.source.place)

    def _edit_line(self, line: int) -> None:
        self.editor.go_to(Place(line, 0, 0))
        self.editor.setFocus()

    def _find_from_here(self) -> None:
        cursor = self.editor.textCursor()
        cursor.setPosition(cursor.selectionStart())
        self.editor.setTextCursor(cursor)
        self._find_next()

    def _find_next(self) -> None:
        text, document = self.search.shown_text(), self.editor.document()
        for start in (self.editor.textCursor(), QTextCursor(document)):
            if not (found := document.find(text, start)).isNull():
                self.editor.setTextCursor(found)
                self.editor.centerCursor()
                return


def _tone(diagnostic: Diagnostic) -> str:
    return "error" if diagnostic.is_error else "warning"
