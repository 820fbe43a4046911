"""A view that keeps its drawing fitted and readable, until the user takes over."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGraphicsScene, QWidget

from studio.gui.widgets.zoom_view import ZoomView

# Text sizes in pixels: the smallest with which a drawing opens, and one that is easy to read.
_READABLE, _EASY = 9, 11


class FittingView(ZoomView):
    """Zooming ends the fitting; a subclass clears `fitting` on its own gestures too."""

    def __init__(self, scene: QGraphicsScene | None = None, parent: QWidget | None = None) -> None:
        super().__init__(scene, parent)
        self.fitting = True
        self.zoomed.connect(self._take_over)

    def show_readably(self) -> None:
        self._show_drawing()
        self.fitting = True

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.fitting:
            self.show_readably()

    def _show_drawing(self) -> None:
        """Call `_fit_readably`, and scroll to what matters most."""
        raise NotImplementedError

    def _fit_readably(self, area: QRectF, text_size: int, largest: float, side: int = 1) -> None:
        """Fit `area`, unless its text would be too small: then fit its width, and show its start.

        `side` is -1 for a drawing that starts at the right.
        """
        self.fit(area, largest)
        if not area.isEmpty() and self.zoom < (smallest := _READABLE / text_size):
            to_width = self.viewport().width() / area.width()
            self.set_zoom(max(min(to_width, _EASY / text_size), smallest))
            view = self.mapToScene(self.viewport().rect()).boundingRect()
            spare_x, spare_y = max(area.width() - view.width(), 0), area.height() - view.height()
            self.centerOn(area.center() - QPointF(spare_x * side, max(spare_y, 0)) / 2)

    def _take_over(self) -> None:
        self.fitting = False
