"""One graph's tab: its canvas, with the bars around it."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QMouseEvent, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QMenu,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from studio.gui import theme
from studio.gui.graphs import box_commands, clipboard
from studio.gui.graphs.canvas import Canvas
from studio.gui.graphs.document import GraphDocument
from studio.gui.graphs.feedback import Feedback
from studio.gui.graphs.trail import TrailBar
from studio.gui.widgets.buttons import (
    Badge,
    button,
    put_icon_before_text,
    tool_button,
)
from studio.gui.widgets.fitting import ButtonRow, OneLine
from studio.gui.widgets.plain import label, menu_text, set_tone
from studio.i18n import tr
from studio.model.grammar import Grammar
from studio.model.graph import END, GraphKind, GraphRef
from studio.model.graph_edits import is_note
from studio.store.graph_changes import is_pinned, uses_of

if TYPE_CHECKING:
    from studio.gui.graphs.editors import Editors


class GraphTab(QWidget):
    def __init__(self, editors: Editors, ref: GraphRef) -> None:
        super().__init__()
        self._editors, self._session = editors, editors.session
        self._counted_in: Grammar | None = None
        self.document = GraphDocument(editors.session, ref, self)
        self.canvas = Canvas(self.document, self)
        self.canvas.addActions(editors.commands.canvas_actions)
        self.feedback = Feedback(self.canvas)
        self.trail_bar = TrailBar(editors.visit_trail, editors.clear_trail)
        self.uses = tool_button("graph", tr("Used by"), self.show_uses, with_text=True)
        self.uses_menu = QMenu(self)
        self.cut_mark = tool_button("cut", "", editors.open_call_graph, with_text=True)
        self.problems = Badge()
        self.hint = OneLine()
        self.hint.setFont(theme.font(0.9))
        self.damage = label(wrap=True)
        self._arrange()
        self.setFocusProxy(self.canvas)
        self.problems.clicked.connect(self._next_problem)
        self.document.changed.connect(self._show_document)
        self.feedback.updated.connect(self._show_feedback)
        self.canvas.call_opened.connect(self._open_call)
        self.canvas.menu_wanted.connect(self._show_menu)
        self.canvas.dismissed.connect(editors.clear_trail)
        for signal in (self.canvas.mode_changed, self.canvas.drawing.picked):
            signal.connect(self._show_hint)
            signal.connect(editors.commands.refresh)
        self._show_document()

    @property
    def ref(self) -> GraphRef:
        return self.document.ref

    def show_uses(self) -> None:
        uses, navigator = uses_of(self._session.grammar, self.ref), self._session.navigator
        self.uses_menu.clear()
        self.uses_menu.setStyleSheet("QMenu { menu-scrollable: 1; }")
        for symbol in uses.symbols:
            show = partial(navigator.show_row.emit, "symbols", symbol.name)
            self.uses_menu.addAction(menu_text(tr("Symbol {name}", name=symbol.name)), show)
        self.uses_menu.addSeparator()
        for ref in dict.fromkeys(ref for ref, _ in uses.boxes):
            boxes = [box for other, box in uses.boxes if other == ref]
            show = partial(navigator.show_graph.emit, ref, boxes)
            self.uses_menu.addAction(menu_text(tr("Graph {name}", name=ref.name)), show)
        self.uses_menu.addSeparator()
        self.uses_menu.addAction(tr("Call Graph"), self._editors.open_call_graph)
        self.uses_menu.popup(self.uses.mapToGlobal(self.uses.rect().bottomLeft()))

    def do_cut(self) -> None:
        clipboard.cut(self.canvas)

    def do_copy(self) -> None:
        clipboard.copy(self.canvas)

    def do_paste(self) -> None:
        clipboard.paste(self.canvas)

    def do_duplicate(self) -> None:
        clipboard.duplicate(self.canvas)

    def do_delete(self) -> None:
        box_commands.delete(self.canvas)

    def do_select_all(self) -> None:
        self.canvas.drawing.select(range(len(self.canvas.graph.boxes)))

    def do_rename(self) -> None:
        """F2 edits the selected box, as it does a cell; with none, it renames the graph."""
        name = "edit_box" if self.canvas.drawing.selected else "rename"
        self._editors.commands.actions[name].trigger()

    def do_find(self) -> None:
        self._session.commit_input()
        self._editors.open_search()

    def do_export_picture(self) -> None:
        from studio.gui.graphs.render import paper_scene
        from studio.gui.widgets.export import ask_and_export

        self._session.commit_input()
        if not self.document.damage:
            ask_and_export(self, paper_scene(self.canvas.graph, self.feedback.cuts), self.ref.name)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._count_uses()
        self.feedback.refresh()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        steps = {Qt.MouseButton.BackButton: -1, Qt.MouseButton.ForwardButton: 1}
        self.canvas.commit()
        if event.button() in steps:
            self._editors.step(steps[event.button()])

    def _arrange(self) -> None:
        buttons, actions = ButtonRow(), self._editors.commands.actions
        buttons.setContentsMargins(6, 3, 6, 3)
        bar = buttons.row
        for name in ("back", "forward", "add_box", "add_comment", "lay_out"):
            bar.addWidget(_button_for(actions[name], name not in ("back", "forward")))
        align = tool_button("list", tr("Align"), with_text=True)
        align.setMenu(self._editors.commands.align_menu)
        align.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        bar.addWidget(align)
        bar.addWidget(tool_button("fit", tr("Fit to Window"), self.canvas.do_zoom_fit))
        bar.addStretch()
        bar.addWidget(self.cut_mark)
        bar.addWidget(self.uses)
        self.cut_mark.hide()
        for each in buttons.findChildren(QToolButton):  # The keyboard stays with the canvas.
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)

        self._banner = QFrame()
        self._banner.setObjectName("banner")
        row = QHBoxLayout(self._banner)
        row.addWidget(self.damage, 1)
        row.addWidget(button(tr("Show the File"), self._show_file))
        self._blank = QFrame()
        self._blank.setObjectName("page")

        self.hint.setFixedHeight(self.problems.sizeHint().height())
        foot = QHBoxLayout()
        foot.setContentsMargins(8, 0, 0, 0)
        foot.addWidget(self.hint, 1)
        foot.addWidget(self.problems)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(buttons)
        layout.addWidget(self._banner)
        layout.addWidget(self.canvas, 1)
        layout.addWidget(self._blank, 1)
        layout.addWidget(self.trail_bar)
        layout.addLayout(foot)
        self.problems.hide()

    def _show_document(self) -> None:
        damage = self.document.damage
        if not self.document.exists:
            QTimer.singleShot(0, self, self._editors.close_missing)
        self._banner.setVisible(damage is not None)
        self._blank.setVisible(damage is not None)
        self.canvas.setVisible(damage is None)
        if damage:
            advice = tr("The file is left as it is. Repair it in a text editor and it reloads.")
            self.damage.setText(f"{damage}\n{advice}")
            self.problems.hide()
        self._show_hint()

    def _count_uses(self) -> None:
        if (grammar := self._session.grammar) is not self._counted_in:
            self._counted_in, uses = grammar, uses_of(grammar, self.ref)
            graphs, symbols = len({ref for ref, _ in uses.boxes}), len(uses.symbols)
            self.uses.setText(tr("Used by {count}", count=graphs + symbols))
            self.uses.setToolTip(
                tr("Graphs: {graphs} · Symbols: {symbols}", graphs=graphs, symbols=symbols)
            )

    def _show_feedback(self) -> None:
        self._count_uses()
        problems = self.feedback.problems
        tone = "error" if any(problem.is_error for problem in problems) else "warning"
        text = tr("Problems: {count}", count=len(problems)) if problems else ""
        self.problems.show_state(text, tone, "\n".join(p.message for p in problems[:12]))
        pinned = is_pinned(self._session.grammar, self.ref)
        self.cut_mark.setText(tr("Pinned cut") if pinned else tr("Cut graph"))
        is_cut = self.ref.kind == GraphKind.SUFFIX and self.ref.name in self.feedback.cuts
        self.cut_mark.setVisible(is_cut)
        self._show_hint()

    def _show_hint(self) -> None:
        canvas, scene = self.canvas, self.canvas.drawing
        single = min(scene.selected) if len(scene.selected) == 1 else -1
        tone = ""
        if self.document.damage:
            text = ""
        elif canvas.editor:
            text = tr("Enter saves · Shift+Enter adds a line · Tab completes or moves on")
        elif canvas.tool and canvas.tool.hint:
            text = tr(canvas.tool.hint)
        elif problems := scene.problems.get(single):
            text, tone = problems[0].message, problems[0].severity.value
            if problems[0].code == "dead-end":
                text += " · " + tr("E links it to the end")
        elif scene.is_ignored(single) and not is_note(canvas.graph.boxes[single].content):
            text = tr("On no path yet, so ignored · drag from a box's tip to link it, or press L")
        elif single > END:
            text = tr("Enter edits · N adds the next box · A an alternative · L links")
        elif scene.selected_links:
            text = tr("Delete removes the link · N puts a box in it")
        elif len(scene.selected) > 1:
            text = tr("Drag or use the arrow keys to move · X extracts a subgraph")
        else:
            text = tr("Double-click to add a box · drag from a box's tip to link it")
        self.hint.setText(text)
        set_tone(self.hint, tone or "muted")

    def _next_problem(self) -> None:
        scene = self.canvas.drawing
        if boxes := sorted(scene.problems):
            after = max(scene.selected, default=-1)
            scene.select([next((box for box in boxes if box > after), boxes[0])])
            self.canvas.reveal(scene.selected)
            self.canvas.setFocus()

    def _open_call(self, name: str) -> None:
        self._editors.show_graph(GraphRef(self.ref.kind, name), [])

    def _show_menu(self, place: QPoint) -> None:
        menu = self._editors.commands.context_menu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(place)

    def _show_file(self) -> None:
        folder = (self._session.store.path / self.ref.path).parent
        QDesktopServices.openUrl(QUrl.fromLocalFile(folder))


def _button_for(action: QAction, with_text: bool) -> QToolButton:
    result = QToolButton()
    result.setDefaultAction(action)
    if with_text:
        put_icon_before_text(result, action.property("icon_name"))
        action.setIcon(result.icon())  # The button copies it whenever the action changes.
    return result
