"""The look of the standard widgets.

A widget opts into a variant with a property: `primary` on a button, and `tone` ("muted", "error",
"warning", "success") on a label.
"""

from collections.abc import Mapping
from pathlib import Path
from string import Template

_SHEET = """
QMainWindow::separator { background: $window; width: 5px; height: 5px; }
QMainWindow::separator:hover, QSplitter::handle:hover { background: $selected; }
QSplitter::handle { background: $window; }
QToolTip { background: $surface; color: $text; border: 1px solid $border; padding: 2px; }

QMenuBar { background: $window; padding: 2px 4px 0 4px; }
QMenuBar::item { padding: 4px 9px; border-radius: 5px; background: transparent; }
QMenuBar::item:selected { background: $pressed; }
QMenu { background: $surface; border: 1px solid $border; padding: 5px; }
QMenu::item { padding: 5px 22px 5px 12px; border-radius: 5px; }
QMenu::item:selected { background: $selected; color: $text; }
QMenu::item:disabled { color: $disabled; }
QMenu::indicator, QMenu::icon { left: 6px; }
QMenu::separator { height: 1px; background: $border; margin: 5px 8px; }

QToolBar { background: $window; border: none; spacing: 4px; padding: 3px 6px; }
QToolBar::separator { background: $border; width: 1px; margin: 6px 5px; }
QToolButton { background: transparent; border: 1px solid transparent; border-radius: 6px;
    padding: 3px 5px; }
QToolButton[labelled="true"] { padding-right: 1px; }
QToolButton:hover { background: $hover; }
QToolButton:pressed { background: $pressed; }
QToolButton:checked { background: $selected; }
QToolButton:focus { border-color: $accent; }
QToolButton::menu-indicator { image: none; }
QLineEdit QToolButton, QToolButton[compact="true"] { padding: 0; border: none; }
QPushButton { background: $surface; border: 1px solid $border; border-radius: 6px;
    padding: 5px 14px; outline: none; }
QPushButton:hover { background: $hover; }
QPushButton:pressed, QPushButton:checked { background: $selected; }
QPushButton:focus { border-color: $accent; }
QPushButton:default, QPushButton[primary="true"] { background: $accent; border-color: $accent;
    color: $on_accent; }
QPushButton:default:hover, QPushButton[primary="true"]:hover { background: $accent_hover; }
QPushButton:default:focus, QPushButton[primary="true"]:focus { border-color: $text; }
QPushButton:disabled, QPushButton[primary="true"]:disabled { background: $window;
    border-color: $border; color: $disabled; }

QLineEdit, QPlainTextEdit, QTextEdit { background: $canvas; border: 1px solid $border;
    border-radius: 6px; selection-background-color: $accent; selection-color: $on_accent; }
QLineEdit { padding: 4px 6px; }
QLineEdit:focus, QPlainTextEdit:focus { border-color: $accent; }
QAbstractItemView QLineEdit { padding: 0 2px; border-radius: 0; }
QComboBox QLineEdit, QAbstractSpinBox QLineEdit { padding: 0; border: none; }

QComboBox, QAbstractSpinBox { background: $canvas; border: 1px solid $border; border-radius: 6px;
    padding: 3px 2px 3px 7px; }
QComboBox { combobox-popup: 0; }
QComboBox:focus, QAbstractSpinBox:focus { border-color: $accent; }
QComboBox:disabled, QAbstractSpinBox:disabled, QLineEdit:disabled { background: $window; }
QComboBox::drop-down { border: none; width: 20px; }
QAbstractSpinBox::up-button, QAbstractSpinBox::down-button { border: none; width: 18px; }
QComboBox::down-arrow, QAbstractSpinBox::down-arrow { image: url("$pictures/down.svg");
    width: 12px; height: 12px; }
QAbstractSpinBox::up-arrow { image: url("$pictures/up.svg"); width: 12px; height: 12px; }
QCheckBox::indicator, QRadioButton::indicator, QAbstractItemView::indicator, QMenu::indicator {
    width: 12px; height: 12px; background: $canvas; border: 1px solid $disabled;
    border-radius: 3px; }
QRadioButton::indicator, QMenu::indicator:exclusive { border-radius: 7px; }
QCheckBox::indicator:checked, QRadioButton::indicator:checked, QMenu::indicator:checked,
QAbstractItemView::indicator:checked { background: $accent; border-color: $accent;
    image: url("$pictures/tick-$shade.svg"); }
QCheckBox::indicator:indeterminate, QAbstractItemView::indicator:indeterminate {
    background: $selected; border-color: $accent; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }

QTabWidget::pane { border: none; }
QTabBar { qproperty-drawBase: 0; outline: none; }
QTabBar::tab { background: transparent; color: $muted; padding: 6px 12px; border: none;
    border-bottom: 2px solid transparent; }
QTabBar::tab:hover { background: $hover; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabBar::scroller { width: 44px; }
QTabBar QToolButton { background: $window; border-radius: 4px; padding: 2px; }
QTabBar QToolButton[compact="true"] { background: transparent; padding: 0; }
QTabBar QToolButton:hover { background: $pressed; }
QTabBar::tear { width: 0; border: none; }
QDockWidget::title { background: $window; padding: 5px 8px; }

QTreeView, QListView, QTableView, QGraphicsView { background: $canvas; border: 1px solid $border; }
QTreeView, QListView, QTableView { selection-background-color: $selected; selection-color: $text;
    gridline-color: $hover; }
QTableView { outline: none; }
QTableView::item:focus { border: 1px solid $accent; }
QTableView::item:focus:selected { background: $selected; color: $text; }
QTreeView::item { padding: 3px 2px; }
QTreeView::item:selected, QListView::item:selected { background: $selected; color: $text; }
QHeaderView { background: $canvas; }
QHeaderView::section { background: $canvas; color: $muted; padding: 4px 6px; border: none;
    border-bottom: 1px solid $border; border-right: 1px solid $hover; }
QHeaderView::section:vertical { padding: 0 6px; border-bottom-color: $hover; }
QTableCornerButton::section { background: $canvas; border: none; }

QScrollBar { background: transparent; border: none; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: $handle; border-radius: 3px; margin: 3px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::handle:disabled { background: transparent; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page, QAbstractScrollArea::corner { background: none;
    border: none; }

QProgressBar { background: $pressed; border: none; border-radius: 3px; max-height: 6px;
    color: transparent; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
QStatusBar { background: $window; color: $muted; }
QStatusBar::item { border: none; }

QLabel[tone="muted"] { color: $muted; }
QLabel[tone="error"] { color: $error; }
QLabel[tone="warning"] { color: $warning; }
QLabel[tone="success"] { color: $success; }
#resources { background: $window; border: none; outline: none; }
#banner { background: $error_tint; border-bottom: 1px solid $error; }
#page { background: $canvas; border: 1px solid $border; }
#palette { background: $surface; border: 1px solid $line; }
#card { background: $surface; border: 1px solid $border; border-radius: 8px; }
"""


def stylesheet(colors: Mapping[str, str], dark: bool) -> str:
    pictures = Path(__file__).with_name("pictures").as_posix()
    return Template(_SHEET).substitute(colors, pictures=pictures, shade="dark" if dark else "light")
