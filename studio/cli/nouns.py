"""List the nouns of a text."""

import argparse
from itertools import chain

from studio.annotate.nouns import METHODS, frequency_list, noun_finder
from studio.annotate.syllable_model import SCHEMES
from studio.cli.common import open_annotator, workspace_path
from studio.cli.text_input import add_input, input_lines


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "--method",
        choices=METHODS,
        help="the nouns of the best analyses (default), or those of the trained syllable model",
    )
    parser.add_argument(
        "--scheme",
        choices=SCHEMES,
        type=str.upper,
        help="how the syllable model marks positions (default: BIS); implies --method syllables",
    )
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--lines", action="store_true", help="give each line's nouns on a line")
    output.add_argument(
        "--new", action="store_true", help="give the nouns that the lexicon lacks, for import table"
    )
    parser.add_argument("--no-guess", action="store_true", help="don't guess unknown words")


def run(args: argparse.Namespace) -> int:
    lines = chain.from_iterable(input_lines(args))
    method = args.method or ("syllables" if args.scheme else "path")
    annotator = open_annotator(args, guess=not args.no_guess)
    find = noun_finder(annotator, workspace_path(args), method, args.scheme or "BIS")
    if args.lines:
        for line in lines:
            print(*(base for base, _ in find([line])))
        return 0
    nouns = frequency_list(find(lines), annotator.lexicon)
    if args.new:
        print("base\ttag")
    for noun in nouns:
        if not args.new:
            print(noun.base, noun.times, noun.tag, *["new"] * noun.new, sep="\t")
        elif noun.new:
            print(noun.base, noun.tag, sep="\t")
    return 0
