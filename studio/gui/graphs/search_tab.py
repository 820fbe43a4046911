"""Find and replace across all graphs, with every change shown before it is made."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from studio.gui.graphs.graph_commands import apply_fresh
from studio.gui.session import Session
from studio.gui.widgets.buttons import button
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import later, tr
from studio.model.graph_edits_search import Hit, Part, Search, find_hits
from studio.store.graph_changes import replace_hits

_PARTS = {
    Part.ANYWHERE: later("Anywhere in a box"),
    Part.LETTERS: later("In letters"),
    Part.CALLS: later("In calls"),
    Part.OUTPUTS: later("In outputs"),
    Part.CONDITIONS: later("In conditions"),
}


class SearchTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.text = SearchField(tr("Find"))
        self.replacement = SearchField(tr("Replace with"))
        self.part = QComboBox()
        self.part.addItems([tr(text) for text in _PARTS.values()])
        self.match_case = QCheckBox(tr("Match case"))
        self.match_case.setChecked(True)
        self.whole = QCheckBox(tr("Whole words"))
        self.count = label(tone="muted")
        self.hits: RowsView[Hit] = RowsView(
            [
                Column(tr("Graph"), lambda hit: hit.graph),
                Column(tr("Box"), lambda hit: hit.box),
                Column(tr("Now"), lambda hit: hit.before),
                Column(tr("After replacing"), lambda hit: hit.after, self._tone_of_result),
            ]
        )
        self.replace_selected = button(tr("Replace Selected"), lambda: self._replace(False))
        self.replace_all = button(tr("Replace All"), lambda: self._replace(True), primary=True)
        self._arrange()
        self._timer = QTimer(self, singleShot=True, interval=80)
        self._timer.timeout.connect(self._search)
        for signal in (
            self.text.searched,
            self.replacement.searched,
            self.part.currentIndexChanged,
            self.match_case.toggled,
            self.whole.toggled,
            session.changed,
        ):
            signal.connect(self._refresh)
        self.hits.chosen.connect(self._open)
        self.hits.selectionModel().selectionChanged.connect(self._enable_buttons)
        self._search()

    def do_find(self) -> None:
        self.text.setFocus()
        self.text.selectAll()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _arrange(self) -> None:
        fields, options, buttons = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        fields.addWidget(self.text)
        fields.addWidget(self.replacement)
        for option in (self.part, self.match_case, self.whole):
            options.addWidget(option)
        options.addStretch()
        buttons.addWidget(self.count, 1)
        buttons.addWidget(self.replace_selected)
        buttons.addWidget(self.replace_all)
        layout = QVBoxLayout(self)
        layout.addLayout(fields)
        layout.addLayout(options)
        layout.addWidget(self.hits, 1)
        layout.addLayout(buttons)
        self.setFocusProxy(self.text)

    def _refresh(self) -> None:
        if self.isVisible():
            self._timer.start()

    def _search(self) -> None:
        self._timer.stop()
        search = Search(
            self.text.shown_text(),
            self.replacement.shown_text(),
            list(_PARTS)[self.part.currentIndex()],
            self.match_case.isChecked(),
            self.whole.isChecked(),
        )
        hits = list(find_hits(self._session.grammar.graphs, search))
        prompt = tr("Type letters, a graph's name, a tag or a feature.")
        self.hits.empty_text = tr("No box holds that.") if search.text else prompt
        self.hits.set_rows(hits)
        graphs = len({hit.graph for hit in hits})
        text = tr("Boxes: {boxes:,} · Graphs: {graphs:,}", boxes=len(hits), graphs=graphs)
        if search.replacement:
            text += " · " + tr("Red marks a result with a new problem.")
        self.count.setText(text if hits else "")
        self._enable_buttons()

    def _tone_of_result(self, hit: Hit) -> str:
        """Red warns of a replacement that would break a box."""
        from studio.compiler.editing import check_content

        if not self.replacement.shown_text():
            return "muted"
        before, after = (check_content(self._session.grammar, hit.graph, c) for c in hit[2:])
        return "error" if len(after) > len(before) else "success"

    def _enable_buttons(self) -> None:
        self.replace_all.setEnabled(bool(self.hits.rows))
        self.replace_selected.setEnabled(self.hits.selectionModel().hasSelection())

    def _replace(self, everything: bool) -> None:
        self._session.commit_input()
        chosen = {hit[:2] for hit in self.hits.selected_rows()}
        self._search()
        hits = [hit for hit in self.hits.rows if everything or hit[:2] in chosen]
        apply_fresh(self, self._session, lambda grammar: replace_hits(grammar, hits))
        self._search()

    def _open(self, hit: Hit) -> None:
        self._session.navigator.show_graph.emit(hit.graph, [hit.box])
