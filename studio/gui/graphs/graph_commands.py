"""Commands on whole graphs: each asks what it must, then applies one change."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from studio.gui.graphs.box_commands import inner_selection
from studio.gui.graphs.canvas import Canvas
from studio.gui.graphs.document import free_name
from studio.gui.graphs.name_dialog import NameDialog
from studio.gui.session import Session
from studio.gui.widgets import messages
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.model.graph_edits_calls import borders
from studio.model.notation import called_names, split_content
from studio.store import graph_changes as changes
from studio.store.change import Change

_NAMED = 8


def apply_fresh(parent: QWidget, session: Session, make: Callable[[Grammar], Change]) -> bool:
    """Work a change out from the files as they are now, so that it overwrites nothing newer."""
    if session.saver.unsaved and not session.saver.retry():
        messages.show_error(parent, session.saver.obstacle)
        return False
    session.watcher.check()
    try:
        change = make(session.grammar)
    except StudioError as error:
        messages.show_error(parent, str(error))
        return False
    return session.apply(change)


def new_graph(parent: QWidget, session: Session, kind: GraphKind) -> None:
    proposal = GraphRef(kind, "")
    if ref := NameDialog(parent, session.grammar, tr("New Graph"), proposal, any_kind=True).ask():
        _create(parent, session, ref)


def offer_to_create(parent: QWidget, session: Session, ref: GraphRef) -> None:
    if messages.confirm(parent, tr("There is no graph {graph}.", graph=ref), tr("Create It")):
        _create(parent, session, ref)


def duplicate_graph(parent: QWidget, session: Session, ref: GraphRef) -> None:
    proposal = ref._replace(name=free_name(session.grammar, ref))
    if new := NameDialog(parent, session.grammar, tr("Duplicate Graph"), proposal).ask():
        _create(parent, session, new, ref)


def rename_graph(parent: QWidget, session: Session, ref: GraphRef) -> None:
    note = tr("Every call, symbol and stem that names it will follow.")
    new = NameDialog(parent, session.grammar, tr("Rename Graph"), ref, note=note, old=ref).ask()
    if new and new != ref:
        apply_fresh(
            parent, session, lambda g: changes.rename_graph(session.store, g, ref, new.name)
        )


def delete_graph(parent: QWidget, session: Session, ref: GraphRef) -> None:
    uses = changes.uses_of(session.grammar, ref)
    graphs = list(dict.fromkeys(other.name for other, _ in uses.boxes if other != ref))
    symbols = [symbol.name for symbol in uses.symbols]
    stems = changes.stems_using(session.store, session.grammar, ref)
    users = [
        graphs and tr("Graphs: {names}", names=_some(graphs)),
        symbols and tr("Symbols: {names}", names=_some(symbols)),
        stems and tr("Stems: {count:,}", count=stems),
    ]
    lines = [line for line in users if isinstance(line, str)]
    heading = tr("These depend on it, and will break:") if lines else tr("Nothing depends on it.")
    text = "\n".join([tr("Delete the graph {graph}?", graph=ref), "", heading, *lines])
    details = "\n".join(graphs + symbols) if max(len(graphs), len(symbols)) > _NAMED else ""
    if messages.confirm(parent, text, tr("Delete"), details):
        apply_fresh(parent, session, lambda grammar: changes.delete_graph(grammar, ref))


def toggle_pin(parent: QWidget, session: Session, ref: GraphRef) -> None:
    apply_fresh(parent, session, lambda grammar: changes.toggle_pin(grammar, ref))


def selected_calls(canvas: Canvas) -> list[str]:
    boxes = inner_selection(canvas)
    return called_names(canvas.graph.boxes[boxes[0]].content) if len(boxes) == 1 else []


def open_call(canvas: Canvas) -> None:
    if name := _choose_call(canvas):
        canvas.call_opened.emit(name)


def extract(canvas: Canvas) -> None:
    session, ref, boxes = canvas.document.session, canvas.document.ref, inner_selection(canvas)
    try:
        borders(canvas.graph, boxes)
    except StudioError as error:
        messages.show_error(canvas, str(error))
        return
    proposal = ref._replace(name=free_name(session.grammar, ref))
    note = tr("The selected boxes move to a new graph, and a call takes their place.")
    as_shown = _as_shown(canvas)
    new = NameDialog(canvas, session.grammar, tr("Extract Subgraph"), proposal, note=note).ask()
    if new and apply_fresh(
        canvas, session, lambda g: changes.extract_boxes(as_shown(g), ref, boxes, new.name)
    ):
        canvas.drawing.select([len(canvas.graph.boxes) - 1])


def inline(canvas: Canvas) -> None:
    session, ref, (box,) = canvas.document.session, canvas.document.ref, inner_selection(canvas)
    as_shown, lines = _as_shown(canvas), split_content(canvas.graph.boxes[box].content)[0]
    kept = len(canvas.graph.boxes) - (len(lines) == 1)
    name = _choose_call(canvas)
    if name and apply_fresh(
        canvas, session, lambda g: changes.inline_call(as_shown(g), ref, box, name)
    ):
        canvas.drawing.select(range(kept, len(canvas.graph.boxes)))
        canvas.show_readably()


def _as_shown(canvas: Canvas) -> Callable[[Grammar], Grammar]:
    """A check that the boxes which the user picked are still those in the file."""
    ref, graph = canvas.document.ref, canvas.graph

    def check(grammar: Grammar) -> Grammar:
        if grammar.graphs.get(ref) != graph:
            raise StudioError(tr("Another program has just changed {graph}.", graph=ref))
        return grammar

    return check


def _choose_call(canvas: Canvas) -> str:
    names = selected_calls(canvas)
    choice = messages.choose(canvas, tr("Which graph?"), names) if len(names) > 1 else 0
    return "" if choice is None else names[choice]


def _create(
    parent: QWidget, session: Session, ref: GraphRef, model: GraphRef | None = None
) -> None:
    def make(grammar: Grammar) -> Change:
        if model and model not in grammar.graphs:
            raise StudioError(tr("There is no graph {graph}.", graph=model))
        return changes.create_graph(changes.new_ref(grammar, *ref), model and grammar.graphs[model])

    if apply_fresh(parent, session, make):
        session.navigator.show_graph.emit(ref, [])


def _some(names: list[str]) -> str:
    return ", ".join(names[:_NAMED]) + f" … ({len(names)})" * (len(names) > _NAMED)
