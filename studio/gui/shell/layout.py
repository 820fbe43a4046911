"""Remembering the window's size and panels, and each workspace's open tabs."""

import hashlib

from PySide6.QtCore import QByteArray, Qt

from studio.gui import settings
from studio.gui.shell.docks import PERMANENT
from studio.gui.window import MainWindow

_TREE_WIDTH, _PANE_HEIGHT, _SMALL_WINDOW = 240, 250, 800


def workspace_key(window: MainWindow, name: str) -> str:
    """The name of a preference that each workspace has its own value of."""
    digest = hashlib.sha256(bytes(window.session.store.path)).hexdigest()[:16]
    return f"workspace-{digest}/{name}"


def save(window: MainWindow) -> None:
    settings.put("geometry", window.saveGeometry())
    settings.put("panels", window.saveState())
    settings.put(workspace_key(window, "tabs"), window.tabs.all_keys())
    settings.put(workspace_key(window, "tab"), window.tabs.key_of(window.tabs.currentWidget()))


def restore(window: MainWindow) -> None:
    """Call before the window is shown."""
    geometry, panels = settings.settings().value("geometry"), settings.settings().value("panels")
    if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
        room = window.screen().availableSize()
        window.resize((room * 0.85).expandedTo(window.size()).boundedTo(room))
        if window.width() == room.width() or window.height() == room.height():
            window.setWindowState(Qt.WindowState.WindowMaximized)
    if not (isinstance(panels, QByteArray) and window.restoreState(panels)):
        size_panels(window)
    for key, dock in window.docks.items():
        # The others answer a question, which is gone by the next start.
        if key in PERMANENT:
            dock.reveal()
        else:
            dock.hide()


def reopen_tabs(window: MainWindow) -> None:
    """Only the current one is made now, so that many tabs do not slow the start."""
    entries = {entry.key: entry for _, entry in window.tree.entries()}
    for key in settings.get_list(workspace_key(window, "tabs")):
        if key in entries:
            window.tabs.defer(key, entries[key].text, entries[key].icon)
        else:
            window.tabs.setCurrentIndex(window.tabs.count() - 1)  # New tabs follow the current.
            window.tabs.reopen(key)
    window.tabs.reopen(settings.get_text(workspace_key(window, "tab")))


def reset(window: MainWindow) -> None:
    for dock in window.docks.values():
        dock.dismissed = False
        dock.setFloating(False)
        window.removeDockWidget(dock)
    for key, dock in window.docks.items():
        dock.place(window.docks.values())
        if key in PERMANENT:
            dock.reveal()
    window.tabs.current_changed.emit(window.tabs.currentWidget())
    size_panels(window)


def toggle_panels(window: MainWindow) -> None:
    """Give the editor the whole window, or bring the panels back."""
    shown = [dock for dock in window.docks.values() if not dock.isHidden()]
    if shown:
        window.setProperty("panels", window.saveState())
        for dock in shown:
            dock.hide()
    elif not window.restoreState(window.property("panels") or QByteArray()):
        reset(window)


def size_panels(window: MainWindow) -> None:
    window.resizeDocks([window.docks["resources"]], [_TREE_WIDTH], Qt.Orientation.Horizontal)
    # One row of words on a laptop, and half of whatever more there is.
    height = _PANE_HEIGHT + max(window.height() - _SMALL_WINDOW, 0) // 2
    window.resizeDocks([window.docks["annotation"]], [height], Qt.Orientation.Vertical)
