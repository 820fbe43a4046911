"""Puts the review panels, their badges and their entries in the DAG's menu into the window."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from studio.gui.annotation.target import DagTarget
from studio.gui.review.state import Review
from studio.gui.shell.resource_tree import Entry
from studio.gui.widgets.plain import menu_text
from studio.gui.window import MainWindow
from studio.i18n import later, tr
from studio.model.rows import TestWord

if TYPE_CHECKING:
    from studio.gui.review.why_not import WhyNotPanel

# Each tab's title, icon, shortcut and class. Its module is named as its key.
_TABS = {
    "corpus": (later("Corpus"), "text", "Ctrl+5", "CorpusTab"),
    "changes": (later("Changes"), "rebuild", "Ctrl+6", "ChangesTab"),
    "word_tests": (later("Test Words"), "check", "Ctrl+7", "WordTestsTab"),
    "forms": (later("Generate Forms"), "list", "Ctrl+G", "FormsTab"),
    "evaluation": (later("Evaluation"), "chart", "Ctrl+Shift+E", "EvaluationTab"),
}


def install(window: MainWindow) -> None:
    _Panels(window)


class _Panels(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._review = window, Review(window)
        review, navigator, add = self._review, window.session.navigator, window.add_action
        self._dock = window.add_dock("why_not", tr("Why Not?"), self._make_why_not)
        add(
            "review/word",
            tr("Why Not? Explain a Word…"),
            self._ask_why_not,
            "Ctrl+Shift+W",
            icon="help",
        )
        add("review/word", tr("Add Test Word…"), self._add_test, "Ctrl+Shift+T")
        add("review/word", tr("Attach Texts…"), lambda: self._open("corpus").attach())
        add("review/word", tr("Choose Tagged Corpus…"), lambda: self._open("evaluation").choose())
        window.tree.add_entry("review", Entry("why_not", tr("Why Not?"), self._ask_why_not, "help"))
        for key, (title, icon, shortcut, _) in _TABS.items():
            add("review/panels", tr(title), self._opener(key), shortcut)
            window.tree.add_entry("review", Entry(key, tr(title), self._opener(key), icon))
            window.tabs.reopen_with(key, self._opener(key))
        self._changes_badge = window.add_badge(self._opener("changes"))
        self._tests_badge = window.add_badge(self._opener("word_tests"))
        window.add_dag_menu(self._extend_menu)
        navigator.explain_word.connect(self._explain)
        navigator.generate.connect(self._generate)
        navigator.show_row.connect(self._show_row)
        review.explanation_requested.connect(self._explain)
        review.concordance_requested.connect(self._search)
        review.tested.connect(self._show_tests)
        review.compared.connect(self._show_changes)

    def _opener(self, key: str) -> Callable[..., object]:
        return lambda *_: self._open(key)

    def _open(self, key: str) -> Any:
        title, icon, _, name = _TABS[key]

        def make() -> Any:
            return getattr(import_module(f"studio.gui.review.{key}"), name)(self._review)

        return self._window.open_tab(key, tr(title), make, icon)

    def _make_why_not(self) -> WhyNotPanel:
        from studio.gui.review.why_not import WhyNotPanel

        return WhyNotPanel(self._review)

    def _target(self) -> DagTarget | None:
        target: DagTarget | None = self._window.docks["annotation"].content().target
        return target

    def _ask_why_not(self) -> None:
        panel = self._dock.reveal(focus=True)
        if target := self._target():
            panel.ask(target.token.surface)
        panel.word.selectAll()

    def _explain(self, word: str, expected: str = "") -> None:
        self._dock.reveal().ask(word, expected)

    def _generate(self, lemma: str) -> None:
        self._open("forms").show_lemma(lemma)

    def _search(self, query: str) -> None:
        self._open("corpus").search(query)

    def _show_row(self, table: str, key: object) -> None:
        if table == "test_words":
            self._open("word_tests").search.setText(str(key))

    def _add_test(self) -> None:
        from studio.gui.review.word_test_dialog import WordTestDialog

        target = self._target()
        word, analysis = (target.token.surface, target.analysis) if target else ("", None)
        WordTestDialog(self._review, TestWord(word, str(analysis or ""))).open()

    def _extend_menu(self, menu: QMenu, target: DagTarget) -> None:
        word, analysis, morpheme = target.token.surface, target.analysis, target.morpheme
        why = tr("Why Not?") if target.token.unknown else tr("Why Not Another Analysis?")
        menu.addAction(why, partial(self._explain, word))
        if morpheme and morpheme.stem_id:
            lemma = f"{morpheme.base}/{morpheme.tag}"
            text = menu_text(tr("Generate the Forms of {stem}", stem=morpheme.base))
            menu.addAction(text, partial(self._generate, lemma))
        known = morpheme if morpheme and analysis and not analysis.guessed else None
        query = f"{known.base}/{known.tag}" if known else word
        text = menu_text(tr("Find {query} in the Corpus", query=known.base if known else word))
        menu.addAction(text, partial(self._search, query))
        menu.addSeparator()
        if analysis:
            texts = tr("Test: Must Have This Analysis"), tr("Test: Must Not Have This Analysis")
        else:
            texts = tr("Test: Must Have an Analysis"), tr("Test: Must Have No Analysis")
        for text, wanted in zip(texts, (True, False), strict=True):
            test = TestWord(word, str(analysis or ""), wanted)
            menu.addAction(text, partial(self._review.keep_test, test))

    def _show_tests(self) -> None:
        outcomes = self._review.outcomes or []
        failed = [outcome.test.word for outcome in outcomes if outcome.failure]
        if failed:
            text = tr("Tests: {count:,} failed", count=len(failed))
            self._tests_badge.show_state(text, "error", ", ".join(failed[:10]))
        else:
            text = tr("Tests: {count:,} passed", count=len(outcomes)) if outcomes else ""
            self._tests_badge.show_state(text, "success", tr("Test Words"))

    def _show_changes(self) -> None:
        comparison = self._review.comparison
        if comparison is None or not comparison.compared:
            self._changes_badge.show_state("")
        else:
            text = tr("Words changed: {count:,}", count=comparison.totals.total())
            text += "+" * bool(comparison.to_come)
            self._changes_badge.show_state(text, "warning" * comparison.loses, comparison.summary)
