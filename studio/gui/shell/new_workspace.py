"""Asking where a new workspace goes, and what it starts with."""

import os
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QDialog, QFormLayout, QHBoxLayout, QRadioButton, QVBoxLayout, QWidget

from studio.formats.failures import file_error
from studio.gui import settings
from studio.gui.waiting import wait_for
from studio.gui.widgets import messages
from studio.gui.widgets.buttons import button
from studio.gui.widgets.editors import LineEdit, finish_input
from studio.gui.widgets.plain import label, set_tone
from studio.i18n import later, tr
from studio.model.errors import StudioError
from studio.model.progress import Progress
from studio.store.paths import check_name

Content = Literal["full", "core", "empty"]
_CONTENTS: dict[Content, str] = {
    "full": later("Korean, with the large stem list of mecab-ko-dic"),
    "core": later("Korean, with common stems only"),
    "empty": later("Nothing, to describe a language from the start"),
}


def create(path: Path, content: Content, title: str, parent: QWidget | None) -> None:
    """Make and build a workspace behind a progress dialog. Raises StudioError."""

    def work(progress: Progress) -> None:
        from studio.api import Workspace

        Workspace.create(path, content, progress)

    note = tr("Importing and compiling the Korean stems. This happens only once.")
    wait_for(work, title, parent, note=note if content == "full" else "")


class NewWorkspaceDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, name: str, ask_content: bool = True) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(520)
        documents = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.DocumentsLocation
        )
        self.name = LineEdit(name)
        self.name.selectAll()
        self.location = LineEdit(settings.get_text("workspaces", documents))
        self.verdict = label(wrap=True)
        self.contents = {content: QRadioButton(tr(text)) for content, text in _CONTENTS.items()}
        self.contents["full"].setChecked(True)
        self.buttons = messages.dialog_buttons(self, tr("Create"))
        place = QHBoxLayout()
        place.addWidget(self.location)
        place.addWidget(button(tr("Choose…"), self._browse))
        form = QFormLayout()
        form.addRow(tr("Name"), self.name)
        form.addRow(tr("In the folder"), place)
        if ask_content:
            choices = QVBoxLayout()
            for choice in self.contents.values():
                choices.addWidget(choice)
            form.addRow(tr("Start with"), choices)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addLayout(form)
        layout.addWidget(self.verdict)
        layout.addWidget(self.buttons)
        self.name.textChanged.connect(self._check)
        self.location.textChanged.connect(self._check)
        self._check()

    @property
    def path(self) -> Path:
        return Path(os.path.expanduser(self.location.text().strip()), self.name.text().strip())  # noqa: PTH111 (Path's raises for an unknown user)

    @property
    def content(self) -> Content:
        return next(content for content, choice in self.contents.items() if choice.isChecked())

    def accept(self) -> None:
        finish_input()
        if self._check():
            settings.put("workspaces", self.location.text())
            super().accept()

    def _browse(self) -> None:
        if folder := messages.ask_folder(self, self.windowTitle()):
            self.location.setText(str(folder))

    def _fault(self) -> str:
        try:
            check_name(self.name.text().strip())
            if not self.path.is_absolute():
                return tr("Choose a folder for the workspace.")
            if self.path.exists() and (not self.path.is_dir() or any(self.path.iterdir())):
                return tr("{path} exists already; choose another name.", path=self.path)
        except StudioError as error:
            return str(error)
        except OSError as error:
            return str(file_error(error, self.path))
        return ""

    def _check(self) -> bool:
        fault = self._fault()
        self.verdict.setText(fault or tr("The workspace will be {path}", path=self.path))
        set_tone(self.verdict, "error" if fault else "muted")
        return not fault
