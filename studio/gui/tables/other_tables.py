"""The tabs for the letter table, the priority rules and the workspace's settings."""

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from studio.gui.session import Session
from studio.gui.tables.rows_page import RowsPage
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label
from studio.i18n import tr
from studio.model.grammar import BOUNDARIES
from studio.model.letters import BOUNDARY
from studio.model.rows import Letter, Pin, Priority, Setting
from studio.store.change import Change


class LettersPage(RowsPage):
    def __init__(self, session: Session) -> None:
        about = tr(
            "Graphs read letters. A row splits a jamo at one position in a syllable (ㅘ into "
            "ㅗㅏ), respells any other character, or gives a reading (學 as 학). A character "
            "without a row is one letter."
        )
        super().__init__(session, Letter, tr("New Letter…"), about)
        self.grid.setAccessibleName(tr("Letters"))
        self.trial, self.spelling = SearchField(tr("Type a word to see its letters")), label()
        self.trial.setMaximumWidth(300)
        row = QHBoxLayout()
        row.addWidget(self.trial, 1)
        row.addWidget(self.spelling, 1)
        self.body.insertLayout(self.body.count() - 1, row)
        self.trial.searched.connect(self._spell)
        session.changed.connect(self._spell)

    def _spell(self) -> None:
        letters = self.session.grammar.alphabet.spell(self.trial.shown_text()[:20])
        self.spelling.setText(" ".join(letters).replace(BOUNDARY, " | ").lstrip(" |"))


class PrioritiesPage(RowsPage):
    def __init__(self, session: Session) -> None:
        about = tr(
            "The cheapest analysis comes first. Its cost is its stems' weights, plus the cost of "
            "each rule that fits. Rules only order analyses, and never remove one."
        )
        super().__init__(session, Priority, tr("New Priority Rule…"), about)
        self.grid.setAccessibleName(tr("Priority Rules"))


class SettingsTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.loose = QCheckBox(tr("Loose syllable boundaries, as in Unitex"))
        effect = tr("A word may then have syllable boundaries that its path in the graphs lacks.")
        self.settings = RowsPage(
            session, Setting, tr("New Setting…"), tr("All settings stored in the workspace.")
        )
        self.pins = RowsPage(
            session, Pin, tr("Pin a Cut…"), tr("Suffix graphs at which Rebuild cuts cycles first.")
        )
        tables = QSplitter()
        for page in (self.settings, self.pins):
            tables.addWidget(page)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 10, 0, 0)
        layout.addWidget(self.loose)
        layout.addWidget(label(effect, "muted", wrap=True))
        layout.addSpacing(8)
        layout.addWidget(tables, 1)
        self.setFocusProxy(self.loose)
        self.loose.clicked.connect(self._set_loose)
        session.changed.connect(self._refresh)
        self._refresh()

    def _set_loose(self, loose: bool) -> None:
        row, text = (Setting(BOUNDARIES, "loose"),), tr("Edit {name}", name=BOUNDARIES)
        self._session.apply(Change(text, put=row) if loose else Change(text, delete=row))
        self._refresh()

    def _refresh(self) -> None:
        self.loose.setChecked(self._session.grammar.alphabet.loose)
