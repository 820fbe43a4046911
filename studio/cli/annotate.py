"""Analyse a text."""

import argparse
import gc
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from studio.annotate.annotator import Annotator
from studio.annotate.batches import render_stream
from studio.annotate.output import FORMATS, Options, Renderer, numbered
from studio.annotate.tokens import split_lines
from studio.cli.common import add_encoding, open_annotator, positive, progress_bar
from studio.formats.text import read_line_batches
from studio.i18n import tr
from studio.model.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument("file", nargs="?", metavar="FILE", help="a text file; - is standard input")
    source.add_argument("--text", help="the text itself")
    parser.add_argument("--lines", action="store_true", help="take each line as one sentence")
    parser.add_argument("--best", action="store_true", help="give only the first analysis")
    parser.add_argument("--no-guess", action="store_true", help="don't guess unknown words")
    parser.add_argument("--jobs", type=positive, default=1, metavar="N", help="processes to use")
    parser.add_argument("--format", choices=FORMATS, default="text")
    parser.add_argument("--tagset", help="map tags through the workspace's table: sejong or kaist")
    add_encoding(parser)


def run(args: argparse.Namespace) -> int:
    lines = _input(args)
    annotator = open_annotator(args, guess=not args.no_guess)
    options = Options(args.format, args.lines, args.best, args.tagset)
    if options.format in ("dot", "svg"):
        _draw(annotator, options, chain.from_iterable(lines))
        return 0
    # Look-up makes millions of small objects and no cycles; collecting would only cost time.
    gc.disable()
    try:
        batches = render_stream(annotator, options, lines, args.jobs)
        for batch in numbered(batches) if options.format == "conllu" else batches:
            sys.stdout.buffer.write(b"".join(batch))
            sys.stdout.buffer.flush()
    finally:
        gc.enable()
    return 0


def _input(args: argparse.Namespace) -> Iterable[list[str]]:
    if args.text is not None:
        return [split_lines(args.text.encode(errors="replace").decode())]
    if args.file in (None, "-"):
        return read_line_batches(sys.stdin.buffer, args.encoding, tr("standard input"))
    if not Path(args.file).exists():
        raise InputError(
            tr("there is no such file; to give the text itself, use --text"), args.file
        )
    return _file_lines(Path(args.file), args.encoding)


def _file_lines(path: Path, encoding: str | None) -> Iterator[list[str]]:
    with path.open("rb") as file, progress_bar("B") as progress:
        size = path.stat().st_size
        for lines in read_line_batches(file, encoding, str(path)):
            yield lines
            if size and not sys.stdout.isatty():
                progress(tr("Annotating"), file.tell(), size)


def _draw(annotator: Annotator, options: Options, lines: Iterable[str]) -> None:
    from studio.annotate.dag import build_dag
    from studio.annotate.dot import format_dot, format_svg

    dags = map(build_dag, Renderer(annotator, options).sentences(lines))
    sys.stdout.writelines(format_dot(dags) if options.format == "dot" else [format_svg(dags)])
