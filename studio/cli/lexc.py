"""Export the word lexicon as lexc."""

import argparse
from pathlib import Path

from studio.cli.common import note, open_annotator, progress_bar
from studio.lexicon.lexc.export import export_lexc


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the lexc file to write")


def run(args: argparse.Namespace) -> int:
    files = open_annotator(args, guess=False, strict=True).lexicon.files
    with progress_bar() as progress:
        report = export_lexc(files, args.file, progress)
    for warning in report.warnings:
        note(warning)
    print(report)
    return 0
