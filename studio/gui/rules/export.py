"""Exporting lexc from the app."""

from studio.compiler.rebuild import rebuild
from studio.gui.widgets import messages
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.lexicon.files import LexiconFiles
from studio.lexicon.freshness import is_up_to_date
from studio.lexicon.lexc.export import LexcReport, export_lexc
from studio.model.errors import StudioError
from studio.model.progress import Progress


def ask_and_export_lexc(window: MainWindow) -> None:
    session, title = window.session, tr("Export lexc")
    store = session.store
    path = messages.ask_save_path(window, title, f"{store.path.name}.lexc", "lexc (*.lexc)")
    if path is None:
        return

    def work(progress: Progress) -> LexcReport:
        if not is_up_to_date(store.path) and not rebuild(store, progress).ok:
            raise StudioError(tr("The resources have errors. Rebuild to see them."))
        return export_lexc(LexiconFiles(store.path), path, progress)

    def done(report: LexcReport) -> None:
        if was_stale:
            session.rebuild()
        hint = tr("In foma: read lexc {name}", name=path.name)
        messages.show_info(window, "\n\n".join((str(report), *report.warnings, hint)))

    was_stale = not is_up_to_date(store.path)
    session.run_task(work, done, label=title)
