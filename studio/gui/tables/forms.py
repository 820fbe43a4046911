"""The frame of the dialogs that edit rows: fields, a line for what is wrong, and buttons."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QVBoxLayout, QWidget

from studio.gui.widgets import messages
from studio.gui.widgets.editors import finish_input
from studio.gui.widgets.plain import label
from studio.model.errors import Cancelled, StudioError


class FormDialog(QDialog):
    """It stays open, with all that was typed, until `save` succeeds."""

    def __init__(self, title: str, verb: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.setMinimumWidth(500)
        self.form = QFormLayout()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.error = label(tone="error", wrap=True)
        self.error.hide()
        self.buttons = messages.dialog_buttons(self, verb)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(16, 16, 16, 12)
        self.body.addLayout(self.form)
        self.body.addWidget(self.error)
        self.body.addWidget(self.buttons)

    def save(self) -> bool:
        """Raises StudioError to have it shown."""
        raise NotImplementedError

    def try_saving(self) -> bool:
        finish_input()
        self.show_error("")
        try:
            return self.save()
        except Cancelled:
            return False
        except StudioError as error:
            self.show_error(str(error))
            return False

    def show_error(self, text: str) -> None:
        self.error.setText(text)
        self.error.setVisible(bool(text))

    def accept(self) -> None:
        if self.try_saving():
            super().accept()
