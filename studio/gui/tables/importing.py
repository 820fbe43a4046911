"""Importing stems in the app: the columns, and what each row would do, before anything is saved."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import (
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QScrollArea,
    QTabWidget,
    QWidget,
)

from studio.formats.stem_columns import stem_cell
from studio.formats.tables import Table, parse_table, read_table
from studio.gui.session import Session
from studio.gui.tables.columns import COLUMNS
from studio.gui.tables.exporting import FORMAT_NAMES
from studio.gui.tables.forms import FormDialog
from studio.gui.tables.stem_filters import Chooser
from studio.gui.waiting import wait_for
from studio.gui.widgets import messages
from studio.gui.widgets.plain import label
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.rows import Stem
from studio.store.symbol_choice import stem_tags
from studio.store.table_import import Entry, ImportPlan, guess_columns, plan_import, prepare_import

_ENCODINGS = {"UTF-8": "utf-8", "UTF-16": "utf-16", "CP949": "cp949", "Windows-1252": "cp1252"}
_MOST_COLUMNS = 60

# Reads the table, given a format, an encoding and a sheet; each may be None.
Reader = Callable[[str | None, str | None, str | None], Table]


def import_file(session: Session, parent: QWidget) -> None:
    patterns = "*.csv *.tsv *.txt *.xlsx *.dic *.dict"
    filters = f"{tr('Tables and dictionaries')} ({patterns});;{tr('All files')} (*)"
    if path := messages.ask_open_path(parent, tr("Import Stems"), filters):
        open_import(session, parent, path)


def open_import(session: Session, parent: QWidget, path: Path) -> "ImportDialog":
    dialog = ImportDialog(session, path.name, lambda *how: read_table(path, *how), parent)
    dialog.open()
    return dialog


def import_text(session: Session, parent: QWidget, text: str) -> None:
    def read(format: str | None, *_: str | None) -> Table:
        table = parse_table(text, "clipboard", format)
        # Whole rows copied from a table of stems come without their header.
        titles = tuple(column.field for column in COLUMNS[Stem])
        whole = not table.titles and all(len(cells) == len(titles) for _, cells in table.lines)
        return table._replace(titles=titles) if whole else table

    dialog = ImportDialog(session, tr("Clipboard"), read, parent)
    dialog.encoding.hide()
    dialog.open()


class ImportDialog(FormDialog):
    def __init__(self, session: Session, name: str, read: Reader, parent: QWidget) -> None:
        super().__init__(f"{tr('Import Stems')} — {name}", tr("Import"), parent)
        self._session, self._read = session, read
        self.table: Table | None = None
        self.plan: ImportPlan | None = None
        self.fields: list[Chooser] = []
        formats = ((tr(title), format) for format, (title, _) in FORMAT_NAMES.items())
        self.format = Chooser(tr("Format"), [(tr("Detect the format"), None), *formats])
        encodings = [(tr("Detect the encoding"), None), *_ENCODINGS.items()]
        self.encoding, self.sheet = Chooser(tr("Encoding"), encodings), Chooser(tr("Sheet"))
        tags = (
            (f"{t.name}  {t.description}".strip(), t.name)
            for t in stem_tags(session.store, session.grammar)
        )
        self.tag = Chooser(tr("Tag"), [(tr("Refuse rows without a tag"), ""), *tags])
        self.mapping, self.summary = QScrollArea(widgetResizable=True), label(wrap=True)
        self.lists = QTabWidget(documentMode=True)
        self.added, self.skipped, self.refused = _views()
        self._arrange()
        for chooser in (self.format, self.encoding, self.sheet):
            chooser.activated.connect(self._load)
        self.tag.activated.connect(self._preview)
        self._load()

    def save(self) -> bool:
        plan, store = self.plan, self._session.store
        if plan is None or not plan.added:
            return False
        change = wait_for(
            lambda progress: prepare_import(store, plan, progress), tr("Import"), self
        )
        if not self._session.apply(change):
            return False
        self._session.navigator.show_import.emit(plan)
        if plan.refused:
            details = "\n".join(map(str, plan.errors()[:5000]))
            messages.show_info(self.parentWidget(), str(plan), details)
        return True

    def _arrange(self) -> None:
        options = QHBoxLayout()
        for chooser in (self.format, self.encoding, self.sheet, self.tag):
            options.addWidget(chooser, 1)
        self.sheet.hide()
        self.mapping.setFrameShape(QFrame.Shape.NoFrame)
        self.mapping.setFixedHeight(self.fontMetrics().height() * 5 + 26)
        for view in (self.added, self.skipped, self.refused):
            self.lists.addTab(view, "")
        self.body.insertLayout(0, options)
        self.body.insertWidget(1, self.mapping)
        self.body.insertWidget(2, self.lists, 1)
        self.body.insertWidget(3, self.summary)
        self.resize(900, 600)
        self.lists.setFocus()  # Otherwise Cancel has it, as Import waits for the preview.

    def _load(self) -> None:
        how = [chooser.currentData() for chooser in (self.format, self.encoding, self.sheet)]
        read, grammar = self._read, self._session.grammar

        def work(_progress: object) -> tuple[Table, dict[int, str]]:
            table = read(*how)
            return table, guess_columns(table, grammar)

        self.table = None
        self._show_plan(None)
        self._session.run_task(work, self._show_table, key="import", on_error=self._show_failure)

    def _show_table(self, result: tuple[Table, dict[int, str]]) -> None:
        table, columns = result
        self.table = table
        self.format.setItemText(0, tr("Detected: {name}", name=tr(FORMAT_NAMES[table.format][0])))
        self.sheet.set_entries((name, name) for name in table.sheets)
        self.sheet.choose(table.sheet)
        self.sheet.setVisible(len(table.sheets) > 1)
        choices = [(tr(column.title), column.field) for column in COLUMNS[Stem]]
        content, self.fields = QWidget(), []
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 6, 0, 0)
        for place in range(min(table.width, _MOST_COLUMNS)):
            title = "".join(table.titles[place : place + 1]) or tr("Column {n}", n=place + 1)
            cells = ("".join(cells[place : place + 1]) for _, cells in table.lines[:200])
            chooser = Chooser(title, [*choices, (tr("Leave out"), None)])
            chooser.choose(columns.get(place))
            chooser.setMinimumWidth(130)
            chooser.activated.connect(self._preview)
            self.fields.append(chooser)
            sample = next(filter(None, cells), "")
            grid.addWidget(label(_short(title), bold=True), 0, place)
            grid.addWidget(label(_short(sample), "muted"), 1, place)
            grid.addWidget(chooser, 2, place)
        grid.setColumnStretch(len(self.fields), 1)
        grid.setRowStretch(3, 1)
        self.mapping.setWidget(content)
        self._preview()

    def _preview(self) -> None:
        if (table := self.table) is None:
            return
        store, grammar, tag = self._session.store, self._session.grammar, self.tag.currentData()
        columns = {n: c.currentData() for n, c in enumerate(self.fields) if c.currentData()}
        self._show_plan(None)
        self._session.run_task(
            lambda progress: plan_import(store, grammar, table, columns, tag, progress),
            self._show_plan,
            key="import",
            on_error=self._show_failure,
        )

    def _show_plan(self, plan: ImportPlan | None) -> None:
        self.plan, shown = plan, plan or ImportPlan("")
        self.show_error("")
        titles = (
            tr("To add: {count:,}", count=len(shown.added)),
            tr("Skipped: {count:,}", count=len(shown.skipped)),
            tr("Refused: {count:,}", count=len(shown.refused)),
        )
        views = (self.added, self.skipped, self.refused)
        lists = (shown.added, shown.skipped, shown.refused)
        for place, (title, view, entries) in enumerate(zip(titles, views, lists, strict=True)):
            self.lists.setTabText(place, title)
            view.empty_text = tr("No rows.") if plan else ""
            view.set_rows(entries)
        if plan and not plan.added:
            self.lists.setCurrentIndex(2 if plan.refused else 1)
        guessed = tr(
            "Rows whose symbol is a guess, and will be marked for review: {count:,}.",
            count=shown.to_review,
        )
        self.summary.setText(
            tr("Reading rows") + "…" if not plan else guessed * bool(plan.to_review)
        )
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(shown.added))

    def _show_failure(self, error: StudioError) -> None:
        self.summary.setText("")
        self.show_error(str(error))


def _views() -> list[RowsView[Entry]]:
    def cell(field: str) -> Callable[[Entry], str]:
        return lambda entry: stem_cell(entry.stem, field) if entry.stem else ""

    stem = {c.field: Column[Entry](tr(c.title), cell(c.field)) for c in COLUMNS[Stem]}
    line = Column[Entry](tr("Line"), lambda entry: entry.line)
    reason = Column[Entry](tr("Reason"), lambda entry: entry.reason)
    text = Column[Entry](tr("Text"), lambda entry: entry.text)
    shown = ("base", "tag", "symbol", "hanja", "features", "needs_review", "note")
    return [
        RowsView([line, *(stem[field] for field in shown)]),
        RowsView([line, stem["base"], stem["tag"], stem["hanja"], reason]),
        RowsView([line, text, reason]),
    ]


def _short(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= 16 else line[:15] + "…"
