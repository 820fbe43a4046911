"""A rule's automaton, laid out by Graphviz."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainterPath, QPaintEvent, QPen, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QGraphicsScene

from studio.gui import theme
from studio.gui.rules.editor import fixed_font
from studio.gui.widgets.export import ask_and_export
from studio.gui.widgets.table import paint_hint
from studio.gui.widgets.zoom_view import ZoomView
from studio.i18n import tr
from studio.twolevel.rule import CompiledRule

_MOST_ARROWS = 100
_SMALLEST_TEXT = 0.7
_RADIUS, _INCH = 14, 72


class AutomatonView(ZoomView):
    """Most pairs just start the rule afresh, so a state shows only where it differs from 1."""

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setDragMode(self.DragMode.ScrollHandDrag)
        self.setAccessibleName(tr("Automaton"))
        self._rule: CompiledRule | None = None
        self._hint = ""
        self._fitted = QSize()
        theme.notifier().changed.connect(self._draw)

    def show_rule(self, rule: CompiledRule | None) -> None:
        shown, self._rule = self._rule, rule
        if not (rule and shown and (rule.table, rule.columns) == (shown.table, shown.columns)):
            self._draw()
            self._fit_legibly()

    def do_export_picture(self) -> None:
        ask_and_export(self, self.scene(), "automaton")

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        paint_hint(self.viewport(), self._hint)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # Scroll bars that come and go resize only the viewport, and must not undo a zoom.
        if self.size() != self._fitted:
            self._fitted = self.size()
            self._fit_legibly()

    def _fit_legibly(self) -> None:
        self.fit()
        if self.zoom < _SMALLEST_TEXT:
            self.set_zoom(_SMALLEST_TEXT)
            self.centerOn(self.sceneRect().left(), self.sceneRect().center().y())

    def _draw(self) -> None:
        scene, rule = self.scene(), self._rule
        scene.clear()
        labels = arrows(rule) if rule else {}
        too_large = len(labels) > _MOST_ARROWS
        self._hint = tr("This automaton is too large to draw; see its table.") * too_large
        if rule and not too_large:
            self._lay_out(rule, labels)
        scene.setSceneRect(scene.itemsBoundingRect().adjusted(-8, -8, 8, 8))
        self.viewport().update()

    def _lay_out(self, rule: CompiledRule, labels: dict[tuple[int, int], str]) -> None:
        import pygraphviz

        metrics, size = QFontMetricsF(fixed_font(0.9)), 2 * _RADIUS / _INCH
        lines = [
            "digraph { rankdir=LR; nodesep=0.15; ranksep=0.12; edge [arrowsize=0.7];",
            f'node [shape=circle, fixedsize=true, width={size:.3f}, label=""];',
            *(f"{state};" for state in rule.states),
        ]
        for (source, target), text in labels.items():
            # Graphviz gets an empty box of the label's size, and none of the user's text.
            box = metrics.size(0, text)
            cell = f'fixedsize="true" width="{int(box.width()) + 6}" height="{int(box.height())}"'
            label = f'<<table border="0" cellspacing="0"><tr><td {cell}></td></tr></table>>'
            lines.append(f"{source} -> {target} [label={label}];")
        graph = pygraphviz.AGraph(string="\n".join([*lines, "}"]))
        try:
            graph.layout("dot")
            for edge in graph.edges():
                tip, *points = map(_point, edge.attr["pos"].removeprefix("e,").split())
                self._add_arrow(points, tip, refused=edge[1] == "0")
                self._add_text(labels[int(edge[0]), int(edge[1])], _point(edge.attr["lp"]))
            for node in graph.nodes():
                self._add_state(int(node), _point(node.attr["pos"]), rule)
        finally:
            graph.close()

    def _add_state(self, state: int, centre: QPointF, rule: CompiledRule) -> None:
        colors = theme.colors()
        color = colors.accent if state else colors.error
        radii = (_RADIUS, _RADIUS - 3) if state in rule.table.finals else (_RADIUS,)
        style = Qt.PenStyle.DashLine if _is_strict(rule, state) else Qt.PenStyle.SolidLine
        for radius in radii:
            area = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
            self.scene().addEllipse(area, QPen(color, 1.2, style), colors.tint(color))
        self._add_text(str(state), centre)
        if state == 1:
            start, end = (centre - QPointF(_RADIUS + gap, 0) for gap in (22, 7))
            self._add_arrow([start, start, end, end], centre - QPointF(_RADIUS, 0), refused=False)

    def _add_arrow(self, points: list[QPointF], tip: QPointF, refused: bool) -> None:
        color = theme.colors().error if refused else theme.colors().line
        path = QPainterPath(points[0])
        for index in range(1, len(points) - 2, 3):
            path.cubicTo(points[index], points[index + 1], points[index + 2])
        self.scene().addPath(path, QPen(color, 1.1))
        angle = math.radians(QLineF(points[-1], tip).angle())
        wing = QPointF(math.sin(angle), math.cos(angle)) * 3
        head = QPolygonF([tip, points[-1] + wing, points[-1] - wing])
        self.scene().addPolygon(head, QPen(Qt.PenStyle.NoPen), color)

    def _add_text(self, text: str, centre: QPointF) -> None:
        item = self.scene().addSimpleText(text, fixed_font(0.9))
        item.setBrush(theme.colors().text)
        item.setPos(centre - item.boundingRect().center())


def arrows(rule: CompiledRule) -> dict[tuple[int, int], str]:
    """The label of the arrow between each two states."""
    found: dict[tuple[int, int], str] = {}
    rows = rule.table.rows
    for state in rule.states:
        usual = rows[0] if _is_strict(rule, state) else rows[1]
        titles: dict[int, list[str]] = {}
        for column, target, default in zip(rule.columns, rows[state], usual, strict=True):
            if target != default or state == 1:
                titles.setdefault(target, []).append(column.title)
        if state == 1 and len(titles.get(1, ())) > 1:
            titles[1] = [tr("other")]
        found |= {(state, target): "\n".join(own) for target, own in titles.items()}
    return found


def _is_strict(rule: CompiledRule, state: int) -> bool:
    """Whether the state is drawn more simply by the pairs that it allows."""
    row, first = rule.table.rows[state], rule.table.rows[1]
    differences = sum(a != b for a, b in zip(row, first, strict=True))
    return state > 1 and len(row) - row.count(0) < differences


def _point(text: str) -> QPointF:
    x, y = text.split(",")
    return QPointF(float(x), -float(y))
