"""Opens workspaces in windows, one at a time."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, QObject, Qt, QTranslator
from PySide6.QtWidgets import QApplication

from studio import i18n
from studio.gui import settings, theme
from studio.gui.session import Session
from studio.gui.shell import layout
from studio.gui.shell.file_menu import note_opened, recent_workspaces
from studio.gui.waiting import wait_for
from studio.gui.widgets import messages
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError
from studio.store.errors import DamagedWorkspace
from studio.store.locations import default_workspace, is_workspace
from studio.store.workspace import Store


class Launcher(QObject):
    def __init__(self) -> None:
        super().__init__()
        self.window: MainWindow | None = None
        self._qt_texts = QTranslator(self)
        self._set_language()
        theme.set_mode(settings.get_text("theme"))

    def start(self, workspace: Path | None) -> bool:
        """Open `workspace`, or the last one used, or the default. False if the user gives up."""
        last = [path for path in recent_workspaces()[:1] if is_workspace(path)]
        path: Path | None = workspace or next(iter(last), default_workspace())
        while path:
            try:
                self._show(self._open_store(path))
                return True
            except Cancelled:
                return False
            except StudioError as error:
                path = self._ask_for_another(path, error)
        return False

    def switch(self, path: Path, then: Callable[[MainWindow], object] | None = None) -> None:
        """Replace the window. On the same workspace, that changes the language and keeps Undo."""
        old = self.window
        if old is None:
            return
        try:
            store = self._open_store(path)
        except StudioError as error:
            if not isinstance(error, Cancelled):
                old.show_error(str(error))
            return
        if not old.finish():
            store.close()
            return
        history = old.session.saver.history() if store.path == old.session.store.path else ([], 0)
        self._set_language()
        window = self._show(store)
        window.session.saver.adopt(history)
        # Only now: the app ends when it has no window.
        old.close()
        old.deleteLater()
        if then:
            then(window)

    def _show(self, store: Store) -> MainWindow:
        window = self.window = MainWindow(Session(store))
        # Queued, so that the menu or dialog that asked is gone before its window is.
        window.open_requested.connect(self.switch, Qt.ConnectionType.QueuedConnection)
        window.closing.connect(lambda: layout.save(window))
        layout.restore(window)
        note_opened(store.path)
        window.show()
        window.session.builder.begin()
        layout.reopen_tabs(window)
        window.starting.emit()
        return window

    def _open_store(self, path: Path) -> Store:
        if path == default_workspace() and not is_workspace(path):
            from studio.gui.shell.new_workspace import create

            create(path, "full", tr("Welcome to Eojeol Studio"), self.window)
        try:
            return wait_for(lambda _: _open_whole(path), tr("Opening the workspace"), patience=1.5)
        except DamagedWorkspace as error:
            from studio.gui.shell.snapshots import choose_snapshot
            from studio.store.snapshots import list_snapshots, replace_database

            explanation = tr(
                "{cause}\n\nThe tables go back to the snapshot and the graphs stay as they are. "
                "The damaged file is kept in the folder “snapshots”.",
                cause=error,
            )
            chosen = list_snapshots(path) and choose_snapshot(self.window, path, explanation)
            if not chosen:
                raise
            wait_for(lambda _: replace_database(path, chosen), tr("Restore a Snapshot"))
            return _open_whole(path)

    def _ask_for_another(self, path: Path, error: StudioError) -> Path | None:
        choices = [tr("Open Another…")]
        choices += [tr("Open the Default Workspace")] * (path != default_workspace())
        choice = messages.choose(None, str(error), choices)
        if choice == 0:
            return messages.ask_folder(None, tr("Open Workspace"))
        return default_workspace() if choice else None

    def _set_language(self) -> None:
        code = settings.get_text("language")
        if code not in i18n.LANGUAGES:
            wanted = (name[:2] for name in QLocale.system().uiLanguages())
            code = next((each for each in wanted if each in i18n.LANGUAGES), "en")
        i18n.set_language(code)
        QApplication.removeTranslator(self._qt_texts)
        folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        if self._qt_texts.load(f"qtbase_{code}", folder):
            QApplication.installTranslator(self._qt_texts)


def _open_whole(path: Path) -> Store:
    """Damage should show here, where a snapshot can be offered, and not in a panel later."""
    store = Store.open(path)
    try:
        store.grammar()
    except BaseException:
        store.close()
        raise
    return store
