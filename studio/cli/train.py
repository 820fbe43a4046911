"""Learn from tagged corpora to rank analyses and to find nouns."""

import argparse
from pathlib import Path

from studio.annotate.training import forgetting_change, read_corpora, train
from studio.cli.common import add_encoding, open_annotator, open_store, progress_bar
from studio.i18n import tr
from studio.model.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "corpora", nargs="*", type=Path, metavar="GOLD.conllu", help="with Sejong or KAIST tags"
    )
    parser.add_argument("--forget", action="store_true", help="remove the trained models instead")
    add_encoding(parser)


def run(args: argparse.Namespace) -> int:
    if bool(args.corpora) == args.forget:
        raise InputError(tr("give either tagged corpora or --forget"))
    if args.forget:
        change, report = forgetting_change(), tr("The workspace is untrained.")
    else:
        corpora = read_corpora(args.corpora, args.encoding)
        annotator = open_annotator(args)
        with progress_bar() as progress:
            training = train(annotator, corpora, progress)
        change, report = training.change(), str(training)
    with open_store(args) as store:
        store.apply(change)
    print(report)
    return 0
