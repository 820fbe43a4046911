"""Changing one column of many stems at once."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from studio.gui.tables.cell_editor import FormField
from studio.gui.tables.forms import FormDialog
from studio.gui.tables.stem_filters import Chooser
from studio.gui.tables.stem_model import StemModel
from studio.gui.waiting import wait_for
from studio.gui.widgets.plain import label
from studio.i18n import tr
from studio.store.stem_changes import LIST_FIELDS, change_stems

_SYMBOL = 3


class BulkDialog(FormDialog):
    def __init__(self, model: StemModel, ids: Sequence[int], column: int, parent: QWidget) -> None:
        super().__init__(tr("Change {count:,} stems", count=len(ids)), tr("Change"), parent)
        self._model, self._ids = model, ids
        titles = [(tr(each.title), place) for place, each in enumerate(model.columns)]
        self.column = Chooser(tr("Column"), titles[1:])
        self.column.choose(column or _SYMBOL)
        self.action, self.value = Chooser(tr("Action")), FormField()
        self.help = label(tone="muted", wrap=True)
        self.form.addRow(tr("Column"), self.column)
        self.form.addRow(tr("Action"), self.action)
        self.form.addRow(tr("Value"), self.value)
        self.form.addRow("", self.help)
        self.body.insertSpacing(1, 110)  # Room for the list of completions.
        self.column.currentIndexChanged.connect(self._follow_column)
        self._follow_column()
        self.value.setFocus()

    def save(self) -> bool:
        model, place, action = self._model, self.column.currentData(), self.action.currentData()
        store, field, ids = model.session.store, model.columns[place].field, self._ids
        value = model.read(place, self.value.value())
        change = wait_for(lambda _: change_stems(store, ids, field, value, action), tr("Change"))
        return model.save(change)

    def _follow_column(self) -> None:
        place = self.column.currentData()
        column = self._model.columns[place]
        actions = [(tr("Set to"), "set"), (tr("Add"), "add"), (tr("Remove"), "remove")]
        self.action.set_entries(actions if column.field in LIST_FIELDS else actions[:1])
        self.value.set_choices(self._model.choices(place))
        is_flag = column.field == "needs_review"
        self.help.setText(tr("Write yes or no") if is_flag else tr(column.help))
