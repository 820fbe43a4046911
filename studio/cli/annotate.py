"""Analyse a text."""

import argparse
import gc
import sys
from collections.abc import Iterable
from itertools import chain

from studio.annotate.annotator import Annotator
from studio.annotate.batches import render_stream
from studio.annotate.output import FORMATS, Options, Renderer
from studio.cli.common import open_annotator, positive
from studio.cli.text_input import add_input, input_lines
from studio.model.memory import without_collection

_MANY_OBJECTS = 500_000
# The more words are looked up together, the more ends they share, and the more memory they take.
_BULK_BYTES = 4 << 20


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument("--lines", action="store_true", help="take each line as one sentence")
    parser.add_argument("--best", action="store_true", help="give only the first analysis")
    parser.add_argument("--no-guess", action="store_true", help="don't guess unknown words")
    parser.add_argument("--jobs", type=positive, default=1, metavar="N", help="processes to use")
    parser.add_argument("--format", choices=FORMATS, default="text")
    parser.add_argument("--tagset", help="map tags through the workspace's table: sejong or kaist")


def run(args: argparse.Namespace) -> int:
    options = Options(args.format, args.lines, args.best, args.tagset)
    lines = input_lines(args, _BULK_BYTES) if options.word_by_word else input_lines(args)
    annotator = open_annotator(args, guess=not args.no_guess)
    if options.format in ("dot", "svg"):
        _draw(annotator, options, chain.from_iterable(lines))
        return 0
    blocks = sys.getallocatedblocks()
    with without_collection():
        for piece in render_stream(annotator, options, lines, args.jobs):
            sys.stdout.buffer.write(piece)
            sys.stdout.buffer.flush()
        if sys.getallocatedblocks() > blocks + _MANY_OBJECTS:
            _leave_to_the_system(annotator)
    return 0


def _leave_to_the_system(annotator: Annotator) -> None:
    """Freeing millions of small objects one by one would only delay the end of the command."""
    kept: list[object] = [annotator]
    kept.append(kept)
    gc.freeze()


def _draw(annotator: Annotator, options: Options, lines: Iterable[str]) -> None:
    from studio.annotate.dag import build_dag
    from studio.annotate.dot import format_dot, format_svg

    dags = map(build_dag, Renderer(annotator, options).sentences(lines))
    sys.stdout.writelines(format_dot(dags) if options.format == "dot" else [format_svg(dags)])
