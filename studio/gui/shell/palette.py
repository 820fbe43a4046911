"""The command palette: every action and every resource, found by typing."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QHeaderView, QVBoxLayout

from studio.gui.shell.actions import plain_title
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.table import Column, RowsView
from studio.gui.window import MainWindow
from studio.i18n import catalogue, language, tr

_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_CHECKED = "  ✓"


class Command(NamedTuple):
    text: str
    place: str
    keys: str
    run: Callable[[], object]
    enabled: bool = True


def commands(window: MainWindow) -> list[Command]:
    window.commands.refresh()
    return [
        Command(
            plain_title(action.text()) + _CHECKED * action.isChecked(),
            place,
            ", ".join(
                k.toString(QKeySequence.SequenceFormat.NativeText) for k in action.shortcuts()
            ),
            action.trigger,
            action.isEnabled(),
        )
        for place, action in window.commands.listed()
    ]


def command_columns() -> list[Column[Command]]:
    return [
        Column(tr("Command"), lambda c: c.text, lambda c: "" if c.enabled else "muted"),
        Column(tr("Menu"), lambda c: c.place, lambda _: "muted"),
        Column(tr("Shortcut"), lambda c: c.keys, lambda _: "muted"),
    ]


class Palette(QDialog):
    def __init__(self, window: MainWindow) -> None:
        # Not a popup: input methods do not compose in those on every platform.
        super().__init__(window, Qt.WindowType.Dialog | Qt.WindowType.FramelessWindowHint)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setObjectName("palette")
        self._window = window
        self._commands = commands(window)
        known = {command.text for command in self._commands}
        self._commands += [
            Command(entry.text, section, "", entry.open)
            for section, entry in window.tree.entries()
            if entry.text not in known or ":" in entry.key
        ]
        # The manual is in English, so its names for commands must work in any language.
        self._english: dict[str, list[str]] = {}
        for english, own in catalogue(language()).items():
            self._english.setdefault(plain_title(own), []).append(plain_title(english))
        self.field = SearchField(tr("Type a command, a graph or a table"))
        self.view = RowsView(command_columns(), tr("Nothing has that name."))
        self.view.horizontalHeader().hide()
        self.view.horizontalHeader().setStretchLastSection(False)
        self.view.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.view.setSelectionMode(RowsView.SelectionMode.SingleSelection)
        layout = QVBoxLayout(self)
        layout.addWidget(self.field)
        layout.addWidget(self.view)
        self.resize(640, 420)
        self.move(window.mapToGlobal(QPoint((window.width() - self.width()) // 2, 70)))
        self.field.searched.connect(self._search)
        self.field.returnPressed.connect(self._run)
        self.view.clicked.connect(self._run)
        self._search("")
        self.field.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVES:
            self.view.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and not self.isActiveWindow():
            self.close()
        super().changeEvent(event)

    def _search(self, text: str) -> None:
        wanted = text.casefold().strip().rstrip("…")

        def names(command: Command) -> list[str]:
            own = command.text.removesuffix(_CHECKED)
            return [name.casefold().rstrip("…") for name in (own, *self._english.get(own, ()))]

        def rank(command: Command) -> tuple[bool, tuple[bool, bool, bool]]:
            return not command.enabled, min(
                (name != wanted, not name.startswith(wanted), wanted not in name)
                for name in names(command)
            )

        def fits(command: Command) -> bool:
            text = " ".join([*names(command), command.place.casefold()])
            return all(word in text for word in wanted.split())

        self.view.set_rows(sorted(filter(fits, self._commands), key=rank))
        self.view.selectRow(0)

    def _run(self) -> None:
        command = self.view.current_row()
        if command and command.enabled:
            window = self._window
            self.close()
            window.activateWindow()
            # Editor actions go to the widget that had the focus, which it regains a moment later.
            QTimer.singleShot(0, window, lambda: _run_in(window, command))


def _run_in(window: MainWindow, command: Command) -> None:
    window.commands.refresh()
    command.run()
