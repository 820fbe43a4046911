"""Adds the Rules tab and File › Export › lexc to the window."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from studio.gui.shell.resource_tree import Entry
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.twolevel.files import DEFAULT_NAME, relative_path, rule_files

if TYPE_CHECKING:
    from studio.gui.rules.tab import RulesTab


def install(window: MainWindow) -> None:
    def names() -> list[str]:
        """A workspace with no rules gets its file when the first are typed."""
        return list(rule_files(window.session.store.path)) or [DEFAULT_NAME]

    def open_rules(name: str = "") -> RulesTab:
        from studio.gui.rules.tab import RulesTab

        known = names()
        name = name if name in known else known[0]
        title = tr("Rules") if len(known) == 1 else tr("Rules: {name}", name=name)
        return window.open_tab(
            f"rules:{name}", title, lambda: RulesTab(window.session, name), "text"
        )

    def entries() -> Iterator[Entry]:
        known = names()
        for name in known:
            text = tr("Two-Level Rules") if len(known) == 1 else tr("Rules: {name}", name=name)
            opener = partial(open_rules, name)
            yield Entry(f"rules:{name}", text, opener, "text", tip=relative_path(name))

    def export() -> None:
        from studio.gui.rules.export import ask_and_export_lexc

        ask_and_export_lexc(window)

    window.add_action("review/rules", tr("Two-Level Rules"), open_rules, "Ctrl+8")
    window.add_action(
        "review/rules", tr("Compare Rules with Graphs"), lambda: open_rules().compare()
    )
    window.add_action("file/export", tr("lexc for foma, HFST and xfst…"), export)
    window.tree.add_entry("review", entries)
    window.tabs.reopen_with("rules", open_rules)
