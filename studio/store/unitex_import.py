"""Bringing a Unitex folder into a workspace, as one change."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from studio.formats.unitex import UnitexFolder, describe_tag, read_unitex
from studio.i18n import tr
from studio.model.errors import InputError, NotationError, StudioError
from studio.model.grammar import BOUNDARIES, Grammar
from studio.model.graph import Graph, GraphKind, GraphRef, find_graph
from studio.model.notation import Output, parse_box
from studio.model.progress import Progress, silent
from studio.model.rows import Feature, Setting, Stem, Symbol
from studio.store.change import Change
from studio.store.paths import check_name
from studio.store.records import Row
from studio.store.snapshots import Reason, take_snapshot
from studio.store.workspace import Store

# The symbol of rows that give none: like any that names no graph, it takes no suffixes.
NO_SYMBOL = "uninflected"


@dataclass
class UnitexReport:
    stems: int = 0
    graphs: int = 0
    symbols: int = 0
    letters: int = 0
    unused: list[InputError] = field(default_factory=list)

    def __str__(self) -> str:
        return tr(
            "Imported stems: {stems:,}; graphs: {graphs}; symbols: {symbols}; "
            "letter rows: {letters:,}. Not used: {unused}.",
            **vars(self) | {"unused": len(self.unused)},
        )


def import_unitex(
    store: Store, folder: Path, progress: Progress = silent, encoding: str | None = None
) -> UnitexReport:
    change, report = unitex_change(store, folder, progress, encoding)
    take_snapshot(store, Reason.IMPORT)
    store.apply(change, progress)
    return report


def unitex_change(
    store: Store, folder: Path, progress: Progress = silent, encoding: str | None = None
) -> tuple[Change, UnitexReport]:
    """What the workspace already has is kept, so importing again adds only what is new."""
    found, grammar = read_unitex(folder, encoding, progress), store.grammar()
    _refuse_other_spelling(grammar, found, store.path)
    report = UnitexReport(unused=found.unused)
    graphs = dict(_new_graphs(grammar, found, report))
    all_graphs = {**grammar.graphs, **graphs}
    stems = list(_new_stems(store, found, all_graphs, report))
    outputs = [output for ref, graph in graphs.items() for output in _outputs(ref, graph)]
    symbols = [s for s in _symbols(stems, all_graphs) if s.name not in grammar.symbols]
    known = {letter[:2] for letter in grammar.alphabet.rows}
    letters = [letter for key, letter in found.letters.items() if key not in known]
    rows: list[Row] = [*_tagset(grammar, [*stems, *outputs]), *symbols, *letters, *stems]
    if not grammar.graphs:
        rows.append(Setting(BOUNDARIES, "loose"))
    report.stems, report.graphs = len(stems), len(graphs)
    report.symbols, report.letters = len(symbols), len(letters)
    return Change(tr("Import from Unitex"), put=rows, graphs=graphs), report


def _refuse_other_spelling(grammar: Grammar, found: UnitexFolder, workspace: Path) -> None:
    if grammar.graphs and found.graphs and not grammar.alphabet.loose:
        cause = tr(
            "this workspace's graphs spell words differently from Unitex's, so the two cannot "
            "mix; import into a new or empty workspace"
        )
        raise InputError(cause, str(workspace))


def _new_graphs(
    grammar: Grammar, found: UnitexFolder, report: UnitexReport
) -> Iterator[tuple[GraphRef, Graph]]:
    present = {**grammar.damaged, **grammar.graphs}
    for ref, graph in found.graphs.items():
        try:
            check_name(ref.name)
        except StudioError as error:
            report.unused.append(InputError(str(error), str(ref)))
            continue
        if not (old := find_graph(present, *ref)):
            yield ref, graph
        elif present[old] != graph:
            cause = tr("the workspace has a different graph of this name, and keeps it")
            report.unused.append(InputError(cause, str(ref)))


def _new_stems(
    store: Store, found: UnitexFolder, graphs: Mapping[GraphRef, Graph], report: UnitexReport
) -> Iterator[Stem]:
    present = {stem[:6] for stem in store.iter_stems()}
    for stem, file, line in found.stems:
        if not stem.symbol:
            stem = stem._replace(symbol=NO_SYMBOL)
        elif _symbol(stem.symbol, graphs) == Symbol(stem.symbol):
            cause = tr(
                "no graph is named {name}, so {base} takes no suffixes",
                name=stem.symbol,
                base=stem.base,
            )
            report.unused.append(InputError(cause, file, line))
            stem = stem._replace(needs_review=True)
        for name in stem.derivations:
            if not find_graph(graphs, GraphKind.DERIVATION, name):
                cause = tr("there is no graph {graph}", graph=GraphRef(GraphKind.DERIVATION, name))
                report.unused.append(InputError(cause, file, line))
                kept = tuple(other for other in stem.derivations if other != name)
                stem = stem._replace(derivations=kept, needs_review=True)
        if stem[:6] not in present:
            yield stem


def _outputs(ref: GraphRef, graph: Graph) -> Iterator[Output]:
    for index in sorted(graph.live()):
        with suppress(NotationError):
            if output := parse_box(graph.boxes[index].content, ref.kind).output:
                yield output


def _symbol(name: str, graphs: Mapping[GraphRef, Graph]) -> Symbol:
    refs = (find_graph(graphs, kind, name) for kind in (GraphKind.SUFFIX, GraphKind.ALLOMORPH))
    suffixes, allomorphs = (ref.name if ref else "" for ref in refs)
    return Symbol(name, suffixes, allomorphs)


def _symbols(stems: list[Stem], graphs: Mapping[GraphRef, Graph]) -> list[Symbol]:
    """The symbols that the stems lead to, each with the graphs of its name and an example."""
    symbols: dict[str, Symbol] = {}
    visited: set[GraphRef] = set()

    def visit(kind: GraphKind, name: str, stem: Stem) -> None:
        if (ref := find_graph(graphs, kind, name)) and ref not in visited:
            visited.add(ref)
            for output in _outputs(ref, graphs[ref]):
                add(output.name, stem)

    def add(name: str, stem: Stem) -> None:
        if name and name not in symbols:
            symbols[name] = _symbol(name, graphs)._replace(example=stem.base)
            visit(GraphKind.ALLOMORPH, name, stem)

    for stem in stems:
        add(stem.symbol, stem)
        for name in stem.derivations:
            visit(GraphKind.DERIVATION, name, stem)
    return list(symbols.values())


def _tagset(grammar: Grammar, users: list[Stem | Output]) -> Iterator[Row]:
    yield from map(describe_tag, sorted({user.tag for user in users} - {"", *grammar.tags}))
    values: dict[str, set[str]] = {}
    for user in users:
        for name, value in user.features:
            values.setdefault(name, set()).update([value] if value else [])
    for name, new in sorted(values.items()):
        old = grammar.features.get(name, Feature(name))
        if name not in grammar.features or not new <= set(old.values):
            yield old._replace(values=(*old.values, *sorted(new - set(old.values))))
