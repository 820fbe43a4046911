"""Adding a word: type it, say its part of speech, and choose its class by ear."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialogButtonBox,
    QHBoxLayout,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from studio.gui import theme
from studio.gui.session import Session
from studio.gui.tables.cell_editor import FormField
from studio.gui.tables.forms import FormDialog
from studio.gui.tables.stem_filters import Chooser
from studio.gui.widgets import messages
from studio.gui.widgets.buttons import button
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label, tooltip
from studio.i18n import later, tr
from studio.model.errors import StudioError
from studio.model.rows import Stem
from studio.review.stem_forms import Proposal, StemForms
from studio.store.change import Change
from studio.store.symbol_choice import likely_tag, stem_tags
from studio.store.table_fields import CellReader, cell_text

_DETAILS = {
    "hanja": later("Hanja"),
    "features": later("Features"),
    "derivations": later("Derivations"),
    "note": later("Note"),
}


class StemDialog(FormDialog):
    """Adds `stem`, or changes it if it has an id. `apply` saves the change."""

    def __init__(
        self, session: Session, stem: Stem, parent: QWidget, apply: Callable[[Change], bool]
    ) -> None:
        titles = (tr("Choose Symbol"), tr("Save")) if stem.id else (tr("Add Stem"), tr("Add"))
        super().__init__(*titles, parent)
        self._session, self._stem, self._apply = session, stem, apply
        self._reader = CellReader(session.grammar)
        self._forms = StemForms(session.store, session.grammar)
        self._tags = stem_tags(session.store, session.grammar)
        self._asked: tuple[Stem, bool] | None = None
        self._answered: tuple[Stem, bool] | None = None
        self._preferred = stem.symbol
        self.proposals: list[Proposal] = []
        self._arrange()
        self.base.setText(stem.base)
        self.tag.choose(stem.tag)
        self._tag_is_chosen = stem.tag in session.grammar.tags
        self.base.searched.connect(self._refresh)
        self.base.installEventFilter(self)
        self.tag.activated.connect(self._choose_tag)
        self.everything.toggled.connect(self._refresh)
        self.classes.itemDoubleClicked.connect(self.accept)
        self.classes.itemClicked.connect(self._prefer)
        self._refresh()

    def save(self) -> bool:
        stem = self._typed()
        self._reader.read(Stem, "base", self.base.value())
        if self._answered != (stem, self.everything.isChecked()):  # Enter came before the forms.
            self._asked = stem, self.everything.isChecked()
            self._show((self._asked, self._forms.propose(*self._asked)))
        if (row := self.classes.currentIndex().row()) < 0:
            raise StudioError(tr("Choose the class whose forms sound right."))
        values = {f: self._reader.read(Stem, f, e.value()) for f, e in self.details.items()}
        values |= {"base": stem.base, "tag": stem.tag, "symbol": self.proposals[row].symbol.name}
        new = self._stem._replace(**values, needs_review=False)
        if any(twin[:3] == new[:3] and twin.hanja == new.hanja for twin in self._namesakes(new)):
            question = tr("{base} is there already, with this tag and symbol.", base=new.base)
            if not new.id and not messages.confirm(self, question, tr("Add It Again")):
                return False
        text = tr("Edit {name}", name=new.base) if new.id else tr("Add {name}", name=new.base)
        return self._apply(Change(text, put=(new,)))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Up and Down choose the class without leaving the word."""
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if pressed and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):  # type: ignore[attr-defined]
            QApplication.sendEvent(self.classes, event)
            self._prefer()
            return True
        return super().eventFilter(watched, event)

    def _arrange(self) -> None:
        self.base = SearchField(tr("A word as in a dictionary"))
        self.base.setFont(theme.font(1.25))
        names = (
            (f"{tag.description} ({tag.name})" if tag.description else tag.name, tag.name)
            for tag in self._tags
        )
        self.tag = Chooser(tr("Part of speech"), names)
        self.classes = QTreeWidget()
        self.classes.setAccessibleName(tr("Classes"))
        self.classes.setHeaderLabels([tr("Which forms sound right?"), tr("Symbol"), ""])
        self.classes.setRootIsDecorated(False)
        self.classes.setAllColumnsShowFocus(True)
        self.classes.setMinimumHeight(150)
        self.everything = QCheckBox(tr("Also show the classes that do not fit its shape"))
        self.duplicates = label(tone="warning", wrap=True)
        top = QHBoxLayout()
        top.addWidget(self.base, 3)
        top.addWidget(self.tag, 2)
        self.body.insertLayout(0, top)
        for place, widget in enumerate((self.duplicates, self.classes, self.everything), 1):
            self.body.insertWidget(place, widget)
        self.details: dict[str, FormField] = {}
        previous: QWidget = self.base
        for field, title in _DETAILS.items():
            editor = self.details[field] = FormField(self._reader.choices(field))
            editor.setText(cell_text(self._stem, field))
            editor.setPlaceholderText(tr("Optional"))
            self.form.addRow(tr(title), editor)
        if not self._stem.id:
            self.another = button(tr("Add and Next"), self._add_and_next)
            self.another.setShortcut("Ctrl+Return")
            self.another.setToolTip(tooltip(self.another.shortcut().toString()))
            self.buttons.addButton(self.another, QDialogButtonBox.ButtonRole.ApplyRole)
        for widget in (self.tag, self.classes, self.everything, *self.details.values()):
            self.setTabOrder(previous, widget)
            previous = widget
        self.resize(760, 470)
        (self.classes if self._stem.id else self.base).setFocus()

    def _typed(self) -> Stem:
        base, tag = self.base.shown_text().strip(), self.tag.currentData() or ""
        if self._reader.fault(Stem, "base", base):
            return Stem("", tag, "")
        base = self._reader.citation_form(self._reader.read(Stem, "base", base), tag)
        return Stem(base, tag, "", self._stem.features)

    def _namesakes(self, stem: Stem) -> list[Stem]:
        return [s for s in self._session.store.stems_named(stem.base) if s.id != self._stem.id]

    def _choose_tag(self) -> None:
        self._tag_is_chosen = True
        self._refresh()

    def _prefer(self) -> None:
        if (row := self.classes.currentIndex().row()) >= 0:
            self._preferred = self.proposals[row].symbol.name

    def _refresh(self) -> None:
        if not self._tag_is_chosen:
            self.tag.choose(likely_tag(self._tags, self.base.shown_text().strip()))
        stem, forms = self._typed(), self._forms
        asked = stem, self.everything.isChecked()
        if asked == self._asked:
            return
        if self._asked and self._asked[0] != stem:
            self._preferred = self._stem.symbol
        self._asked = asked
        self.show_error("")
        known = [f"{s.tag} {s.symbol} {s.hanja}".strip() for s in self._namesakes(stem)]
        warning = tr("{base} is there already: {stems}", base=stem.base, stems="; ".join(known[:5]))
        self.duplicates.setText(warning if known else "")
        self._session.run_task(
            lambda _: (asked, forms.propose(*asked) if stem.base else []),
            self._show,
            key="proposals",
        )

    def _show(self, answer: tuple[tuple[Stem, bool], list[Proposal]]) -> None:
        if answer[0] != self._asked or answer[0] == self._answered:
            return
        self._answered, self.proposals = answer
        self.classes.clear()
        for proposal in self.proposals:
            symbol = proposal.symbol
            texts = [",  ".join(proposal.samples) or "–", symbol.name, symbol.description]
            item = QTreeWidgetItem(self.classes, texts)
            item.setFont(0, theme.font(1.15))
            item.setToolTip(2, tooltip(symbol.description))
            for column in range(1 if proposal.fits else 0, 3):
                item.setForeground(column, theme.colors().muted)
        names = [proposal.symbol.name for proposal in self.proposals]
        if self._preferred in names or len(names) == 1 or (names and self.proposals[0].fits):
            row = names.index(self._preferred) if self._preferred in names else 0
            self.classes.setCurrentIndex(self.classes.model().index(row, 0))
        for column in (0, 1):
            self.classes.resizeColumnToContents(column)
            self.classes.setColumnWidth(column, self.classes.columnWidth(column) + 16)

    def _add_and_next(self) -> None:
        if self.try_saving():
            for editor in (self.base, *self.details.values()):
                editor.clear()
            self.base.setFocus()
