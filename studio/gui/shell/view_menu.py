"""The View menu: tabs, panels, theme and language."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QAction, QActionGroup

from studio import i18n
from studio.gui import settings, theme
from studio.gui.shell import layout
from studio.gui.window import MainWindow
from studio.i18n import tr


def install(window: MainWindow) -> None:
    add, tabs = window.add_action, window.tabs

    def find_resource() -> None:
        window.docks["resources"].reveal(focus=True)
        window.tree.search.selectAll()

    def close_others() -> None:
        for key in tabs.all_keys():
            if key != tabs.key_of(tabs.currentWidget()):
                tabs.close_key(key)

    def set_theme(mode: str) -> None:
        settings.put("theme", mode)
        theme.set_mode(mode)

    def set_language(code: str) -> None:
        settings.put("language", code)
        window.open_requested.emit(window.session.store.path, None)

    add("view/palette", tr("Find a Resource"), find_resource, "Ctrl+P")
    add("view/tabs", tr("Next Tab"), lambda: tabs.step(1), ["Ctrl+Tab", "Ctrl+PgDown"])
    add("view/tabs", tr("Previous Tab"), lambda: tabs.step(-1), ["Ctrl+Shift+Tab", "Ctrl+PgUp"])
    add("view/tabs", tr("Close Tab"), lambda: tabs.close_widget(tabs.currentWidget()), "Ctrl+W")
    add("view/tabs", tr("Close Other Tabs"), close_others)
    add("view/appearance", tr("Editor Only"), lambda: layout.toggle_panels(window), "F11")
    add("view/appearance", tr("Reset the Layout"), lambda: layout.reset(window))
    system = {"system": tr("Follow the System")}
    themes = system | {"light": tr("Light"), "dark": tr("Dark")}
    _add_choice(window, tr("Theme"), themes, theme.mode(), set_theme)
    # In both languages, so that a user who cannot read the current one finds it.
    chosen = settings.get_text("language", "system")
    _add_choice(window, "Language · 언어", system | i18n.LANGUAGES, chosen, set_language)


def _add_choice(
    window: MainWindow,
    title: str,
    choices: Mapping[str, str],
    current: str,
    choose: Callable[[str], None],
) -> None:
    menu = window.commands.submenu("view/appearance", title)
    group = QActionGroup(menu)
    for value, text in choices.items():
        action = QAction(text, group, checkable=True, checked=value == current)
        action.triggered.connect(lambda _=False, value=value: choose(value))
        menu.addAction(action)
