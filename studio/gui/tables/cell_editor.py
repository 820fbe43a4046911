"""Typing in a cell or a form's field, with completion and a check before anything is saved."""

import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QHideEvent, QKeyEvent
from PySide6.QtWidgets import QWidget

from studio.gui.graphs.completion import CompletionList
from studio.gui.graphs.suggestions import Suggestion
from studio.gui.icons import icon
from studio.gui.widgets.editors import LineEdit, TextDelegate
from studio.gui.widgets.table import Index

_LAST_WORD = re.compile(r"[\w=-]*$")
_SAVING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_LIST_WIDTH = 360

Choices = Sequence[tuple[str, str]]


class CellEditor(LineEdit):
    """Completes the word before the cursor from `choices`: each a text and what it means."""

    def __init__(self, choices: Choices = (), parent: QWidget | None = None) -> None:
        super().__init__("", parent)
        self.choices = choices
        self.completions: CompletionList | None = None
        self.textEdited.connect(self._suggest)

    def completes_with(self, event: QKeyEvent) -> bool:
        """Whether the key was for the list. Down opens it."""
        if self.completions and self.completions.uses_key(event):
            return True
        if event.key() == Qt.Key.Key_Down and self.choices:
            self._suggest(everything=True)
            return True
        return False

    def event(self, event: QEvent) -> bool:
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        return (is_key and self.completes_with(event)) or super().event(event)  # type: ignore[arg-type]

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._close_list()
        super().focusOutEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._close_list()
        super().hideEvent(event)

    def _suggest(self, _text: str = "", everything: bool = False) -> None:
        match = _LAST_WORD.search(self.text()[: self.cursorPosition()][-100:])
        typed = match[0] if match else ""
        word = "" if everything else typed.casefold()
        offered = (Suggestion(*choice) for choice in self.choices)
        found = [c for c in offered if word in f"{c.text} {c.detail}".casefold()]
        found.sort(key=lambda choice: _distance(choice.text.casefold(), word))
        if not found or not (word or everything) or [c.text for c in found] == [typed]:
            self._close_list()
            return
        if self.completions is None:
            self.completions = CompletionList(self.window())
            self.completions.taken.connect(self._take)
        self.completions.offer(typed, found)
        self._place(self.completions)

    def _place(self, choices: CompletionList) -> None:
        """Cells are narrower than the meanings of their choices."""
        choices.hang_from(self)
        room = self.window().width()
        choices.setFixedWidth(min(max(self.width(), _LIST_WIDTH), room))
        choices.move(min(choices.x(), room - choices.width()), choices.y())

    def _take(self, text: str) -> None:
        typed = self.completions.typed if self.completions else ""
        self.setSelection(self.cursorPosition() - len(typed), len(typed))
        self.insert(text)
        self._close_list()

    def _close_list(self) -> None:
        if self.completions is not None:
            self.completions.hide()
            self.completions.deleteLater()
            self.completions = None


class FormField(CellEditor):
    """With room for an arrow that shows that there are choices, and lists them."""

    def __init__(self, choices: Choices = ()) -> None:
        super().__init__()
        self._arrow = self.addAction(icon("down"), self.ActionPosition.TrailingPosition)
        self._arrow.triggered.connect(self._toggle_list)
        self.set_choices(choices)

    def set_choices(self, choices: Choices) -> None:
        self.choices = choices
        self._arrow.setVisible(bool(choices))

    def _toggle_list(self) -> None:
        if self.completions is not None and self.completions.isVisible():
            self._close_list()
        else:
            self.setFocus()
            self.end(False)
            self._suggest(everything=True)


def _distance(text: str, word: str) -> tuple[bool, bool, bool]:
    return text != word, not text.startswith(word), word not in text


class CellDelegate(TextDelegate):
    """Enter and Tab keep the editor open on text that would be refused."""

    refused = Signal(str)

    def __init__(
        self, choices: Callable[[int], Choices], fault: Callable[[int, str], str], parent: QObject
    ) -> None:
        super().__init__(parent)
        self._choices, self._fault = choices, fault

    def make_editor(self, parent: QWidget, index: Index) -> QWidget:
        editor = CellEditor(self._choices(index.column()), parent)
        editor.setProperty("column", index.column())
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever the cell is redrawn, which would wipe what was typed.
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(watched, CellEditor) and isinstance(event, QKeyEvent):
            if watched.completes_with(event) and event.key() not in _SAVING_KEYS:
                return True
            if event.key() in _SAVING_KEYS and (
                fault := self._fault(watched.property("column"), watched.value())
            ):
                self.refused.emit(fault)
                return True
        return super().eventFilter(watched, event)
