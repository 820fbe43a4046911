"""The main window, and the API through which feature packages add themselves to it.

A feature package is listed in `features.py` and has `install(window)`. That runs before the window
is shown, so it only registers things; heavy imports and widgets belong inside the factories.

    def install(window: MainWindow) -> None:
        def open_stems() -> StemTable:
            from studio.gui.tables.stems import StemTable

            return window.open_tab("stems", tr("Stems"), lambda: StemTable(window.session), "table")

        window.add_action("lexicon", tr("Stems"), open_stems, "Ctrl+1")
        window.tree.add_entry("tables", Entry("stems", tr("Stems"), open_stems, "table"))
        window.tabs.reopen_with("stems", lambda _name: open_stems())
        window.session.navigator.show_stem.connect(lambda id: open_stems().select(id))
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QMainWindow,
    QMenu,
    QPlainTextEdit,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from studio.gui.annotation.target import DagTarget
from studio.gui.session import Session
from studio.gui.shell.actions import Actions, Shortcut
from studio.gui.shell.docks import Dock, tidy_headings
from studio.gui.shell.resource_tree import ResourceTree
from studio.gui.shell.tabs import Tabs
from studio.gui.widgets import messages
from studio.gui.widgets.buttons import Badge
from studio.gui.widgets.editors import Composition
from studio.i18n import tr
from studio.model.errors import Cancelled, StudioError

W = TypeVar("W", bound=QWidget)
DagMenuHook = Callable[[QMenu, DagTarget], object]


class MainWindow(QMainWindow):
    """One workspace. Besides the methods, feature packages use:

    - `session`: the data, edits, tasks and the navigator;
    - `tabs`: `current_changed(widget)`, `get`, `rename`, `close_key`, `reopen_with`;
    - `tree`: `add_section`, `add_entry`, `refresh`.
    """

    closing = Signal()  # Input is committed and the session is still open.
    starting = Signal()  # The app has shown the window. Start background work here.
    # The Path of a workspace to show instead, and None or a function to call with its window.
    open_requested = Signal(object, object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        session.setParent(self)
        self.tabs = Tabs(session.commit_input)
        self.tree = ResourceTree()
        self.commands = Actions(self, self.tabs.currentWidget)
        self.docks: dict[str, Dock[Any]] = {}
        self.dag_menu_hooks: list[DagMenuHook] = []
        self.close_checks: list[Callable[[], bool]] = []  # Any of them can keep the window open.
        self.is_closed = False
        self._tidy = QTimer(self, singleShot=True, interval=0)
        self._tidy.timeout.connect(lambda: tidy_headings(self, self.docks.values()))
        self._arrange()
        session.changed.connect(self.tree.refresh)
        session.rebuilt.connect(self.tree.refresh)
        session.problems_changed.connect(self.tree.refresh)
        session.saver.refused.connect(self.show_error)
        session.tasks.failed.connect(self._show_failure)
        self.tabs.current_changed.connect(self._follow_tab)
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._follow_focus)
        # The features import this module.
        from studio.gui.features import install_features

        install_features(self)

    def add_action(
        self,
        menu: str,
        text: str,
        slot: Callable[..., object],
        shortcut: Shortcut = "",
        *,
        icon: str = "",
        checked: bool | None = None,
    ) -> QAction:
        """Add an action to a menu, and so to the command palette.

        `menu` is file, edit, view, graph, lexicon, text, review or help, perhaps with a group
        (`graph/arrange`); lines separate groups, and `file/import` and `file/export` are submenus.
        Input is committed first. `slot` takes nothing, or the new state if `checked` is given.
        A StudioError that it raises is shown.
        """
        action = self.commands.create(menu, text, shortcut, icon)
        action.setCheckable(checked is not None)
        action.setChecked(bool(checked))

        def run() -> None:
            self.session.commit_input()
            try:
                slot(*([] if checked is None else [action.isChecked()]))
            except Cancelled:
                pass
            except StudioError as error:
                self.show_error(str(error))

        action.triggered.connect(run)
        return action

    def add_editor_action(
        self, menu: str, text: str, name: str, shortcut: Shortcut = ""
    ) -> QAction:
        """Add an action that calls `do_<name>()` on the editor in use, and is disabled without one.

        That is the focused widget or its nearest ancestor with the method; failing that, the
        current tab's focus proxy or the tab. These exist already, so just define the method:
        cut, copy, paste, delete, select_all, duplicate and rename (all for the focus only), find,
        zoom_in, zoom_out, zoom_reset, zoom_fit and export_picture. A text field keeps the keys that
        it uses.
        """
        return self.commands.editor_action(menu, text, name, shortcut)

    def open_tab(self, key: str, title: str, factory: Callable[[], W], icon: str = "") -> W:
        """Raise and focus the tab `key` (`stems`, `graph:suffixes/Noun`), making it if need be."""
        return self.tabs.open(key, title, factory, icon)

    def add_dock(
        self,
        key: str,
        title: str,
        factory: Callable[[], W],
        *,
        area: str = "right",
        shortcut: Shortcut = "",
        for_tabs: Sequence[str] = (),
    ) -> Dock[W]:
        """Add a hidden panel under View › Panels. Its `reveal()` shows and returns the content.

        The docks of an area ("right", about 320 px wide, or "bottom") share it as tabs. One with
        `for_tabs` comes and goes with tabs of those kinds. Anything large is better as a tab.
        """
        dock = self.docks[key] = Dock(self, key, title, factory, area, for_tabs)
        dock.place(self.docks.values())
        for signal in (dock.visibilityChanged, dock.topLevelChanged, dock.dockLocationChanged):
            signal.connect(self._tidy_soon)
        self.add_action("view/panels", title, lambda: dock.reveal(focus=True), shortcut)
        return dock

    def add_badge(self, on_click: Callable[[], object]) -> Badge:
        """Add a status-bar badge, which appears once `show_state` gives it a text."""
        badge = Badge()
        badge.clicked.connect(lambda: on_click())
        self.statusBar().addPermanentWidget(badge)
        badge.hide()
        return badge

    def add_dag_menu(self, hook: DagMenuHook) -> None:
        """`hook(menu, target)` may add entries each time the DAG's context menu opens."""
        self.dag_menu_hooks.append(hook)

    def show_status(self, text: str) -> None:
        """Say in the status bar, for a few seconds, what just happened."""
        self.statusBar().showMessage(text, 8000)

    def show_error(self, text: str, details: str = "") -> None:
        messages.show_error(self, text, details)

    def finish(self) -> bool:
        """End the session, unless something unsaved holds it open."""
        if not self.is_closed:
            self.session.commit_input()
            if self.session.saver.writing or not all(check() for check in self.close_checks):
                return False
            self.is_closed = True
            self.closing.emit()
            self.session.close()
        return True

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.finish())

    def _arrange(self) -> None:
        self.setWindowTitle(f"{self.session.store.path.name} — {messages.APP_NAME}")
        self.resize(1280, 800)
        self.setDockOptions(self.DockOption.AllowTabbedDocks)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        self.setCorner(Qt.Corner.BottomLeftCorner, Qt.DockWidgetArea.LeftDockWidgetArea)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.middle = QVBoxLayout()
        self.middle.setContentsMargins(0, 0, 0, 0)
        self.setContentsMargins(0, 0, 6, 0)
        self.middle.setSpacing(0)
        self.middle.addWidget(self.tabs)
        central = QWidget()
        central.setLayout(self.middle)
        self.setCentralWidget(central)
        self.statusBar().setSizeGripEnabled(False)
        self.add_dock("resources", tr("Resources"), lambda: self.tree, area="left").reveal()

    def _tidy_soon(self) -> None:
        self._tidy.start()

    def _follow_tab(self, widget: QWidget | None) -> None:
        key = self.tabs.key_of(widget)
        self.tree.select(key)
        self.commands.refresh()
        for dock in self.docks.values():
            dock.follow_tab(key.partition(":")[0])

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QLineEdit | QPlainTextEdit):
            Composition.of(new)
        if not self.is_closed:
            self.commands.refresh()

    def _show_failure(self, label: str, error: Exception) -> None:
        self.show_error(f"{label}\n\n{error}".strip())
