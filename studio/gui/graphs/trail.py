"""A path through several graphs: what to light in each, and a bar to step between them."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolBar

from studio.gui.icons import icon
from studio.gui.widgets.plain import label, menu_text
from studio.i18n import tr
from studio.model.graph import END, Graph, GraphKind, GraphRef
from studio.model.graph_edits import Link
from studio.model.graph_edits_text import BoxText

Trail = Sequence[tuple[GraphRef, int]]


def lit_in(graph: Graph, ref: GraphRef, trail: Trail) -> tuple[list[int], list[Link]]:
    """The boxes and links of one graph that a trail passes."""
    boxes = [box for other, box in trail if other == ref and 0 <= box < len(graph.boxes)]
    # A trail does not come back from a call after which nothing is read, nor name each end.
    ended = trail and (trail[-1][1] == END or ref.kind != GraphKind.SUFFIX)
    if boxes and ended and boxes[-1] != END:
        boxes += _way_out(graph, boxes[-1])
    return boxes, [(s, t) for s, t in pairwise(boxes) if t in graph.boxes[s].targets]


def _way_out(graph: Graph, first: int) -> list[int]:
    """The shortest way on to the end through boxes that do nothing."""
    ways: dict[int, list[int]] = {first: []}
    waiting = [first]
    for box in waiting:
        for target in graph.boxes[box].targets:
            if target == END:
                return [*ways[box], END]
            if target not in ways and BoxText.of(graph.boxes[target].content) == BoxText():
                ways[target] = [*ways[box], target]
                waiting.append(target)
    return []


class TrailBar(QToolBar):
    def __init__(self, visit: Callable[[GraphRef], object], close: Callable[[], object]) -> None:
        super().__init__()
        self._visit, self._close = visit, close
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.hide()

    def show_trail(self, trail: Trail, current: GraphRef) -> None:
        refs = list(dict.fromkeys(ref for ref, _ in trail))
        for old in self.actions():
            self.removeAction(old)
            old.deleteLater()
        self.setVisible(len(refs) > 1)
        for number, ref in enumerate(refs):
            self.addWidget(label("›" if number else tr("Lit path:"), "muted"))
            step = self.addAction(menu_text(ref.name))
            step.setCheckable(ref == current)
            step.setChecked(ref == current)
            step.setToolTip(" ")
            step.triggered.connect(partial(self._go, ref), Qt.ConnectionType.QueuedConnection)
        self.addSeparator()
        self.addAction(icon("close"), tr("Clear"), self._close)

    def _go(self, ref: GraphRef, _checked: bool = False) -> None:
        self._visit(ref)
