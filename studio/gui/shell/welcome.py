"""The first tab: what the app is for, and three things to try."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from studio.gui.widgets.buttons import button, tool_button
from studio.gui.widgets.plain import label
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.model.graph import GraphKind, GraphRef


class Welcome(QScrollArea):
    def __init__(self, window: MainWindow) -> None:
        super().__init__()
        self._window = window
        navigator, run = window.session.navigator, window.commands.run
        cards = QHBoxLayout()
        cards.setSpacing(12)
        for card in (
            _card(
                tr("1  Annotate a sentence"),
                tr("Type in the field below. Each word’s analyses appear, the likeliest on top."),
                tr("Type a Text"),
                lambda: run("type_text"),
            ),
            _card(
                tr("2  See where it comes from"),
                tr("Click any morpheme below to reach its stem, or the graph that describes it."),
                tr("Show Me a Graph"),
                self._show_graph,
            ),
            _card(
                tr("3  Teach it a word"),
                tr("Add a stem, pick its class by ear and press Rebuild. Edits save themselves."),
                tr("Add Stem…"),
                lambda: navigator.add_stem.emit("", ""),
            ),
        ):
            cards.addWidget(card, 1)
        links = QHBoxLayout()
        for icon_name, text, name in (
            ("help", tr("Tutorial"), "tutorial"),
            ("import", tr("Import from Unitex…"), "import_unitex"),
            ("folder", tr("Open Workspace…"), "open_workspace"),
        ):
            links.addWidget(tool_button(icon_name, text, partial(run, name), with_text=True))
        links.addStretch()

        column = QWidget()
        column.setMaximumWidth(920)
        layout = QVBoxLayout(column)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(label(tr("Welcome to Eojeol Studio"), scale=1.9, bold=True))
        motto = tr("Describe a language with stems and graphs, rebuild, and see every analysis.")
        layout.addWidget(label(motto, "muted", wrap=True, scale=1.1))
        layout.addSpacing(10)
        layout.addLayout(cards)
        layout.addSpacing(4)
        layout.addLayout(links)
        page = QFrame()
        page.setObjectName("page")
        outer = QGridLayout(page)
        outer.setContentsMargins(28, 14, 28, 14)
        outer.addWidget(column, 1, 1)
        for index, stretch in enumerate((1, 0, 1)):
            outer.setRowStretch(index, stretch)
            outer.setColumnStretch(index, stretch or 1000)
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)

    def _show_graph(self) -> None:
        """The last suffix of the sentence below, or else any graph."""
        session = self._window.session
        reading = self._window.docks["annotation"].content().view.reading
        tokens = reading.sentence.tokens if reading else ()
        suffixes = [m for t in tokens for a in t.analyses[:1] for m in a.morphemes if m.graph]
        if suffixes:
            ref = GraphRef(GraphKind.SUFFIX, suffixes[-1].graph)
            session.navigator.show_graph.emit(ref, [suffixes[-1].box])
        elif session.grammar.graphs:
            session.navigator.show_graph.emit(max(session.grammar.graphs), [])
        else:
            self._window.show_status(
                tr("This workspace has no graph yet; make one in the Graph menu.")
            )


def _card(title: str, text: str, verb: str, act: Callable[[], object]) -> QFrame:
    card = QFrame()
    card.setObjectName("card")
    layout = QVBoxLayout(card)
    layout.setContentsMargins(16, 14, 16, 14)
    layout.addWidget(label(title, wrap=True, scale=1.1, bold=True))
    layout.addWidget(label(text, "muted", wrap=True))
    layout.addStretch()
    layout.addSpacing(4)
    layout.addWidget(button(verb, act), alignment=Qt.AlignmentFlag.AlignLeft)
    return card
