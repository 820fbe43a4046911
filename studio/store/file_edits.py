"""The part of a change that is in files: what to write, and how to take it back."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from studio.formats.failures import too_large
from studio.formats.grf import format_graph
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import InputError, StudioError
from studio.model.graph import Graph, GraphRef
from studio.store.change import Change
from studio.store.graph_files import GraphFiles
from studio.store.journal import FileEdit, digest
from studio.store.paths import check_name, listing, plain_name, read_entry, resource_path
from studio.store.row_edits import conflict


@dataclass
class FilePlan:
    """The edits to make; the other fields are for the inverse."""

    edits: list[FileEdit] = field(default_factory=list)
    graphs: dict[GraphRef, Graph | None] = field(default_factory=dict)
    graph_bytes: dict[GraphRef, bytes] = field(default_factory=dict)
    files: dict[str, str | bytes | None] = field(default_factory=dict)
    digests: dict[str, str | None] = field(default_factory=dict)


class FilePlanner:
    """Looks at the files once, under the write lock, and writes nothing."""

    def __init__(self, folder: Path, graphs: GraphFiles) -> None:
        self._folder, self._graphs = folder, graphs
        self._listings: dict[str, dict[str, os.DirEntry[str]]] = {}

    def plan(self, change: Change) -> FilePlan:
        if change.expected:
            for path, expected in change.expected.file_digests.items():
                if digest(self._find(path)[1]) != expected:
                    raise conflict(path)
        plan = FilePlan()
        for ref, graph in change.graphs.items():
            self._plan_graph(plan, ref, graph, change.graph_bytes.get(ref))
        for path, content in change.files.items():
            stored, old = self._find(path)
            new = content.encode() if isinstance(content, str) else content
            if new != old:
                plan.edits.append(FileEdit(stored, old, new))
                plan.files[path], plan.digests[path] = old, digest(new)
        self._check_new_names(plan.edits, restoring=change.expected is not None)
        return plan

    def _plan_graph(
        self, plan: FilePlan, ref: GraphRef, graph: Graph | None, exact: bytes | None
    ) -> None:
        if "/" in ref.name or ref.name[:1] in ("", "."):
            check_name(ref.name)
        stored, old = self._find(ref.path)
        try:
            earlier = None if old is None else self._graphs.parse(ref, old)
        except InputError as error:
            if graph is not None:
                raise StudioError(
                    tr(
                        "a damaged graph is never overwritten; repair or delete it first: {cause}",
                        cause=error,
                    )
                ) from error
            plan.files[ref.path] = old
            new = None
        else:
            new = None if graph is None else self._content(ref, graph, exact)
            if new == old or (graph == earlier and exact is None):
                return
            plan.graphs[ref] = earlier
            if old is not None:
                plan.graph_bytes[ref] = old
        plan.edits.append(FileEdit(stored, old, new))
        plan.digests[ref.path] = digest(new)

    def _content(self, ref: GraphRef, graph: Graph, exact: bytes | None) -> bytes:
        if exact is not None and self._graphs.parse(ref, exact) == graph:
            return exact
        content = format_graph(graph).encode()
        # What could not be read again is not written.
        if len(content) > limits.GRAPH_BYTES:
            cause = too_large(limits.GRAPH_BYTES)
            raise InputError(cause, ref.path)
        self._graphs.parse(ref, content)
        return content

    def _find(self, path: str) -> tuple[str, bytes | None]:
        """The path as it is or will be spelled on disk, and the file's content."""
        parent, _, name = path.rpartition("/")
        directory = resource_path(self._folder, path).parent
        if parent not in self._listings:
            self._listings[parent] = listing(directory)
        if (entry := self._listings[parent].get(plain_name(name))) is None:
            return f"{parent}/{plain_name(name)}", None
        return f"{parent}/{entry.name}", read_entry(self._folder, entry, limits.TABLE_BYTES)

    def _check_new_names(self, edits: list[FileEdit], restoring: bool) -> None:
        if len({edit.path for edit in edits}) < len(edits):
            raise StudioError(tr("one step cannot change a file twice"))
        if restoring:
            return
        removed = {plain_name(edit.path) for edit in edits if edit.new is None}
        taken = {
            path.casefold(): name
            for parent, entries in self._listings.items()
            for name in entries
            if (path := f"{parent}/{name}") not in removed
        }
        for edit in edits:
            if edit.old is None:
                *parents, name = edit.path.split("/")
                for part in (*parents, name.removesuffix(".grf")):
                    check_name(part)
                if other := taken.get(edit.path.casefold()):
                    raise StudioError(
                        tr(
                            "“{name}” and “{other}” differ only in case, so Windows and macOS "
                            "would take them for one file",
                            name=name,
                            other=other,
                        )
                    )
                taken[edit.path.casefold()] = name
