"""Puts the graph editor into the window."""

from collections.abc import Iterator
from functools import lru_cache, partial

from PySide6.QtWidgets import QMenu, QWidget

from studio.gui.graphs import graph_commands
from studio.gui.graphs.editors import Editors, tab_key
from studio.gui.shell.resource_tree import Entry
from studio.gui.window import MainWindow
from studio.i18n import later, tr
from studio.model.graph import Graph, GraphKind, GraphRef
from studio.model.graph_edits import is_note
from studio.model.graph_edits_text import BoxText, note_text

_SECTIONS = {
    GraphKind.SUFFIX: (later("Suffix Graphs"), 20),
    GraphKind.ALLOMORPH: (later("Allomorph Graphs"), 21),
    GraphKind.DERIVATION: (later("Derivation Graphs"), 22),
}


def install(window: MainWindow) -> None:
    editors = Editors(window)

    def paths_panel() -> QWidget:
        from studio.gui.graphs.paths_panel import PathsPanel

        return PathsPanel(editors)

    def reopen(name: str) -> None:
        folder, _, name = name.partition("/")
        if folder in tuple(GraphKind):
            editors.open(GraphRef(GraphKind(folder), name))

    for kind, (title, order) in _SECTIONS.items():
        entries, menu = partial(_entries, editors, kind), partial(_section_menu, window, kind)
        window.tree.add_section(kind.value, tr(title), entries, order=order, menu=menu)
    window.tree.add_entry(
        "review", Entry("calls", tr("Call Graph"), editors.open_call_graph, "cut")
    )
    window.add_dock("paths", tr("Paths"), paths_panel, for_tabs=["graph"])
    window.tabs.reopen_with("graph", reopen)
    window.tabs.reopen_with("calls", lambda _name: editors.open_call_graph())


def _entries(editors: Editors, kind: GraphKind) -> Iterator[Entry]:
    window, session, grammar = editors.window, editors.session, editors.session.grammar
    tones = {p.graph: p.severity.value for p in sorted(session.problems, key=lambda p: p.is_error)}
    refs = (ref for ref in (*grammar.graphs, *grammar.damaged) if ref.kind == kind)
    for ref in sorted(refs, key=lambda ref: ref.name.casefold()):
        note, lines = _summary(grammar.graphs[ref]) if ref in grammar.graphs else ("", "")
        yield Entry(
            tab_key(ref),
            ref.name,
            partial(editors.open, ref),
            "cut" if kind == GraphKind.SUFFIX and ref.name in grammar.pins else "graph",
            tip=str(grammar.damaged.get(ref) or f"{ref.name}\n{note}".strip()),
            lines=lines,
            tone="error" if ref in grammar.damaged else tones.get(ref, ""),
            menu=partial(_entry_menu, window, ref),
            delete=partial(graph_commands.delete_graph, window, session, ref),
            rename=partial(graph_commands.rename_graph, window, session, ref),
        )


@lru_cache(maxsize=4096)
def _summary(graph: Graph) -> tuple[str, str]:
    """Its first comment, and the lines of its boxes other than calls."""
    contents = [box.content for box in graph.boxes]
    lines = (line for each in contents if not is_note(each) for line in BoxText.of(each).lines)
    note = next(map(note_text, filter(is_note, contents)), "")
    return note, "\n".join(line for line in lines if not line.startswith(":"))


def _entry_menu(window: MainWindow, ref: GraphRef, menu: QMenu) -> None:
    for text, command in (
        (tr("Duplicate Graph…"), graph_commands.duplicate_graph),
        (tr("Rename Graph…"), graph_commands.rename_graph),
        (tr("Delete Graph…"), graph_commands.delete_graph),
    ):
        menu.addAction(text, partial(command, window, window.session, ref))


def _section_menu(window: MainWindow, kind: GraphKind, menu: QMenu) -> None:
    menu.addAction(
        tr("New Graph…"), partial(graph_commands.new_graph, window, window.session, kind)
    )
