"""From a morpheme in the DAG to what made it, and from an unknown word to what would fix it."""

from PySide6.QtWidgets import QApplication, QMenu

from studio.gui.annotation.target import DagTarget
from studio.gui.session import Session
from studio.gui.widgets.plain import menu_text
from studio.gui.window import MainWindow
from studio.i18n import tr
from studio.model.analysis import Morpheme
from studio.model.graph import GraphKind, GraphRef


def show_cause(session: Session, target: DagTarget) -> None:
    """A stem's row, a suffix's path, or for a word that the lexicon lacks, the explanation."""
    morpheme = target.morpheme
    if morpheme and morpheme.stem_id:
        session.navigator.show_stem.emit(morpheme.stem_id)
    elif morpheme and morpheme.graph:
        _show_suffix(session, target, morpheme)
    elif target.token.unknown:
        explain(session, target)
    elif morpheme:
        # Numbers, foreign words and punctuation come from the characters of a tag.
        session.navigator.show_row.emit("tags", morpheme.tag)


def explain(session: Session, target: DagTarget) -> None:
    session.navigator.explain_word.emit(target.token.surface)


def add_stem(session: Session, target: DagTarget) -> None:
    """Prefilled from the guess, if there is one."""
    morphemes = target.analysis.morphemes if target.analysis and target.analysis.guessed else ()
    guess = next((m for m in morphemes if not m.stem_id and not m.graph), None)
    session.navigator.add_stem.emit(
        *((guess.base, guess.tag) if guess else (target.token.surface, ""))
    )


def context_menu(window: MainWindow, target: DagTarget) -> QMenu:
    session, menu = window.session, QMenu(window)
    analysis, morpheme = target.analysis, target.morpheme
    if morpheme and (morpheme.stem_id or morpheme.graph):
        text = tr("Why This? Show the Stem") if morpheme.stem_id else tr("Why This? Show the Path")
        menu.addAction(text, lambda: show_cause(session, target))
    text = tr("Why Not? Explain {word}", word=menu_text(target.token.surface))
    menu.addAction(text, lambda: explain(session, target))
    menu.addAction(tr("Add Stem…"), lambda: add_stem(session, target))
    if morpheme and morpheme.stem_id:
        text = tr("Generate the Forms of {lemma}", lemma=menu_text(morpheme.base))
        menu.addAction(text, lambda: session.navigator.generate.emit(morpheme.base))
    for hook in window.dag_menu_hooks:
        menu.addSeparator()
        hook(menu, target)
    if analysis:
        menu.addSeparator()
        menu.addAction(tr("Copy Analysis"), lambda: QApplication.clipboard().setText(str(analysis)))
    return menu


def _show_suffix(session: Session, target: DagTarget, morpheme: Morpheme) -> None:
    session.navigator.show_graph.emit(GraphRef(GraphKind.SUFFIX, morpheme.graph), [morpheme.box])
