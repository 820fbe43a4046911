"""The Compatibility Symbols tab."""

from collections.abc import Callable

from studio.gui.session import Session
from studio.gui.tables.names_page import NamesPage
from studio.gui.tables.rows_model import Computed
from studio.i18n import tr
from studio.model.graph import GraphKind, find_graph
from studio.model.rows import Symbol
from studio.review.first_suffixes import count_endings


class SymbolsPage(NamesPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session, Symbol, tr("New Symbol…"))
        self.grid.setAccessibleName(tr("Compatibility Symbols"))
        session.annotator_changed.connect(self.refresh)

    def add_commands(self) -> None:
        self.add_command(tr("Open Graph"), self.open_graph, "graph")
        self.add_command(tr("Show Stems"), self.show_stems, "table")
        super().add_commands()

    def counter(self) -> Callable[[], Computed]:
        count_users, session = super().counter(), self.session
        grammar, annotator = session.grammar, session.annotator
        paths = annotator.lexicon.manifest.paths if annotator else {}

        def count() -> Computed:
            endings = count_endings(grammar, paths)
            return {**count_users(), "endings": {(name,): n for name, n in endings.items()}}

        return count

    def show_stems(self) -> None:
        if symbol := self.current_row():
            self.session.navigator.show_stems.emit(symbol.name)

    def open_graph(self) -> None:
        """The one that a stem meets first, unless the cursor is on the other."""
        if not (symbol := self.current_row()):
            return
        named = [
            (GraphKind.ALLOMORPH, symbol.allomorph_graph),
            (GraphKind.SUFFIX, symbol.suffix_graph),
        ]
        if self.model.columns[self.grid.currentIndex().column()].field == "suffix_graph":
            named.reverse()
        graphs = {**self.session.grammar.damaged, **self.session.grammar.graphs}
        if ref := next(filter(None, (find_graph(graphs, *each) for each in named)), None):
            self.session.navigator.show_graph.emit(ref, [])
        else:
            self.tell(tr("{name} names no graph that exists.", name=symbol.name), "warning")
