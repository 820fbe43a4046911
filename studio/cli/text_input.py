"""The text that a command reads: a file, standard input or an argument."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from studio.annotate.tokens import split_lines
from studio.cli.common import add_encoding, progress_bar
from studio.formats.text import BLOCK_BYTES, read_line_batches
from studio.i18n import tr
from studio.model.errors import InputError


def add_input(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument("file", nargs="?", metavar="FILE", help="a text file; - is standard input")
    source.add_argument("--text", help="the text itself")
    add_encoding(parser)


def input_lines(args: argparse.Namespace, most: int = BLOCK_BYTES) -> Iterable[list[str]]:
    """Each list of lines comes from about `most` bytes, or fewer."""
    if args.text is not None:
        return [split_lines(args.text.encode(errors="replace").decode())]
    if args.file in (None, "-"):
        return read_line_batches(sys.stdin.buffer, args.encoding, tr("standard input"), most)
    if not Path(args.file).exists():
        raise InputError(
            tr("there is no such file; to give the text itself, use --text"), args.file
        )
    return _file_lines(Path(args.file), args.encoding, most)


def _file_lines(path: Path, encoding: str | None, most: int) -> Iterator[list[str]]:
    with path.open("rb") as file, progress_bar("B") as progress:
        size = path.stat().st_size
        for lines in read_line_batches(file, encoding, str(path), most):
            yield lines
            if size and not sys.stdout.isatty():
                progress(tr("Annotating"), file.tell(), size)
