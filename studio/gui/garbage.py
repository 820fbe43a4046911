"""Keeps Python's cycle collector on the GUI thread.

The collector runs on whichever thread happens to allocate. If that is a worker and the garbage
holds a widget, Qt destroys the widget on the wrong thread and the process crashes.
"""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

_YOUNG_OBJECTS = 5_000
_YOUNG_PER_MIDDLE = 10
_MIDDLE_PER_FULL = 10


class Collector(QObject):
    """Collects on a timer. A full collection is slow, so it waits until `busy()` is false."""

    def __init__(self, busy: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._busy = busy
        gc.set_threshold(0)  # Unlike gc.disable(), this outlasts a library's gc.enable().
        timer = QTimer(self, interval=500)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        young, middle, old = gc.get_count()
        if young < _YOUNG_OBJECTS or not gc.isenabled():
            return
        if middle < _YOUNG_PER_MIDDLE or self._busy():
            gc.collect(0)
        else:
            gc.collect(1 if old < _MIDDLE_PER_FULL else 2)
