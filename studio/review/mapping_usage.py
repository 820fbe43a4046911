"""How many stems and suffix boxes each row of the tag mappings decides."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from studio.annotate.tagsets import TagMapper
from studio.model.analysis import Morpheme
from studio.model.errors import NotationError
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind
from studio.model.notation import parse_box
from studio.model.patterns import Pattern
from studio.model.rows import TagMapping
from studio.store.stem_query import count_kinds, stems_with_bases
from studio.store.workspace import Store


def mapping_usage(
    store: Store, grammar: Grammar
) -> tuple[Counter[TagMapping], Counter[TagMapping]]:
    """The counts of stems, and of boxes."""
    rows = _readable(grammar)
    named = sorted({base for row in rows for base in Pattern.parse(row.pattern).bases})
    stems: Counter[Morpheme] = Counter()
    for (_, tag, features), times in count_kinds(store).items():
        stems[Morpheme("", "", tag, features)] += times
    for stem in stems_with_bases(store, named):
        stems[Morpheme("", "", stem.tag, stem.features)] -= 1
        stems[Morpheme("", stem.base, stem.tag, stem.features)] += 1
    # With its number as its target, a row says that it was the one to win.
    numbered = [row._replace(target=f" {number}") for number, row in enumerate(rows)]
    counts = Counter[TagMapping](), Counter[TagMapping]()
    for tagset in {row.tagset for row in rows}:
        mapper = TagMapper(tagset, numbered, ())
        for count, morphemes in zip(counts, (stems, Counter(_suffixes(grammar))), strict=True):
            for morpheme, times in morphemes.items():
                if (target := mapper.morpheme(morpheme).tag).startswith(" "):
                    count[rows[int(target)]] += times
    return counts


def plain_targets(grammar: Grammar, tagset: str) -> dict[str, str]:
    """What each tag becomes when no base form or feature makes an exception."""
    rows = [row for row in _readable(grammar) if row.tagset == tagset]
    if not rows:
        return {}
    mapper = TagMapper(tagset, rows, ())
    return {tag: mapper.morpheme(Morpheme("", "", tag)).tag for tag in grammar.tags}


def _readable(grammar: Grammar) -> list[TagMapping]:
    rows = []
    for row in grammar.mappings:
        with suppress(NotationError):
            Pattern.parse(row.pattern)
            rows.append(row)
    return rows


def _suffixes(grammar: Grammar) -> Iterator[Morpheme]:
    for ref, graph in grammar.graphs.items():
        for index in graph.live() if ref.kind == GraphKind.SUFFIX else ():
            with suppress(NotationError):
                output = parse_box(graph.boxes[index].content, ref.kind).output
                if output and output.tag:
                    yield Morpheme("", output.name, output.tag, output.features)
