"""List the forms of a stem, each with its analysis."""

import argparse

from studio.cli.common import note, open_store, positive
from studio.i18n import tr
from studio.review.generation import DEFAULT_LIMIT, generate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lemma", metavar="LEMMA", help="a base form, or base/TAG")
    parser.add_argument(
        "--features",
        action="append",
        default=[],
        metavar="FILTER",
        help="keep the forms with these features or tags, as 'tense=past EF !honorific'",
    )
    parser.add_argument(
        "--limit",
        type=positive,
        default=DEFAULT_LIMIT,
        metavar="N",
        help="list at most N forms (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> int:
    with open_store(args) as store:
        found = generate(store, store.grammar(), args.lemma, " ".join(args.features), args.limit)
    for form in found.forms:
        print(form.word, form.analysis, sep="\t")
    if not found.forms:
        note(tr("No form was found."))
    elif not found.complete:
        note(tr("There may be more forms; raise --limit, or choose with --features."))
    return 0
