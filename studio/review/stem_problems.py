"""What is wrong with a stem, without a rebuild."""

import re
from collections.abc import Sequence

from studio.compiler.generate import StemGenerator
from studio.i18n import tr
from studio.model.grammar import Grammar
from studio.model.problems import Problem, Severity
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.model.shapes import ShapeIndex
from studio.store.records import stem_from_record
from studio.store.workspace import Store


class StemChecker:
    """Keep one for each Grammar. It remembers its findings for each unchanged block of stems."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._generator = StemGenerator(grammar)
        self._shapes = ShapeIndex(grammar.symbols.values(), grammar.alphabet)
        self._blocks: dict[int, tuple[str, list[int]]] = {}
        self._unedited = {s.name for s in grammar.symbols.values() if not s.allomorph_graph}
        # For each tag, how many last characters its shapes can look at.
        self._reach: dict[str, int] = {}
        for symbol in grammar.symbols.values():
            sizes = [len(re.sub(r"\[[^\]]*\]", "?", shape)) for shape in symbol.shapes]
            for tag in symbol.tags:
                self._reach[tag] = max([self._reach.get(tag, 1), *sizes])

    def problems(self, stem: Stem) -> list[Problem]:
        """The errors that a rebuild would report, and a warning if its symbol looks wrong."""
        found = self._generator.expand(stem).problems
        symbol = self.grammar.symbols.get(stem.symbol)
        if symbol and symbol.shapes:
            fitting = self._shapes.fitting(stem.base, stem.tag)
            if fitting and symbol.name not in fitting:
                message = tr(
                    "{base} does not have the shape or tag that {symbol} is for; {other} fits",
                    base=stem.base,
                    symbol=symbol.name,
                    other=fitting[0],
                )
                found.append(Problem(Severity.WARNING, "misfit", message, table="stems"))
        return found

    def find(self, store: Store, progress: Progress = silent) -> Sequence[int]:
        """The ids of all stems that have a problem."""
        stamps = store.stem_blocks()
        verdicts: dict[tuple[object, ...], bool] = {}
        for done, (block, stamp) in enumerate(stamps.items()):
            progress(tr("Checking stems"), done, len(stamps))
            if self._blocks.get(block, ("",))[0] != stamp:
                self._blocks[block] = self._check_block(store, block, verdicts)
        return [id_ for block in stamps for id_ in self._blocks[block][1]]

    def _check_block(
        self, store: Store, block: int, verdicts: dict[tuple[object, ...], bool]
    ) -> tuple[str, list[int]]:
        stamp, rows = store.stem_block(block)
        found = []
        for id_, base, tag, symbol, features, derivations, _ in rows:
            # Stems that are never edited and end alike share one verdict.
            edited = derivations or symbol not in self._unedited
            tail = base if edited else base[-self._reach.get(tag, 1) :]
            key = (tail, min(len(base), 5), tag, symbol, features, derivations)
            if key not in verdicts:
                record = (base, tag, symbol, features, derivations, "", "", "", 0, False, id_)
                verdicts[key] = bool(self.problems(stem_from_record(record)))
            if verdicts[key]:
                found.append(id_)
        return stamp, found
