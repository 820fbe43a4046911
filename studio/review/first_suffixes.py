"""The suffixes that can come straight after a stem, and the matrix of symbols against them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from studio.compiler.generate import StemGenerator
from studio.compiler.network import Move, Network, State
from studio.i18n import tr
from studio.model.edits import StemClass
from studio.model.features import LENGTHS, Features, format_features
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.model.progress import Progress, silent
from studio.model.rows import Symbol
from studio.store.stem_query import count_kinds
from studio.store.workspace import Store

# Broken graphs can loop without closing a morpheme.
_MOST_STEPS, _MOST_LETTERS = 100_000, 40


class Suffix(NamedTuple):
    base: str
    tag: str


class Join(NamedTuple):
    """`letters` lead from the stem to the end of `suffix`, which a `box` of `graph` closes.

    `last` is the last line that was read on the way.
    """

    suffix: Suffix
    features: Features
    letters: str
    graph: GraphRef
    box: int
    after: State
    last: str


def first_suffixes(network: Network, start: State) -> Iterator[Join]:
    """In the order in which the graphs list them."""
    # Each entry: a state, the letters since the stem, where the open morpheme's begin, and `last`.
    waiting, seen = [(start, "", 0, "")], set[tuple[State, str, int, str]]()
    while waiting and len(seen) < _MOST_STEPS:
        if (entry := waiting.pop()) in seen or len(entry[1]) > _MOST_LETTERS:
            continue
        seen.add(entry)
        state, letters, begins, last = entry
        for target, read, output, _ in reversed(network.moves(state)):
            if target is None:
                continue
            if output is None or output.glue:
                joins_stem = output is not None and output.glue == "-"
                opens = len(letters) if joins_stem else begins
                waiting.append((target, letters + read, opens, read or last))
            else:
                base = output.name or network.grammar.alphabet.compose(letters[begins:])
                ref = GraphRef(GraphKind.SUFFIX, state.graph)
                suffix = Suffix(base, output.tag)
                yield Join(suffix, output.features, letters, ref, state.box, target, last)


def allomorph_classes(
    generator: StemGenerator, symbol: Symbol, kinds: Iterable[tuple[str, Features]] = ()
) -> list[StemClass]:
    """What the symbol's stems become: plain ones of its own tags, and those of these `kinds`."""
    every = [*((tag, ()) for tag in symbol.tags), *kinds]
    keys = ((t, symbol.name, format_features(f), "", n) for t, f in every for n in LENGTHS)
    recipes = (recipe for key in keys for recipe in generator.plan(key).allomorphs)
    return list(dict.fromkeys(recipe.result for recipe in recipes))


class Matrix(NamedTuple):
    """`cells[symbol][suffix]` has a Join for each spelling of the suffix after that symbol."""

    suffixes: list[Suffix]
    cells: dict[str, dict[Suffix, list[Join]]]


class _RememberingNetwork(Network):
    """The walks from different symbols soon meet in the same states."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        self._moves: dict[State, list[Move]] = {}

    def moves(self, state: State) -> list[Move]:
        if (found := self._moves.get(state)) is None:
            found = self._moves[state] = super().moves(state)
        return found


def symbol_matrix(store: Store, grammar: Grammar, progress: Progress = silent) -> Matrix:
    """A suffix combines with a symbol if it can follow some stem or allomorph that has it."""
    network, starts = _RememberingNetwork(grammar), _starts(store, grammar)
    walked: dict[State, list[Join]] = {}
    cells: dict[str, dict[Suffix, list[Join]]] = {}
    for done, (name, classes) in enumerate(starts.items()):
        row = cells[name] = {}
        for start in filter(None, dict.fromkeys(map(network.after_stem, classes))):
            progress(tr("Following the graphs"), done, len(starts))
            if start not in walked:
                joins = reversed(list(first_suffixes(network, start)))
                walked[start] = list({(j.suffix, j.letters): j for j in joins}.values())[::-1]
            for join in walked[start]:
                cell = row.setdefault(join.suffix, [])
                if not cell or all(known.letters != join.letters for known in cell):
                    cell.append(join)
    suffixes = {suffix for row in cells.values() for suffix in row}
    return Matrix(sorted(suffixes, key=lambda s: (s.tag, len(s.base), s.base)), cells)


def _starts(store: Store, grammar: Grammar) -> dict[str, list[StemClass]]:
    """For each symbol, the classes of its stems' allomorphs and of the allomorphs that have it."""
    generator = StemGenerator(grammar)
    kinds: dict[str, list[tuple[str, Features]]] = {}
    for name, tag, features in count_kinds(store):
        kinds.setdefault(name, []).append((tag, features))
    starts: dict[str, list[StemClass]] = {name: [] for name in grammar.symbols}
    for symbol in grammar.symbols.values():
        for kind in allomorph_classes(generator, symbol, kinds.get(symbol.name, ())):
            for name in {symbol.name, kind.symbol} & starts.keys():
                starts[name].append(kind)
    for symbol in grammar.symbols.values():  # One that nothing uses yet still has its graphs.
        if not starts[symbol.name]:
            starts[symbol.name] = allomorph_classes(generator, symbol, [("", ())])
    return starts


def count_endings(grammar: Grammar, paths: dict[str, int]) -> dict[str, int]:
    """Each symbol's endings, from a build's counts; an allomorph graph sums its results."""
    generator, counts = StemGenerator(grammar), {}
    for symbol in grammar.symbols.values():
        results = {kind.symbol for kind in allomorph_classes(generator, symbol, [("", ())])}
        if known := results & paths.keys():
            counts[symbol.name] = sum(paths[name] for name in known)
    return counts
