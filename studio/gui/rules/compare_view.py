"""Running rules and graphs side by side, and listing where they disagree."""

from PySide6.QtWidgets import QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from studio.gui.rules.alignment import AlignmentView
from studio.gui.rules.document import RuleDocument
from studio.gui.widgets.buttons import button, tool_button
from studio.gui.widgets.editors import LineEdit
from studio.gui.widgets.plain import label, set_tone, tooltip
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError
from studio.model.progress import Progress
from studio.twolevel import compare as comparing
from studio.twolevel.compare import Comparison, Disagreement
from studio.twolevel.words import TwoLevel, Word


class CompareView(QWidget):
    def __init__(self, document: RuleDocument) -> None:
        super().__init__()
        self._document = document
        self._edited = False
        self.comparison: Comparison | None = None
        self.start_button = button(tr("Compare"), self.start, primary=True)
        self.lemmas = LineEdit(placeholder=tr("Stems (default: samples)"))
        self.per_class = _spin_box(tr("Sample stems of each class"), comparing.STEMS_PER_CLASS, 99)
        self.suffixes = _spin_box(tr("Suffixes in a sequence"), comparing.SUFFIXES, 4)
        self.summary = label(wrap=True)
        self.results: RowsView[Disagreement] = RowsView(
            [
                Column(tr("Analysis"), lambda each: each.analysis),
                Column(tr("Graphs only"), lambda each: " ".join(each.only_graphs)),
                Column(tr("Rules only"), lambda each: " ".join(each.only_rules)),
                Column(tr("Both"), lambda each: " ".join(each.shared), lambda _: "muted"),
                Column(tr("Symbol"), lambda each: each.stem.symbol, lambda _: "muted"),
            ],
            tr(
                "Compare makes the forms of sample stems of every class, once with the rules and "
                "once with the graphs, and lists those on which the two disagree."
            ),
        )
        self.alignment = AlignmentView()
        self.graphs_button = tool_button("graph", tr("Explain in the Graphs"), self._explain, True)
        self.graphs_button.hide()
        controls, status = QHBoxLayout(), QHBoxLayout()
        controls.addWidget(self.start_button)
        controls.addWidget(self.lemmas, 1)
        for title, box in ((tr("Per class"), self.per_class), (tr("Suffixes"), self.suffixes)):
            controls.addWidget(label(title, "muted"))
            controls.addWidget(box)
        status.addWidget(self.summary, 1)
        status.addWidget(self.graphs_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addLayout(controls)
        layout.addLayout(status)
        layout.addWidget(self.results, 1)
        layout.addWidget(self.alignment)
        self.setFocusProxy(self.start_button)
        self.lemmas.returnPressed.connect(self.start)
        self.results.selected.connect(self._inspect)
        self.results.chosen.connect(self._explain)
        document.session.changed.connect(self._note_edit)

    def start(self) -> None:
        self._document.session.commit_input()
        lemmas = self.lemmas.value().replace(",", " ").split()
        per_class, suffixes = self.per_class.value(), self.suffixes.value()

        def work(system: TwoLevel, progress: Progress) -> Comparison:
            stems = [stem for lemma in lemmas for stem in comparing.named_stems(system, lemma)]
            stems = stems or comparing.sample_stems(system, per_class)
            return comparing.compare(system, stems, suffixes, progress)

        self._edited = False
        self._say(tr("Comparing…"), "muted")
        step = tr("Comparing rules and graphs")
        self._document.run("compare", work, self._show, self._fail, step)

    def _show(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self._say(str(comparison), "warning" if comparison.disagreements else "success")
        self.results.empty_text = tr("The rules and the graphs agree.") * bool(comparison.agreed)
        self.results.set_rows(comparison.disagreements)
        self.alignment.show_word(None)
        self.graphs_button.setVisible(bool(comparison.disagreements))
        self.results.selectRow(0)
        if self._edited:
            self._note_edit()

    def _fail(self, error: StudioError) -> None:
        self._say("" if isinstance(error, Cancelled) else str(error), "error")

    def _note_edit(self) -> None:
        self._edited = True
        if self.comparison:
            self._say(tr("The workspace has changed since. Compare again."), "muted")

    def _say(self, text: str, tone: str) -> None:
        self.summary.setText(text)
        set_tone(self.summary, tone)

    def _inspect(self, disagreement: Disagreement) -> None:
        def work(system: TwoLevel, _progress: Progress) -> Word:
            return comparing.disputed_words(system, disagreement)[0]

        self._document.run("inspect", work, self.alignment.show_word, self._fail)

    def _explain(self) -> None:
        if each := self.results.current_row():
            word = (*each.only_graphs, *each.only_rules)[0]
            self._document.session.navigator.explain_word.emit(word)


def _spin_box(name: str, value: int, most: int) -> QSpinBox:
    box = QSpinBox(minimum=1, maximum=most, value=value)
    box.setAccessibleName(name)
    box.setToolTip(tooltip(name))
    return box
