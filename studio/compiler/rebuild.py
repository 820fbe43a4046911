"""The rebuild: runs the steps, and redoes only the parts whose inputs changed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import filelock

from studio.compiler.cache import BuildFolder, digest
from studio.compiler.check import check_grammar
from studio.compiler.cycles import break_cycles
from studio.compiler.generate import PlanKey, StemGenerator
from studio.compiler.link import Linker
from studio.compiler.network import Network, State
from studio.compiler.pack import block_forms, pack_endings, pack_forms, thin_out
from studio.compiler.paths import LONGEST_SHARED, TooLarge, list_paths
from studio.compiler.report import BuildReport
from studio.formats.failures import system_cause
from studio.formats.keys import Keys
from studio.formats.manifest import FOLDER, to_json
from studio.i18n import language, tr
from studio.model.errors import StudioError
from studio.model.graph import GraphKind, GraphRef
from studio.model.memory import without_collection
from studio.model.problems import Problem, Severity
from studio.model.progress import Progress, silent
from studio.store.stamp import fingerprint
from studio.store.workspace import Store

Note = dict[str, Any]


def rebuild(
    store: Store, progress: Progress = silent, longest_shared: int = LONGEST_SHARED
) -> BuildReport:
    """Compile the workspace. On errors, or if `progress` cancels, the last lexicon stays in use."""
    with _holding(store, progress) as folder:
        run = _Rebuild(store, folder, progress)
        blocks = run.make_blocks()
        if run.report.ok:
            run.make_lexicon(blocks, longest_shared)
        return run.report


def check(store: Store, progress: Progress = silent) -> list[Problem]:
    """The problems of the graphs, tables and stems, leaving the lexicon in use as it is."""
    with _holding(store, progress) as folder:
        run = _Rebuild(store, folder, progress)
        run.make_blocks()
        return run.report.problems


@contextmanager
def _holding(store: Store, progress: Progress) -> Iterator[BuildFolder]:
    path = store.path / FOLDER
    lock = filelock.FileLock(path / "lock")
    try:
        if path.is_symlink():
            path.unlink()
        path.mkdir(exist_ok=True)
        while not lock.is_locked:
            try:
                lock.acquire(timeout=0.2)
            except filelock.Timeout:
                progress(tr("Waiting for another rebuild"), 0, 0)
        folder = BuildFolder(path)
        try:
            with without_collection():
                yield folder
        finally:
            folder.save_notes()
    except OSError as error:
        cause = system_cause(error)
        raise StudioError(tr("cannot write to {path}: {cause}", path=path, cause=cause)) from error
    finally:
        lock.release(force=True)


class _Rebuild:
    def __init__(self, store: Store, folder: BuildFolder, progress: Progress) -> None:
        self.store, self.folder, self.progress = store, folder, progress
        self.report = BuildReport()
        progress(tr("Reading the graphs"), 0, 0)
        with self.report.timing("spell"):
            # Taken first, so that an edit made during the rebuild leaves the lexicon out of date.
            self.fingerprint = fingerprint(store.path)
            self.grammar = store.grammar()
            self.generator = StemGenerator(self.grammar)
            self.network = Network(self.grammar)
        alphabet = self.grammar.alphabet
        self._keys = Keys(alphabet)
        self._spelling = digest(alphabet.rows, alphabet.loose)
        self._plans: dict[PlanKey, str] = {}

    def make_blocks(self) -> list[Note]:
        """Generate and pack the stems, and check everything."""
        stamps, report = sorted(self.store.stem_blocks().items()), self.report
        blocks = []
        for done, (block, stamp) in enumerate(stamps):
            self.progress(tr("Generating allomorphs"), done, len(stamps))
            blocks.append(self._block(block, stamp))
        blocks = [note for note in blocks if note["stems"]]
        report.stems, report.derived, report.allomorphs = (
            sum(note[name] for note in blocks) for name in ("stems", "derived", "allomorphs")
        )
        self.progress(tr("Checking"), 0, 0)
        with report.timing("check"):
            derivations = {
                name for note in blocks for key in note["plans"] for name in key[3].split()
            }
            problems = check_grammar(self.grammar, derivations, self.network.flow)
            problems += thin_out(_problem(row) for note in blocks for row in note["problems"])
            report.problems = sorted(problems, key=lambda problem: not problem.is_error)
        return blocks

    def make_lexicon(self, blocks: list[Note], longest_shared: int) -> None:
        report = self.report
        with report.timing("cycles"):
            cuts = break_cycles(self.grammar, self.network.flow.calls)
        with report.timing("link"):
            linker = Linker(blocks, self.generator, self.network)
            roots = sorted(set(filter(None, linker.roots)))
        used = self.network.flow.below({root.graph for root in roots})
        report.cycles = tuple(cycle for cycle in cuts.cycles if cycle.graphs[0] in used)
        try:
            endings = self._endings(roots, used, cuts.graphs & used, longest_shared)
        except TooLarge as error:
            report.problems.insert(0, error.problem)
            return
        self.progress(tr("Linking"), 0, 0)
        with report.timing("link"):
            lists = dict(zip(roots, endings["roots"], strict=True))
            report.lists, report.total_paths = len(endings["sizes"]), sum(endings["sizes"])
            report.added_cuts = [(graph, box) for graph, box in endings["added_cuts"]]
            for symbol, own in linker.symbol_roots().items():
                report.paths[symbol] = _linked_size(endings, (lists[root] for root in own))
            manifest = linker.manifest(self.fingerprint, endings, lists, report.paths)
            report.size = self.folder.publish(manifest)

    def _block(self, block: int, stamp: str) -> Note:
        name = f"stems {block}"
        with self.report.timing("generate"):
            note = self.folder.recall(name)
            if note and self._reusable(note, self._block_inputs(stamp, map(tuple, note["plans"]))):
                return note
            stamp, rows = self.store.stem_block(block)
            forms = block_forms(rows, self.generator, self._keys)
        with self.report.timing("pack"):
            part, heads = pack_forms(forms.records)
            note = forms._asdict() | {
                "heads": heads,
                "inputs": self._block_inputs(stamp, forms.plans),
            }
            del note["records"]
            note["classes"] = [to_json(kind).decode() for kind in forms.classes]
            return self._made(name, part, note)

    def _block_inputs(self, stamp: str, keys: Iterable[Any]) -> str:
        """A block depends on its rows and on their plans, and on nothing else in the grammar."""
        plans = []
        for key in keys:
            if key not in self._plans:
                citation = self.generator.citations.get(key[0])
                self._plans[key] = digest(self.generator.plan(key), citation)
            plans.append(self._plans[key])
        return digest(stamp, self._spelling, language(), plans)

    def _endings(
        self, roots: list[State], used: set[str], cuts: frozenset[str], longest_shared: int
    ) -> Note:
        with self.report.timing("paths"):
            # Positions and comments are left out: moving a box changes no path.
            graphs = [(name, list(self.network.rtn[name].items())) for name in sorted(used)]
            inputs = digest(graphs, roots, sorted(cuts), longest_shared, self._spelling)
            note = self.folder.recall("endings")
            if note and self._reusable(note, inputs):
                return note
            lists = list_paths(self.network, roots, cuts, self.progress, longest_shared)
        with self.report.timing("pack"):
            part, patterns = pack_endings(lists.endings, self._keys)
            links = [{e.link for e in own if isinstance(e.link, int)} for own in lists.endings]
            note = {
                "inputs": inputs,
                "patterns": patterns,
                "roots": [lists.roots[root] for root in roots],
                "sizes": [len(own) for own in lists.endings],
                "links": links,
                "added_cuts": lists.added_cuts,
            }
            return self._made("endings", part, note)

    def _reusable(self, note: Note, inputs: str) -> bool:
        reusable: bool = note["inputs"] == inputs and self.folder.is_sound(note["part"])
        self.report.parts_reused += reusable
        return reusable

    def _made(self, name: str, part: bytes, note: Note) -> Note:
        self.report.parts_made += 1
        return self.folder.remember(name, part, note)


def _linked_size(endings: Note, first: Iterable[int]) -> int:
    seen, new = set[int](), set(first)
    while new:
        seen |= new
        new = {link for number in new for link in endings["links"][number]} - seen
    return sum(endings["sizes"][number] for number in seen)


def _problem(row: list[Any]) -> Problem:
    severity, code, message, graph, *place = row
    ref = GraphRef(GraphKind(graph[0]), graph[1]) if graph else None
    return Problem(Severity(severity), code, message, ref, *place)
