"""A path through several graphs: what to light in each, and a bar to step between them."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from studio.gui.widgets.buttons import tool_button
from studio.gui.widgets.plain import label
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


class TrailBar(QWidget):
    """A path may pass twenty graphs, so they are a list with a step either way."""

    def __init__(self, visit: Callable[[GraphRef], object], close: Callable[[], object]) -> None:
        super().__init__()
        self._visit, self._place = visit, 0
        self._refs: list[GraphRef] = []
        self.graphs = QComboBox()
        self.graphs.setAccessibleName(tr("Lit path:"))
        self.graphs.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.graphs.setMinimumWidth(120)
        self.graphs.setMaxVisibleItems(25)
        self.graphs.activated.connect(self._go)
        self.earlier = tool_button("back", tr("Back"), lambda: self._go(self._place - 1))
        self.later = tool_button("forward", tr("Forward"), lambda: self._go(self._place + 1))
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 4, 0, 0)
        for widget in (label(tr("Lit path:"), "muted"), self.earlier, self.graphs, self.later):
            row.addWidget(widget)
        row.addStretch()
        row.addWidget(tool_button("close", tr("Clear"), close, with_text=True))
        self.hide()

    def show_trail(self, trail: Trail, current: GraphRef) -> None:
        refs = self._refs = list(dict.fromkeys(ref for ref, _ in trail))
        self.setVisible(len(refs) > 1)
        self._place = refs.index(current) if current in refs else 0
        self.graphs.clear()
        self.graphs.addItems([f"{n}/{len(refs)}  {ref.name}" for n, ref in enumerate(refs, 1)])
        self.graphs.setCurrentIndex(self._place)
        self.earlier.setEnabled(self._place > 0)
        self.later.setEnabled(self._place < len(refs) - 1)

    def _go(self, place: int) -> None:
        self.graphs.setCurrentIndex(self._place)
        self._visit(self._refs[place])
