"""Saving edits, undoing them, and keeping those that the disk would not take."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand

from studio.gui.waiting import wait_for
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError
from studio.store.change import Change
from studio.store.errors import Conflict, DamagedWorkspace, StorageError

if TYPE_CHECKING:
    from studio.gui.session import Session

_MANY_ROWS, _MANY_FILES = 500, 20
# Seconds before a dialog appears. It takes the focus, so a small edit gets one only when stuck.
_LARGE_PATIENCE, _SMALL_PATIENCE = 0.15, 3.0

# Each step's label and the change that flips it, and how many of the steps are done.
History = tuple[list[tuple[str, Change]], int]


class Saver(QObject):
    """`unsaved` holds the edits that failed for the reason `obstacle`, oldest first."""

    refused = Signal(str)
    unsaved_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.unsaved: list[Change] = []
        self.obstacle = ""
        self.writing = False
        self.replaying = False  # The undo stack is being moved without touching the workspace.
        self._queued: list[Change] = []

    def apply(self, change: Change) -> bool:
        if change.is_empty:
            return True
        if self.writing:  # From a timer, or an editor that lost its focus to the progress dialog.
            self._queued.append(change)
            return True
        try:
            self._save(change)
        except Cancelled:
            return False
        except (StorageError, DamagedWorkspace) as error:
            self.unsaved = [*(kept for kept in self.unsaved if kept != change), change]
            self._note_obstacle(str(error))
            return False
        except StudioError as error:
            self.refused.emit(f"{change.label}\n\n{error}")
            return False
        if change in self.unsaved:
            self.unsaved.remove(change)
            self.unsaved_changed.emit()
        return True

    def retry(self) -> bool:
        """Save the kept edits in order. Returns whether none is left."""
        while self.unsaved:
            try:
                self._save(self.unsaved[0])
            except Cancelled:
                break
            except (StorageError, DamagedWorkspace) as error:
                self._note_obstacle(str(error))
                return False
            except StudioError as error:
                self.refused.emit(f"{self.unsaved[0].label}\n\n{error}")
            del self.unsaved[0]
        self.unsaved_changed.emit()
        return not self.unsaved

    def discard(self) -> None:
        self.unsaved.clear()
        self.unsaved_changed.emit()
        self.session.announce(None)

    def write(self, change: Change) -> Change:
        """Apply to the store alone, and return the inverse. Raises StudioError."""
        store = self.session.store
        large = (
            bool(change.bulk)
            or len(change.put) + len(change.delete) > _MANY_ROWS
            or len(change.graphs) + len(change.files) > _MANY_FILES
        )
        self.writing = True
        try:
            with self.session.watcher.own_write():
                return wait_for(
                    lambda progress: store.apply(change, progress),
                    change.label,
                    patience=_LARGE_PATIENCE if large else _SMALL_PATIENCE,
                )
        finally:
            self.writing = False
            if self._queued:
                QTimer.singleShot(0, self, self._apply_queued)

    def history(self) -> History:
        stack = self.session.undo_stack
        steps = [stack.command(index) for index in range(stack.count())]
        return [(s.text(), s.flip) for s in steps if isinstance(s, _Step)], stack.index()

    def adopt(self, history: History) -> None:
        """Continue the undo history of an earlier session on this workspace."""
        steps, done = history
        self.replaying = True
        for label, flip in steps:
            self.session.undo_stack.push(_Step(self, label, flip))
        self.move_to(done)

    def move_to(self, index: int) -> None:
        self.replaying = True
        self.session.undo_stack.setIndex(index)
        self.replaying = False

    def _save(self, change: Change) -> None:
        inverse = self.write(change)
        self.replaying = True
        self.session.undo_stack.push(_Step(self, change.label, inverse))
        self.replaying = False
        self.session.announce(replace(change, new_ids=inverse.new_ids))

    def _apply_queued(self) -> None:
        queued, self._queued = self._queued, []
        for change in queued:
            self.apply(change)

    def _note_obstacle(self, cause: str) -> None:
        self.obstacle = cause
        self.unsaved_changed.emit()


class _Step(QUndoCommand):
    """`flip` undoes the step if it is done, and redoes it otherwise."""

    def __init__(self, saver: Saver, label: str, flip: Change) -> None:
        super().__init__(label)
        self._saver, self.flip = saver, flip

    def undo(self) -> None:
        self._run(tr("“{edit}” cannot be undone.", edit=self.text()))

    def redo(self) -> None:
        self._run(tr("“{edit}” cannot be redone.", edit=self.text()))

    def _run(self, failure: str) -> None:
        saver, change = self._saver, self.flip
        if saver.replaying:
            return
        index = saver.session.undo_stack.index()
        try:
            self.flip = saver.write(change)
        except Conflict as error:
            self.setObsolete(True)  # It leaves the stack, so that earlier steps can be reached.
            saver.refused.emit(f"{failure}\n\n{error}")
        except StudioError as error:
            # The stack moves whatever we do, and can be moved back only afterwards.
            QTimer.singleShot(0, saver, lambda: saver.move_to(index))
            if not isinstance(error, Cancelled):
                saver.refused.emit(f"{failure}\n\n{error}")
        else:
            saver.session.announce(change)
