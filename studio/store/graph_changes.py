"""Changes to graphs that reach across the workspace. Each raises StudioError if it cannot be."""

import unicodedata
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from studio.i18n import tr
from studio.model import graph_edits_calls
from studio.model.errors import StudioError
from studio.model.grammar import Grammar
from studio.model.graph import Graph, GraphKind, GraphRef, find_graph
from studio.model.graph_edits import keep_on_page, set_content
from studio.model.graph_edits_search import Hit
from studio.model.graph_edits_text import output_name, rename_calls, with_output_name
from studio.model.notation import called_names
from studio.model.rows import Pin, Symbol
from studio.store.change import Change, Repoint
from studio.store.paths import check_name
from studio.store.workspace import Store


class Uses(NamedTuple):
    """What depends on a graph. `boxes` call it, or name it in their output."""

    boxes: list[tuple[GraphRef, int]]
    symbols: list[Symbol]


def rewrite_boxes(
    grammar: Grammar, rewrite: Callable[[GraphRef, str], str]
) -> dict[GraphRef, Graph]:
    """The graphs that differ once each box's content has been through `rewrite`."""
    changed = {}
    for ref, graph in grammar.graphs.items():
        boxes = tuple(box._replace(content=rewrite(ref, box.content)) for box in graph.boxes)
        if boxes != graph.boxes:
            changed[ref] = graph._replace(boxes=boxes)
    return changed


def uses_of(grammar: Grammar, ref: GraphRef) -> Uses:
    means = _meaning(grammar, ref)
    folded = ref.name.casefold()
    boxes = [
        (other, index)
        for other, graph in sorted(grammar.graphs.items())
        for index, box in enumerate(graph.boxes)
        if (folded in box.content.casefold() or "\\" in box.content)
        and (
            (other.kind == ref.kind and any(map(means, called_names(box.content))))
            or _output_names(grammar, ref, other, box.content)
        )
    ]
    return Uses(boxes, [s for s in grammar.symbols.values() if means(_graph_of(s, ref.kind))])


def stems_using(store: Store, grammar: Grammar, ref: GraphRef) -> int:
    """How many stems name the graph themselves, and not through a symbol."""
    return sum(count for _, count in _stem_repoints(store, grammar, ref, ""))


def new_ref(grammar: Grammar, kind: GraphKind, name: str, old: GraphRef | None = None) -> GraphRef:
    """The reference for a name that is free, or is taken only by the graph `old`."""
    name = unicodedata.normalize("NFC", name)
    check_name(name)
    if kind == GraphKind.DERIVATION and len(name.split()) > 1:
        raise StudioError(tr("A derivation graph's name cannot have spaces."))
    others = {ref: None for ref in (*grammar.graphs, *grammar.damaged) if ref != old}
    if taken := find_graph(others, kind, name):
        raise StudioError(tr("There is already a graph {graph}.", graph=taken))
    return GraphRef(kind, name)


def create_graph(ref: GraphRef, graph: Graph | None = None) -> Change:
    return Change(tr("New graph {name}", name=ref.name), graphs={ref: graph or Graph()})


def delete_graph(grammar: Grammar, ref: GraphRef) -> Change:
    """Calls and symbols keep the name, so that the checks point at each of them."""
    label = tr("Delete graph {name}", name=ref.name)
    return Change(label, delete=_pins(grammar, ref), graphs={ref: None})


def rename_graph(store: Store, grammar: Grammar, ref: GraphRef, name: str) -> Change:
    """Calls, outputs, symbols, stems and pins all follow."""
    new, means = new_ref(grammar, ref.kind, name, ref), _meaning(grammar, ref)
    if ref in grammar.damaged:
        raise StudioError(tr("Repair {graph} before renaming it.", graph=ref))

    def refuse_if_hidden() -> None:
        if ref.kind == GraphKind.ALLOMORPH and new.name in grammar.symbols:
            raise StudioError(
                tr("Outputs and stems would take “{name}” for the symbol of that name.", name=name)
            )

    def rewrite(other: GraphRef, content: str) -> str:
        if other.kind == ref.kind:
            content = rename_calls(content, lambda called: new.name if means(called) else called)
        if _output_names(grammar, ref, other, content):
            refuse_if_hidden()
            content = with_output_name(content, new.name)
        return content

    graphs: dict[GraphRef, Graph | None] = dict(rewrite_boxes(grammar, rewrite))
    graph = graphs.get(ref, grammar.graphs[ref])
    graphs.update({ref: None, new: graph})
    if repoints := [step for step, _ in _stem_repoints(store, grammar, ref, new.name)]:
        refuse_if_hidden()
    symbols = [
        symbol._replace(suffix_graph=new.name)
        if ref.kind == GraphKind.SUFFIX
        else symbol._replace(allomorph_graph=new.name)
        for symbol in uses_of(grammar, ref).symbols
    ]
    pins = _pins(grammar, ref)
    return Change(
        tr("Rename graph {old} to {new}", old=ref.name, new=new.name),
        put=[*symbols, *([Pin(new.name)] if pins else [])],
        delete=pins,
        graphs=graphs,
        bulk=repoints,
    )


