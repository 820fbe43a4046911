"""The selected stem's allomorphs, derived stems and forms, straight from the graphs."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from studio.gui import theme
from studio.gui.session import Session
from studio.gui.tables.grid_model import PerGrammar
from studio.gui.widgets.buttons import button
from studio.gui.widgets.plain import label, set_tone, tooltip
from studio.i18n import tr
from studio.model.features import format_features
from studio.model.grammar import Grammar
from studio.model.problems import Problem
from studio.model.rows import Stem
from studio.review.stem_forms import Form, StemForms, StemSheet

_TARGET = Qt.ItemDataRole.UserRole
_OPEN_UP_TO = 8


class StemPanel(QWidget):
    choosing = Signal()
    confirming = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, store = session, session.store
        self._forms = PerGrammar(lambda grammar: StemForms(store, grammar))
        self._shown: tuple[Stem | None, Grammar | None] = (None, None)
        self._targets: list[Form | str] = []
        self._folded: dict[str, bool] = {}
        self._timer = QTimer(self, singleShot=True, interval=0)  # The table is painted first.
        self._timer.timeout.connect(self._ask)
        self.title = label(scale=1.3, bold=True, wrap=True)
        self.about, self.problem = label(tone="muted", wrap=True), label(wrap=True)
        self.samples = label(scale=1.1, wrap=True)
        self.confirm = button(tr("It Is Right"), self.confirming.emit)
        self.choose = button(tr("Other Symbols…"), self.choosing.emit)
        self.tree = QTreeWidget()
        self.tree.setAccessibleName(tr("Forms"))
        self.tree.setColumnCount(2)
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(12)
        self.tree.setUniformRowHeights(True)
        self.tree.setColumnWidth(0, 125)
        self.tree.itemActivated.connect(self._open)
        buttons = QHBoxLayout()
        buttons.addWidget(self.confirm)
        buttons.addWidget(self.choose)
        buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 6, 6, 2)
        layout.setSpacing(4)
        for widget in (self.title, self.about, self.samples, self.problem):
            layout.addWidget(widget)
        layout.addLayout(buttons)
        layout.addWidget(self.tree, 1)
        theme.notifier().changed.connect(self._recolor)
        self.show_stem(None, [])

    def show_stem(self, stem: Stem | None, problems: list[Problem]) -> None:
        grammar = self._session.grammar
        if stem is not None and stem == self._shown[0] and grammar is self._shown[1]:
            return
        self._shown = stem, grammar
        symbol = grammar.symbols.get(stem.symbol) if stem else None
        hint = tr("Select a stem to see its allomorphs, derived stems and forms.")
        self.title.setText(f"{stem.base}  {stem.hanja}".strip() if stem else "")
        self.title.setVisible(stem is not None)
        self.about.setText((symbol.description or symbol.name) if symbol else hint)
        notes = [problem.message for problem in problems]
        if stem and stem.needs_review and not notes:
            notes = [tr("The symbol is a guess. Is it right?")]
        self.problem.setText("\n".join(notes[:3]))
        self.problem.setVisible(bool(notes))
        set_tone(self.problem, "error" if any(p.is_error for p in problems) else "warning")
        self.confirm.setVisible(bool(stem and stem.needs_review))
        self.choose.setVisible(stem is not None)
        self._timer.start()

    def _ask(self) -> None:
        (stem, grammar), forms = self._shown, self._forms
        self._session.run_task(
            lambda _: forms(grammar).sheet(stem) if stem and grammar else None,
            self._fill,
            key="stem sheet",
        )

    def _fill(self, sheet: StemSheet | None) -> None:
        for item in map(self.tree.topLevelItem, range(self.tree.topLevelItemCount())):
            if item and item.isExpanded() != (item.childCount() <= _OPEN_UP_TO):
                self._folded[item.text(0)] = not item.isExpanded()
            elif item:
                self._folded.pop(item.text(0), None)
        self.tree.clear()
        self._targets = []
        self.samples.setText(", ".join(sheet.samples) if sheet else "")
        if sheet is None:
            return
        self._add(tr("Allomorphs"), ((form, symbol, symbol) for form, symbol in sheet.allomorphs))
        derived = ((s.base, f"{s.tag}  {s.symbol}", s.symbol) for s in sheet.derived)
        self._add(tr("Derived stems"), derived)
        for title, forms in sheet.groups:
            self._add(title, ((form.written, _describe(form), form) for form in forms))
        self._recolor()

    def _add(self, title: str, rows: Iterable[tuple[str, str, Form | str]]) -> None:
        group = QTreeWidgetItem([title])
        for text, detail, target in rows:
            item = QTreeWidgetItem(group, [text, detail])
            item.setToolTip(1, tooltip(detail))
            item.setData(0, _TARGET, len(self._targets))
            self._targets.append(target)
        if group.childCount():
            group.setFont(0, theme.font(bold=True))
            self.tree.addTopLevelItem(group)
            group.setFirstColumnSpanned(True)
            group.setExpanded(not self._folded.get(title, group.childCount() > _OPEN_UP_TO))

    def _recolor(self) -> None:
        every = Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive
        for item in self.tree.findItems("", every):
            item.setForeground(1, theme.colors().muted)

    def _open(self, item: QTreeWidgetItem) -> None:
        if (place := item.data(0, _TARGET)) is None:
            return
        target, navigator = self._targets[place], self._session.navigator
        if isinstance(target, Form):
            navigator.show_graph.emit(target.join.graph, [target.join.box])
        else:
            navigator.show_row.emit("symbols", target)


def _describe(form: Form) -> str:
    suffix = form.join.suffix
    return f"{suffix.base}/{suffix.tag}  {format_features(form.join.features)}".strip()
