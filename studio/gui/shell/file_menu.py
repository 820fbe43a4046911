"""The File menu: workspaces, imports and snapshots."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from studio.gui import settings
from studio.gui.shell.snapshots import Snapshots
from studio.gui.widgets import messages
from studio.gui.widgets.plain import menu_text
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.store.locations import is_workspace

_RECENT = 10


def recent_workspaces() -> list[Path]:
    return [Path(name) for name in settings.get_list("recent")]


def note_opened(path: Path) -> None:
    paths = dict.fromkeys([path, *recent_workspaces()])
    settings.put("recent", [str(each) for each in paths][:_RECENT])


def install(window: MainWindow) -> None:
    add, here = window.add_action, window.session.store.path

    def switch(path: Path | None) -> None:
        if path and path != here:
            window.open_requested.emit(path, None)

    def new() -> None:
        from studio.gui.shell.new_workspace import NewWorkspaceDialog, create

        dialog = NewWorkspaceDialog(window, tr("New Workspace"), tr("My workspace"))
        if dialog.exec():
            create(dialog.path, dialog.content, tr("Creating the workspace"), window)
            switch(dialog.path)

    def from_unitex() -> None:
        from studio.gui.shell.imports import import_unitex

        import_unitex(window)

    def from_kodic() -> None:
        from studio.gui.shell.imports import import_kodic

        import_kodic(window)

    def choose() -> None:
        switch(messages.ask_folder(window, tr("Open Workspace")))

    add("file/workspace", tr("New Workspace…"), new, "Ctrl+Shift+N")
    add("file/workspace", tr("Open Workspace…"), choose, "Ctrl+O").setObjectName("open_workspace")
    recent = window.commands.submenu("file/workspace", tr("Recent Workspaces"))
    for path in recent_workspaces():
        if path != here and is_workspace(path):
            recent.addAction(menu_text(f"{path.name}  —  {path.parent}"), partial(switch, path))
    recent.setEnabled(not recent.isEmpty())
    folder = QUrl.fromLocalFile(here)
    add(
        "file/workspace",
        tr("Show the Workspace’s Folder"),
        lambda: QDesktopServices.openUrl(folder),
    )
    add("file/import", tr("Unitex Folder…"), from_unitex).setObjectName("import_unitex")
    add("file/import", tr("Stems of mecab-ko-dic"), from_kodic)
    Snapshots(window)
    add("file/snapshots", tr("Save Now"), lambda: _save(window), "Ctrl+S")
    leave = add("file/quit", tr("Quit"), window.close, "Ctrl+Q")
    leave.setMenuRole(leave.MenuRole.QuitRole)


def _save(window: MainWindow) -> None:
    """Mostly for the habit: the action has already committed any open editor."""
    if window.session.saver.retry():
        window.show_status(tr("Everything is saved. Edits save themselves as you make them."))
