"""Exporting stems from the app."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from studio.gui.session import Session
from studio.gui.tables.row_dialogs import ChoiceDialog
from studio.gui.widgets import messages
from studio.i18n import later, tr
from studio.review.table_export import ExportReport, export_stems
from studio.store.stem_query import read_stems

# Each format's name, and the ending of its files.
FORMAT_NAMES = {
    "xlsx": (later("Excel workbook"), "xlsx"),
    "csv": (later("CSV"), "csv"),
    "tsv": (later("TSV"), "tsv"),
    "unitex": (later("Unitex dictionary"), "dic"),
    "kiwi": (later("Kiwi user dictionary"), "dict"),
    "mecab": (later("mecab-ko user dictionary"), "csv"),
}


def export_table(session: Session, parent: QWidget, ids: Sequence[int] | None = None) -> None:
    """Ask for a format and a file, and write these stems, or all."""
    store = session.store
    total = store.stem_count() if ids is None else len(ids)

    def write(format: str) -> bool:
        name, suffix = FORMAT_NAMES[format]
        title, filters = tr("Export Stems"), f"{tr(name)} (*.{suffix})"
        if not (path := messages.ask_save_path(dialog, title, f"stems.{suffix}", filters)):
            return False
        grammar, window = session.grammar, parent.window()

        def tell(report: ExportReport) -> None:
            messages.show_info(window, "\n\n".join([str(report), *report.warnings()]))

        stems = store.iter_stems() if ids is None else read_stems(store, ids)
        session.run_task(
            lambda progress: export_stems(stems, grammar, path, format, total, progress),
            tell,
            label=title,
        )
        return True

    question = tr("Stems to export: {count:,}. Excel, CSV and TSV keep every column.", count=total)
    formats = [(tr(name), format) for format, (name, _) in FORMAT_NAMES.items()]
    dialog = ChoiceDialog(tr("Export"), question, formats, write, parent)
    dialog.choice.choose("xlsx")
    dialog.open()
