"""Typing in a box, where it stands: its lines, its output and its conditions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QGridLayout, QWidget

from studio.gui.graphs.completion import CompletionList
from studio.gui.graphs.room import with_content
from studio.gui.graphs.suggestions import suggest
from studio.gui.widgets.editors import LineEdit, TextEdit
from studio.gui.widgets.plain import label
from studio.i18n import tr
from studio.model import graph_edits as edits
from studio.model.graph import GraphKind
from studio.model.graph_edits_text import BoxText, note_content, note_text

if TYPE_CHECKING:
    from studio.gui.graphs.canvas import Canvas

_WIDTH, _BESIDE_TEXT, _MOST_LINES, _INSET = 330, 110, 8, 6
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_TAB = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
# The canvas is this widget's parent, and must not see what the fields leave unused.
_KEPT_EVENTS = (
    QEvent.Type.KeyPress,
    QEvent.Type.KeyRelease,
    QEvent.Type.MouseButtonPress,
    QEvent.Type.MouseButtonRelease,
    QEvent.Type.MouseButtonDblClick,
    QEvent.Type.ContextMenu,
)


class BoxEditor(QFrame):
    """Edits a box of the graph that the canvas shows, which is a draft if the box is new."""

    def __init__(self, canvas: Canvas, index: int, field: str) -> None:
        super().__init__(canvas)
        self.setObjectName("card")
        self._canvas, self._index, self._graph = canvas, index, canvas.graph
        self._ref, self._session = canvas.document.ref, canvas.document.session
        self._is_new = index >= len(canvas.document.graph.boxes)
        self._open = True
        content = self._graph.boxes[index].content
        self.is_note = edits.is_note(content)
        text = BoxText((note_text(content),)) if self.is_note else BoxText.of(content)
        prompt = tr("Comment") if self.is_note else tr("Letters, or :graph; one choice a line")
        example = "base,Tag+feature" if self._ref.kind == GraphKind.SUFFIX else "symbol,Tag"
        self.lines = TextEdit("" if self._is_new else "\n".join(text.lines), self, prompt)
        self.output = LineEdit(_bare(text.output), self, example)
        self.conditions = LineEdit(", ".join(text.brackets), self, "feature=value, !feature")
        self.output.setAccessibleName(tr("Output"))
        self.conditions.setAccessibleName(tr("Only if"))
        self.completion = CompletionList(canvas.window())
        self.problem = label(tone="error", wrap=True, scale=0.92)
        self._fields: dict[str, TextEdit | LineEdit] = {"lines": self.lines}
        if not self.is_note:
            self._fields |= {"output": self.output, "conditions": self.conditions}
        self._initial = self._texts()
        self._arrange()
        for each in self._fields.values():
            each.installEventFilter(self)
            each.textChanged.connect(self._typed)
            each.composition.changed.connect(self._composed, Qt.ConnectionType.QueuedConnection)
            each.cursorPositionChanged.connect(self._follow_cursor)
        self.completion.taken.connect(self._complete)
        self.window().installEventFilter(self)
        self._check()
        self.show()
        self._enter(self._fields.get(field, self.lines))
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._follow_focus)

    def commit(self, deliberate: bool = False) -> None:
        """A new box that was left blank is kept, as `<E>`, only if `deliberate`."""
        if not self._open:
            return
        for field in self._fields.values():
            field.composition.finish()
        blank = not "".join(self._texts()).strip()
        if blank and self._is_new and (self.is_note or not deliberate):
            self.cancel()
            return
        graph = with_content(self._graph, self._index, self._content())
        self._close()
        if blank and self.is_note:
            self._canvas.apply(tr("Delete"), edits.delete_boxes(graph, [self._index]), [])
        elif self.is_note:
            self._canvas.apply(tr("Comment"), graph, [self._index])
        else:
            step = tr("Add box") if self._is_new else tr("Edit box")
            self._canvas.apply(step, graph, [self._index])

    def cancel(self) -> None:
        self._close()
        self._canvas.document.release()

    def place(self) -> None:
        """Over the box, as far as the view allows."""
        # Lines are measured one by one: Hangul may come from a taller font than the app's.
        text = self.lines.document()
        blocks = map(text.findBlockByNumber, range(min(text.blockCount(), _MOST_LINES)))
        height = sum(self.lines.blockBoundingRect(block).height() for block in blocks)
        self.lines.setFixedHeight(round(height) + 12)
        view = self._canvas.viewport().geometry()
        longest = max(map(self.fontMetrics().horizontalAdvance, self._texts()[1:]))
        width = min(max(_WIDTH, longest + _BESIDE_TEXT), view.width())
        self._layout.activate()
        wrapped = self._layout.totalHeightForWidth(width)
        self.setFixedSize(width, max(wrapped, self._layout.totalMinimumSize().height()))
        item = self._canvas.drawing.boxes[self._index]
        corner = self._canvas.mapFromScene(item.pos() + item.face.frame.topLeft())
        x = min(corner.x() - _INSET, view.right() - self.width())
        y = min(corner.y() - _INSET, view.bottom() - self.height())
        self.move(max(x, view.left()), max(y, view.top()))
        self.completion.hang_from(self)

    def event(self, event: QEvent) -> bool:
        if event.type() in _KEPT_EVENTS:
            event.accept()
            return True
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self.window():
            # Only a click on something that takes neither clicks nor the focus gets this far.
            if event.type() == QEvent.Type.MouseButtonPress:
                self.commit()
            return False
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        fields, key = list(self._fields.values()), event.key()
        field = next(each for each in fields if each is watched)
        if key in _ENTER + _TAB:
            field.composition.finish()
        if self.completion.uses_key(event):
            self.place()
        elif key == Qt.Key.Key_Escape:
            self.cancel()
        elif key in _TAB:
            step = 1 if key == Qt.Key.Key_Tab else -1
            self._enter(fields[(fields.index(field) + step) % len(fields)])
        elif key in _ENTER and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.lines.setFocus()
            self.lines.insertPlainText("\n")
        elif key in _ENTER:
            self.commit(deliberate=True)
        else:
            return False
        return True

    def _arrange(self) -> None:
        self.lines.setLineWrapMode(TextEdit.LineWrapMode.NoWrap)
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._layout = grid = QGridLayout(self)
        grid.setContentsMargins(_INSET, _INSET, _INSET, _INSET)
        grid.setSpacing(4)
        grid.addWidget(self.lines, 0, 0, 1, 2)
        for row, field in enumerate((self.output, self.conditions), 1):
            field.setVisible(not self.is_note)
            if not self.is_note:
                grid.addWidget(label(field.accessibleName(), "muted"), row, 0)
                grid.addWidget(field, row, 1)
        grid.addWidget(self.problem, 3, 0, 1, 2)

    def _enter(self, field: TextEdit | LineEdit) -> None:
        field.setFocus()
        if field is self.lines and self.lines.toPlainText() == edits.EMPTY:
            self.lines.selectAll()
        elif field is self.lines:
            self.lines.moveCursor(self.lines.textCursor().MoveOperation.End)
        self.completion.offer("", [])
        if isinstance(field, LineEdit) and not field.text():
            self._suggest()
        self.place()

    def _texts(self) -> list[str]:
        return [self.lines.shown_text(), self.conditions.shown_text(), self.output.shown_text()]

    def _content(self) -> str:
        if self._texts() == self._initial:
            return self._graph.boxes[self._index].content
        if self.is_note:
            return note_content(self.lines.shown_text())
        return BoxText.typed(*self._texts()).content

    def _typed(self) -> None:
        if self._open:
            self._suggest()
            self._composed()

    def _follow_cursor(self) -> None:
        if self._open and self.completion.choices:
            self._suggest()
            self.place()

    def _composed(self) -> None:
        if self._open:
            self._canvas.show_draft(edits.set_content(self._graph, self._index, self._content()))
            self._check()
            self.place()

    def _check(self) -> None:
        from studio.compiler.editing import check_content

        grammar = self._session.grammar
        found = [] if self.is_note else check_content(grammar, self._ref, self._content())
        self.problem.setText("\n".join(problem.message for problem in found[:2]))
        self.problem.setVisible(bool(found))

    def _suggest(self) -> None:
        name, field = self._focused()
        if isinstance(field, TextEdit):
            cursor = field.textCursor()
            before = cursor.block().text()[: cursor.positionInBlock()]
        else:
            before = field.text()[: field.cursorPosition()]
        if not self.is_note:
            self.completion.offer(*suggest(self._session.grammar, self._ref.kind, name, before))

    def _complete(self, text: str) -> None:
        _, field = self._focused()
        field.composition.finish()
        typed = self.completion.typed
        self._open = False  # No draft for the half-replaced word.
        if isinstance(field, TextEdit):
            cursor = field.textCursor()
            cursor.movePosition(cursor.MoveOperation.Left, cursor.MoveMode.KeepAnchor, len(typed))
            cursor.insertText(text)
        else:
            field.cursorBackward(True, len(typed))
            field.insert(text)
        self._open = True
        self.completion.offer("", [])
        if text.endswith("="):
            self._suggest()
        self._composed()

    def _focused(self) -> tuple[str, TextEdit | LineEdit]:
        focus = self.focusWidget()
        return next(((n, f) for n, f in self._fields.items() if f is focus), ("lines", self.lines))

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        """Going to another program, or to a menu, leaves the editor open."""
        if new is not None and self.isAncestorOf(new):
            self.completion.offer("", [])
        elif new is not None and not QApplication.activePopupWidget():
            self.commit()

    def _close(self) -> None:
        self._open, self._canvas.editor = False, None
        self.window().removeEventFilter(self)
        if self.isAncestorOf(self.window().focusWidget() or self._canvas):
            self._canvas.setFocus()
        for widget in (self, self.completion):
            widget.hide()
            widget.deleteLater()
        self._canvas.mode_changed.emit()


def _bare(output: str) -> str:
    """An output without the brackets that typing it would add."""
    return output[1:-1] if BoxText.typed("", "", output[1:-1]).output == output else output
