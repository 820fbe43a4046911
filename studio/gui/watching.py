"""Noticing what other programs do to the workspace."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from studio.model.errors import StudioError
from studio.store.connection import connect, scalar
from studio.store.locations import DATABASE
from studio.store.paths import FOLDERS

if TYPE_CHECKING:
    from studio.gui.session import Session

_POLL_MS = 1500


class Watcher(QObject):
    """Polls: notifications miss edits on network drives, and files that editors replace."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._database = session.store.path / DATABASE
        self._connection: sqlite3.Connection | None = None
        self._inode = 0
        self._missed = False
        self._paused = False
        self._seen = self._look()
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def check(self) -> bool:
        """If anything was changed elsewhere, have the panels reload and return True."""
        if self._paused:
            return False
        before, self._seen = self._seen, self._look()
        if before == self._seen and not self._missed:
            return False
        self._missed = False
        try:
            self._session.store.grammar()
        except StudioError as error:
            # The panels keep what they show; the next change to the files is tried again.
            self._session.saver.refused.emit(str(error))
            return False
        self._session.announce(None)
        return True

    @contextmanager
    def own_write(self) -> Iterator[None]:
        self._missed |= self._look() != self._seen
        self._paused = True
        try:
            yield
        finally:
            self._paused = False
            self._seen = self._look()

    def close(self) -> None:
        self._timer.stop()
        self._paused = True
        self._disconnect()

    def _poll(self) -> None:
        # Reloading in the middle of a drag would pull the thing from under the pointer.
        if QGuiApplication.mouseButtons() == Qt.MouseButton.NoButton:
            self.check()

    def _look(self) -> object:
        folder = self._session.store.path
        return self._database_version(), {each for top in FOLDERS for each in _files(folder / top)}

    def _database_version(self) -> object:
        try:
            inode = self._database.stat().st_ino
            if self._inode and inode != self._inode:  # Replaced, as by git.
                self._disconnect()
                self._session.store.engine.dispose()
            self._inode = inode
            self._connection = self._connection or connect(self._database)
            return inode, scalar(self._connection, "PRAGMA data_version")
        except (OSError, sqlite3.Error):
            self._disconnect()
            return None

    def _disconnect(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None


def _files(folder: Path | str) -> Iterator[tuple[str, int, int]]:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.startswith("."):
                continue
            if entry.is_dir(follow_symlinks=False):
                yield from _files(entry.path)
                continue
            with suppress(OSError):
                status = entry.stat()
                yield entry.path, status.st_mtime_ns, status.st_size
