"""The Stems tab."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QItemSelectionModel, QTimer
from PySide6.QtWidgets import QApplication, QSplitter

from studio.formats.delimited import from_clipboard
from studio.gui.session import Session
from studio.gui.tables.grid import Grid
from studio.gui.tables.page import Page
from studio.gui.tables.stem_filters import StemFilters
from studio.gui.tables.stem_model import Listing, StemModel
from studio.gui.tables.stem_panel import StemPanel
from studio.gui.widgets import messages
from studio.i18n import tr
from studio.model.rows import Stem
from studio.store.change import Change, DeleteStems, SetStems

if TYPE_CHECKING:
    from studio.store.table_import import ImportPlan

_ASK_ABOVE = 50
_KEEP_SELECTION = QItemSelectionModel.SelectionFlag.NoUpdate


class StemsTab(QSplitter):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.page, self.panel = StemsPage(session), StemPanel(session)
        self.addWidget(self.page)
        self.addWidget(self.panel)
        self.setCollapsible(0, False)
        self.setStretchFactor(0, 1)
        self.setSizes([760, 270])
        self.setFocusProxy(self.page)
        model = self.page.model
        self.page.grid.selectionModel().currentRowChanged.connect(self._follow)
        model.dataChanged.connect(self._follow)
        model.modelReset.connect(self._follow)
        self.panel.choosing.connect(self.page.do_choose_symbol)
        self.panel.confirming.connect(self.page.confirm_current)

    def _follow(self) -> None:
        stem = self.page.current_stem()
        self.panel.show_stem(stem, self.page.model.problems(stem) if stem else [])


class StemsPage(Page):
    def __init__(self, session: Session) -> None:
        grid = Grid(lambda parent: StemModel(session, parent))
        super().__init__(session, grid, tr("Search: 학교, ㅎㄱ or 學"))
        assert isinstance(grid.source, StemModel)
        self.model = grid.source
        self._wanted: int | None = None
        self._news = ""  # To tell once the listing is there, as that rewrites the message.
        self._held: tuple[Listing, bool] | None = None
        grid.setAccessibleName(tr("Stems"))
        self.filters = StemFilters(session)
        self.body.insertWidget(1, self.filters)
        self.add_command(tr("Add Stem…"), self.add, "add", needs_rows=False)
        self.add_command(tr("Change…"), self.do_change_stems, "edit")
        self.add_command(tr("Choose Symbol by Its Forms…"), self.do_choose_symbol)
        self.add_command(tr("Mark as Reviewed"), self.do_mark_reviewed)
        self.add_command(tr("Duplicate"), self.do_duplicate)
        self.add_command(tr("Delete"), self.delete_rows, "delete")
        self.add_command(tr("Export Listed Stems…"), self.export, needs_rows=False)
        self.search.searched.connect(self._search)
        self.filters.changed.connect(self._search)
        self.model.found.connect(self._show)
        grid.delegate.closeEditor.connect(self._show_held_soon)
        grid.selectionModel().selectionChanged.connect(self._count)
        self._search()

    def current_stem(self) -> Stem | None:
        return self.model.row_at(self.grid.currentIndex().row())

    def selected_ids(self) -> Sequence[int]:
        return self.model.ids_at(self.grid.selected_rows())

    def reveal(self, stem_id: int) -> None:
        if (stem := self.session.store.stem(stem_id)) is None:
            self.tell(tr("That stem has been deleted."), "warning")
        else:
            self.list_only(text=stem.base)
            self._wanted = stem_id

    def list_only(self, text: str = "", **filters: str) -> None:
        """Show the stems that fit this search text, `tag`, `symbol` or `source`, and no other."""
        self.session.commit_input()
        self.filters.clear()
        for name, value in filters.items():
            getattr(self.filters, name).choose(value)
        self.search.setText(text)
        self._search()

    def show_import(self, plan: "ImportPlan") -> None:
        """List the new stems, if their source tells them from the rest."""
        sources = {entry.stem.source for entry in plan.added if entry.stem}
        self.list_only(**({"source": sources.pop()} if len(sources) == 1 else {}))
        self._news = str(plan)

    def add(self) -> None:
        is_word = self.model.is_whole and not self.model.ids
        tag = self.filters.tag.currentData() or ""
        self.session.navigator.add_stem.emit(self.search.value() if is_word else "", tag)

    def do_choose_symbol(self) -> None:
        from studio.gui.tables.add_stem import StemDialog

        if stem := self.current_stem():
            StemDialog(self.session, stem, self, self.model.save).open()

    def confirm_current(self) -> None:
        """Accept the guessed symbol, and go on to the next row."""
        if stem := self.current_stem():
            label = tr("Edit {name}", name=stem.base)
            self.model.save(Change(label, put=(stem._replace(needs_review=False),)))
            self.grid.go_to(min(self.grid.currentIndex().row() + 1, self.model.rowCount() - 1))

    def do_mark_reviewed(self) -> None:
        if ids := self.selected_ids():
            label = tr("Change {count:,} stems", count=len(ids))
            self.model.save(Change(label, bulk=[SetStems("needs_review", False, ids)]))

    def do_change_stems(self) -> None:
        from studio.gui.tables.bulk_edit import BulkDialog

        if ids := self.selected_ids():
            BulkDialog(self.model, ids, self.grid.currentIndex().column(), self).open()

    def delete_rows(self) -> None:
        ids, stems = self.selected_ids(), self.grid.selected_rows()
        if not ids:
            return
        first = self.model.row_at(stems[0].start)
        label = tr("Delete {count:,} stems", count=len(ids))
        if len(ids) == 1 and first:
            label = tr("Delete {names}", names=first.base)
        question = tr("Delete {count:,} stems? You can undo this.", count=len(ids))
        if len(ids) > _ASK_ABOVE and not messages.confirm(self, question, tr("Delete")):
            return
        if self.session.apply(Change(label, bulk=[DeleteStems(ids)])):
            self.tell(tr("{edit}: done. Undo brings it back.", edit=label))

    def export(self) -> None:
        from studio.gui.tables.exporting import export_table

        self.model.complete()
        export_table(self.session, self, self.model.ids)

    def do_duplicate(self) -> None:
        copies = [stem._replace(id=0) for stem in self.model.rows_at(self.grid.selected_rows())]
        if not copies:
            return
        label = tr("Duplicate {count:,} stems", count=len(copies))
        if len(copies) == 1:
            label = tr("Duplicate {name}", name=copies[0].base)
        if self.session.apply(Change(label, put=copies)):
            self._wanted = self.session.store.stems_named(copies[0].base)[-1].id

    def do_paste(self) -> None:
        self.grid.attempt(self._paste)

    def _paste(self) -> None:
        """Rows pasted on the first column are far more often new words than corrections."""
        from studio.gui.tables.importing import import_text

        text, blocks = QApplication.clipboard().text(), self.grid.blocks()
        cells = sum(map(len, from_clipboard(text)))
        choice: int | None = 1 if blocks else 0
        if blocks and cells > 1 and not self.grid.clears_cells():
            question = tr("Add the pasted rows as new stems, or write them over the rows here?")
            choice = messages.choose(self, question, [tr("Add as New Stems…"), tr("Overwrite")])
        if choice == 0 and cells:
            import_text(self.session, self, text)
        elif choice == 1:
            self.grid.paste()

    def _search(self) -> None:
        self._wanted, self._news = None, ""
        query = self.model.query._replace(text=self.search.shown_text())
        self.model.search(self.filters.applied_to(query), self.filters.only_problems)

    def _show(self, listing: Listing, same_query: bool) -> None:
        model, grid = self.model, self.grid
        stays = model.continues(listing)
        if grid.is_editing and not stays:  # Moving the rows would close the editor.
            self._held = listing, same_query
            return
        self._held = None
        row, column = grid.currentIndex().row(), max(grid.currentIndex().column(), 0)
        current, was_selected = model.ids[row] if row >= 0 else 0, bool(grid.blocks())
        scrolled = grid.verticalScrollBar().value() if same_query else 0
        model.show(listing)
        if not stays:
            if model.ids:  # The panel shows the first stem, though nothing is selected.
                grid.selectionModel().setCurrentIndex(model.index(0, column), _KEEP_SELECTION)
            grid.doItemsLayout()
            grid.verticalScrollBar().setValue(scrolled)
        if self._wanted is not None and self._wanted in model.ids:
            grid.go_to(model.ids.index(self._wanted))
            self._wanted = None
        elif same_query and not stays and was_selected and model.ids:
            row = model.ids.index(current) if current in model.ids else row
            grid.go_to(min(max(row, 0), len(model.ids) - 1), column)
        grid.empty_text = self._why_empty()
        grid.viewport().update()
        if self._news:
            self.tell(self._news, "success")
            self._news = ""
        self._count()

    def _why_empty(self) -> str:
        if self.model.only_problems:
            return tr("None of these stems has a problem.")
        if self.model.query.needs_review:
            return tr("None of these stems is marked for review.")
        if self.model.query.narrows:
            return tr("No stem fits. Add Stem… starts from what you searched for.")
        return tr("No stems yet. Add one, paste rows from a spreadsheet, or use File › Import.")

    def _show_held_soon(self) -> None:
        QTimer.singleShot(0, self, self._show_held)

    def _show_held(self) -> None:
        if self._held:
            self._show(*self._held)

    def _count(self) -> None:
        total, selected = len(self.model.ids), sum(map(len, self.grid.selected_rows()))
        if not self.model.is_whole:
            text = tr("Counting…")
        elif selected > 1:
            text = tr("{selected:,} of {count:,} selected", selected=selected, count=total)
        else:
            text = tr("Stems: {count:,}", count=total)
        self.count.setText(text)
