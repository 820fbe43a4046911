"""Dialogs for the small tables: a new row, and a choice from a list."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from studio.gui.tables.cell_editor import FormField
from studio.gui.tables.forms import FormDialog
from studio.gui.tables.rows_model import RowsModel
from studio.gui.tables.stem_filters import Chooser
from studio.gui.widgets.plain import label, tooltip
from studio.i18n import tr
from studio.model.errors import StudioError


class NewRowDialog(FormDialog):
    """`row` gives the fields their first values, and is the new row once the dialog is accepted."""

    def __init__(self, model: RowsModel, row: Any, title: str, parent: QWidget) -> None:
        super().__init__(title, tr("Add"), parent)
        self._model, self.row = model, row
        self.editors: dict[str, FormField | QCheckBox] = {}
        for place, column in enumerate(model.columns):
            if column.computed:
                continue
            editor: FormField | QCheckBox
            if isinstance(value := getattr(row, column.field), bool):
                editor = QCheckBox(tr(column.help))
                editor.setChecked(value)
            else:
                editor = FormField(model.choices(place))
                editor.setText(model.text(row, place))
                editor.setPlaceholderText(tr(column.help))
                editor.setToolTip(tooltip(tr(column.help)))
            self.editors[column.field] = editor
            self.form.addRow(tr(column.title), editor)
        self.setMinimumSize(580, 260)
        self.body.insertStretch(1)
        next(iter(self.editors.values())).setFocus()

    def save(self) -> bool:
        values = {}
        for place, column in enumerate(self._model.columns):
            editor = self.editors.get(column.field)
            if isinstance(editor, QCheckBox):
                values[column.field] = editor.isChecked()
            elif editor:
                try:
                    values[column.field] = self._model.read(place, editor.value())
                except StudioError as error:
                    editor.setFocus()
                    raise StudioError(f"{tr(column.title)}: {error}") from error
        self.row = self.row._replace(**values)
        return self._model.save([(None, self.row)])


class ChoiceDialog(FormDialog):
    """Asks for one of `choices`, which are texts with values, and hands the value to `apply`."""

    def __init__(
        self,
        verb: str,
        question: str,
        choices: Sequence[tuple[str, object]],
        apply: Callable[[Any], bool],
        parent: QWidget,
    ) -> None:
        super().__init__(verb, verb, parent)
        self._apply = apply
        self.choice = Chooser(question, [(tr("Choose…"), None), *choices])
        self.form.addRow(label(question, wrap=True))
        self.form.addRow(self.choice)
        self.choice.setFocus()

    def save(self) -> bool:
        if self.choice.currentData() is None:
            raise StudioError(tr("Choose one from the list."))
        return self._apply(self.choice.currentData())
