"""The searchable tree of everything in the workspace."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from studio.gui import theme
from studio.gui.icons import icon
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.plain import label, tooltip
from studio.i18n import tr

MenuHook = Callable[[QMenu], object]
_WAS_OPEN = Qt.ItemDataRole.UserRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_BUILT_IN = ("tables", "review")
_OPEN_UP_TO = 6  # A longer list of files starts folded, so that the other sections stay in sight.


@dataclass(frozen=True)
class Entry:
    """A row of the tree. Give it its tab's key, and it is selected while that tab is current."""

    key: str
    text: str
    open: Callable[[], object] = field(compare=False)
    icon: str = ""  # one of `icons.NAMES`
    detail: str = ""  # a short note at the right, such as a count
    tip: str = ""  # the tooltip, which is searched too
    tone: str = ""  # "error", "warning" or "muted"
    menu: MenuHook | None = field(default=None, compare=False)  # adds to its context menu
    delete: Callable[[], object] | None = field(default=None, compare=False)  # the Delete key
    rename: Callable[[], object] | None = field(default=None, compare=False)  # F2
    lines: str = ""  # what it holds, which is searched and never shown

    def distance(self, words: Sequence[str]) -> int | None:
        """How far it is from what a search for these words most likely means; None if unfit."""
        name, lines, sought = self.text.casefold(), self.lines.casefold(), " ".join(words)
        tests = (
            name.replace("_", " ") == sought.replace("_", " "),
            f"\n{sought}\n" in f"\n{lines}\n",
            name.startswith(sought),
            all(word in name for word in words),
            all(word in lines for word in words),
            all(word in f"{name} {self.tip.casefold()}" for word in words),
        )
        return tests.index(True) if any(tests) else None


@dataclass
class _Section:
    item: QTreeWidgetItem
    order: int
    menu: MenuHook | None
    sources: list[Callable[[], Iterable[Entry]]] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    rows: list[QTreeWidgetItem] = field(default_factory=list)

    def pairs(self) -> Iterator[tuple[Entry, QTreeWidgetItem]]:
        return zip(self.entries, self.rows, strict=True)


