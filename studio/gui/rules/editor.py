"""The text of the rules, with line numbers, and with errors marked where they are."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import (
    QFont,
    QFontDatabase,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QTextEdit, QToolTip, QWidget

from studio.formats.twol_tokens import Place
from studio.formats.twol_tree import Diagnostic
from studio.gui import theme
from studio.gui.rules.highlighter import Highlighter, utf16_length
from studio.gui.widgets.editors import TextEdit
from studio.gui.widgets.plain import tooltip
from studio.i18n import tr

_KEEP = QTextCursor.MoveMode.KeepAnchor


def fixed_font(scale: float = 1.0) -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setPointSizeF(theme.font(scale).pointSizeF())
    return font


class RuleEditor(TextEdit):
    """It keeps no history of its own: Undo is the workspace's."""

    edited = Signal()
    undo_requested = Signal()
    redo_requested = Signal()

    def __init__(self) -> None:
        example = '"B becomes w"\n  B:w <=> _ $:0 +:0 A:@ ;'
        super().__init__(
            placeholder=tr("Write two-level rules here, for example:") + "\n\n" + example
        )
        self.setAccessibleName(tr("Two-Level Rules"))
        self.setFont(fixed_font(0.9))
        self.setLineWrapMode(self.LineWrapMode.NoWrap)
        self.setUndoRedoEnabled(False)
        self.setTabChangesFocus(True)
        self._text = ""
        self._marks: list[tuple[QTextCursor, Diagnostic]] = []
        self._highlighter = Highlighter(self.document())
        self._gutter = _Gutter(self)
        self.setViewportMargins(self._gutter.width(), 0, 0, 0)
        self.textChanged.connect(self._note_text)
        self.updateRequest.connect(self._redraw_gutter)
        theme.notifier().changed.connect(self._underline)

    @property
    def line(self) -> int:
        return self.textCursor().blockNumber() + 1

    def load(self, text: str) -> None:
        """Replace only what differs, so that the view stays and the cursor goes to the change."""
        old = self.toPlainText()
        head = _shared_length(old, text)
        tail = _shared_length(old[head:][::-1], text[head:][::-1])
        cursor = self.textCursor()
        cursor.setPosition(utf16_length(old[:head]))
        cursor.setPosition(utf16_length(old[: len(old) - tail]), _KEEP)
        self.textChanged.disconnect(self._note_text)
        cursor.insertText(text[head : len(text) - tail])
        self.textChanged.connect(self._note_text)
        self._text = self.toPlainText()
        if old != text:
            cursor.setPosition(cursor.position() if old else 0)
            self.setTextCursor(cursor)

    def mark(self, diagnostics: Sequence[Diagnostic]) -> None:
        self._marks = [(self._span(each.place), each) for each in diagnostics]
        self._underline()

    def go_to(self, place: Place) -> None:
        cursor = self._span(place)
        cursor.setPosition(cursor.selectionStart())
        self.setTextCursor(cursor)
        self.centerCursor()

    def tone_of(self, block: int) -> str:
        own = [each.is_error for span, each in self._marks if span.blockNumber() == block]
        return "error" if any(own) else "warning" if own else "muted"

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Undo):
            self.undo_requested.emit()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self.redo_requested.emit()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        inside = self.contentsRect()
        self._gutter.setGeometry(inside.left(), inside.top(), self._gutter.width(), inside.height())

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        block = self.cursorForPosition(event.pos()).blockNumber()
        own = (each.message for span, each in self._marks if span.blockNumber() == block)
        QToolTip.showText(event.globalPos(), tooltip("\n".join(own)), self)
        return True

    def _note_text(self) -> None:
        # Qt also reports a change of colours, and a syllable being composed.
        if (text := self.toPlainText()) != self._text:
            self._text = text
            self.edited.emit()

    def _span(self, place: Place) -> QTextCursor:
        block = self.document().findBlockByNumber(min(place.line, self.blockCount()) - 1)
        cursor, text = QTextCursor(block), block.text()
        cursor.setPosition(block.position() + utf16_length(text[: place.column]))
        end = utf16_length(text[: place.column + place.length])
        cursor.setPosition(block.position() + end, _KEEP)
        return cursor

    def _underline(self) -> None:
        selections = []
        for span, diagnostic in self._marks:
            color = theme.colors().tone("error" if diagnostic.is_error else "warning")
            style = QTextCharFormat()
            style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            style.setUnderlineColor(color)
            style.setBackground(theme.colors().tint(color))
            selection = QTextEdit.ExtraSelection()
            selection.cursor, selection.format = span, style
            selections.append(selection)
        self.setExtraSelections(selections)
        self._redraw_gutter()

    def _redraw_gutter(self) -> None:
        self._gutter.update()


def _shared_length(first: str, second: str) -> int:
    differences = (n for n, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


class _Gutter(QWidget):
    def __init__(self, editor: RuleEditor) -> None:
        super().__init__(editor)
        self._editor = editor
        self.setFixedWidth(editor.fontMetrics().horizontalAdvance("0000") + 10)

    def paintEvent(self, event: QPaintEvent) -> None:
        editor, colors = self._editor, theme.colors()
        block = editor.firstVisibleBlock()
        with QPainter(self) as painter:
            painter.setFont(editor.font())
            while block.isValid():
                area = editor.blockBoundingGeometry(block).translated(editor.contentOffset())
                if area.top() > self.height():
                    break
                row = QRectF(0, area.top(), self.width() - 6, area.height())
                tone = editor.tone_of(block.blockNumber())
                if tone != "muted":
                    painter.fillRect(row, colors.tint(colors.tone(tone), 0.2))
                painter.setPen(colors.tone(tone))
                flags = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                painter.drawText(row, flags, str(block.blockNumber() + 1))
                block = block.next()
