"""Puts the frame's own controls into the window."""

from studio.gui.shell import edit_menu, file_menu, help_menu, view_menu
from studio.gui.shell.build_controls import BuildControls
from studio.gui.shell.palette import Palette
from studio.gui.shell.task_status import TaskStatus
from studio.gui.shell.unsaved_banner import UnsavedBanner
from studio.gui.window import MainWindow
from studio.i18n import tr


def install(window: MainWindow) -> None:
    keys = ["Ctrl+K", "Ctrl+Shift+P"]
    text = tr("Command Palette…")
    palette = window.add_action("view/palette", text, lambda: Palette(window).show(), keys)
    for menu in (file_menu, edit_menu, view_menu, help_menu):
        menu.install(window)
    BuildControls(window, palette)
    banner = UnsavedBanner(window.session.saver)
    window.middle.insertWidget(0, banner)
    window.close_checks.append(banner.allows_closing)
    status = TaskStatus(window.session.tasks)
    window.statusBar().addPermanentWidget(status)
    status.hide()
