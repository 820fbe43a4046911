"""From a morpheme in the DAG to what made it, and from an unknown word to what would fix it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from PySide6.QtWidgets import QApplication, QMenu

from studio.gui.annotation.target import DagTarget
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.model.graph import GraphRef
from studio.model.progress import Progress


def show_cause(window: MainWindow, target: DagTarget, keep_focus: bool = False) -> None:
    """A stem's row, a suffix's path, or for a word that the lexicon lacks, the explanation."""
    morpheme, navigator = target.morpheme, window.session.navigator
    with _focus_kept(window, keep_focus):
        if target.token.unknown:
            explain(window, target)
        elif morpheme and morpheme.stem_id:
            navigator.show_stem.emit(morpheme.stem_id)
        elif morpheme and morpheme.graph:
            show_path(window, target, keep_focus)
        elif morpheme and morpheme.tag in window.session.grammar.tags:
            # Numbers, foreign words and punctuation come from the characters of a tag.
            navigator.show_row.emit("tags", morpheme.tag)


def show_path(window: MainWindow, target: DagTarget, keep_focus: bool = False) -> None:
    """Light up the boxes from the start of the word to the morpheme, through all calls."""
    session, analysis = window.session, target.analysis
    if analysis is None:
        return
    grammar = session.grammar

    def work(_: Progress) -> tuple[list[tuple[GraphRef, int]], bool]:
        from studio.review.trace import trace

        found = trace(grammar, session.store.stem, target.token.surface, analysis)
        return list(found.through(target.step)), found.exact

    def done(result: tuple[list[tuple[GraphRef, int]], bool]) -> None:
        trail, exact = result
        if trail:
            with _focus_kept(window, keep_focus):
                session.navigator.show_trail.emit(trail)
        if not exact:
            window.show_status(
                tr("The resources have changed since this analysis; rebuild to trace it.")
            )
        elif not trail:
            window.show_status(tr("This stem goes through no allomorph or derivation graph."))

    session.run_task(work, done, key="trace")


def explain(window: MainWindow, target: DagTarget) -> None:
    window.session.navigator.explain_word.emit(target.token.surface)


def add_stem(window: MainWindow, target: DagTarget) -> None:
    """Prefilled from the guess, if there is one."""
    morphemes = target.analysis.morphemes if target.analysis and target.analysis.guessed else ()
    guess = next((m for m in morphemes if not m.stem_id and not m.graph), None)
    window.session.navigator.add_stem.emit(
        *((guess.base, guess.tag) if guess else (target.token.surface, ""))
    )


def context_menu(window: MainWindow, target: DagTarget) -> QMenu:
    menu, analysis, morpheme = QMenu(window), target.analysis, target.morpheme
    if morpheme and morpheme.stem_id:
        show_stem = partial(window.session.navigator.show_stem.emit, morpheme.stem_id)
        menu.addAction(tr("Why This? Show the Stem"), lambda: show_stem())
        menu.addAction(tr("Show How the Allomorph Is Made"), lambda: show_path(window, target))
    elif morpheme and morpheme.graph:
        menu.addAction(tr("Why This? Show the Path"), lambda: show_path(window, target))
    menu.addAction(tr("Add Stem…"), lambda: add_stem(window, target))
    for hook in window.dag_menu_hooks:
        menu.addSeparator()
        hook(menu, target)
    if analysis:
        menu.addSeparator()
        menu.addAction(tr("Copy Analysis"), lambda: QApplication.clipboard().setText(str(analysis)))
    return menu


@contextmanager
def _focus_kept(window: MainWindow, keep: bool) -> Iterator[None]:
    """After a click in the DAG, the arrow keys should still move about in it."""
    focus = window.focusWidget()
    yield
    if keep and focus:
        focus.setFocus()
