"""One rule file in the app: saved as it is typed, compiled, and run off the GUI thread."""

import threading
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from studio.gui.rules.editor import RuleEditor
from studio.gui.session import Session
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.progress import Progress
from studio.store.change import Change
from studio.twolevel.files import read_rules, relative_path, rule_files
from studio.twolevel.ruleset import RuleSet
from studio.twolevel.words import TwoLevel

T = TypeVar("T")
_PAUSE_MS = 400


class RuleDocument(QObject):
    """`ruleset` is the last one compiled. `failure` says why the file could not be read."""

    compiled = Signal()

    def __init__(self, session: Session, name: str, editor: RuleEditor) -> None:
        super().__init__(editor)
        self.session, self.name, self._editor = session, name, editor
        self.ruleset: RuleSet | None = None
        self.failure = ""
        self._on_disk: str | None = None
        self._refused: Change | None = None
        self._runner = _Runner(session, "")
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._save)
        editor.edited.connect(self._pause.start)
        editor.undo_requested.connect(self._undo)
        editor.redo_requested.connect(self._redo)
        session.committing.connect(self.flush)
        session.changed.connect(self._follow)
        self._follow()

    def flush(self) -> None:
        if self._pause.isActive():
            self._save()

    def run(
        self,
        key: str,
        work: Callable[[TwoLevel, Progress], T],
        on_done: Callable[[T], object],
        on_error: Callable[[StudioError], object],
        label: str = "",
    ) -> None:
        """Work with a `label` is long, and so does not share the runner of quick questions."""
        runner = _Runner(self.session, self._runner.text) if label else self._runner
        self.session.run_task(
            lambda progress: runner.run(work, progress),
            on_done,
            label=label,
            key=f"rules:{self.name}:{key}",
            on_error=on_error,
        )

    def _save(self) -> None:
        self._pause.stop()
        text, saver = self._editor.toPlainText(), self.session.saver
        # A Retry must not bring back an older text than this one.
        if self._refused in saver.unsaved:
            saver.unsaved.remove(self._refused)
            saver.unsaved_changed.emit()
        self._refused = None
        if text != self._on_disk:
            change = Change(tr("Edit Rules"), files={relative_path(self.name): text})
            before, self._on_disk = self._on_disk, text
            if self.session.apply(change):
                return
            self._on_disk, self._refused = before, change
        self._compile()

    def _follow(self) -> None:
        """After any change: the rules also depend on the stems, graphs and tables."""
        try:
            path = rule_files(self.session.store.path).get(self.name)
            text, self.failure = read_rules(path) if path else "", ""
        except StudioError as error:
            text, self.failure = "", str(error)
        self._editor.setReadOnly(bool(self.failure))
        kept = self._refused in self.session.saver.unsaved
        if not kept and not self._pause.isActive() and (text != self._on_disk or self._refused):
            self._editor.load(text)
            self._refused = None
        self._on_disk = text
        self._compile()

    def _compile(self) -> None:
        runner = self._runner = _Runner(self.session, self._editor.toPlainText())
        self.session.run_task(runner.ruleset, self._show, key=f"rules:{self.name}")

    def _show(self, ruleset: RuleSet) -> None:
        self.ruleset = ruleset
        self.compiled.emit()

    def _undo(self) -> None:
        self.session.commit_input()
        self.session.undo_stack.undo()

    def _redo(self) -> None:
        self.session.commit_input()
        self.session.undo_stack.redo()


class _Runner:
    """The rules as they were at one moment. Its tasks take turns, as they share what it learns."""

    def __init__(self, session: Session, text: str) -> None:
        self.text, self._store, self._grammar = text, session.store, session.grammar
        self._lock = threading.RLock()
        self._ruleset: RuleSet | None = None
        self._system: TwoLevel | None = None

    def ruleset(self, progress: Progress) -> RuleSet:
        with self._lock:
            self._ruleset = self._ruleset or RuleSet(self.text, self._grammar, progress)
            return self._ruleset

    def run(self, work: Callable[[TwoLevel, Progress], T], progress: Progress) -> T:
        with self._lock:
            if not (ruleset := self.ruleset(progress)).ok:
                raise StudioError(tr("The rules have errors. Correct them first."))
            self._system = self._system or TwoLevel(ruleset, self._store)
            return work(self._system, progress)
