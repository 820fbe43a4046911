"""Small workspaces written in a few lines."""

from studio.compiler.rebuild import rebuild
from studio.lexicon.lexicon import Lexicon
from studio.model.features import parse_features
from studio.model.graph import Box, Graph, GraphKind, GraphRef
from studio.model.rows import Feature, Stem, Symbol, Tag
from studio.store.change import Change

TAGSET = (
    *(Tag(name) for name in "NVST"),
    Feature("f", values=("x", "y")),
    Feature("g"),
    Feature("h", values=("x", "y"), hidden=True),
)


def paths(*rows):
    """A graph with one path a row; a row is box contents separated by spaces."""
    boxes, firsts = [], []
    for row in rows:
        contents = row.split()
        firsts.append(len(boxes) + 2)
        for number, content in enumerate(contents, 1):
            boxes.append(Box(content, targets=(1 if number == len(contents) else len(boxes) + 3,)))
    return Graph((Box("<E>", targets=tuple(firsts)), Box(""), *boxes))


def linked(first, *boxes):
    """A graph from the start's targets, and (content, target…) for boxes 2, 3 and so on."""
    rest = (Box(content, targets=tuple(targets)) for content, *targets in boxes)
    return Graph((Box("<E>", targets=tuple(first)), Box(""), *rest))


def suffix(name):
    return GraphRef(GraphKind.SUFFIX, name)


def allomorph(name):
    return GraphRef(GraphKind.ALLOMORPH, name)


def derivation(name):
    return GraphRef(GraphKind.DERIVATION, name)


def stem(base, tag="N", symbol="root", features="", **more):
    return Stem(base, tag, symbol, parse_features(features), **more)


def fill(store, graphs, *rows):
    """Add the tagset, a symbol `root` for the suffix graph of that name, and the rest."""
    put = {(type(row), row if isinstance(row, Stem) else row[:2]): row for row in rows}
    named = {(type(row), row[0]) for row in rows}
    defaults = [r for r in (*TAGSET, Symbol("root", "root")) if (type(r), r[0]) not in named]
    store.apply(Change("fill", put=(*defaults, *put.values()), graphs=graphs))
    return store


def built(store, **options):
    report = rebuild(store, **options)
    assert report.ok, "\n".join(map(str, report.problems))
    return Lexicon.open(store.path)
