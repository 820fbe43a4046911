"""The workspace as programs see it."""

import tempfile
from pathlib import Path
from typing import Literal, Self

from studio.compiler import rebuild
from studio.compiler.report import BuildReport
from studio.model.memory import without_collection
from studio.model.problems import Problem
from studio.model.progress import Progress, silent
from studio.store.creation import check_vacant, create_workspace
from studio.store.errors import storage_errors
from studio.store.workspace import Store


class Workspace:
    """A folder of resources. It holds no file open between calls."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @classmethod
    def open(cls, path: Path | str) -> Self:
        with Store.open(path) as store:
            return cls(store.path)

    @classmethod
    def create(
        cls,
        path: Path | str,
        content: Literal["full", "core", "empty"] = "full",
        progress: Progress = silent,
    ) -> Self:
        """Make and build a workspace: the starter with ko-dic's stems, the starter, or nothing."""
        if content not in ("full", "core", "empty"):
            raise ValueError(f"content must be 'full', 'core' or 'empty', not {content!r}")
        folder = Path(path).absolute()
        if content == "full":
            _create_full(folder, progress)
        else:
            Store.create(folder, starter=content == "core").close()
        cls(folder).build(progress)
        return cls(folder)

    def check(self) -> list[Problem]:
        with Store.open(self.path) as store:
            return rebuild.check(store)

    def build(self, progress: Progress = silent) -> BuildReport:
        """Rebuild. If the report is not `ok`, the last good lexicon stays in use."""
        with Store.open(self.path) as store:
            return rebuild.rebuild(store, progress)


def _create_full(folder: Path, progress: Progress) -> None:
    """Filled elsewhere first: stopped half way, it would pass for a whole workspace."""
    from studio.store.kodic_import import kodic_change

    with storage_errors(folder):
        check_vacant(folder)
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="eojeol-", ignore_cleanup_errors=True) as draft:
            with without_collection(), Store.create(draft, starter=True) as store:
                store.apply(kodic_change(store, progress), progress)
            create_workspace(folder, Path(draft))