class ResourceTree(QWidget):
    """It starts with the sections "tables" (order 10) and "review" (order 90); empty ones hide."""

    def __init__(self) -> None:
        super().__init__()
        self._sections: dict[str, _Section] = {}
        self._current = ""
        self.search = SearchField(tr("Search resources"))
        self.search.addAction(icon("search"), SearchField.ActionPosition.LeadingPosition)
        self.view = QTreeWidget()
        self.view.setObjectName("resources")
        self.view.setAccessibleName(tr("Resources"))
        self.view.setColumnCount(2)
        self.view.setHeaderHidden(True)
        self.view.setIndentation(12)
        self.view.setUniformRowHeights(True)
        self.view.setExpandsOnDoubleClick(False)
        self.view.header().setStretchLastSection(False)
        self.view.header().setMinimumSectionSize(8)
        self.view.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.view.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 2, 2, 0)
        layout.addWidget(self.search)
        self.no_match = label(tr("Nothing has that name."), "muted", wrap=True)
        layout.addWidget(self.no_match)
        layout.addWidget(self.view)
        self.no_match.hide()
        self.setFocusProxy(self.search)

        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self.refresh_now)
        self.search.searched.connect(self._search)
        self.search.returnPressed.connect(self._open_best)
        self.view.itemClicked.connect(self._open)
        self.view.customContextMenuRequested.connect(self._show_menu)
        theme.notifier().changed.connect(self._redraw)
        self.add_section("tables", tr("Tables"), order=10)
        self.add_section("review", tr("Review"), order=90)

    def add_section(
        self,
        key: str,
        title: str,
        entries: Callable[[], Iterable[Entry]] | None = None,
        *,
        order: int = 50,
        menu: MenuHook | None = None,
    ) -> None:
        """`entries` is called after every edit and rebuild, so keep it quick.

        `menu` adds to the context menu of the heading and of each entry.
        """
        item = QTreeWidgetItem([title])
        item.setFont(0, theme.font(bold=True))
        item.setTextAlignment(1, _RIGHT)
        self.view.insertTopLevelItem(sum(s.order <= order for s in self._sections.values()), item)
        self._sections[key] = _Section(item, order, menu, [entries] if entries else [])
        self.refresh()

    def add_entry(self, section: str, entry: Entry | Callable[[], Iterable[Entry]]) -> None:
        """Add one fixed entry, or a source of entries, to a section."""
        self._sections[section].sources.append(entry if callable(entry) else lambda: [entry])
        self.refresh()

    def refresh(self) -> None:
        """Ask the sources again soon."""
        self._timer.start()

    def refresh_now(self) -> None:
        self._timer.stop()
        for key, section in self._sections.items():
            before = section.entries
            section.entries = [entry for source in section.sources for entry in source()]
            if section.entries != before:
                self._fill(section)
                many = key not in _BUILT_IN and len(section.entries) > _OPEN_UP_TO
                section.item.setText(1, str(len(section.entries)) if many else "")
                if not before:
                    section.item.setExpanded(not many)
        self._filter()

    def entries(self) -> list[tuple[str, Entry]]:
        """Each entry with its section's title."""
        if self._timer.isActive():
            self.refresh_now()
        return [(s.item.text(0), entry) for s in self._ordered() for entry in s.entries]

    def item(self, key: str) -> QTreeWidgetItem | None:
        pairs = (pair for section in self._sections.values() for pair in section.pairs())
        return next((item for entry, item in pairs if entry.key == key), None)

    def select(self, key: str) -> None:
        self._current = key
        if (item := self.item(key)) and self._section(item).item.isExpanded():
            self.view.setCurrentItem(item)
        else:
            self.view.clearSelection()

    def context_menu(self, item: QTreeWidgetItem) -> QMenu:
        menu = QMenu(self)
        if entry := self._entry(item):
            menu.addAction(tr("Open"), entry.open)
            if entry.menu:
                entry.menu(menu)
            menu.addSeparator()
        if hook := self._section(item).menu:
            hook(menu)
        return menu

    def do_delete(self) -> None:
        if (entry := self._entry(self.view.currentItem())) and entry.delete:
            entry.delete()

    def do_rename(self) -> None:
        if (entry := self._entry(self.view.currentItem())) and entry.rename:
            entry.rename()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.search.clear()
        elif event.key() == Qt.Key.Key_Down and self.search.hasFocus():
            self.view.setFocus()
            if best := self._best_match():
                self.view.setCurrentItem(best)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.view.hasFocus():
            self._open(self.view.currentItem())
        else:
            super().keyPressEvent(event)

    def _ordered(self) -> Sequence[_Section]:
        return sorted(self._sections.values(), key=lambda section: section.order)

    def _section(self, item: QTreeWidgetItem) -> _Section:
        return next(s for s in self._sections.values() if s.item is (item.parent() or item))

    def _entry(self, item: QTreeWidgetItem | None) -> Entry | None:
        if item is None or item.parent() is None:
            return None
        section = self._section(item)
        return section.entries[section.item.indexOfChild(item)]

    def _fill(self, section: _Section) -> None:
        colors, heading = theme.colors(), section.item
        # Rows are reused, so the view keeps its scroll position.
        while len(section.rows) > len(section.entries):
            heading.removeChild(section.rows.pop())
        added = [QTreeWidgetItem() for _ in range(len(section.entries) - len(section.rows))]
        section.rows += added
        heading.addChildren(added)
        for entry, item in section.pairs():
            item.setText(0, entry.text)
            item.setText(1, entry.detail)
            item.setFirstColumnSpanned(not entry.detail)
            item.setToolTip(0, tooltip(entry.tip or entry.text))
            item.setForeground(0, colors.tone(entry.tone) if entry.tone else colors.text)
            item.setForeground(1, colors.muted)
            item.setTextAlignment(1, _RIGHT)
            item.setIcon(0, icon(entry.icon or "list"))
            if entry.key == self._current and heading.isExpanded():
                self.view.setCurrentItem(item)
        heading.setForeground(1, colors.muted)

    def _redraw(self) -> None:
        for section in self._sections.values():
            self._fill(section)

    def _filter(self) -> None:
        words = self._words()
        for section in self._sections.values():
            found = False
            for entry, item in section.pairs():
                fits = not words or entry.distance(words) is not None
                item.setHidden(not fits)
                found |= fits
            section.item.setHidden(not found and (bool(words) or section.menu is None))
            # A search unfolds the sections; clearing it folds them as they were.
            was_open = section.item.data(0, _WAS_OPEN)
            if words and was_open is None:
                section.item.setData(0, _WAS_OPEN, section.item.isExpanded())
                section.item.setExpanded(True)
            elif not words and was_open is not None:
                section.item.setData(0, _WAS_OPEN, None)
                section.item.setExpanded(was_open)
        all_hidden = all(section.item.isHidden() for section in self._sections.values())
        self.no_match.setVisible(bool(words) and all_hidden)

    def _search(self) -> None:
        """What Enter would open is selected."""
        self._filter()
        if not self._words():
            self.select(self._current)
        elif best := self._best_match():
            self.view.setCurrentItem(best)

    def _words(self) -> list[str]:
        return self.search.shown_text().casefold().split()

    def _best_match(self) -> QTreeWidgetItem | None:
        words = self._words()
        pairs = [p for section in self._ordered() for p in section.pairs() if not p[1].isHidden()]
        return min(pairs, key=lambda pair: pair[0].distance(words) or 0)[1] if pairs else None

    def _open_best(self) -> None:
        """The search has done its job, and would otherwise hide all the rest."""
        if self.search.text().strip() and (item := self._best_match()):
            self.search.clear()
            self._open(item)

    def _open(self, item: QTreeWidgetItem | None) -> None:
        if entry := self._entry(item):
            entry.open()
        elif item:
            item.setExpanded(not item.isExpanded())

    def _show_menu(self, point: QPoint) -> None:
        if (item := self.view.itemAt(point)) and not (menu := self.context_menu(item)).isEmpty():
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.popup(self.view.viewport().mapToGlobal(point))
