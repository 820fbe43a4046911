"""Compare the analyses with a tagged corpus."""

import argparse
from pathlib import Path

from studio.cli.common import add_encoding, open_annotator, positive, progress_bar
from studio.i18n import tr
from studio.review.evaluation import evaluate, score_rows


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", type=Path, metavar="GOLD.conllu")
    parser.add_argument(
        "--tagset", help="the corpus's, such as sejong or kaist (default: detected)"
    )
    parser.add_argument(
        "--misses",
        type=positive,
        default=5,
        metavar="N",
        help="list the N commonest misses of each cause (default: %(default)s)",
    )
    add_encoding(parser)


def run(args: argparse.Namespace) -> int:
    annotator = open_annotator(args, guess=False)
    with progress_bar() as progress:
        found = evaluate(annotator, args.gold, args.tagset, args.encoding, progress)
    print(found.summary)
    for name, score in score_rows(found):
        figures = tr(
            "recall {recall:.2%}, precision {precision:.2%}, words {words:,}",
            recall=score.recall,
            precision=score.precision,
            words=score.words,
        )
        print(f"{name}: {figures}")
    for cause, total in found.causes.most_common():
        print(f"\n{tr(cause.value)}: {total:,}")
        for miss in [miss for miss in found.misses if miss.cause == cause][: args.misses]:
            print(miss.occurrences, miss.word, miss.reference, miss.nearest or "?", sep="\t")
    return 0
