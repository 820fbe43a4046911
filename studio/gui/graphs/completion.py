"""The list of suggestions under the box editor.

It is a child of the window, since a popup would take the keyboard from the input method.
"""

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from studio.gui import theme
from studio.gui.graphs.suggestions import Suggestion

_ROWS = 6


class CompletionList(QTreeWidget):
    """Tab takes the first suggestion for a word that is begun; Enter only one that was chosen."""

    taken = Signal(str)  # What to put in place of `typed`.

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.typed = ""
        self.choices: list[Suggestion] = []
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(lambda item: self._take(self.indexOfTopLevelItem(item)))
        self.hide()

    def offer(self, typed: str, choices: list[Suggestion]) -> None:
        self.typed, self.choices = typed, choices
        self.clear()
        for choice in choices:
            item = QTreeWidgetItem(self, [choice.text.rstrip(",=>"), choice.detail])
            item.setForeground(1, theme.colors().muted)
        if choices:
            self.resizeColumnToContents(0)
            self.setColumnWidth(0, self.columnWidth(0) + 10)
            self.setFixedHeight(self.sizeHintForRow(0) * min(len(choices), _ROWS) + 4)
        self.setVisible(bool(choices))

    def hang_from(self, editor: QWidget) -> None:
        """Below the editor, or above it at the foot of the window."""
        corner = editor.mapTo(self.window(), QPoint())
        below = corner.y() + editor.height() + 2
        fits = below + self.height() <= self.window().height()
        self.setFixedWidth(editor.width())
        self.move(corner.x(), below if fits else corner.y() - self.height() - 2)
        self.raise_()

    def uses_key(self, event: QKeyEvent) -> bool:
        if not self.choices:
            return False
        key, row = event.key(), self.currentIndex().row()
        entering = key in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        begun = self.typed not in ("", self.choices[0].text)
        if key in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            row = (row + 1 if key == Qt.Key.Key_Down else max(row, 0) - 1) % len(self.choices)
            self.setCurrentIndex(self.model().index(row, 0))
        elif (entering and row >= 0) or (key == Qt.Key.Key_Tab and (row >= 0 or begun)):
            self._take(max(row, 0))
        elif key == Qt.Key.Key_Escape:
            self.offer("", [])
        else:
            return False
        return True

    def _take(self, row: int) -> None:
        self.taken.emit(self.choices[row].text)
