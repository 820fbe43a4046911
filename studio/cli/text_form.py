"""Convert between resources.db and its text form, tables/*.tsv."""

import argparse

from studio.cli.common import workspace_path
from studio.store import text_form
from studio.store.locations import is_workspace
from studio.store.snapshots import Reason, take_snapshot
from studio.store.workspace import Store


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "direction",
        choices=("dump", "load"),
        help="dump writes tables/*.tsv from the database; "
        "load makes the database match them, and sorts them",
    )


def run(args: argparse.Namespace) -> int:
    folder = workspace_path(args)
    fresh = args.direction == "load" and (folder / "tables").is_dir() and not is_workspace(folder)
    with Store.create(folder, starter=False) if fresh else Store.open(folder) as store:
        if args.direction == "load":
            change = text_form.difference(store)
            if change.delete:
                take_snapshot(store, Reason.IMPORT)
            store.apply(change)
        text_form.dump(store)
    return 0
