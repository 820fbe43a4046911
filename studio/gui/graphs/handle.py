"""The handle at a box's tip, from which links are dragged."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from studio.gui import theme
from studio.gui.graphs.face import TIP
from studio.gui.graphs.scene import GraphScene
from studio.model.graph import END
from studio.model.graph_edits import can_link

_RADIUS = 7.0  # In pixels, at any zoom.


class Handle:
    def __init__(self, scene: GraphScene) -> None:
        self._scene = scene
        path, arm = QPainterPath(), _RADIUS / 2
        path.addEllipse(QPointF(), _RADIUS, _RADIUS)
        for end in (QPointF(arm, 0), QPointF(0, arm)):
            path.moveTo(-end)
            path.lineTo(end)
        self._item = QGraphicsPathItem(path)
        self._item.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIgnoresTransformations)
        self._item.setZValue(11)
        self._item.hide()
        scene.addItem(self._item)

    def show_on(self, index: int | None) -> None:
        shown = index is not None and can_link(self._scene.graph, index, END)
        if shown and index is not None:
            self._item.setPen(QPen(theme.colors().on_accent, 1.5))
            self._item.setBrush(theme.colors().accent)
            self._item.setPos(self._scene.boxes[index].outlet)
        self._item.setVisible(shown)

    def source_at(self, point: QPointF, zoom: float) -> int | None:
        """The box whose handle is at `point`. Most of any box stays free for moving it."""
        scene, reach = self._scene, max((_RADIUS + 2) / zoom, TIP)
        over, found = scene.box_at(point, 0.5), []
        for index in scene.boxes_in(QRectF(point, point).adjusted(-reach, -reach, reach, reach)):
            item = scene.boxes[index]
            distance = (point - item.outlet).manhattanLength()
            limit = (
                min(reach, TIP + 1, item.face.body.width() / 3) if over == index else 1.3 * reach
            )
            on_another = over not in (None, index) and distance > TIP
            if distance <= limit and not on_another and can_link(scene.graph, index, END):
                found.append((distance, index))
        return min(found)[1] if found else None
