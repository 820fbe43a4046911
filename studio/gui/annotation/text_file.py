"""Opening a text file, with a choice of encoding when that is in doubt."""

from pathlib import Path

from PySide6.QtWidgets import QComboBox, QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from studio.formats.encoding import SAMPLE_BYTES
from studio.formats.text import decode
from studio.gui.widgets import messages
from studio.gui.widgets.plain import label
from studio.i18n import later, tr
from studio.model.errors import InputError

LARGEST_BYTES = 20 << 20
_ENCODINGS = {
    "utf-8": later("UTF-8"),
    "cp949": later("Korean (CP949, EUC-KR)"),
    "utf-16-le": later("UTF-16, little-endian"),
    "utf-16-be": later("UTF-16, big-endian"),
    "johab": later("Korean (Johab)"),
    "cp1252": later("Western (Windows-1252)"),
    "cp1254": later("Turkish (Windows-1254)"),
}


def open_text(parent: QWidget, path: Path) -> str | None:
    """The file's text, or None if the user gives up. Raises InputError."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_BYTES + 1)
    except OSError as error:
        raise InputError(error.strerror or str(error), str(path)) from error
    if len(data) > LARGEST_BYTES:
        cause = tr(
            "this pane takes up to {size} MB; use the command “eojeol annotate” for more",
            size=LARGEST_BYTES >> 20,
        )
        raise InputError(cause, str(path))
    try:
        return decode(data, str(path))
    except InputError:
        dialog = EncodingDialog(parent, path.name, data)
        text = dialog.text() if dialog.exec() else None
        dialog.deleteLater()
        return text


class EncodingDialog(QDialog):
    def __init__(self, parent: QWidget, name: str, data: bytes) -> None:
        super().__init__(parent)
        self._data = data
        self.setWindowTitle(tr("Choose the Encoding"))
        self.resize(560, 380)
        self.encodings = QComboBox()
        self.encodings.setAccessibleName(self.windowTitle())
        for codec, title in _ENCODINGS.items():
            self.encodings.addItem(tr(title), codec)
        self.preview = QPlainTextEdit(readOnly=True)
        self.warning = label("", "warning", wrap=True)
        question = tr(
            "The encoding of {file} is in doubt. Choose the one that reads right.", file=name
        )
        layout = QVBoxLayout(self)
        for widget in (label(question, wrap=True), self.encodings, self.preview, self.warning):
            layout.addWidget(widget)
        layout.addWidget(messages.dialog_buttons(self, tr("Open")))
        self.encodings.currentIndexChanged.connect(self._show)
        self._show()

    def text(self) -> str:
        return self._data.decode(self.encodings.currentData(), "replace").lstrip("\ufeff")

    def _show(self) -> None:
        text = self.text()
        self.preview.setPlainText(text[: SAMPLE_BYTES // 16])
        warning = tr(
            "Characters that cannot be read: {count}, the first in line {line}.",
            count=text.count("\ufffd"),
            line=text.partition("\ufffd")[0].count("\n") + 1,
        )
        self.warning.setText(warning if "\ufffd" in text else "")
