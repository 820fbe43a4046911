"""The row of filters above the stems."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QSizePolicy, QSpacerItem, QWidget

from studio.gui.session import Session
from studio.i18n import tr
from studio.store.stem_query import StemQuery, sources

_IN_A_NARROW_ROW = 3
_BESIDE_TEXT = 40  # A drop-down list's frame and arrow, and the gap to the next.


class Chooser(QComboBox):
    """A drop-down list that stays narrow and opens as wide as its entries."""

    def __init__(self, name: str, entries: Iterable[tuple[str, object]] = ()) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(7)
        self.setMaxVisibleItems(24)
        self.set_entries(entries)

    def set_entries(self, entries: Iterable[tuple[str, object]]) -> None:
        """Each is a text and its value. The choice is kept if it is still there."""
        wanted, chosen = list(entries), self.currentData()
        if wanted != [(self.itemText(i), self.itemData(i)) for i in range(self.count())]:
            self.clear()
            for text, value in wanted:
                self.addItem(text, value)
            self.choose(chosen)

    def choose(self, value: object) -> None:
        values = [self.itemData(index) for index in range(self.count())]
        self.setCurrentIndex(values.index(value) if value in values else 0)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 40, 640))
        super().showPopup()


class StemFilters(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        modes = [
            (tr("Starts with"), "prefix"),
            (tr("Contains"), "substring"),
            (tr("Ends with"), "suffix"),
        ]
        states = [
            (tr("All stems"), None),
            (tr("Has a problem"), "problem"),
            (tr("Marked for review"), "review"),
        ]
        self.mode, self.state = Chooser(tr("Search"), modes), Chooser(tr("State"), states)
        self.tag, self.symbol = Chooser(tr("Tag")), Chooser(tr("Symbol"))
        self.source = Chooser(tr("Source"))
        self._choosers = (self.mode, self.tag, self.symbol, self.source, self.state)
        self._grid, self._across = QGridLayout(self), 0
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.addItem(QSpacerItem(0, 0, QSizePolicy.Policy.Expanding), 0, len(self._choosers))
        self._grid.setSizeConstraint(QGridLayout.SizeConstraint.SetNoConstraint)
        for chooser in self._choosers:
            chooser.setMaximumWidth(200)
            chooser.activated.connect(self.changed)
        self._refresh()
        self._arrange(len(self._choosers))
        session.changed.connect(self._refresh)

    @property
    def only_problems(self) -> bool:
        return bool(self.state.currentData() == "problem")

    def applied_to(self, query: StemQuery) -> StemQuery:
        return query._replace(
            mode=self.mode.currentData(),
            tag=self.tag.currentData(),
            symbol=self.symbol.currentData(),
            source=self.source.currentData(),
            needs_review=self.state.currentData() == "review",
        )

    def clear(self) -> None:
        for chooser in self._choosers:
            chooser.setCurrentIndex(0)

    def minimumSizeHint(self) -> QSize:
        return QSize(_IN_A_NARROW_ROW * self._room_for_one(), super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        """They take two rows where one would cut their texts."""
        count = len(self._choosers)
        self._arrange(count if self.width() >= count * self._room_for_one() else _IN_A_NARROW_ROW)

    def _room_for_one(self) -> int:
        texts = (chooser.itemText(0) for chooser in self._choosers)
        return max(map(self.fontMetrics().horizontalAdvance, texts)) + _BESIDE_TEXT

    def _arrange(self, across: int) -> None:
        if across != self._across:
            self._across = across
            for place, chooser in enumerate(self._choosers):
                self._grid.addWidget(chooser, *divmod(place, across))
                self._grid.setColumnStretch(place, int(place < across))

    def _refresh(self) -> None:
        grammar, before = self._session.grammar, self.applied_to(StemQuery())
        tags = ((f"{t.name}  {t.description}".strip(), t.name) for t in grammar.tags.values())
        origins = ((name or tr("(none)"), name) for name in sources(self._session.store))
        self.tag.set_entries([(tr("Any tag"), None), *tags])
        self.symbol.set_entries([(tr("Any symbol"), None), *((s, s) for s in grammar.symbols)])
        self.source.set_entries([(tr("Any source"), None), *origins])
        if self.applied_to(StemQuery()) != before:
            self.changed.emit()
