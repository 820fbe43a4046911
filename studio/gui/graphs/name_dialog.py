"""Asking for a graph's name."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from studio.gui.widgets import messages
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label
from studio.i18n import later, tr
from studio.model.errors import StudioError
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.store.graph_changes import new_ref

_KINDS = {
    GraphKind.SUFFIX: later("Suffix graph: what may follow a stem"),
    GraphKind.ALLOMORPH: later("Allomorph graph: the forms that a stem takes"),
    GraphKind.DERIVATION: later("Derivation graph: new stems made from a stem"),
}


class NameDialog(QDialog):
    """It says why a name will not do as that is typed. A graph being renamed is `old`."""

    def __init__(
        self,
        parent: QWidget,
        grammar: Grammar,
        title: str,
        proposal: GraphRef,
        *,
        note: str = "",
        old: GraphRef | None = None,
        any_kind: bool = False,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(420)
        self._grammar, self._old = grammar, old
        self._ref: GraphRef | None = None
        self.name = SearchField(tr("Name"))
        self.name.setText(proposal.name)
        self.name.selectAll()
        self.kind = QComboBox()
        self.kind.addItems([tr(text) for text in _KINDS.values()])
        self.kind.setCurrentIndex(list(_KINDS).index(proposal.kind))
        self.problem = label(tone="error", wrap=True)
        self._buttons = messages.dialog_buttons(self, tr("OK"))
        layout, explanation = QVBoxLayout(self), label(note, wrap=True)
        for widget in (explanation, self.name, self.kind, self.problem, self._buttons):
            layout.addWidget(widget)
        explanation.setHidden(not note)
        self.kind.setHidden(not any_kind)
        self.name.searched.connect(self._check)
        self.kind.currentIndexChanged.connect(self._check)
        self._check()

    def ask(self) -> GraphRef | None:
        accepted = self.exec()
        self.name.composition.finish()
        self.deleteLater()
        return self._ref if accepted else None

    def _check(self) -> None:
        name, kind = self.name.shown_text().strip(), list(_KINDS)[self.kind.currentIndex()]
        try:
            self._ref, problem = new_ref(self._grammar, kind, name, self._old), ""
        except StudioError as error:
            self._ref, problem = None, str(error) if name else ""
        self.problem.setText(problem)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self._ref is not None)
