"""`desk` is a window with a small graph open, and a user's hands."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from studio.gui.graphs.editors import Editors
from studio.model.graph import Box, Graph
from studio.store.change import Change
from tests.support.small_korean import FINAL, SMALL_KOREAN, VERB

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
GRAPHS = {
    VERB: Graph(
        (
            Box("<E>", 100, 200, (2,)),
            Box("", 600, 200),
            Box("ㅓㅆ/<었,EP+tense=past>", 200, 200, (3,)),
            Box(":final", 400, 200, (1,)),
        )
    ),
    FINAL: Graph(
        (Box("<E>", 100, 200, (2,)), Box("", 600, 200), Box("다/<,EF>", 300, 200, (1,))),
    ),
}


class Desk:
    """A place is a box's number, or (x, y) in the graph."""

    def __init__(self, window, ime, qtbot):
        self.window, self.session, self.store = window, window.session, window.session.store
        self.editors = window.findChild(Editors)
        self._ime, self._qtbot = ime, qtbot

    @property
    def tab(self):
        return self.editors.current

    @property
    def canvas(self):
        return self.tab.canvas

    @property
    def saved(self):
        return self.store.graph(self.tab.ref)

    @property
    def contents(self):
        return [box.content for box in self.saved.boxes[2:]]

    @property
    def steps(self):
        return self.session.undo_stack.index()

    @property
    def selected(self):
        return set(self.canvas.drawing.selected)

    @property
    def paths(self):
        return self.window.docks["paths"].content()

    def open(self, ref):
        self.session.navigator.show_graph.emit(ref, [])
        QApplication.processEvents()
        self.canvas.set_zoom(1.0)
        self.canvas.centerOn(350, 220)

    def point(self, place):
        if isinstance(place, QPoint):
            return place
        if isinstance(place, int):
            item = self.canvas.drawing.boxes[place]
            return self.canvas.mapFromScene(item.pos() + QPointF(3, 0))
        return self.canvas.mapFromScene(QPointF(*place))

    def tip(self, box):
        return self.canvas.mapFromScene(self.canvas.drawing.boxes[box].outlet)

    def click(self, place, modifiers=PLAIN):
        QTest.mouseClick(self.canvas.viewport(), LEFT, modifiers, self.point(place))

    def double_click(self, place):
        viewport, point = self.canvas.viewport(), self.point(place)
        QTest.mouseClick(viewport, LEFT, PLAIN, point)
        QTest.mouseDClick(viewport, LEFT, PLAIN, point)
        QTest.mouseRelease(viewport, LEFT, PLAIN, point)

    def drag(self, *places, release=True):
        viewport, points = self.canvas.viewport(), list(map(self.point, places))
        QTest.mousePress(viewport, LEFT, PLAIN, points[0])
        for point in [(points[0] + points[1]) / 2, *points[1:]]:
            QTest.mouseMove(viewport, point)
        if release:
            QTest.mouseRelease(viewport, LEFT, PLAIN, points[-1])

    def keys(self, *sequences):
        for sequence in sequences:
            QTest.keySequence(self.window.windowHandle(), sequence)

    def type(self, text):
        for character in text:
            if character.isascii():
                QTest.keyClicks(QApplication.focusWidget(), character)
            else:
                self.compose(character)
                self._ime(QApplication.focusWidget(), commit=character)

    def compose(self, syllable):
        self._ime(QApplication.focusWidget(), preedit=syllable)

    def wait_for(self, value, expected):
        def check():
            assert value() == expected

        self._qtbot.waitUntil(check, timeout=30_000)

    def forms(self):
        return [result.form for result in self.paths.rows.rows]


@pytest.fixture
def desk(make_window, empty_store, ime, qtbot):
    empty_store.apply(SMALL_KOREAN)
    empty_store.apply(Change("Tidy", graphs=GRAPHS))
    window = make_window(empty_store)
    window.resize(1500, 1100)
    desk = Desk(window, ime, qtbot)
    desk.open(FINAL)
    return desk
