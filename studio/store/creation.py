"""Making a new workspace. Its database appears last, so a half-made folder is no workspace."""

import os
import secrets
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from studio.i18n import tr
from studio.model.errors import InputError
from studio.model.graph import GraphKind
from studio.store.connection import connect, database_of
from studio.store.journal import sync_folders
from studio.store.locations import DATABASE, is_workspace
from studio.store.paths import inside, resource_files


def check_vacant(folder: Path) -> None:
    if is_workspace(folder):
        raise _taken(folder)
    if folder.exists() and not folder.is_dir():
        raise InputError(tr("this is a file, not a folder"), str(folder))


def create_workspace(folder: Path, template: Path | None) -> None:
    """Files that the folder has already are kept."""
    check_vacant(folder)
    for kind in GraphKind:
        inside(folder, f"graphs/{kind.value}").mkdir(parents=True, exist_ok=True)
    draft = folder / f".{secrets.token_hex(8)}.tmp"
    try:
        if template is None:
            from studio.store.migrate import upgrade

            draft.touch()
            upgrade(draft)
        else:
            _copy_files(template, folder, draft)
            with (
                closing(connect(database_of(template))) as source,
                closing(sqlite3.connect(draft)) as copy,
            ):
                source.backup(copy)
        _publish(draft, folder)
    finally:
        draft.unlink(missing_ok=True)


def _copy_files(template: Path, folder: Path, draft: Path) -> None:
    for relative, source in resource_files(template, ("graphs", "rules")):
        if not (target := inside(folder, relative)).exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, draft)
            draft.replace(target)


def _publish(draft: Path, folder: Path) -> None:
    # Unlike a rename, a link fails if another process has made the workspace meanwhile.
    try:
        os.link(draft, folder / DATABASE)
    except OSError:
        if os.path.lexists(folder / DATABASE):
            raise _taken(folder) from None
        draft.rename(folder / DATABASE)
    sync_folders([folder])


def _taken(folder: Path) -> InputError:
    return InputError(tr("there is a workspace here already"), str(folder))
