"""Step 7: link each class of stems to its list of endings, in the lexicon's manifest."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import orjson

from studio.compiler.generate import StemGenerator
from studio.compiler.network import Network, State
from studio.formats.manifest import Block, Manifest, Template, class_from_json
from studio.model.edits import StemClass
from studio.model.features import LENGTHS


class Linker:
    """Numbers the classes of all blocks, and of the stems that have no row."""

    def __init__(
        self, notes: list[dict[str, Any]], generator: StemGenerator, network: Network
    ) -> None:
        self._grammar = generator.grammar
        self._classes: dict[StemClass, int] = {}
        # Notes hold classes as JSON text: most recur in every block, and are read only once.
        number = cache(lambda text: self._number(class_from_json(orjson.loads(text))))
        self._blocks = [
            Block(n["part"], list(map(number, n["classes"])), n["heads"]) for n in notes
        ]
        self._templates = list(self._make_templates(generator))
        self.roots = [network.after_stem(kind) for kind in self._classes]

    def symbol_roots(self) -> dict[str, set[State]]:
        found: dict[str, set[State]] = {}
        for kind, root in zip(self._classes, self.roots, strict=True):
            if root:
                found.setdefault(kind.symbol, set()).add(root)
        return dict(sorted(found.items()))

    def manifest(
        self,
        fingerprint: str,
        endings: dict[str, Any],
        lists: Mapping[State, int],
        paths: dict[str, int],
    ) -> Manifest:
        grammar = self._grammar
        return Manifest(
            fingerprint=fingerprint,
            blocks=self._blocks,
            endings=endings["part"],
            patterns=endings["patterns"],
            classes=list(self._classes),
            lists=[lists[root] if root else None for root in self.roots],
            templates=self._templates,
            letters=list(grammar.alphabet.rows),
            loose=grammar.alphabet.loose,
            tags=list(grammar.tags.values()),
            features=list(grammar.features.values()),
            symbols=list(grammar.symbols.values()),
            mappings=list(grammar.mappings),
            priorities=list(grammar.priorities),
            paths=paths,
        )

    def _number(self, kind: StemClass) -> int:
        return self._classes.setdefault(kind, len(self._classes))

    def _make_templates(self, generator: StemGenerator) -> Iterator[Template]:
        for tag in self._grammar.tags.values():
            for symbol in self._grammar.symbols.values():
                if symbol.name == tag.symbol or (tag.guessable and tag.name in symbol.tags):
                    for length in LENGTHS:
                        plan = generator.plan((tag.name, symbol.name, "", "", length))
                        forms = [(r.edits, self._number(r.result)) for r in plan.allomorphs]
                        yield Template(tag.name, symbol.name, length, forms)
