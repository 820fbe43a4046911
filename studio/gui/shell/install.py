"""Puts the frame's own controls into the window."""

from studio.gui.shell import edit_menu
from studio.gui.window import MainWindow
from studio.i18n import tr


def install(window: MainWindow) -> None:
    edit_menu.install(window)
    window.add_action("lexicon/build", tr("Rebuild"), window.session.rebuild, ["Ctrl+B", "F5"])
