"""Undo, and the actions that every editor may serve."""

from studio.gui.widgets.plain import menu_text
from studio.gui.window import MainWindow
from studio.i18n import tr


def install(window: MainWindow) -> None:
    _add_undo(window)
    add = window.add_editor_action
    add("edit/clipboard", tr("Cu&t"), "cut", "Ctrl+X")
    add("edit/clipboard", tr("Copy"), "copy", "Ctrl+C")
    add("edit/clipboard", tr("Paste"), "paste", "Ctrl+V")
    add("edit/clipboard", tr("Duplicate"), "duplicate", "Ctrl+D")
    add("edit/clipboard", tr("Rename…"), "rename", "F2")
    add("edit/clipboard", tr("Delete"), "delete", ["Del", "Backspace"])
    add("edit/clipboard", tr("Select All"), "select_all", "Ctrl+A")
    add("edit/find", tr("Find"), "find", "Ctrl+F")
    add("view/zoom", tr("Zoom In"), "zoom_in", ["Ctrl++", "Ctrl+="])
    add("view/zoom", tr("Zoom Out"), "zoom_out", "Ctrl+-")
    add("view/zoom", tr("Actual Size"), "zoom_reset", "Ctrl+0")
    add("view/zoom", tr("Fit to Window"), "zoom_fit", "Ctrl+9")
    add("file/export", tr("Picture (SVG, PNG, PDF)…"), "export_picture", "Ctrl+E")


def _add_undo(window: MainWindow) -> None:
    stack = window.session.undo_stack
    undo = window.add_action("edit/undo", tr("Undo"), stack.undo, "Ctrl+Z", icon="undo")
    redo_keys = ["Ctrl+Shift+Z", "Ctrl+Y"]
    redo = window.add_action("edit/undo", tr("Redo"), stack.redo, redo_keys, icon="redo")
    undo.setObjectName("undo")
    redo.setObjectName("redo")

    def refresh() -> None:
        undo.setEnabled(stack.canUndo())
        redo.setEnabled(stack.canRedo())
        last, following = menu_text(stack.undoText()), menu_text(stack.redoText())
        undo.setText(tr("Undo: {edit}", edit=last) if last else tr("Undo"))
        redo.setText(tr("Redo: {edit}", edit=following) if following else tr("Redo"))

    stack.indexChanged.connect(refresh)
    refresh()
