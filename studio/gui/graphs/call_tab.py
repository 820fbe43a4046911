"""The call graph: its cycles, where they are cut, and pinning."""

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QMenu, QSplitter, QVBoxLayout, QWidget

from studio.gui import theme
from studio.gui.graphs.call_map import ALL, AROUND, CYCLE, CallMap, Scope, map_calls
from studio.gui.graphs.call_scene import TEXT_SIZE, CallScene, width_of
from studio.gui.graphs.fitting_view import FittingView
from studio.gui.graphs.graph_commands import toggle_pin
from studio.gui.session import Session
from studio.gui.widgets.buttons import button
from studio.gui.widgets.export import ask_and_export
from studio.gui.widgets.plain import label
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.model.graph import GraphKind, GraphRef


class CallView(FittingView):
    clicked = Signal(str)
    opened = Signal(str)
    menu_wanted = Signal(object)

    def __init__(self, scene: CallScene) -> None:
        super().__init__(scene)
        self._calls = scene
        self.setDragMode(self.DragMode.ScrollHandDrag)
        self.setAccessibleName(tr("Call Graph"))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.fitting = False
        if name := self._calls.name_at(self.mapToScene(event.position().toPoint())):
            self.clicked.emit(name)
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if name := self._calls.name_at(self.mapToScene(event.position().toPoint())):
            self.opened.emit(name)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(event.globalPos())

    def _show_drawing(self) -> None:
        self._fit_readably(self._calls.itemsBoundingRect(), TEXT_SIZE, 1.0)
        if self._calls.chosen:
            self.ensureVisible(self._calls.nodes[self._calls.chosen], 150, 100)


class CallTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._scope: Scope | None = None
        self._scopes: list[Scope] = []
        self._wanted = ""
        self.drawing = CallScene(self)
        self.view = CallView(self.drawing)
        self.scope = QComboBox()
        self.scope.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.scope.setAccessibleName(tr("Graphs shown"))
        self.graphs: RowsView[str] = RowsView(
            [Column(tr("Graph"), str), Column(tr("Role"), self._role, lambda _: "muted")]
        )
        self.pin = button(tr("Pin as a Cut"), self._toggle_pin)
        self.around = button(tr("Callers and Calls"), lambda: self.show_around(self.drawing.chosen))
        self.open = button(tr("Open"), lambda: self._open(self.drawing.chosen))
        self._arrange()
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._compute)
        self.scope.activated.connect(self._choose_scope)
        self.graphs.selected.connect(self._choose_row)
        self.graphs.chosen.connect(self._open)
        self.view.clicked.connect(self.choose)
        self.view.opened.connect(self._open)
        self.view.menu_wanted.connect(self._show_menu)
        session.changed.connect(self._refresh)
        theme.notifier().changed.connect(self.drawing.recolor)
        self.choose("")

    def show_around(self, name: str) -> None:
        self._scope, self._wanted = (AROUND, name), name
        self._refresh()

    def choose(self, name: str) -> None:
        self.drawing.choose(name)
        name = self.drawing.chosen
        if name and self.graphs.current_row() != name:
            self.graphs.selectRow(self.graphs.rows.index(name))
        for each in (self.pin, self.around, self.open):
            each.setEnabled(bool(name))
        pinned = name in self.drawing.map.pins
        self.pin.setText(tr("Unpin the Cut") if pinned else tr("Pin as a Cut"))

    def do_export_picture(self) -> None:
        ask_and_export(self, self.drawing, "calls")

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _arrange(self) -> None:
        top = QHBoxLayout()
        top.addWidget(self.scope)
        top.addStretch()
        for each in (self.open, self.around, self.pin):
            top.addWidget(each)
        splitter = QSplitter(Qt.Orientation.Horizontal)
        splitter.addWidget(self.view)
        splitter.addWidget(self.graphs)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([700, 290])
        legend = tr(
            "Pink graphs call each other in a cycle. Rebuild stops listing paths at a cut "
            "(scissors), which never changes the words analysed."
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 2)
        layout.addLayout(top)
        layout.addWidget(splitter, 1)
        layout.addWidget(label(legend, "muted", wrap=True, scale=0.9))
        self.setFocusProxy(self.graphs)

    def _refresh(self) -> None:
        if self.isVisible():
            self._timer.start()

    def _compute(self) -> None:
        grammar, wanted = self._session.grammar, self._scope
        refs = [ref for ref in grammar.graphs if ref.kind == GraphKind.SUFFIX]
        widths = {ref.name: width_of(ref.name) for ref in refs}

        self._session.run_task(
            lambda _: map_calls(grammar, wanted, widths), self._show, key="call graph"
        )

    def _show(self, calls: CallMap) -> None:
        scope = calls.scope
        moved, chosen = calls.places != self.drawing.map.places, self._wanted or self.drawing.chosen
        titles = {(ALL, ""): tr("All suffix graphs")}
        for cycle in calls.cycles:
            titles[CYCLE, cycle.graphs[0]] = tr(
                "Cycle of {name} (graphs: {graphs}, cuts: {cuts})",
                name=cycle.graphs[0],
                graphs=len(cycle.graphs),
                cuts=len(cycle.cuts),
            )
        titles.setdefault(scope, tr("Callers and calls of {name}", name=scope[1]))
        self._scope, self._scopes, self._wanted = scope, list(titles), ""
        self.scope.clear()
        self.scope.addItems(list(titles.values()))
        self.scope.setCurrentIndex(self._scopes.index(scope))
        self.drawing.show_map(calls)
        self.graphs.set_rows(
            sorted(calls.places, key=lambda n: (n not in calls.cuts, n not in calls.cycle, n))
        )
        self.graphs.setColumnWidth(0, min(self.graphs.columnWidth(0), 160))
        self.choose(chosen)
        if moved:
            self.view.show_readably()

    def _role(self, name: str) -> str:
        calls = self.drawing.map
        if name in calls.cuts:
            return tr("Pinned cut") if name in calls.pins else tr("Cut graph")
        return tr("In a cycle") if name in calls.cycle else ""

    def _choose_scope(self, index: int) -> None:
        self._scope = self._scopes[index]
        self._refresh()

    def _choose_row(self, name: str) -> None:
        if name != self.drawing.chosen:
            self.choose(name)
            self.view.set_zoom(max(self.view.zoom, 0.8))
            self.view.ensureVisible(self.drawing.nodes[name], 150, 100)

    def _toggle_pin(self) -> None:
        toggle_pin(self, self._session, GraphRef(GraphKind.SUFFIX, self.drawing.chosen))

    def _open(self, name: str) -> None:
        self._session.navigator.show_graph.emit(GraphRef(GraphKind.SUFFIX, name), [])

    def _show_menu(self, place: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for each in (self.open, self.around, self.pin):
            menu.addAction(each.text(), each.click).setEnabled(each.isEnabled())
        menu.popup(place)
