"""Say why a word has, or lacks, an analysis."""

import argparse
from collections.abc import Iterator
from contextlib import suppress

from studio.cli.common import ResourceErrors, open_annotator, open_store
from studio.i18n import tr
from studio.model.analysis import Morpheme
from studio.model.graph import GraphKind, GraphRef
from studio.review.attempts import Attempt, OpenGraph, place_name
from studio.review.explain import explain
from studio.store.workspace import Store


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("word", metavar="WORD")
    parser.add_argument(
        "--expect",
        default="",
        metavar="ANALYSIS",
        help="the analysis that it should have, as 'base/TAG base/TAG', or one stem of it",
    )


def run(args: argparse.Namespace) -> int:
    annotator = None
    with suppress(ResourceErrors):
        annotator = open_annotator(args)
    with open_store(args) as store:
        found = explain(store, store.grammar(), annotator, args.word, args.expect)
        print(found.verdict)
        for analysis in found.analyses:
            print(f"\n{analysis}")
            for morpheme in analysis.morphemes:
                if source := _source(store, morpheme):
                    print(f"   {morpheme.base}: {source}")
    if found.analyses and found.attempts:
        print("\n" + tr("Nearest attempts"))
    for number, attempt in enumerate(found.attempts, 1):
        print(f"\n{number}. {attempt.summary}")
        for line in _lines(attempt):
            print(f"   {line}")
    return 0


def _source(store: Store, morpheme: Morpheme) -> str:
    if morpheme.graph:
        return place_name((GraphRef(GraphKind.SUFFIX, morpheme.graph), morpheme.box))
    if stem := store.stem(morpheme.stem_id):
        return tr("the stem {stem}, with the symbol {symbol}", stem=stem.base, symbol=stem.symbol)
    return ""


def _lines(attempt: Attempt) -> Iterator[str]:
    if attempt.reading:
        yield attempt.reading
    yield from (f"{topic}: {text}" for topic, text in attempt.findings)
    fixes = (
        f"{fix} ({fix.graph.path})" if isinstance(fix, OpenGraph) else str(fix).rstrip("…")
        for fix in attempt.fixes
    )
    if attempt.fixes:
        yield tr("Fix: {fixes}", fixes="; ".join(fixes))
