"""The view of the DAG: wrapping, selecting a path, and moving about by keyboard."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGraphicsScene

from studio.annotate.layout import WordLayout
from studio.gui.annotation.cards import Card, Face
from studio.gui.annotation.reading import Place, Reading
from studio.gui.annotation.words import GAP, Fold, Word, wrap
from studio.gui.widgets.table import paint_hint
from studio.gui.widgets.zoom_view import SMALLEST, ZoomView
from studio.i18n import tr

_MARGIN = 8
_Key = Qt.Key


class DagView(ZoomView):
    selection_changed = Signal()
    clicked = Signal()
    activated = Signal()  # Enter or a double click on the selected morpheme.
    fold_toggled = Signal(int)  # The token's number.
    menu_requested = Signal(QPoint, bool)  # Where on the screen, and whether on a morpheme.

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.reading: Reading | None = None
        self.words: list[Word] = []
        self.place: Place | None = None
        self.hint = ""
        self.setAccessibleName(tr("Analyses"))
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        # A bar that came and went would change the width, and so the wrapping, for ever.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().rangeChanged.connect(self._fade_idle_bar)
        self._fade_idle_bar(0, 0)
        self.zoomed.connect(self._rewrap)

    def cards(self) -> list[Card]:
        return [card for word in self.words for card in word.cards.values()]

    def show_hint(self, hint: str) -> None:
        self.hint = hint
        self._replace(None, [])
        self.select(None)

    def show_reading(
        self, reading: Reading, layouts: Sequence[WordLayout], faces: Mapping[int, Face]
    ) -> None:
        """The same sentence again keeps its selection and its place."""
        old, place = self.reading, self.place
        same = old is not None and old.sentence.text == reading.sentence.text
        bars = (self.horizontalScrollBar(), self.verticalScrollBar())
        scrolled = [bar.value() for bar in bars]
        self._replace(reading, [Word(reading, n, each, faces) for n, each in enumerate(layouts)])
        for bar, value in zip(bars, scrolled, strict=True):
            bar.setValue(value if same else bar.minimum())
        self.select(
            reading.find(old.target(place), place.token) if same and old and place else None
        )

    def select(self, place: Place | None, reveal: bool = False) -> None:
        self.place = place
        for word in self.words:
            word.choose(place)
        if reveal and place and self.reading:
            self.ensureVisible(self.words[place.token].cards[self.reading.node_at(place)], 20, 36)
        self.selection_changed.emit()

    def step_path(self, by: int) -> None:
        if self.reading and self.place:
            token, path, step = self.place
            paths = self.reading.dag.paths[token]
            if path + by >= len(paths) and self.reading.hidden[token]:
                self.fold_toggled.emit(token)
            elif 0 <= path + by < len(paths):
                self.select(Place(token, path + by, min(step, len(paths[path + by]) - 1)), True)

    def do_zoom_fit(self) -> None:
        """The largest size, up to the actual one, at which the wrapped sentence is all in sight."""
        zoom, room = 1.0, self.viewport().size()
        while zoom > SMALLEST:
            area = wrap(self.words, self._line_width(zoom))
            if (area.height() + 2 * _MARGIN) * zoom <= room.height() and (
                area.width() * zoom <= room.width()
            ):
                break
            zoom *= 0.95
        self.set_zoom(zoom)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._rewrap()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.words:
            paint_hint(self.viewport(), self.hint)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)
            return
        item = self.itemAt(event.position().toPoint())
        if isinstance(item, Fold) and isinstance(word := item.parentItem(), Word):
            self.fold_toggled.emit(word.number)
        else:
            self._select_at(event.position().toPoint())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        item = self.itemAt(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and isinstance(item, Card) and item.current:
            self.clicked.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._select_at(
            event.position().toPoint()
        ):
            self.activated.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.menu_requested.emit(event.globalPos(), self._select_at(event.pos()))
        elif self.reading and self.place:
            card = self.words[self.place.token].cards[self.reading.node_at(self.place)]
            point = self.mapFromScene(card.scenePos() + QPointF(0, 12))
            self.menu_requested.emit(self.viewport().mapToGlobal(point), True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if not self.words:
            super().keyPressEvent(event)
        elif key == _Key.Key_End:
            self.select(Place(len(self.words) - 1), True)
        elif key == _Key.Key_Home or (self.place is None and _Key.Key_Left <= key <= _Key.Key_Down):
            self.select(Place(0), True)
        elif key in (_Key.Key_Left, _Key.Key_Right):
            self._step_morpheme(1 if key == _Key.Key_Right else -1)
        elif key in (_Key.Key_Up, _Key.Key_Down):
            self.step_path(1 if key == _Key.Key_Down else -1)
        elif key in (_Key.Key_Return, _Key.Key_Enter) and self.place:
            self.activated.emit()
        elif key == _Key.Key_Space and self.place:
            self.fold_toggled.emit(self.place.token)
        elif key == _Key.Key_Escape:
            self.select(None)
        else:
            super().keyPressEvent(event)

    def _step_morpheme(self, by: int) -> None:
        if self.reading and self.place:
            token, path, step = self.place
            paths = self.reading.dag.paths
            if 0 <= step + by < len(paths[token][path]):
                self.select(Place(token, path, step + by), True)
            elif 0 <= token + by < len(paths):
                self.select(
                    Place(token + by, 0, 0 if by > 0 else len(paths[token + by][0]) - 1), True
                )

    def _select_at(self, point: QPoint) -> bool:
        """Returns whether a morpheme is there."""
        item = self.itemAt(point)
        if isinstance(item, Card) and self.reading:
            self.select(self.reading.place_of(item.number, self.place))
            return True
        word = item.parentItem() if isinstance(item, Fold) else item
        self.select(Place(word.number) if isinstance(word, Word) else None)
        return False

    def _replace(self, reading: Reading | None, words: list[Word]) -> None:
        self.scene().clear()
        self.reading, self.words, self.place = reading, words, None
        for word in words:
            self.scene().addItem(word)
        self._rewrap()
        self.viewport().update()

    def _fade_idle_bar(self, first: int, last: int) -> None:
        self.verticalScrollBar().setEnabled(last > first)

    def _line_width(self, zoom: float) -> float:
        return self.viewport().width() / zoom - GAP - _MARGIN

    def _rewrap(self) -> None:
        area = wrap(self.words, self._line_width(self.zoom))
        self.scene().setSceneRect(area.adjusted(-_MARGIN / 2, -_MARGIN, 0, _MARGIN))
