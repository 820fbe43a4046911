"""A graphics view that zooms and pans."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QNativeGestureEvent, QPainter, QTransform, QWheelEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QWidget

from studio.gui import theme

SMALLEST, LARGEST, STEP = 0.1, 4.0, 1.2


class ZoomView(QGraphicsView):
    """Ctrl+wheel or a pinch zooms at the pointer; the middle button pans.

    It serves the View menu's zoom actions and repaints when the theme changes.
    """

    zoomed = Signal(float)

    def __init__(self, scene: QGraphicsScene | None = None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        if scene is not None:
            self.setScene(scene)
        self._pan_from: QPoint | None = None
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        theme.notifier().changed.connect(self._repaint)

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def set_zoom(self, zoom: float, around: QPointF | None = None) -> None:
        """The point `around` of the viewport, by default its centre, stays where it is."""
        zoom = min(max(zoom, SMALLEST), LARGEST)
        anchor = self.viewport().rect().center() if around is None else around.toPoint()
        place = self.mapToScene(anchor)
        self.setTransform(QTransform.fromScale(zoom, zoom))
        self.pan(anchor - self.mapFromScene(place))
        self.zoomed.emit(zoom)

    def pan(self, by: QPoint) -> None:
        self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - by.x())
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() - by.y())

    def fit(self, area: QRectF | None = None, largest: float = 1.0) -> None:
        """Show all of `area`, by default every item, magnified no more than `largest`."""
        area = self.scene().itemsBoundingRect() if area is None else area
        if not area.isEmpty():
            room = self.viewport().rect().adjusted(16, 16, -16, -16)
            self.set_zoom(min(room.width() / area.width(), room.height() / area.height(), largest))
            self.centerOn(area.center())

    def do_zoom_in(self) -> None:
        self.set_zoom(self.zoom * STEP)

    def do_zoom_out(self) -> None:
        self.set_zoom(self.zoom / STEP)

    def do_zoom_reset(self) -> None:
        self.set_zoom(1.0)

    def do_zoom_fit(self) -> None:
        self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.set_zoom(self.zoom * STEP ** (event.angleDelta().y() / 120), event.position())
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.set_zoom(self.zoom * (1 + event.value()), event.position())
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.MiddleButton:
            self._pan_from = event.position().toPoint()
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is None:
            super().mouseMoveEvent(event)
        else:
            self.pan(event.position().toPoint() - self._pan_from)
            self._pan_from = event.position().toPoint()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.MiddleButton:
            self._pan_from = None
            self.viewport().unsetCursor()
        else:
            super().mouseReleaseEvent(event)

    def _repaint(self) -> None:
        self.viewport().update()
