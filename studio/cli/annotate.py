"""Analyse a text."""

import argparse
import gc
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain

from studio.annotate.annotator import Annotator
from studio.annotate.batches import render_stream
from studio.annotate.output import FORMATS, Options, Renderer, numbered
from studio.cli.common import open_annotator, positive
from studio.cli.text_input import add_input, input_lines

_MANY_OBJECTS = 500_000


def configure(parser: argparse.ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument("--lines", action="store_true", help="take each line as one sentence")
    parser.add_argument("--best", action="store_true", help="give only the first analysis")
    parser.add_argument("--no-guess", action="store_true", help="don't guess unknown words")
    parser.add_argument("--jobs", type=positive, default=1, metavar="N", help="processes to use")
    parser.add_argument("--format", choices=FORMATS, default="text")
    parser.add_argument("--tagset", help="map tags through the workspace's table: sejong or kaist")


def run(args: argparse.Namespace) -> int:
    lines = input_lines(args)
    annotator = open_annotator(args, guess=not args.no_guess)
    options = Options(args.format, args.lines, args.best, args.tagset)
    if options.format in ("dot", "svg"):
        _draw(annotator, options, chain.from_iterable(lines))
        return 0
    with _uncollected(annotator):
        batches = render_stream(annotator, options, lines, args.jobs)
        for batch in numbered(batches) if options.format == "conllu" else batches:
            sys.stdout.buffer.write(b"".join(batch))
            sys.stdout.buffer.flush()
    return 0


@contextmanager
def _uncollected(annotator: Annotator) -> Iterator[None]:
    """Look-up makes millions of small objects and no garbage cycles, so collecting only costs time.

    So would freeing them one by one as the command ends; a frozen cycle leaves that to the system.
    """
    was_enabled, blocks = gc.isenabled(), sys.getallocatedblocks()
    gc.disable()
    try:
        yield
    finally:
        if sys.getallocatedblocks() > blocks + _MANY_OBJECTS:
            kept: list[object] = [annotator]
            kept.append(kept)
            gc.freeze()
        if was_enabled:
            gc.enable()


def _draw(annotator: Annotator, options: Options, lines: Iterable[str]) -> None:
    from studio.annotate.dag import build_dag
    from studio.annotate.dot import format_dot, format_svg

    dags = map(build_dag, Renderer(annotator, options).sentences(lines))
    sys.stdout.writelines(format_dot(dags) if options.format == "dot" else [format_svg(dags)])
