"""Message boxes and file choosers. All text is shown as plain text.

Call them through the module (`messages.confirm(…)`), so that tests can answer in their place.
"""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from studio.gui import settings
from studio.gui.widgets.editors import LineEdit
from studio.gui.widgets.plain import label, menu_text
from studio.i18n import tr

APP_NAME = "Eojeol Studio"


def front_window() -> QWidget | None:
    """A parent for a dialog. A dialog just closed may still be active, and would take it along."""
    window = QApplication.activeWindow()
    while window is not None and not window.isVisible():
        window = window.parentWidget()
    return window


def show_error(parent: QWidget | None, text: str, details: str = "") -> QMessageBox:
    """Returns at once. `details` may be long: it folds away."""
    return _tell(parent, QMessageBox.Icon.Warning, text, details)


def show_info(parent: QWidget | None, text: str, details: str = "") -> QMessageBox:
    return _tell(parent, QMessageBox.Icon.Information, text, details)


def choose(
    parent: QWidget | None, text: str, choices: Sequence[str], details: str = ""
) -> int | None:
    """Wait for one of the buttons `choices`; None for Cancel."""
    box = _box(parent, QMessageBox.Icon.Question, text, details)
    buttons = [box.addButton(menu_text(c), QMessageBox.ButtonRole.AcceptRole) for c in choices]
    box.setEscapeButton(box.addButton(tr("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((index for index, button in enumerate(buttons) if button is clicked), None)


def confirm(parent: QWidget | None, text: str, verb: str, details: str = "") -> bool:
    """`verb` names the button that goes ahead: "Delete", not "Yes"."""
    return choose(parent, text, [verb], details) == 0


def ask_text(parent: QWidget | None, title: str, prompt: str, text: str = "") -> str | None:
    """Wait for one line, and strip it; None for Cancel."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(380)
    field = LineEdit(text)
    field.selectAll()
    layout = QVBoxLayout(dialog)
    layout.addWidget(label(prompt, wrap=True))
    layout.addWidget(field)
    layout.addWidget(dialog_buttons(dialog, tr("OK")))
    answer = field.value().strip() if dialog.exec() else None
    dialog.deleteLater()
    return answer


def dialog_buttons(dialog: QDialog, verb: str) -> QDialogButtonBox:
    """`verb` (the standard button Ok) and Cancel, which accept and reject `dialog`."""
    standard = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
    buttons.button(standard.Ok).setText(verb)
    buttons.button(standard.Cancel).setText(tr("Cancel"))
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def ask_open_path(parent: QWidget | None, title: str, filters: str = "") -> Path | None:
    return _remember(QFileDialog.getOpenFileName(parent, title, _last_folder(), filters)[0])


def ask_open_paths(parent: QWidget | None, title: str, filters: str = "") -> list[Path]:
    names = QFileDialog.getOpenFileNames(parent, title, _last_folder(), filters)[0]
    return list(filter(None, map(_remember, names)))


def ask_folder(parent: QWidget | None, title: str) -> Path | None:
    return _remember(QFileDialog.getExistingDirectory(parent, title, _last_folder()))


def ask_save_path(parent: QWidget | None, title: str, name: str, filters: str = "") -> Path | None:
    """`filters` is as in "SVG (*.svg);;PNG (*.png)". A name with no suffix gets its filter's."""
    dialog = QFileDialog(parent, title, _last_folder(), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)

    def follow(chosen: str) -> None:
        dialog.setDefaultSuffix(chosen.partition("*.")[2].rstrip(")").split(" ")[0])

    follow(filters.split(";;")[0])
    dialog.filterSelected.connect(follow)
    dialog.selectFile(name)
    chosen = dialog.selectedFiles()[0] if dialog.exec() else ""
    dialog.deleteLater()
    return _remember(chosen)


def _last_folder() -> str:
    return settings.get_text("folder", str(Path.home()))


def _remember(name: str) -> Path | None:
    if not name:
        return None
    settings.put("folder", str(Path(name).parent))
    return Path(name)


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str, details: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle(APP_NAME)
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    return box


def _tell(parent: QWidget | None, icon: QMessageBox.Icon, text: str, details: str) -> QMessageBox:
    box = _box(parent, icon, text, details)
    box.setEscapeButton(box.addButton(tr("OK"), QMessageBox.ButtonRole.AcceptRole))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box
