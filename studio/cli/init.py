"""Make a new workspace."""

import argparse
from pathlib import Path

from studio.api import Workspace
from studio.cli.common import progress_bar
from studio.i18n import tr
from studio.store.locations import default_workspace
from studio.store.workspace import Store


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", type=Path, metavar="DIR", help="a new or empty folder")
    content = parser.add_mutually_exclusive_group()
    for name, text in (("core", "the starter without ko-dic's stems"), ("empty", "nothing at all")):
        content.add_argument(
            f"--{name}", dest="content", action="store_const", const=name, help=text
        )


def run(args: argparse.Namespace) -> int:
    folder = args.folder or args.workspace or default_workspace()
    with progress_bar() as progress:
        workspace = Workspace.create(folder, args.content or "full", progress)
    with Store.open(workspace.path) as store:
        print(tr("Made {path}; stems: {stems:,}", path=folder, stems=store.stem_count()))
    return 0
