"""Nothing is clipped in a laptop's window, even beside a panel."""

from itertools import product

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QHBoxLayout,
    QTabWidget,
    QToolTip,
    QWidget,
)

from studio import i18n
from studio.gui import theme
from studio.gui.widgets.buttons import tool_button


def clipped_buttons(widget):
    return [
        each.text()
        for each in widget.findChildren(QAbstractButton)
        if each.isVisible() and each.text() and not each.property("compact")
        if min(each.width(), each.visibleRegion().boundingRect().width()) < each.sizeHint().width()
    ]


@pytest.mark.parametrize("language", ["en", "ko"])
def test_no_tab_clips_a_button(make_window, built_store, settle, language):
    i18n.set_language(language)
    window = make_window(built_store)
    window.resize(1300, 800)
    window.docks["why_not"].reveal()
    entries = [entry for _, entry in window.tree.entries()]
    graphs = [entry for entry in entries if entry.key.startswith("graph:")]
    clipped = {}
    for entry in [*(each for each in entries if each not in graphs), graphs[0]]:
        entry.open()
        settle(window)
        tab = window.tabs.currentWidget()
        clipped[entry.key] = clipped_buttons(tab)
        for pages in [tab] if isinstance(tab, QTabWidget) else tab.findChildren(QTabWidget):
            for index in range(pages.count()):
                pages.setCurrentIndex(index)
                settle(window)
                clipped[entry.key] += clipped_buttons(tab)
    assert {key: texts for key, texts in clipped.items() if texts} == {}


def test_labels_give_way_to_icons_and_come_back(window, trigger, settle):
    def bare_at(width):
        window.resize(width, 800)
        settle(window)
        buttons = [page.bar.itemAt(n).widget() for n in range(2, page.bar.count())]
        bare = [b for b in buttons if b.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonIconOnly]
        assert all(each.text() in each.toolTip() for each in bare)
        return [each.text() for each in bare]

    trigger(window, "Tagset")
    page = window.tabs.get("tagset").page_of("features")
    narrow = bare_at(1000)
    assert narrow[-1] == "Delete"
    assert "New Feature…" not in narrow
    assert bare_at(1600) == []


def test_a_long_message_can_be_read_whole(window, trigger, settle):
    trigger(window, "Letters")
    page = window.tabs.currentWidget()
    page.tell("a long <b>cause</b> " * 30 + "and its end", "error")
    settle(window)
    assert page.message.shown_text().endswith("…")
    QApplication.sendEvent(page.message, QHelpEvent(QEvent.Type.ToolTip, QPoint(), QPoint()))
    assert "&lt;b&gt;cause&lt;/b&gt; and its end" in QToolTip.text()
    QToolTip.hideText()


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_a_disabled_icon_is_fainter(mode):
    def contrast(enabled):
        button.setEnabled(enabled)
        picture, ground = window.grab().toImage(), theme.colors().window
        points = product(range(picture.width()), range(picture.height()))
        return max(abs(picture.pixelColor(x, y).red() - ground.red()) for x, y in points)

    theme.set_mode(mode)
    window, button = QWidget(), tool_button("undo", "Undo")
    QHBoxLayout(window).addWidget(button)
    assert 0 < contrast(False) < contrast(True) / 2


def test_the_current_cell_has_a_frame_in_the_accent_colour(window, trigger, settle):
    trigger(window, "Letters")
    grid = window.tabs.currentWidget().grid
    grid.go_to(1)
    settle(window)
    cell = grid.viewport().grab(grid.visualRect(grid.currentIndex())).toImage()
    assert cell.pixelColor(cell.width() // 2, 0) == theme.colors().accent


@pytest.mark.parametrize("language", ["en", "ko"])
@pytest.mark.parametrize("width", [1100, 1300, 1900])
def test_the_stem_filters_can_be_read(make_window, starter_store, settle, language, width):
    i18n.set_language(language)
    window = make_window(starter_store)
    window.resize(width, 800)
    window.docks["why_not"].reveal()
    window.session.navigator.show_stems.emit("")
    settle(window)
    choosers = window.tabs.currentWidget().page.filters.findChildren(QComboBox)
    spare = [c.width() - c.fontMetrics().horizontalAdvance(c.currentText()) for c in choosers]
    assert min(spare) >= 30
    assert width < 1900 or len({chooser.y() for chooser in choosers}) == 1
