"""What a rebuild did."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from studio.compiler.cycles import Cycle
from studio.i18n import later, tr
from studio.model.problems import Problem

STEPS = {
    "check": later("check"),
    "spell": later("spell"),
    "generate": later("generate"),
    "cycles": later("break cycles"),
    "paths": later("list paths"),
    "pack": later("pack"),
    "link": later("link"),
}


@dataclass
class BuildReport:
    """`paths` counts, for each symbol, the endings in its list and in the lists linked from it."""

    problems: list[Problem] = field(default_factory=list)
    stems: int = 0
    derived: int = 0
    allomorphs: int = 0
    paths: dict[str, int] = field(default_factory=dict)
    total_paths: int = 0
    lists: int = 0
    cycles: tuple[Cycle, ...] = ()
    added_cuts: list[tuple[str, int]] = field(default_factory=list)
    size: int = 0
    parts_made: int = 0
    parts_reused: int = 0
    seconds: dict[str, float] = field(default_factory=lambda: dict.fromkeys(STEPS, 0.0))

    @property
    def ok(self) -> bool:
        """Whether a new lexicon was written. If not, the last good one is still in use."""
        return not any(problem.is_error for problem in self.problems)

    @contextmanager
    def timing(self, step: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.seconds[step] += time.perf_counter() - began

    def __str__(self) -> str:
        if not self.ok:
            errors = sum(problem.is_error for problem in self.problems)
            return tr("Errors: {count}. The last good lexicon stays in use.", count=errors)
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        yield tr(
            "Stems: {stems:,}; derived stems: {derived:,}; allomorphs: {allomorphs:,}",
            stems=self.stems,
            derived=self.derived,
            allomorphs=self.allomorphs,
        )
        yield tr("Paths: {paths:,}; lists: {lists:,}", paths=self.total_paths, lists=self.lists)
        yield from (f"  {symbol}: {count:,}" for symbol, count in self.paths.items())
        for cycle in self.cycles:
            yield tr(
                "Cycle cut at {cuts}; its graphs: {graphs}",
                cuts=", ".join(cycle.cuts),
                graphs=", ".join(cycle.graphs),
            )
        if self.added_cuts:
            graphs = ", ".join(dict.fromkeys(graph for graph, _ in self.added_cuts))
            yield tr("Loops and long lists were also cut in: {graphs}", graphs=graphs)
        yield tr(
            "Size: {size:,} kB; parts made: {made}; parts reused: {reused}",
            size=-(-self.size // 1000),
            made=self.parts_made,
            reused=self.parts_reused,
        )
        steps = ", ".join(f"{tr(STEPS[step])} {time:.2f}" for step, time in self.seconds.items())
        yield tr("Time: {total:.2f} s ({steps})", total=sum(self.seconds.values()), steps=steps)
