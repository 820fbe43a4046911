"""Unexpected errors: they go to a log, and a dialog says so."""

import faulthandler
import logging
import platform
import sys
import threading
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6 import __version__ as qt_version
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox
from shiboken6 import isValid

from studio.gui.widgets import messages
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError
from studio.store.locations import user_folder


def log_path() -> Path:
    return user_folder() / "logs" / "app.log"


class ErrorReporter(QObject):
    _caught = Signal(str, str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._box: QMessageBox | None = None
        self._seen: set[str] = set()
        self._log = logging.Logger("eojeol")
        # Queued, since the error may come from another thread or the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)
        with suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(log_path(), "a", 1 << 20, 2, "utf-8", delay=True)
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            self._log.addHandler(handler)

    def install(self) -> None:
        sys.excepthook = self.report
        threading.excepthook = lambda caught: self.report(
            caught.exc_type, caught.exc_value or caught.exc_type(), caught.exc_traceback
        )
        with suppress(OSError):
            faulthandler.enable(log_path().with_name("crashes.log").open("a"))

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, Cancelled):
            return
        if isinstance(error, StudioError):
            self._caught.emit(str(error), "")
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        system = f"Python {platform.python_version()}, Qt {qt_version}, {platform.platform()}"
        self._log.error("%s\n%s", system, details)
        # An error that recurs on every repaint would otherwise lock the user out.
        if details not in self._seen:
            self._seen.add(details)
            text = tr(
                "Something went wrong inside the app. Your saved edits are safe.\n\n"
                "{error}\n\nThe details are in {log}",
                error=f"{kind.__name__}: {error}"[:400],
                log=log_path(),
            )
            self._caught.emit(text, details)

    def _show(self, text: str, details: str) -> None:
        if not (self._box and isValid(self._box) and self._box.isVisible()):
            self._box = messages.show_error(messages.front_window(), text, details)
