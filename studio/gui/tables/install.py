"""Puts the table editors into the window, and serves the requests to show stems and rows."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from studio.gui.shell.resource_tree import Entry
from studio.gui.widgets import messages
from studio.gui.window import MainWindow
from studio.i18n import later, tr

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from studio.gui.tables.rows_page import RowsPage
    from studio.gui.tables.stems import StemsTab
    from studio.gui.tables.tagset import TagsetTab
    from studio.store.change import Change

# Each tab's title, icon and shortcut.
_TABS = {
    "stems": (later("Stems"), "table", "Ctrl+1"),
    "symbols": (later("Symbols"), "table", "Ctrl+2"),
    "tagset": (later("Tagset"), "tag", "Ctrl+3"),
    "matrix": (later("Symbol Matrix"), "table", "Ctrl+4"),
    "priorities": (later("Priority Rules"), "list", ""),
    "letters": (later("Letters"), "text", ""),
    "settings": (later("Workspace Settings"), "options", ""),
}
_NEW_ROWS = {
    "symbols": later("New Symbol…"),
    "tags": later("New Tag…"),
    "features": later("New Feature…"),
    "values": later("New Value…"),
    "mappings": later("New Mapping…"),
    "priorities": later("New Priority Rule…"),
    "letters": later("New Letter…"),
    "settings": later("New Setting…"),
    "pins": later("Pin a Cut…"),
}


def install(window: MainWindow) -> None:
    tables = _Tables(window)
    add = window.add_action
    add("lexicon/stems", tr("Add Stem…"), tables.add_stem, "Ctrl+Shift+A", icon="add")
    window.add_editor_action("lexicon/stems", tr("Change Selected Stems…"), "change_stems")
    window.add_editor_action("lexicon/stems", tr("Choose Symbol by Its Forms…"), "choose_symbol")
    window.add_editor_action("lexicon/stems", tr("Mark as Reviewed"), "mark_reviewed")
    window.add_editor_action("edit/clipboard", tr("Merge…"), "merge")
    for key, (title, icon, shortcut) in _TABS.items():
        opener = tables.opener(key)
        add("lexicon/tables", tr(title), opener, shortcut)
        window.tree.add_entry("tables", Entry(key, tr(title), opener, icon))
        window.tabs.reopen_with(key, opener)
    for table, title in _NEW_ROWS.items():
        add("lexicon/rows", tr(title), partial(tables.add_row, table))
    add("file/import", tr("Stems from a Table or Dictionary…"), tables.import_file, "Ctrl+I")
    add("file/export", tr("Stems as a Table or Dictionary…"), tables.export)
    navigator = window.session.navigator
    navigator.show_stem.connect(lambda stem_id: tables.stems().page.reveal(stem_id))
    navigator.show_stems.connect(lambda name: tables.stems().page.list_only(symbol=name))
    navigator.show_import.connect(lambda plan: tables.stems().page.show_import(plan))
    navigator.show_row.connect(lambda table, key: tables.show_row(table, key))
    navigator.add_stem.connect(lambda base, tag: tables.add_stem(base, tag))


class _Tables:
    """The editors are imported when first opened, to keep the app's start quick."""

    def __init__(self, window: MainWindow) -> None:
        self._window, self._session = window, window.session

    def opener(self, key: str) -> Callable[..., object]:
        return lambda *_: self._open(key)

    def stems(self) -> StemsTab:
        return self._open("stems")  # type: ignore[return-value]

    def show_row(self, table: str, key: object) -> None:
        if table == "stems":
            stems = self.stems().page
            stems.reveal(key) if isinstance(key, int) else stems.list_only(str(key))
        elif (page := self._open_page(table)) and key:
            page.reveal(*(key if isinstance(key, tuple | list) else [key]))

    def add_row(self, table: str) -> None:
        if table == "values" and not self._session.grammar.features:
            text = tr("A value belongs to a feature. This workspace has none yet.")
            if messages.confirm(self._window, text, tr(_NEW_ROWS["features"])):
                self.add_row("features")
        elif page := self._open_page(table):
            page.add()

    def add_stem(self, base: str = "", tag: str = "") -> None:
        from studio.gui.tables.add_stem import StemDialog
        from studio.model.rows import Stem

        self._session.commit_input()
        if not (self._session.grammar.tags and self._session.grammar.symbols):
            self._offer_what_a_stem_needs()
            return
        StemDialog(self._session, Stem(base, tag, ""), self._window, self._add).open()

    def import_file(self) -> None:
        from studio.gui.tables.importing import import_file

        import_file(self._session, self._window)

    def export(self) -> None:
        from studio.gui.tables.exporting import export_table

        export_table(self._session, self._window)

    def _offer_what_a_stem_needs(self) -> None:
        if self._session.grammar.tags:
            table = "symbols"
            text = tr(
                "A stem needs a compatibility symbol, which names the graph of its suffixes. "
                "This workspace has none yet."
            )
        else:
            table = "tags"
            text = tr("A stem needs a tag, such as N for a noun. This workspace has none yet.")
        if messages.confirm(self._window, text, tr(_NEW_ROWS[table])):
            self.add_row(table)

    def _add(self, change: Change) -> bool:
        if not self._session.apply(change):
            return False
        base, window = str(change.put[0][0]), self._window
        window.show_status(tr("{base} was added. Rebuild to use it.", base=base))
        if window.tabs.key_of(window.tabs.currentWidget()) == "stems":
            for stem in self._session.store.stems_named(base)[-1:]:
                self.stems().page.reveal(stem.id)
        return True

    def _open_page(self, table: str) -> RowsPage | None:
        page: RowsPage | None = None
        if table in ("tags", "features", "values", "mappings"):
            page = self._open("tagset").page_of(table)  # type: ignore[attr-defined]
        elif table in ("settings", "pins"):
            page = getattr(self._open("settings"), table)
        elif table in ("symbols", "priorities", "letters"):
            page = self._open(table)  # type: ignore[assignment]
        return page

    def _open(self, key: str) -> QWidget:
        title, icon, _ = _TABS[key]
        return self._window.open_tab(key, tr(title), lambda: self._make(key), icon)

    def _make(self, key: str) -> QWidget:
        from studio.gui.tables import matrix, other_tables, stems, symbols

        makers: dict[str, Callable[..., QWidget]] = {
            "stems": stems.StemsTab,
            "symbols": symbols.SymbolsPage,
            "tagset": self._make_tagset,
            "matrix": matrix.MatrixTab,
            "priorities": other_tables.PrioritiesPage,
            "letters": other_tables.LettersPage,
            "settings": other_tables.SettingsTab,
        }
        return makers[key](self._session)

    def _make_tagset(self, _session: object) -> TagsetTab:
        from studio.gui.tables.tagset import TagsetTab

        tab = TagsetTab(self._session)
        tab.tags.listing_stems.connect(lambda tag: self.stems().page.list_only(tag=tag))
        return tab
