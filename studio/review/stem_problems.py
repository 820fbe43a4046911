"""What is wrong with a stem, without a rebuild."""

from studio.compiler.generate import StemGenerator
from studio.i18n import tr
from studio.model.grammar import Grammar
from studio.model.problems import Problem, Severity
from studio.model.rows import Stem
from studio.model.shapes import ShapeIndex


class StemChecker:
    """Keep one for each Grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._generator = StemGenerator(grammar)
        self._shapes = ShapeIndex(grammar.symbols.values(), grammar.alphabet)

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
