"""Draws which suffix graphs call which."""

from PySide6.QtCore import QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import (
    QGraphicsItem,
    QGraphicsPathItem,
    QGraphicsScene,
    QStyleOptionGraphicsItem,
    QWidget,
)

from studio.gui import theme
from studio.gui.graphs.call_map import HEIGHT, CallMap
from studio.gui.graphs.face import Role, font_for
from studio.gui.graphs.items import paint_scissors, route_path
from studio.gui.graphs.routing import Area, Router

TEXT_SIZE = 12


def width_of(name: str) -> float:
    return QFontMetricsF(font_for(Role.CALL, TEXT_SIZE)).horizontalAdvance(name) + 20


class GraphNode(QGraphicsItem):
    """Cut graphs carry scissors, and pinned ones a heavy outline too."""

    def __init__(self, name: str, calls: CallMap) -> None:
        super().__init__()
        self.name, self.chosen = name, False
        self._in_cycle, self._cut, self._pinned = (
            name in each for each in (calls.cycle, calls.cuts, calls.pins)
        )
        self.rect = QRectF(0, -HEIGHT / 2, width_of(name), HEIGHT)
        self.setPos(*calls.places[name])
        self.setZValue(2)

    def boundingRect(self) -> QRectF:
        return self.rect.adjusted(-7, -7, 7, 7)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        colors = theme.colors()
        if self.chosen:
            painter.setPen(QPen(colors.accent, 1.5))
            painter.setBrush(colors.tint(colors.accent, 0.3))
            painter.drawRoundedRect(self.rect.adjusted(-4, -4, 4, 4), 8, 8)
        hue = colors.kind("ending" if self._cut else "modifier" if self._in_cycle else "affix")
        painter.setPen(QPen(colors.warning, 2.5) if self._pinned else QPen(colors.line, 1))
        painter.setBrush(colors.tint(hue, 0.25))
        painter.drawRoundedRect(self.rect, 5, 5)
        painter.setPen(colors.text)
        painter.setFont(font_for(Role.CALL, TEXT_SIZE))
        painter.drawText(self.rect, Qt.AlignmentFlag.AlignCenter, self.name)
        if self._cut:
            paint_scissors(painter, self.rect.topLeft() + QPointF(1, 1))


class CallScene(QGraphicsScene):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.map = CallMap()
        self.nodes: dict[str, GraphNode] = {}
        self.chosen = ""
        self._links: dict[tuple[str, str], QGraphicsPathItem] = {}

    def show_map(self, calls: CallMap) -> None:
        for item in (*self.nodes.values(), *self._links.values()):
            self.removeItem(item)
        self.map, self._links = calls, {}
        self.nodes = {name: GraphNode(name, calls) for name in calls.places}
        router, numbers = Router(), {name: n for n, name in enumerate(self.nodes)}
        areas = {}
        for name, node in self.nodes.items():
            self.addItem(node)
            rect = node.rect.translated(node.pos())
            areas[name] = Area(rect.left(), rect.top(), rect.right(), rect.bottom())
            router.place(numbers[name], areas[name])
        for caller, called in calls.calls:
            start = (areas[caller].right, calls.places[caller][1])
            route = router.route(numbers[caller], numbers[called], start, calls.places[called])
            self._links[caller, called] = self.addPath(route_path(route))
        self.setSceneRect(self.itemsBoundingRect().adjusted(-60, -60, 60, 60))
        self.choose(self.chosen)

    def choose(self, name: str) -> None:
        """Emphasise a graph with its calls and callers."""
        self.chosen = name if name in self.nodes else ""
        colors, cycle = theme.colors(), self.map.cycle
        for node in self.nodes.values():
            node.chosen = node.name == self.chosen
        for (caller, called), item in self._links.items():
            in_cycle = cycle.get(caller, -1) == cycle.get(called, -2)
            near = self.chosen in (caller, called)
            color = colors.kind("modifier") if in_cycle else colors.tint(colors.line, 0.55)
            pen = QPen(colors.accent, 1.8) if near else QPen(color, 1)
            if called in self.map.cuts:
                pen.setStyle(Qt.PenStyle.DashLine)
            item.setPen(pen)
            item.setZValue(near)
        self.update()

    def recolor(self) -> None:
        self.choose(self.chosen)

    def name_at(self, point: QPointF) -> str:
        return next((n for n, node in self.nodes.items() if node.contains(point - node.pos())), "")
