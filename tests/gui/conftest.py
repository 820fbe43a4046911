"""Fixtures for tests of the app. `window` is a shown, active window on a copy of the starter."""

import gc

import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QMessageBox

from studio import i18n
from studio.gui import theme
from studio.gui.shell.actions import plain_title
from studio.gui.widgets.editors import Composition
from tests.support.small_korean import SMALL_KOREAN

PATIENCE = 120_000


@pytest.fixture(autouse=True)
def _fresh_app(qapp, user_home):
    theme.set_mode("light")
    yield
    i18n.set_language("en")
    Composition._inserted = ""
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)


@pytest.fixture
def make_window(qtbot):
    """`make_window(store)` opens a window as the app does, except that it builds nothing."""
    from studio.gui.session import Session
    from studio.gui.window import MainWindow

    windows = []

    def make(store):
        window = MainWindow(Session(store))
        windows.append(window)
        if (store.path / "build").exists():
            window.session.reload_annotator()
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    yield make
    for window in windows:
        window.close_checks.clear()
        window.close()
        window.deleteLater()


@pytest.fixture
def window(make_window, starter_store):
    return make_window(starter_store)


@pytest.fixture
def built_window(make_window, built_store):
    return make_window(built_store)


@pytest.fixture
def session(window):
    return window.session


@pytest.fixture
def settle(qtbot):
    """`settle(window)` waits until no task is running."""

    def wait(window):
        qtbot.wait(1)
        qtbot.waitUntil(lambda: not window.session.tasks.busy, timeout=PATIENCE)

    return wait


@pytest.fixture
def rebuild(qtbot, settle):
    """`rebuild(window)` presses F5, waits, and returns the report."""

    def press(window):
        with qtbot.waitActive(window):
            window.activateWindow()
        with qtbot.waitSignal(window.session.rebuilt, timeout=PATIENCE):
            qtbot.keyClick(window.focusWidget() or window, Qt.Key.Key_F5)
        settle(window)
        return window.session.report

    return press


@pytest.fixture
def trigger():
    """`trigger(window, "Rebuild")` chooses the menu entry with that text."""

    def choose(window, text):
        window.commands.refresh()
        (action,) = [a for _, a in window.commands.listed() if plain_title(a.text()) == text]
        assert action.isEnabled(), f"{text} is disabled"
        action.trigger()

    return choose


@pytest.fixture
def ime():
    """`ime(widget, commit="학", preedit="교")` sends what an input method would."""

    def send(widget, commit="", preedit=""):
        event = QInputMethodEvent(preedit, [])
        event.setCommitString(commit)
        QApplication.sendEvent(widget, event)

    return send


@pytest.fixture
def answer(qapp):
    """Answers the next modal dialogs in turn; call it before the step that opens them.

    Give it a button's text, or a function that gets the dialog and must close it.
    """
    waiting = []

    def look():
        dialog = QApplication.activeModalWidget()
        if waiting and dialog and not dialog.property("working"):
            reply = waiting.pop(0)
            try:
                if callable(reply):
                    reply(dialog)
                else:
                    buttons = dialog.findChildren(QAbstractButton)
                    next(b for b in buttons if plain_title(b.text()) == reply).click()
            except Exception:
                dialog.close()
                raise

    timer = QTimer(interval=10)
    timer.timeout.connect(look)
    timer.start()
    yield waiting.append
    timer.stop()
    assert not waiting, "an expected dialog never opened"


@pytest.fixture
def shown_messages():
    """`shown_messages()` closes the open message boxes and returns their texts."""

    def collect():
        widgets = QApplication.topLevelWidgets()
        boxes = [each for each in widgets if isinstance(each, QMessageBox) and each.isVisible()]
        texts = [f"{box.text()}\n{box.detailedText()}".strip() for box in boxes]
        for box in boxes:
            box.close()
        return texts

    return collect


@pytest.fixture
def small_window(make_window, empty_store):
    """A window on a few Korean words, built."""
    from studio.compiler.rebuild import rebuild

    empty_store.apply(SMALL_KOREAN)
    assert rebuild(empty_store).ok
    return make_window(empty_store)


@pytest.fixture
def annotate(qtbot, ime, settle):
    """`annotate(window, text)` types into the annotation pane and returns the pane."""

    def type_text(window, text):
        pane = window.docks["annotation"].reveal(focus=True)
        pane.input.selectAll()
        ime(pane.input, commit=text)
        qtbot.keyClick(pane.input, Qt.Key.Key_Return)
        settle(window)
        return pane

    return type_text
