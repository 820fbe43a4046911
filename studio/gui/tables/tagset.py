"""The Tagset tab: general tags, features with their values, and mappings to other tagsets."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QTabWidget

from studio.gui.session import Session
from studio.gui.tables.columns import Value
from studio.gui.tables.names_page import NamesPage, confirm_removal
from studio.gui.tables.rows_model import Computed, RowsModel
from studio.gui.tables.rows_page import RowsPage
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.rows import Feature, Tag, TagMapping
from studio.review.mapping_usage import mapping_usage, plain_targets
from studio.store.change import Change
from studio.store.records import Record, key_of
from studio.store.table_changes import Edit, edit_values
from studio.store.table_fields import checked_name
from studio.store.table_names import Name


class TagsetTab(QTabWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.tags, self.features = TagsPage(session), FeaturesPage(session)
        self.values, self.mappings = ValuesPage(session), MappingsPage(session)
        both = QSplitter()
        both.addWidget(self.features)
        both.addWidget(self.values)
        both.setStretchFactor(0, 1)
        both.setSizes([700, 320])
        both.setFocusProxy(self.features)
        self.setDocumentMode(True)
        self.addTab(self.tags, tr("Tags"))
        self.addTab(both, tr("Features"))
        self.addTab(self.mappings, tr("Mappings"))
        self.currentChanged.connect(self._follow_page)
        self.features.grid.selectionModel().currentRowChanged.connect(self._follow_feature)
        self.features.model.dataChanged.connect(self._follow_feature)
        self.features.model.modelReset.connect(self._follow_feature)
        if self.features.model.rows:
            self.features.grid.go_to(0)
        self._follow_feature()
        self.setFocusProxy(self.tags)

    def page_of(self, table: str) -> RowsPage:
        """Bring the editor of tags, features, values or mappings to the front."""
        if table == "values":
            features = self.page_of("features")
            if not features.current_row():
                features.search.clear()
                features.grid.go_to(0)
            return self.values
        self.setCurrentIndex(("tags", "features", "mappings").index(table))
        return (self.tags, self.features, self.mappings)[self.currentIndex()]

    def _follow_page(self) -> None:
        self.tags.session.commit_input()
        self.setFocusProxy(self.currentWidget())

    def _follow_feature(self) -> None:
        feature = self.features.current_row()
        self.values.show_feature(feature.name if feature else "")


class TagsPage(NamesPage):
    listing_stems = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session, Tag, tr("New Tag…"))
        self.grid.setAccessibleName(tr("Tags"))

    def add_commands(self) -> None:
        self.add_command(tr("Show Stems"), self.show_stems, "table")
        super().add_commands()

    def show_stems(self) -> None:
        if tag := self.current_row():
            self.listing_stems.emit(tag.name)

    def counter(self) -> Callable[[], Computed]:
        count_users, grammar = super().counter(), self.session.grammar

        def count() -> Computed:
            targets: Computed = {
                tagset: {(tag,): target for tag, target in plain_targets(grammar, tagset).items()}
                for tagset in ("sejong", "kaist")
            }
            return {**count_users(), **targets}

        return count


class FeaturesPage(NamesPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session, Feature, tr("New Feature…"))
        self.grid.setAccessibleName(tr("Features"))

    def delete_rows(self) -> None:
        if confirm_removal(self, self.selected()):
            RowsPage.delete_rows(self)


class ValuesModel(RowsModel):
    """The values of the feature named `feature`, each as a row."""

    feature = ""

    def stored_rows(self) -> list[Value]:
        feature = self.session.grammar.features.get(self.feature)
        return list(map(Value, feature.values)) if feature else []

    def key(self, row: Any) -> Record:
        return tuple(row)

    def read(self, column: int, text: str) -> Any:
        return checked_name(super().read(column, text))

    def change_for(self, label: str, edits: Sequence[Edit]) -> Change:
        store, grammar = self.session.store, self.session.grammar
        feature = grammar.features[self.feature]
        for name in (new[0] for _, new in edits if new and new[0] in feature.values):
            raise StudioError(tr("there is already a row “{name}”", name=name))
        added = tuple(str(new[0]) for old, new in edits if new and not old)
        renames = {str(old[0]): str(new[0]) if new else "" for old, new in edits if old}
        return edit_values(store, grammar, label, feature, renames, added)


class ValuesPage(NamesPage):
    model_class = ValuesModel
    model: ValuesModel

    def __init__(self, session: Session) -> None:
        super().__init__(session, Value, tr("New Value…"))
        self.search.hide()
        self.bar.takeAt(1)
        self.bar.addStretch()
        self.grid.setAccessibleName(tr("Values"))
        self.grid.empty_text = tr("A feature without values is a flag: it is there or not.")

    def show_feature(self, name: str) -> None:
        self.setEnabled(bool(name))
        if name != self.model.feature:
            self.model.feature = name
            self.model.all_rows = self.model.stored_rows()
            self.model.set_computed({})
            self.model.search("")
            self.refresh()

    def name_of(self, row: Any) -> Name:
        return Name("value", row.value, self.model.feature)

    def delete_rows(self) -> None:
        if confirm_removal(self, self.selected()):
            RowsPage.delete_rows(self)

    def hand_over(self, rows: Sequence[Any], heir: Any, merge: bool) -> bool:
        store, grammar = self.session.store, self.session.grammar
        names = [row.value for row in rows]
        label = tr("Merge {names} into {name}", names=", ".join(names), name=heir.value)
        feature, renames = grammar.features[self.model.feature], dict.fromkeys(names, heir.value)
        return self.session.apply(edit_values(store, grammar, label, feature, renames))


class MappingsPage(RowsPage):
    def __init__(self, session: Session) -> None:
        about = tr(
            "A morpheme that fits a pattern gets that tag in the other tagset. The most specific "
            "pattern wins, and a tag without one stays as it is."
        )
        super().__init__(session, TagMapping, tr("New Mapping…"), about)
        self.grid.setAccessibleName(tr("Mappings"))

    def counter(self) -> Callable[[], Computed]:
        store, grammar = self.session.store, self.session.grammar

        def count() -> Computed:
            counts = zip(("stems", "boxes"), mapping_usage(store, grammar), strict=True)
            return {field: {key_of(row): n[row] for row in grammar.mappings} for field, n in counts}

        return count
