"""What the commands share: finding the workspace, keeping it built, showing progress."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.problems import Problem
from studio.model.progress import Progress, silent
from studio.store.locations import default_workspace, is_workspace

if TYPE_CHECKING:
    from studio.annotate.annotator import Annotator
    from studio.store.workspace import Store

RESOURCE_ERRORS = 1


class ResourceErrors(StudioError):
    status = RESOURCE_ERRORS


def note(message: object) -> None:
    print(message, file=sys.stderr)


def note_problems(problems: Iterable[Problem]) -> None:
    for problem in problems:
        note(problem)


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"expected a whole number above 0, not {text!r}")
    return int(text)


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", help="of the input, such as cp949 (default: detected)")


@contextmanager
def progress_bar(unit: str = "") -> Iterator[Progress]:
    """A bar on a terminal, and nothing in a log or a pipe."""
    if not sys.stderr.isatty():
        yield silent
        return
    from tqdm import tqdm

    with tqdm(leave=False, delay=0.5, unit=unit, unit_scale=True) as bar:

        def show(step: str, done: int, total: int) -> None:
            bar.set_description_str(step, refresh=False)
            bar.total, bar.miniters = total or None, 0
            bar.update(done - bar.n)

        yield show


def workspace_path(args: argparse.Namespace) -> Path:
    """The workspace that `-w` names, or the user's own, which is made on first use."""
    if args.workspace:
        return Path(args.workspace)
    if not is_workspace(path := default_workspace()):
        from studio.api import Workspace

        note(tr("Making your workspace in {path}; this happens once.", path=path))
        with progress_bar() as progress:
            Workspace.create(path, progress=progress)
    return path


def open_store(args: argparse.Namespace) -> "Store":
    from studio.store.workspace import Store

    return Store.open(workspace_path(args))


def open_annotator(
    args: argparse.Namespace, guess: bool = True, strict: bool = False
) -> "Annotator":
    """Rebuilds first if need be. If that fails, the last good lexicon serves, unless `strict`."""
    from studio.annotate.annotator import Annotator
    from studio.lexicon.files import NotBuilt
    from studio.lexicon.freshness import is_up_to_date

    path, last = workspace_path(args), None
    with suppress(NotBuilt):
        last = Annotator.open(path, guess=guess)
        if is_up_to_date(path, last.lexicon.files):
            return last
    try:
        _rebuild(path)
    except StudioError as error:
        if strict or last is None:
            raise
        note(tr("Using the last good lexicon: {cause}", cause=error))
        return last
    return Annotator.open(path, guess=guess)


def _rebuild(path: Path) -> None:
    from studio.api import Workspace

    workspace = Workspace.open(path)
    note(tr("Rebuilding the lexicon, which is missing or out of date."))
    with progress_bar() as progress:
        report = workspace.build(progress)
    if not report.ok:
        note_problems(problem for problem in report.problems if problem.is_error)
        raise ResourceErrors(tr("the resources have errors"))
