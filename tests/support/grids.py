"""Working the table editors with the mouse and the keyboard."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMainWindow

PLAIN = Qt.KeyboardModifier.NoModifier
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def activate():
    """Do as a window manager would once a progress dialog has come and gone."""
    QApplication.processEvents()
    if QApplication.activeWindow() is None:
        shown = [each for each in QApplication.topLevelWidgets() if each.isVisible()]
        window = QApplication.activeModalWidget() or next(
            each for each in shown if isinstance(each, QMainWindow)
        )
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window)


def press(key, modifiers=PLAIN, widget=None):
    if QApplication.activeWindow() is None:
        activate()
    target = widget or QApplication.focusWidget() or QApplication.activeWindow()
    QTest.keyClick(target, key, modifiers)
    activate()


def place_of(grid, field):
    return [column.field for column in grid.source.columns].index(field)


def click(grid, row, field, modifiers=PLAIN):
    """With None as the row, the column's title."""
    activate()
    column = place_of(grid, field)
    if row is None:
        widget = grid.horizontalHeader().viewport()
        point = QPoint(grid.columnViewportPosition(column) + 20, 8)
    else:
        grid.scrollTo(grid.source.index(row, column))
        widget, point = grid.viewport(), grid.visualRect(grid.source.index(row, column)).center()
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, modifiers, point)


def edit(grid, row, field, text):
    click(grid, row, field)
    press(Qt.Key.Key_F2, widget=grid)
    QTest.keyClicks(grid.focusWidget(), text)
    press(Qt.Key.Key_Return, widget=grid.focusWidget())


def column_texts(grid, field=None):
    column = place_of(grid, field) if field else 0
    rows = range(grid.source.rowCount())
    return [grid.source.index(row, column).data().strip() for row in rows]


def pick(chooser, text):
    """Choose the entry of a drop-down list that starts so."""
    index = chooser.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0
    chooser.setCurrentIndex(index)
    chooser.activated.emit(index)


def dialog_of(window, kind):
    (dialog,) = [each for each in window.findChildren(kind) if each.isVisible()]
    return dialog
