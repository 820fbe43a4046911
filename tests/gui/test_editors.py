import pytest
from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QLineEdit, QListView, QVBoxLayout, QWidget

from studio.gui.widgets.editors import LineEdit, SearchField, TextDelegate, TextEdit, finish_input


@pytest.fixture
def form(qtbot):
    form = QWidget()
    form.line, form.text, form.other, form.cells = LineEdit(), TextEdit(), LineEdit(), QListView()
    form.model = QStringListModel([""])
    form.cells.setModel(form.model)
    form.cells.setItemDelegate(TextDelegate(form.cells))
    layout = QVBoxLayout(form)
    for widget in (form.line, form.text, form.other, form.cells):
        layout.addWidget(widget)
    qtbot.addWidget(form)
    with qtbot.waitActive(form):
        form.show()
        form.activateWindow()
    return form


@pytest.mark.parametrize("late_commit", [False, True])
@pytest.mark.parametrize("ending", ["enter", "click", "finish", "close"])
@pytest.mark.parametrize("kind", ["line", "text", "cells"])
def test_a_pending_syllable_is_kept_once(qtbot, form, ime, kind, ending, late_commit):
    editor = getattr(form, kind)
    editor.setFocus()
    if kind == "cells":
        editor.edit(form.model.index(0))
        editor = editor.findChild(QLineEdit)
    ime(editor, commit="학", preedit="교")
    {
        "enter": lambda: qtbot.keyClick(editor, Qt.Key.Key_Return),
        "click": lambda: qtbot.mouseClick(form.other, Qt.MouseButton.LeftButton),
        "finish": finish_input,
        "close": form.close,
    }[ending]()
    if late_commit:
        ime(form.other if ending == "click" else editor, commit="교")
    qtbot.wait(1)
    if kind == "cells":
        finish_input()
    assert (form.model.stringList()[0] if kind == "cells" else editor.value()).strip() == "학교"
    assert form.other.text() == ""


def test_a_syllable_typed_again_is_not_taken_for_a_late_commit(form, ime):
    ime(form.line, preedit="하")
    finish_input()
    ime(form.line, preedit="하")
    ime(form.line, commit="하")
    assert form.line.value() == "하하"


def test_a_cancelled_syllable_stays_out(form, ime):
    ime(form.line, commit="학", preedit="ㄱ")
    ime(form.line)
    assert form.line.value() == "학"


def test_a_search_sees_the_pending_syllable(qtbot, ime):
    field, seen = SearchField(), []
    qtbot.addWidget(field)
    field.searched.connect(seen.append)
    ime(field, commit="😀학", preedit="교")
    assert seen[-1] == "😀학교"
    assert field.text() == "😀학"
