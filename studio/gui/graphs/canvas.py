"""The view of a graph. It turns mouse and keys into tools, whose edits go to the document."""

from collections.abc import Collection, Iterable

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from studio.gui import settings, theme
from studio.gui.graphs.box_editor import BoxEditor
from studio.gui.graphs.document import GraphDocument
from studio.gui.graphs.fitting_view import FittingView
from studio.gui.graphs.handle import Handle
from studio.gui.graphs.neighbours import neighbour, reading_order
from studio.gui.graphs.scene import GraphScene
from studio.gui.graphs.tools.band import Band, Pan
from studio.gui.graphs.tools.base import ARROWS, GRID, Modifiers, Tool
from studio.gui.graphs.tools.link import DragLink
from studio.gui.graphs.tools.move import Drag, Nudge
from studio.gui.widgets.plain import tooltip
from studio.i18n import tr
from studio.model import graph_edits as edits
from studio.model.graph import END, START, Graph

SNAP_SETTING = "graphs/snap"
_MARGIN = 1500  # Empty canvas around the graph, to pan into.
_LARGEST_FIT = 1.5
_ADDING = Modifiers.ShiftModifier | Modifiers.ControlModifier


class Canvas(FittingView):
    drafted = Signal()  # `drawing.graph` changed, saved or not.
    mode_changed = Signal()  # A tool or the box editor started or ended.
    call_opened = Signal(str)
    menu_wanted = Signal(QPoint)
    dismissed = Signal()  # Escape, with nothing to cancel.

    def __init__(self, document: GraphDocument, parent: QWidget) -> None:
        super().__init__(None, parent)
        self.document = document
        self.drawing = GraphScene(cached=True, parent=self)
        self.tool: Tool | None = None
        self.editor: BoxEditor | None = None
        self.snaps = settings.get_flag(SNAP_SETTING, True)
        self._handle = Handle(self.drawing)
        self._pointer: QPoint | None = None
        self._pressed_at: QPoint | None = None
        self._space_held = False
        self.setScene(self.drawing)
        self.setAccessibleName(tr("Graph {name}", name=document.ref.name))
        self.setViewportUpdateMode(self.ViewportUpdateMode.BoundingRectViewportUpdate)
        self.viewport().setMouseTracking(True)
        self._scroller = QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll_to_pointer)
        document.changed.connect(self._show_document)
        document.session.committing.connect(self.commit)
        theme.notifier().changed.connect(self.drawing.recolor)
        self._show_document()

    @property
    def graph(self) -> Graph:
        return self.drawing.graph

    @property
    def side(self) -> int:
        """1 if the graph runs to the right, else -1."""
        return -1 if self.drawing.box_style.right_to_left else 1

    def apply(self, label: str, graph: Graph, select: Iterable[int] | None = None) -> None:
        """One undo step."""
        if self.document.damage:
            return
        self.fitting = False
        shifted = graph if graph == self.document.graph else edits.keep_on_page(graph)
        self.document.edit(label, shifted)
        if self.graph == shifted:
            before, after = graph.boxes[START], shifted.boxes[START]
            self.pan((QPointF(before.x - after.x, before.y - after.y) * self.zoom).toPoint())
            if select is not None:
                self.drawing.select(select)

    def show_draft(self, graph: Graph) -> None:
        self._handle.show_on(None)
        self.drawing.show_graph(graph)
        room = self._graph_area().adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
        self.drawing.setSceneRect(room | self.drawing.sceneRect())
        self.drafted.emit()

    def commit(self) -> None:
        """Save what is being typed, and end any gesture."""
        if self.editor:
            self.editor.commit()
        self._end_tool("interrupt")

    def start_box(
        self,
        point: QPointF,
        sources: Collection[int] = (),
        targets: Collection[int] = (),
        graph: Graph | None = None,
        content: str = edits.EMPTY,
    ) -> None:
        """Open the editor on a new box in `graph`. Nothing is saved until it is committed."""
        x, y = (round(v / GRID) * GRID if self.snaps else round(v) for v in (point.x(), point.y()))
        graph = graph or self.graph
        rows = (graph.boxes[i].y for i in (*sources, *targets))
        y = next((row for row in rows if abs(row - point.y()) < GRID), y)
        new = len(graph.boxes)
        links = [(s, new) for s in sources] + [(new, t) for t in targets]
        self._open_editor(edits.add_links(edits.add_box(graph, content, x, y), links), new)

    def edit_box(self, index: int, field: str = "lines") -> None:
        if index != END:
            self._open_editor(self.graph, index, field)

    def start_tool(self, tool: Tool) -> None:
        self.tool, self.document.held, self.fitting = tool, True, False
        self._handle.show_on(None)
        self.mode_changed.emit()

    def finish_tool(self) -> None:
        self._end_tool("finish")

    def reveal(self, boxes: Iterable[int]) -> None:
        area = self.drawing.area_of(boxes)
        visible = self.mapToScene(self.viewport().rect()).boundingRect()
        if not area.isEmpty() and not visible.contains(area) and not area.contains(visible):
            self.ensureVisible(area, 30, 30)

    def pointer(self) -> QPointF:
        """Where a command should put something: at the mouse, or else in the middle."""
        return self.mapToScene(self._pointer or self.viewport().rect().center())

    def do_zoom_fit(self) -> None:
        self.fit(self._graph_area(), _LARGEST_FIT)

    def _show_drawing(self) -> None:
        self._fit_readably(self._graph_area(), self.drawing.box_style.size, _LARGEST_FIT, self.side)
        self.reveal(self.drawing.selected or [START])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.commit()
        self.setFocus()
        self.fitting = False
        self._pointer = self._pressed_at = event.position().toPoint()
        point = self.mapToScene(self._pointer)
        if event.button() == Qt.MouseButton.LeftButton:
            if tool := self._tool_for(point, event.modifiers()):
                self.start_tool(tool)
        elif event.button() == Qt.MouseButton.MiddleButton:
            super().mousePressEvent(event)
        elif event.button() != Qt.MouseButton.RightButton:
            event.ignore()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position().toPoint()
        if self.tool and self.tool.by_mouse:
            slack = QApplication.startDragDistance() / 2
            if not self._pressed_at or (self._pointer - self._pressed_at).manhattanLength() > slack:
                self._pressed_at = None
                self.tool.move(self.pointer(), event.modifiers())
                if not self._scroller.isActive() and not isinstance(self.tool, Pan):
                    self._scroller.start()
        elif event.buttons() & Qt.MouseButton.MiddleButton:
            super().mouseMoveEvent(event)
        elif not self.tool and not self.editor:
            self._hover(self.pointer())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            super().mouseReleaseEvent(event)
        elif self.tool and self.tool.by_mouse:
            self.finish_tool()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() & _ADDING:
            self.mousePressEvent(event)
            return
        self.commit()
        point = self.mapToScene(event.position().toPoint())
        if (index := self.drawing.box_at(point)) is not None:
            item = self.drawing.boxes[index]
            frame, y = item.face.frame, point.y() - item.y()
            if name := self.drawing.call_at(point):
                self.call_opened.emit(name)
            elif y < frame.top() - 2:
                self.edit_box(index, "conditions")
            else:
                self.edit_box(index, "output" if y > frame.bottom() + 2 else "lines")
        elif link := self.drawing.link_at(point, 4 / self.zoom):
            self.start_box(point, link[:1], link[1:], edits.remove_links(self.graph, [link]))
        else:
            self.start_box(point)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.commit()
        place = event.pos()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self._pointer = place
            self._pick(self.pointer(), Modifiers.NoModifier)
        elif self.drawing.selected:
            place = self.mapFromScene(self.drawing.area_of(self.drawing.selected).center())
        self.menu_wanted.emit(self.viewport().mapToGlobal(place))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.fitting = False
        super().wheelEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and self.hasFocus():
            key = Qt.Key(event.key())
            if event.type() == QEvent.Type.ShortcutOverride:
                plain = not event.modifiers() & Modifiers.ControlModifier and key < Qt.Key.Key_F1
                walks = key in ARROWS and event.modifiers() & Modifiers.ControlModifier
                if walks or (self.tool and plain):
                    event.accept()
                    return True
            elif event.type() == QEvent.Type.KeyPress and self._tabs(event):
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.editor:
            return
        if key == Qt.Key.Key_Escape:
            if not self.tool:
                self.drawing.select()
                self.dismissed.emit()
            self._end_tool("")
        elif self.tool:
            self.tool.press_key(event)
        elif key == Qt.Key.Key_Space:
            self._space_held = True
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)
        elif key in ARROWS and event.modifiers() & Modifiers.ControlModifier:
            self._walk(ARROWS[key], bool(event.modifiers() & Modifiers.ShiftModifier))
        elif key in ARROWS and self.drawing.selected:
            self.start_tool(nudge := Nudge(self))
            nudge.press_key(event)
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self._go_to([START if key == Qt.Key.Key_Home else END])
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.isAutoRepeat():
            return
        if event.key() == Qt.Key.Key_Space:
            self._let_go_of_space()
        elif self.tool:
            self.tool.release_key(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._let_go_of_space()
        self._end_tool("interrupt")
        super().focusOutEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            index = self.drawing.box_at(self.mapToScene(event.pos()))
            text = "" if index is None else self.drawing.describe(index)
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        if event.type() == QEvent.Type.Leave and not self.tool:
            self._handle.show_on(None)
            if not QApplication.activePopupWidget():
                self._pointer = None
        return super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.editor:
            self.editor.place()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if self.editor:
            self.editor.place()

    def _tool_for(self, point: QPointF, modifiers: Modifiers) -> Tool | None:
        if self._space_held:
            return Pan(self, point)
        if (source := self._handle.source_at(point, self.zoom)) is not None:
            return DragLink(self, source)
        index = self._pick(point, modifiers)
        if index is None:
            return None if self.drawing.selected_links else Band(self, point)
        return None if modifiers & _ADDING else Drag(self, index, point)

    def _pick(self, point: QPointF, modifiers: Modifiers) -> int | None:
        """Select what a click at `point` means. Returns the box there."""
        scene = self.drawing
        index = scene.box_at(point)
        link = scene.link_at(point, 4 / self.zoom) if index is None else None
        boxes, links = set() if index is None else {index}, {link} if link else set()
        if modifiers & _ADDING:
            scene.select(scene.selected ^ boxes, scene.selected_links ^ links)
        elif index not in scene.selected and link not in scene.selected_links:
            scene.select(boxes, links)
        return index

    def _hover(self, point: QPointF) -> None:
        source = self._handle.source_at(point, self.zoom)
        self._handle.show_on(self.drawing.box_at(point, 6) if source is None else source)
        if not self._space_held:
            linking = source is not None
            self.viewport().setCursor(
                Qt.CursorShape.CrossCursor if linking else Qt.CursorShape.ArrowCursor
            )

    def _end_tool(self, how: str) -> None:
        tool, self.tool = self.tool, None
        if tool is None:
            return
        self._scroller.stop()
        tool.erase()
        if how == "finish":
            tool.finish()
        elif how == "interrupt":
            tool.interrupt()
        if not self.editor:
            self.document.release()
        self.mode_changed.emit()

    def _open_editor(self, graph: Graph, index: int, field: str = "lines") -> None:
        self.document.held, self.fitting = True, False
        self.show_draft(graph)
        self.drawing.select([index])
        self.reveal([index])
        self.editor = BoxEditor(self, index, field)
        self.mode_changed.emit()

    def _tabs(self, event: QKeyEvent) -> bool:
        """Tab goes from box to box, and after the last one out of the canvas."""
        if event.key() not in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            return False
        if self.tool:
            self.tool.press_key(event)
            return True
        order = reading_order(self.graph)[:: 1 if event.key() == Qt.Key.Key_Tab else -1]
        place = max(map(order.index, self.drawing.selected), default=-1) + 1
        self._go_to(order[place : place + 1])
        return place < len(order)

    def _walk(self, direction: tuple[int, int], extending: bool) -> None:
        selected, boxes = self.drawing.selected, self.graph.boxes
        if not selected:
            self._go_to([START])
            return
        front = max(selected, key=lambda i: boxes[i].x * direction[0] + boxes[i].y * direction[1])
        found = neighbour(self.drawing, front, direction, set(range(len(boxes))) - selected)
        if found is not None:
            self.drawing.select({found} | selected if extending else [found])
            self.reveal([found])

    def _go_to(self, boxes: list[int]) -> None:
        self.drawing.select(boxes)
        self.reveal(boxes)

    def _scroll_to_pointer(self) -> None:
        view, pointer = self.viewport().rect(), self._pointer
        if self.tool and pointer and not view.contains(pointer):
            inside = QPoint(
                min(max(pointer.x(), 0), view.right()), min(max(pointer.y(), 0), view.bottom())
            )
            self.pan((inside - pointer) / 3)
            self.tool.move(self.pointer(), QApplication.keyboardModifiers())

    def _let_go_of_space(self) -> None:
        self._space_held = False
        self.viewport().unsetCursor()

    def _graph_area(self) -> QRectF:
        return self.drawing.area_of(range(len(self.graph.boxes))).adjusted(-16, -16, 16, 16)

    def _show_document(self) -> None:
        self.show_draft(self.document.graph)

    def _take_over(self) -> None:
        super()._take_over()
        if self.editor:
            self.editor.place()
