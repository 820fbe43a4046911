"""The list of attached texts."""

from collections.abc import Mapping
from pathlib import Path

from studio.gui.annotation.text_file import LARGEST_BYTES, open_text
from studio.gui.review.page import ActionTable
from studio.gui.review.state import Review
from studio.gui.widgets import messages
from studio.gui.widgets.table import Column
from studio.i18n import tr
from studio.model.errors import InputError, StudioError
from studio.review.texts import TextFile, attached, free_name, read_source
from studio.store.change import Change


class TextsTable(ActionTable[TextFile]):
    def __init__(self, review: Review) -> None:
        self._review, self._session = review, review.session
        self._sizes: Mapping[str, int] = {}
        columns: list[Column[TextFile]] = [
            Column(tr("Text"), lambda row: row.title),
            Column(tr("Words"), lambda row: self._sizes.get(row.name, "")),
            Column("", lambda _: tr("Remove"), lambda _: "accent"),
            Column("", lambda _: ""),
        ]
        hint = tr("A text that you attach is copied into the workspace.")
        super().__init__(columns, tr("Texts"), hint)
        self.offer(tr("Annotate the Text"), self._annotate, True)
        self.offer_column(2, tr("Remove"), lambda row: self._remove([row]))

    def reload(self, sizes: Mapping[str, int]) -> None:
        self._sizes = sizes
        self.set_rows(attached(self._session.store.path))

    def attach(self) -> None:
        """A file that cannot be read keeps no other out."""
        filters = tr("Text files (*.txt);;All files (*)")
        taken = {text.name for text in attached(self._session.store.path)}
        files: dict[str, str] = {}
        failures = []
        for path in messages.ask_open_paths(self, tr("Attach Texts…"), filters):
            try:
                if (text := self._read(path)) is not None:
                    files[free_name(path, taken | files.keys())] = text
            except InputError as error:
                failures.append(str(error))
        if files:
            self._session.apply(Change(tr("Attach Texts"), files=files))
        if failures:
            self._review.window.show_error("\n".join(failures))

    def do_delete(self) -> None:
        self._remove(self.selected_rows())

    def _read(self, path: Path) -> str | None:
        try:
            return read_source(path)
        except InputError:
            if not path.is_file() or not 0 < path.stat().st_size <= LARGEST_BYTES:
                raise
        # The encoding is in doubt, and the user can choose one.
        return open_text(self, path)

    def _remove(self, texts: list[TextFile]) -> None:
        files = dict.fromkeys(text.name for text in texts)
        question = tr(
            "Remove the workspace’s copy of {names}? Undo brings it back until you close the app.",
            names=", ".join(text.title for text in texts),
        )
        if files and messages.confirm(self, question, tr("Remove")):
            self._session.apply(Change(tr("Remove Texts"), files=files))

    def _annotate(self, text: TextFile) -> None:
        try:
            if (content := open_text(self, text.path)) is not None:
                self._session.navigator.show_text.emit(content)
        except StudioError as error:
            self._review.window.show_error(str(error))