def is_pinned(grammar: Grammar, ref: GraphRef) -> bool:
    return bool(_pins(grammar, ref))


def toggle_pin(grammar: Grammar, ref: GraphRef) -> Change:
    if pins := _pins(grammar, ref):
        return Change(tr("Unpin the cut at {name}", name=ref.name), delete=pins)
    return Change(tr("Pin a cut at {name}", name=ref.name), put=[Pin(ref.name)])


def extract_boxes(grammar: Grammar, ref: GraphRef, boxes: Collection[int], name: str) -> Change:
    new = new_ref(grammar, ref.kind, name)
    if (uses := uses_of(grammar, new)).boxes or uses.symbols:
        # Those paths are broken now, and would start to read the extracted boxes.
        raise StudioError(tr("“{name}” is already used as the name of a missing graph.", name=name))
    caller, called = graph_edits_calls.extract(grammar.graphs[ref], boxes, new.name)
    label = tr("Extract subgraph {name}", name=new.name)
    return Change(label, graphs={ref: caller, new: keep_on_page(called)})


def inline_call(grammar: Grammar, ref: GraphRef, box: int, name: str) -> Change:
    """The called graph stays, as others may call it."""
    if not (called := find_graph(grammar.graphs, ref.kind, name)):
        raise StudioError(tr("There is no graph {graph}.", graph=GraphRef(ref.kind, name)))
    graph = graph_edits_calls.inline(grammar.graphs[ref], box, name, grammar.graphs[called])
    return Change(tr("Inline {name}", name=name), graphs={ref: keep_on_page(graph)})


def replace_hits(grammar: Grammar, hits: Iterable[Hit]) -> Change:
    graphs: dict[GraphRef, Graph] = {}
    for ref, box, before, after in hits:
        graph = graphs.get(ref) or grammar.graphs.get(ref)
        if graph is None or box >= len(graph.boxes) or graph.boxes[box].content != before:
            raise StudioError(tr("{graph} has changed since the search.", graph=ref))
        if after != before:
            graphs[ref] = set_content(graph, box, after)
    return Change(tr("Replace in graphs"), graphs=graphs)


def _meaning(grammar: Grammar, ref: GraphRef) -> Callable[[str], bool]:
    """A test of whether a name means this graph, were it there."""
    known = dict.fromkeys([*grammar.graphs, *grammar.damaged, ref])
    folded = ref.name.casefold()
    return lambda name: name.casefold() == folded and find_graph(known, ref.kind, name) == ref


def _output_names(grammar: Grammar, ref: GraphRef, holder: GraphRef, content: str) -> bool:
    """Outputs that edit stems may name an allomorph graph, but a symbol of that name wins."""
    if ref.kind != GraphKind.ALLOMORPH or holder.kind == GraphKind.SUFFIX:
        return False
    name = output_name(content)
    fits = name.casefold() == ref.name.casefold() and name not in grammar.symbols
    return fits and _meaning(grammar, ref)(name)


def _graph_of(symbol: Symbol, kind: GraphKind) -> str:
    graphs = {GraphKind.SUFFIX: symbol.suffix_graph, GraphKind.ALLOMORPH: symbol.allomorph_graph}
    return graphs.get(kind, "")


def _pins(grammar: Grammar, ref: GraphRef) -> list[Pin]:
    pins = filter(_meaning(grammar, ref), sorted(grammar.pins))
    return list(map(Pin, pins)) if ref.kind == GraphKind.SUFFIX else []


def _stem_repoints(
    store: Store, grammar: Grammar, ref: GraphRef, name: str
) -> list[tuple[Repoint, int]]:
    """The steps that make the stems which name a graph say `name`, each with its stem count."""
    means = _meaning(grammar, ref)
    if ref.kind == GraphKind.DERIVATION:
        return [
            (Repoint("derivations", names, tuple(name if means(n) else n for n in names)), count)
            for names, count in store.stem_values("derivations").items()
            if any(map(means, names))
        ]
    if ref.kind == GraphKind.ALLOMORPH:
        return [
            (Repoint("symbol", symbol, name), count)
            for symbol, count in store.stem_values("symbol").items()
            if symbol not in grammar.symbols and means(symbol)
        ]
    return []
