"""The workspace as programs see it."""

import shutil
from pathlib import Path
from typing import Literal, Self

from studio.compiler import rebuild
from studio.compiler.report import BuildReport
from studio.model.problems import Problem
from studio.model.progress import Progress, silent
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
        before = set(folder.iterdir()) if folder.is_dir() else set()
        with Store.create(folder, starter=content != "empty") as store:
            try:
                if content == "full":
                    from studio.store.kodic_import import kodic_change

                    store.apply(kodic_change(store, progress), progress)
            except BaseException:
                # Left half made, it would pass for a whole workspace on the next start.
                store.close()
                _remove(set(folder.iterdir()) - before)
                raise
            rebuild.rebuild(store, progress)
        return cls(folder)

    def check(self) -> list[Problem]:
        with Store.open(self.path) as store:
            return rebuild.check(store)

    def build(self, progress: Progress = silent) -> BuildReport:
        """Rebuild. If the report is not `ok`, the last good lexicon stays in use."""
        with Store.open(self.path) as store:
            return rebuild.rebuild(store, progress)


def _remove(paths: set[Path]) -> None:
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)
