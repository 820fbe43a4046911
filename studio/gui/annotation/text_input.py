"""The text to annotate. The sentence at the cursor is the current one."""

import re
from bisect import bisect_right
from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QSizePolicy, QTextEdit

from studio.annotate.tokens import TOKEN, split_sentences
from studio.gui import theme
from studio.gui.session import Session
from studio.gui.widgets.editors import TextEdit
from studio.i18n import tr
from studio.model.progress import Progress, silent

Span = tuple[int, int]
MOST_TOKENS = 200  # Text with no full stops is shown in pieces of this size.
_SPLIT_AT_ONCE = 20_000  # characters
_MOST_LINES = 3
_PIECE = re.compile(".{1,5000}")
_LINE = re.compile("[^\r\n]+")


def sentence_spans(text: str, progress: Progress = silent) -> list[Span]:
    spans = []
    for line in _LINE.finditer(text):
        progress("", line.start(), len(text))
        end = line.start()
        for sentence in split_sentences(line[0]):
            start = text.index(sentence, end)
            end = start + len(sentence)
            if len(sentence) > MOST_TOKENS:
                tokens = [token.span() for token in TOKEN.finditer(text, start, end)]
                pieces = (tokens[n : n + MOST_TOKENS] for n in range(0, len(tokens), MOST_TOKENS))
                spans += [(piece[0][0], piece[-1][1]) for piece in pieces]
            else:
                spans.append((start, end))
    return spans


def _in_short_lines(text: str) -> str:
    """Qt lays a line out whole, which takes minutes for a book written on one."""

    def broken(line: re.Match[str]) -> str:
        if len(line[0]) <= _SPLIT_AT_ONCE:
            return line[0]
        sentences = (line[0][start:end] for start, end in sentence_spans(line[0]))
        return "\n".join(piece for each in sentences for piece in _PIECE.findall(each))

    return _LINE.sub(broken, text)


class TextInput(TextEdit):
    sentence_changed = Signal()
    file_dropped = Signal(object)  # Its Path.

    def __init__(self, session: Session) -> None:
        super().__init__(placeholder=tr("Type or paste a text to see its analyses"))
        self._session = session
        self._text = ""
        self.spans: list[Span] = []
        self.index = 0
        self.setFont(theme.font(1.2))
        self.setTabChangesFocus(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._pause = QTimer(self, singleShot=True, interval=120)
        self._pause.timeout.connect(self.split_now)
        self.textChanged.connect(self._pause.start)
        self.composition.changed.connect(self._pause.start)
        self.cursorPositionChanged.connect(self._follow_cursor)
        self.document().documentLayout().documentSizeChanged.connect(self.updateGeometry)
        theme.notifier().changed.connect(self._highlight)

    @property
    def sentence(self) -> str:
        return self._text[slice(*self.spans[self.index])] if self.spans else ""

    def replace_text(self, text: str) -> None:
        """Undo in the field brings back what a short text replaced."""
        self.composition.finish()
        if len(text) > _SPLIT_AT_ONCE or self.document().isEmpty():
            self.setPlainText(_in_short_lines(text))
        else:
            cursor = self.textCursor()
            cursor.select(QTextCursor.SelectionType.Document)
            cursor.insertText(text)
        self.moveCursor(QTextCursor.MoveOperation.Start)
        self.split_now()

    def go_to(self, index: int) -> None:
        if 0 <= index < len(self.spans) and index != self.index:
            cursor = self.textCursor()
            cursor.setPosition(self._position(self.spans[index][0]))
            self.setTextCursor(cursor)

    def split_now(self) -> None:
        self._pause.stop()
        text = self.shown_text()

        def done(spans: list[Span]) -> None:
            if text == self.shown_text():
                self._text, self.spans, self.index = text, spans, -1
                self._follow_cursor()

        if len(text) <= _SPLIT_AT_ONCE:
            done(sentence_spans(text))
        else:
            self._session.run_task(lambda p: sentence_spans(text, p), done, key="sentences")

    def sizeHint(self) -> QSize:
        lines = min(max(int(self.document().size().height()), 1), _MOST_LINES)
        # Hangul comes from a taller font than the one that the metrics describe.
        line = max(self.fontMetrics().lineSpacing(), round(self.fontInfo().pixelSize() * 1.5))
        return QSize(300, lines * line + 12)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.sizeHint().height())

    def insertFromMimeData(self, source: QMimeData) -> None:
        if files := [url.toLocalFile() for url in source.urls() if url.isLocalFile()]:
            self.file_dropped.emit(Path(files[0]))
        else:
            self.insertPlainText(_in_short_lines(source.text()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            self.split_now()

    def _position(self, offset: int) -> int:
        """Qt counts UTF-16 units."""
        units = len(self._text[:offset].encode("utf-16-le", "surrogatepass")) // 2
        return min(units, self.document().characterCount() - 1)

    def _follow_cursor(self) -> None:
        if self._pause.isActive() and self.index >= 0:
            return
        units = self._text.encode("utf-16-le", "surrogatepass")[: 2 * self.textCursor().position()]
        offset = len(units.decode("utf-16-le", "surrogatepass"))
        index = max(bisect_right(self.spans, offset, key=lambda span: span[0]) - 1, 0)
        if index != self.index:
            self.index = index
            self._highlight()
            self.sentence_changed.emit()

    def _highlight(self) -> None:
        marks = []
        if len(self.spans) > 1:
            start, end = map(self._position, self.spans[self.index])
            cursor = self.textCursor()
            cursor.setPosition(start)
            cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
            style = QTextCharFormat()
            style.setBackground(theme.colors().tint(theme.colors().accent, 0.12))
            mark = QTextEdit.ExtraSelection()
            mark.cursor, mark.format = cursor, style
            marks.append(mark)
        self.setExtraSelections(marks)
