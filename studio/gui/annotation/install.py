"""Puts the annotation pane into the window."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QActionGroup

from studio.gui import settings
from studio.gui.annotation import causes
from studio.gui.annotation.pane import AnnotationPane
from studio.gui.annotation.reading import AUTOMATIC, Options, Place, tagsets
from studio.gui.annotation.sample import sample_text
from studio.gui.annotation.target import DagTarget
from studio.gui.shell.layout import workspace_key
from studio.gui.widgets import messages
from studio.gui.widgets.plain import menu_text
from studio.gui.window import MainWindow
from studio.i18n import later, tr
from studio.model import limits
from studio.model.errors import StudioError

_REMEMBERED = 20_000  # characters
_ROWS = {
    AUTOMATIC: later("Three, or One in a Long Sentence"),
    1: later("The Best Only"),
    3: later("The First Three"),
    10: later("The First Ten"),
    limits.ANALYSES_PER_WORD: later("All of Them"),
}


def install(window: MainWindow) -> None:
    _Annotation(window)


class _Annotation(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        rows = settings.get_text("dag/rows")
        options = Options(
            merge_tags=settings.get_flag("dag/merge_tags"),
            tagset=settings.get_text(workspace_key(window, "tagset")),
            rows=next((count for count in _ROWS if str(count) == rows), AUTOMATIC),
        )
        pane = self._pane = AnnotationPane(self._session, options)
        self._dock = window.add_dock("annotation", tr("Annotation"), lambda: pane, area="bottom")
        self._dock.reveal()
        self._add_actions()
        self._add_options()
        pane.open_button.clicked.connect(self._open_text)
        # Queued, so that no dialog opens in the middle of a drop.
        pane.input.file_dropped.connect(self._open_file, Qt.ConnectionType.QueuedConnection)
        pane.view.clicked.connect(self._follow_click)
        pane.view.activated.connect(lambda: self._with_target(causes.show_cause))
        pane.view.menu_requested.connect(self._show_menu)
        pane.view.selection_changed.connect(self._enable_actions)
        pane.details.why_this.connect(lambda: self._with_target(causes.show_cause))
        pane.details.why_not.connect(lambda: self._with_target(causes.explain))
        pane.details.add_stem.connect(lambda: self._with_target(causes.add_stem))
        self._session.navigator.show_text.connect(self._show_text)
        self._session.annotator_changed.connect(self._list_tagsets)
        window.starting.connect(self._recall_text)
        window.closing.connect(self._remember_text)
        self._enable_actions()

    def _add_actions(self) -> None:
        add, pane = self._window.add_action, self._pane
        add("text/pane", tr("Type a Text"), self._focus_text, "Ctrl+T").setObjectName("type_text")
        add("text/pane", tr("Go to the Analyses"), self._focus_dag, "F6")
        add("text/pane", tr("Open Text…"), self._open_text, "Ctrl+Shift+O")
        add("text/sentences", tr("Previous Sentence"), lambda: pane.step(-1), "Alt+Up")
        add("text/sentences", tr("Next Sentence"), lambda: pane.step(1), "Alt+Down")
        self._on_selection = [
            add("text/sentences", tr("Previous Analysis"), lambda: pane.view.step_path(-1)),
            add("text/sentences", tr("Next Analysis"), lambda: pane.view.step_path(1)),
            add("text/sentences", tr("Why this?"), pane.view.activated.emit),
        ]
        add("file/export", tr("Picture of the Analyses…"), pane.do_export_picture)

    def _add_options(self) -> None:
        window, options = self._window, self._pane.options
        rows = window.commands.submenu("text/dag", tr("Analyses Shown for a Word"))
        group = QActionGroup(self)
        for count, text in _ROWS.items():
            action = QAction(tr(text), group, checkable=True, checked=count == options.rows)
            action.triggered.connect(lambda _=False, count=count: self._set_rows(count))
            rows.addAction(action)
        self._tagsets = window.commands.submenu("text/dag", tr("Tagset Shown"))
        self._tagset_group = QActionGroup(self)
        text = tr("Merge Analyses That Differ Only in Tags")
        merge = window.add_action("text/dag", text, self._set_merging, checked=options.merge_tags)
        self._follows = window.add_action(
            "text/dag",
            tr("Show a Morpheme’s Source on Click"),
            lambda on: settings.put("dag/follow", on),
            checked=settings.get_flag("dag/follow", True),
        )
        menu = self._pane.options_menu
        menu.addActions([rows.menuAction(), self._tagsets.menuAction(), merge, self._follows])
        menu.addSeparator()
        menu.addAction(tr("Fit to Window"), self._pane.do_zoom_fit)
        menu.addAction(tr("Actual Size"), self._pane.do_zoom_reset)
        menu.addAction(tr("Export Picture…"), self._pane.do_export_picture)
        text = tr("Analyses in a Window of Their Own")
        detach = window.add_action("text/dag", text, self._dock.setFloating, checked=False)
        self._dock.topLevelChanged.connect(detach.setChecked)
        menu.addAction(detach)
        self._list_tagsets()

    def _list_tagsets(self) -> None:
        names = tagsets(self._session.annotator)
        current = self._pane.options.tagset if self._pane.options.tagset in names else ""
        self._tagsets.clear()
        for name in ("", *names):
            action = self._tagsets.addAction(menu_text(name) or tr("The Workspace’s Own"))
            action.setCheckable(True)
            action.setChecked(name == current)
            action.triggered.connect(lambda _=False, name=name: self._set_tagset(name))
            self._tagset_group.addAction(action)

    def _set_rows(self, count: int) -> None:
        settings.put("dag/rows", count)
        self._pane.set_options(replace(self._pane.options, rows=count, unfolded={}))

    def _set_merging(self, on: bool) -> None:
        settings.put("dag/merge_tags", on)
        self._pane.set_options(replace(self._pane.options, merge_tags=on))

    def _set_tagset(self, name: str) -> None:
        settings.put(workspace_key(self._window, "tagset"), name)
        self._pane.set_options(replace(self._pane.options, tagset=name))

    def _enable_actions(self) -> None:
        for action in self._on_selection:
            action.setEnabled(self._pane.view.place is not None)

    def _with_target(self, act: Callable[[MainWindow, DagTarget], None]) -> None:
        if target := self._pane.target:
            act(self._window, target)

    def _follow_click(self) -> None:
        if self._follows.isChecked():
            self._with_target(partial(causes.show_cause, keep_focus=True))

    def _show_menu(self, point: QPoint, on_morpheme: bool) -> None:
        if target := self._pane.target:
            target = target if on_morpheme else target._replace(analysis=None, morpheme=None)
            menu = causes.context_menu(self._window, target)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.popup(point)
        else:
            self._pane.options_menu.popup(point)

    def _focus_text(self) -> None:
        self._dock.reveal(focus=True)
        if len(self._pane.input.spans) == 1:
            self._pane.input.selectAll()

    def _focus_dag(self) -> None:
        view = self._dock.reveal().view
        view.setFocus()
        if view.words and view.place is None:
            view.select(Place(0), reveal=True)

    def _show_text(self, text: str) -> None:
        self._dock.reveal().input.replace_text(text)

    def _open_text(self) -> None:
        filters = tr("Text files (*.txt);;All files (*)")
        if path := messages.ask_open_path(self._window, tr("Open Text"), filters):
            self._open_file(path)

    def _open_file(self, path: Path) -> None:
        from studio.gui.annotation.text_file import open_text

        try:
            if (text := open_text(self._window, path)) is not None:
                self._show_text(text)
        except StudioError as error:
            self._window.show_error(str(error))

    def _recall_text(self) -> None:
        text = settings.get_text(workspace_key(self._window, "text"))
        self._pane.input.replace_text(text or sample_text(self._session.store))

    def _remember_text(self) -> None:
        text = self._pane.input.value()
        kept = text if len(text) <= _REMEMBERED else self._pane.input.sentence
        settings.put(workspace_key(self._window, "text"), kept)
