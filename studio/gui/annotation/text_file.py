"""Opening a text file, with a choice of encoding when that is in doubt."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from studio.formats.encoding import SAMPLE_BYTES
from studio.formats.failures import file_error
from studio.formats.text import decode, read_text
from studio.gui.widgets import messages
from studio.gui.widgets.plain import label
from studio.i18n import later, tr
from studio.model import limits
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
    data = _beginning(path)
    if len(data) > LARGEST_BYTES:
        cause = tr(
            "this pane takes up to {size} MB; use the command “eojeol annotate” for more",
            size=LARGEST_BYTES >> 20,
        )
        raise InputError(cause, str(path))
    try:
        return decode(data, str(path))
    except InputError:
        codec = _ask(parent, path.name, data)
        return codec and _read_as(data, codec)


def settle_encoding(parent: QWidget, path: Path) -> str | None:
    """For a table read later: the codec chosen, "" if none is needed, None if the user gives up."""
    try:
        read_text(path, limit=limits.TABLE_BYTES)
    except InputError:
        # Any other failure is reported by whoever reads the file.
        with suppress(InputError, OSError):
            if path.is_file() and path.stat().st_size <= limits.TABLE_BYTES:
                return _ask(parent, path.name, _beginning(path))
    return ""


def _beginning(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_BYTES + 1)
    except OSError as error:
        raise file_error(error, path) from error


def _ask(parent: QWidget, name: str, data: bytes) -> str | None:
    dialog = EncodingDialog(parent, name, data)
    codec = dialog.encodings.currentData() if dialog.exec() else None
    dialog.deleteLater()
    return codec


def _read_as(data: bytes, codec: str) -> str:
    return data.decode(codec, "replace").lstrip("\ufeff")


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

    def _show(self) -> None:
        text = _read_as(self._data, self.encodings.currentData())
        self.preview.setPlainText(text[: SAMPLE_BYTES // 16])
        warning = tr(
            "Characters that cannot be read: {count}, the first in line {line}.",
            count=text.count("\ufffd"),
            line=text.partition("\ufffd")[0].count("\n") + 1,
        )
        self.warning.setText(warning if "\ufffd" in text else "")
