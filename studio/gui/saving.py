"""Saving edits and undoing them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand

from studio.model.errors import StudioError

if TYPE_CHECKING:
    from studio.gui.session import Session
    from studio.store.change import Change


class Saver(QObject):
    refused = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session

    def apply(self, change: Change) -> bool:
        try:
            inverse = self.session.store.apply(change)
        except StudioError as error:
            self.refused.emit(str(error))
            return False
        self.session.undo_stack.push(_Step(self.session, change.label, inverse))
        self.session.announce(change)
        return True


class _Step(QUndoCommand):
    def __init__(self, session: Session, label: str, inverse: Change) -> None:
        super().__init__(label)
        self._session, self._next, self._applied = session, inverse, True

    def undo(self) -> None:
        self._flip()

    def redo(self) -> None:
        if not self._applied:
            self._flip()

    def _flip(self) -> None:
        change = self._next
        self._next, self._applied = self._session.store.apply(change), not self._applied
        self._session.announce(change)
