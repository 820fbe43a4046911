"""The manual, read in a tab."""

import re
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QCursor, QDesktopServices, QTextCursor, QTextTable
from PySide6.QtWidgets import QListWidget, QSplitter, QTextBrowser, QToolTip

from studio.gui import theme
from studio.gui.widgets.plain import tooltip
from studio.i18n import tr
from studio.store.locations import starter_folder

_FIRST = (
    "tutorial",
    "app",
    "graph-editor",
    "notation",
    "tables",
    "inspecting",
    "korean",
    "tagset",
    "ranking",
    "two-level",
    "lexc",
    "workspace",
    "formats",
    "limits",
    "commands",
    "api",
    "install",
)


def pages() -> list[Path]:
    found = sorted((starter_folder() / "docs").glob("*.md"))
    found += starter_folder().glob("CREDITS.md")
    return sorted(found, key=lambda p: _FIRST.index(p.stem) if p.stem in _FIRST else len(_FIRST))


class Manual(QSplitter):
    def __init__(self) -> None:
        super().__init__()
        self._pages = pages()
        self.contents = QListWidget()
        self.contents.setAccessibleName(tr("Manual"))
        for page in self._pages:
            with page.open(encoding="utf-8") as file:
                self.contents.addItem(file.readline().lstrip("# ").strip())
        self.contents.setSpacing(2)
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setSearchPaths([str(starter_folder() / "docs")])
        self.browser.setFont(theme.font(1.08))
        self.browser.document().setDocumentMargin(18)
        self.addWidget(self.contents)
        self.addWidget(self.browser)
        self.setStretchFactor(1, 1)
        self.setSizes([210, 700])
        self.contents.currentRowChanged.connect(self._show)
        self.browser.anchorClicked.connect(self._follow)
        theme.notifier().changed.connect(self._show)

    def open_page(self, name: str) -> None:
        names = [page.stem for page in self._pages]
        self.contents.setCurrentRow(names.index(name) if name in names else 0)

    def _follow(self, url: QUrl) -> None:
        if url.scheme() == "https":
            QDesktopServices.openUrl(url)
            return
        if url.path():
            name = Path(url.path()).stem
            if name not in (page.stem for page in self._pages):
                QToolTip.showText(QCursor.pos(), tooltip(url.path()), self)
                return
            self.open_page(name)
        block = self.browser.document().begin()
        while url.fragment() and block.isValid():
            slug = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and slug == url.fragment():
                top = self.browser.document().documentLayout().blockBoundingRect(block).top()
                self.browser.verticalScrollBar().setValue(round(top))
            block = block.next()

    def _show(self) -> None:
        if self.contents.currentRow() < 0:
            return
        page, document = self._pages[self.contents.currentRow()], self.browser.document()
        self.browser.setMarkdown(page.read_text(encoding="utf-8"))
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(5)
                style.setBorderBrush(theme.colors().border)
                frame.setFormat(style)
        block = document.begin().next()
        while block.isValid():
            if (heading := block.blockFormat()).headingLevel():
                heading.setTopMargin(18)
                heading.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(heading)
            block = block.next()
