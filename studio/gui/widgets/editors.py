"""Text editors that keep a syllable being composed in an input method, exactly once.

Until an input method commits a syllable, it is not in the editor's text. Asked to commit, some
methods do so at once, some later and some never. So we ask, insert the syllable ourselves if it is
still pending, and drop the late commit if one follows.
"""

from typing import ClassVar
from weakref import WeakSet

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QLineEdit,
    QPlainTextEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)
from shiboken6 import isValid

_ENDING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_ENDING_EVENTS = (QEvent.Type.FocusOut, QEvent.Type.Hide, QEvent.Type.MouseButtonPress)


class Composition(QObject):
    """Watches one editor. `pending` is the text being composed there."""

    changed = Signal()
    everywhere: ClassVar[WeakSet["Composition"]] = WeakSet()
    # Shared, because a late commit goes to whichever editor has the focus by then.
    _inserted: ClassVar[str] = ""

    def __init__(self, editor: QWidget) -> None:
        super().__init__(editor)
        self.pending = ""
        self.everywhere.add(self)
        editor.installEventFilter(self)

    @classmethod
    def of(cls, editor: QWidget) -> "Composition":
        """The editor's watcher. Calling this makes any text widget safe."""
        direct = Qt.FindChildOption.FindDirectChildrenOnly
        return editor.findChild(cls, options=direct) or cls(editor)

    def finish(self) -> None:
        """Move the pending text into the editor."""
        editor, text = self.parent(), self.pending
        if not text or editor is None:
            return
        if QGuiApplication.focusObject() is editor:
            QGuiApplication.inputMethod().commit()
        if self.pending:
            event = QInputMethodEvent()
            event.setCommitString(text)
            QGuiApplication.sendEvent(editor, event)
            Composition._inserted = text
            if QGuiApplication.focusObject() is editor:
                QGuiApplication.inputMethod().reset()

    def within(self, text: str, position: int) -> str:
        """`text` with the pending text at `position`, which counts UTF-16 units as Qt does."""
        if not self.pending:
            return text
        units = text.encode("utf-16-le", "surrogatepass")[: 2 * position]
        head = units.decode("utf-16-le", "surrogatepass")
        return head + self.pending + text[len(head) :]

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QInputMethodEvent):
            return self._note(event)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in _ENDING_KEYS:
                self.finish()
            else:
                Composition._inserted = ""
        elif event.type() in _ENDING_EVENTS:
            self.finish()
        return False

    def _note(self, event: QInputMethodEvent) -> bool:
        """Returns whether the event repeats what we inserted."""
        committed, pending = event.commitString(), event.preeditString()
        repeats = bool(committed) and committed == Composition._inserted
        if committed or pending:
            Composition._inserted = ""
        if repeats:
            event.setCommitString("")
        self.pending = pending
        self.changed.emit()
        return repeats and not pending


class _Composing:
    """What the editors of one line and of several have in common."""

    def _watch(self, editor: QLineEdit | QPlainTextEdit, placeholder: str) -> None:
        self.composition = Composition(editor)
        editor.setPlaceholderText(placeholder)
        editor.setAccessibleName(placeholder)

    def _text_and_cursor(self) -> tuple[str, int]:
        raise NotImplementedError

    def value(self) -> str:
        """The text, after finishing any composition."""
        self.composition.finish()
        return self._text_and_cursor()[0]

    def shown_text(self) -> str:
        """The text with the pending syllable in place, which it leaves pending: for searches."""
        return self.composition.within(*self._text_and_cursor())


class LineEdit(QLineEdit, _Composing):
    def __init__(
        self, text: str = "", parent: QWidget | None = None, placeholder: str = ""
    ) -> None:
        super().__init__(text, parent)
        self._watch(self, placeholder)

    def _text_and_cursor(self) -> tuple[str, int]:
        return self.text(), self.cursorPosition()


class SearchField(LineEdit):
    """Emits `searched` on every change, the syllable being composed included."""

    searched = Signal(str)

    def __init__(self, placeholder: str = "", parent: QWidget | None = None) -> None:
        super().__init__("", parent, placeholder)
        self._last = ""
        self.setClearButtonEnabled(True)
        self.textChanged.connect(self._search)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        super().inputMethodEvent(event)
        self._search()

    def _search(self) -> None:
        if (text := self.shown_text()) != self._last:
            self._last = text
            self.searched.emit(text)


class TextEdit(QPlainTextEdit, _Composing):
    def __init__(
        self, text: str = "", parent: QWidget | None = None, placeholder: str = ""
    ) -> None:
        super().__init__(text, parent)
        self._watch(self, placeholder)

    def _text_and_cursor(self) -> tuple[str, int]:
        return self.toPlainText(), self.textCursor().position()


class TextDelegate(QStyledItemDelegate):
    """Edits cells in a LineEdit. Override `make_editor` for a completer or another widget."""

    everywhere: ClassVar[WeakSet["TextDelegate"]] = WeakSet()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._editor: QWidget | None = None
        self.everywhere.add(self)

    def make_editor(self, parent: QWidget, index: QModelIndex | QPersistentModelIndex) -> QWidget:
        return LineEdit(parent=parent)

    def createEditor(
        self,
        parent: QWidget,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> QWidget:
        self._editor = self.make_editor(parent, index)
        Composition.of(self._editor)
        return self._editor

    def destroyEditor(self, editor: QWidget, index: QModelIndex | QPersistentModelIndex) -> None:
        if editor is self._editor:
            self._editor = None
        super().destroyEditor(editor, index)

    def setModelData(
        self,
        editor: QWidget,
        model: QAbstractItemModel,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        Composition.of(editor).finish()
        super().setModelData(editor, model, index)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # This filter runs before the editor's own, and commits the cell on these events.
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        ends = event.type() in _ENDING_EVENTS or (is_key and event.key() in _ENDING_KEYS)  # type: ignore[attr-defined]
        if ends and isinstance(watched, QWidget):
            Composition.of(watched).finish()
        return super().eventFilter(watched, event)

    def finish(self) -> None:
        """Save and close the open editor, if there is one."""
        editor, self._editor = self._editor, None
        if editor is not None and isValid(editor):
            Composition.of(editor).finish()
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)


def finish_input() -> None:
    """Finish every composition, then save every cell being edited."""
    for composition in list(Composition.everywhere):
        if isValid(composition):
            composition.finish()
    for delegate in list(TextDelegate.everywhere):
        if isValid(delegate):
            delegate.finish()
