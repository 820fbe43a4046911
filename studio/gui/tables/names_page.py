"""What the editors of symbols, tags, features and values share: they have users."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu

from studio.gui.tables.row_dialogs import ChoiceDialog
from studio.gui.tables.rows_model import Computed
from studio.gui.tables.rows_page import RowsPage
from studio.gui.waiting import wait_for
from studio.gui.widgets import messages
from studio.gui.widgets.plain import menu_text
from studio.i18n import tr
from studio.model.graph import GraphRef
from studio.store.table_changes import move_users, name_of, usage
from studio.store.table_names import Name, boxes_using


class NamesPage(RowsPage):
    """For symbols and tags, which stems cannot do without."""

    def add_commands(self) -> None:
        self.add_command(tr("Rename…"), self.rename)
        self.add_command(tr("Merge…"), self.do_merge, "forward")
        self.add_command(tr("Show Boxes That Use It"), self.show_boxes)
        self.grid.doubleClicked.connect(self._follow_count)

    def name_of(self, row: Any) -> Name:
        name = name_of(row)
        assert name
        return name

    def show_stems(self) -> None:
        pass

    def counter(self) -> Callable[[], Computed]:
        store, grammar = self.session.store, self.session.grammar
        names = {self.model.key(row): self.name_of(row) for row in self.model.all_rows}

        def count() -> Computed:
            used = usage(store, grammar, {name.kind for name in names.values()})
            return {
                "stems": {key: used.stems[name] for key, name in names.items()},
                "boxes": {key: len(used.boxes.get(name, ())) for key, name in names.items()},
            }

        return count

    def users(self, rows: Sequence[Any]) -> str:
        """Who uses these rows, in words; "" if nobody does."""
        store, grammar = self.session.store, self.session.grammar
        names = [self.name_of(row) for row in rows]
        used = wait_for(lambda _: usage(store, grammar, {names[0].kind}), tr("Counting…"))
        stems = sum(used.stems[name] for name in names)
        boxes = sum(len(used.boxes.get(name, ())) for name in names)
        rows_using = sum(used.rows[name] for name in names)
        if not (stems or boxes or rows_using):
            return ""
        return tr(
            "Using {names}: stems {stems:,}, boxes {boxes:,}, rows of other tables {rows:,}.",
            names=", ".join(name.text for name in names),
            stems=stems,
            boxes=boxes,
            rows=rows_using,
        )

    def rename(self) -> None:
        if self.current_row():
            self.grid.go_to(self.grid.currentIndex().row())
            self.grid.setFocus()
            self.grid.do_rename()

    def do_merge(self) -> None:
        if rows := self.selected():
            names = ", ".join(row[0] for row in rows)
            question = tr("Merge {names} into which? Stems and graphs follow.", names=names)
            heirs = self.model.all_rows if len(rows) > 1 else self._others(rows)
            self._ask_heir(tr("Merge"), question, rows, heirs, merge=True)

    def delete_rows(self) -> None:
        rows = self.selected()
        if rows and (users := self.users(rows)):
            question = f"{users}\n{tr('What should they use instead?')}"
            self._ask_heir(tr("Delete"), question, rows, self._others(rows), merge=False)
        else:
            super().delete_rows()

    def hand_over(self, rows: Sequence[Any], heir: Any, merge: bool) -> bool:
        session = self.session
        return session.apply(move_users(session.store, session.grammar, rows, heir, merge))

    def show_boxes(self) -> None:
        if not (row := self.current_row()):
            return
        graphs: dict[GraphRef, list[int]] = {}
        for ref, box in boxes_using(self.session.grammar).get(self.name_of(row), ()):
            graphs.setdefault(ref, []).append(box)
        show = self.session.navigator.show_graph.emit
        if not graphs:
            self.tell(tr("No box uses {name}.", name=row[0]))
        elif len(graphs) == 1:
            show(*graphs.popitem())
        else:
            menu = QMenu(self)
            menu.aboutToHide.connect(menu.deleteLater)
            for ref, boxes in graphs.items():
                menu.addAction(menu_text(str(ref)), partial(show, ref, boxes))
            menu.popup(QCursor.pos())

    def _others(self, rows: Sequence[Any]) -> list[Any]:
        return [row for row in self.model.all_rows if row not in rows]

    def _ask_heir(
        self, verb: str, question: str, rows: Sequence[Any], heirs: Sequence[Any], merge: bool
    ) -> None:
        def apply(name: str) -> bool:
            heir = next(row for row in heirs if row[0] == name)
            if done := self.hand_over([row for row in rows if row != heir], heir, merge):
                self.reveal(name)
                self.tell_done()
            return done

        choices = [
            (f"{row[0]}   {getattr(row, 'description', '')}".strip(), row[0]) for row in heirs
        ]
        ChoiceDialog(verb, question, choices, apply, self).open()

    def _follow_count(self, index: QModelIndex) -> None:
        field = self.model.columns[index.column()].field
        if field == "stems":
            self.show_stems()
        elif field == "boxes":
            self.show_boxes()


def confirm_removal(page: NamesPage, rows: Sequence[Any]) -> bool:
    """For features and values, which their users can simply lose."""
    if not (users := page.users(rows)):
        return True
    effect = tr(
        "Stems and outputs will lose it. Conditions that test it stay, and are listed as problems."
    )
    return messages.confirm(page, f"{users}\n{effect}", tr("Delete"))
