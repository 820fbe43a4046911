"""Reading a workspace's graphs, parsing each file only when its content has changed."""

import os
from pathlib import Path

from studio.formats.grf import parse_graph
from studio.formats.text import decode
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import InputError
from studio.model.graph import Graph, GraphRef
from studio.store.paths import graph_entries, inside, listing, plain_name, read_entry


class GraphFiles:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._parsed: dict[GraphRef, tuple[bytes, Graph]] = {}

    def read(self, ref: GraphRef) -> Graph:
        entries = listing(inside(self._folder, f"graphs/{ref.kind.value}"))
        if (entry := entries.get(plain_name(f"{ref.name}.grf"))) is None:
            raise InputError(tr("there is no such graph"), str(ref))
        return self._read(ref, entry)

    def read_all(self) -> tuple[dict[GraphRef, Graph], dict[GraphRef, InputError]]:
        """The graphs, and why the other files could not be read."""
        graphs, damaged = {}, {}
        for ref, entry in sorted(graph_entries(self._folder).items()):
            try:
                graphs[ref] = self._read(ref, entry)
            except InputError as error:
                damaged[ref] = error
        return graphs, damaged

    def parse(self, ref: GraphRef, content: bytes) -> Graph:
        known = self._parsed.get(ref)
        if known is None or known[0] != content:
            known = content, parse_graph(decode(content, ref.path), ref.path)
            self._parsed[ref] = known
        return known[1]

    def _read(self, ref: GraphRef, entry: os.DirEntry[str]) -> Graph:
        return self.parse(ref, read_entry(self._folder, entry, limits.GRAPH_BYTES))
