"""The “Why not?” panel: a word, perhaps the analysis expected of it, and the nearest attempts."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from studio.gui.review.attempt_card import AttemptCard, link, text_label
from studio.gui.review.page import Page
from studio.gui.review.state import Review
from studio.gui.widgets.buttons import tool_button
from studio.gui.widgets.editors import LineEdit
from studio.gui.widgets.plain import tooltip
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.rows import TestWord
from studio.review.attempts import AddStem, Explanation, Fix, OpenGraph, OpenStem
from studio.review.explain import explain
from studio.store.change import Change

_PAUSE_MS, _ANALYSES_SHOWN = 600, 4


class WhyNotPanel(Page):
    """It answers again after each edit, so the user sees whether a fix works before rebuilding."""

    def __init__(self, review: Review) -> None:
        super().__init__(review)
        self.explanation: Explanation | None = None
        self.cards: list[AttemptCard] = []
        self._asked = "", ""
        self.word = LineEdit(placeholder=tr("Word"))
        self.expected = LineEdit(placeholder=tr("Expected stem or analysis (optional)"))
        self.expected.setToolTip(tooltip(tr("For example 돕다, or 돕다/VV 어서/EC")))
        self.expected.setClearButtonEnabled(True)
        self.scroller = QScrollArea(widgetResizable=True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.controls.addWidget(self.word, 1)
        self.controls.addWidget(tool_button("search", tr("Explain"), self._ask_typed))
        self.body.setContentsMargins(2, 4, 0, 0)
        self.body.insertWidget(1, self.expected)
        self.body.addWidget(self.scroller, 1)
        self.setMinimumWidth(300)
        self.setFocusProxy(self.word)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.invalidate)
        self.word.returnPressed.connect(self._ask_typed)
        self.word.textEdited.connect(self.expected.clear)
        self.expected.returnPressed.connect(self._ask_typed)
        self.session.changed.connect(self._follow_edit)
        self.session.annotator_changed.connect(self.invalidate)

    def ask(self, word: str, expected: str = "") -> None:
        self.word.setText(word)
        self.expected.setText(expected)
        self._ask_typed()

    def refresh(self) -> None:
        self._pause.stop()
        session, (word, expected) = self.session, self._asked
        store, grammar, annotator = session.store, session.grammar, session.annotator
        if self.explanation is None:
            invitation = tr("Type a word that has no analysis, or not the one you expect.")
            self.say(tr("Looking…") if word else invitation)
        if word:
            session.run_task(
                lambda progress: explain(store, grammar, annotator, word, expected, progress),
                self._show,
                key="why not",
                on_error=self._show_failure,
            )

    def _ask_typed(self) -> None:
        self._asked = self.word.value().strip(), self.expected.value().strip()
        self.review.explained = self._asked[0]
        self._clear()
        self.invalidate()

    def _follow_edit(self, change: Change | None) -> None:
        if change is None or change.touched_graphs or change.touched_tables - {"test_words"}:
            self._pause.start()

    def _clear(self) -> QVBoxLayout:
        self.explanation, self.cards = None, []
        # Later, as one of its own buttons may have asked for this.
        if old := self.scroller.takeWidget():
            old.deleteLater()
        content = QWidget()
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        self.scroller.setWidget(content)
        return column

    def _show_failure(self, error: StudioError) -> None:
        self._clear()
        self.show_failure(error)

    def _show(self, found: Explanation) -> None:
        if found == self.explanation or not self._asked[0]:
            return
        column = self._clear()
        self.explanation = found
        self.say(found.verdict, "success" if found.satisfied else "")
        for analysis in found.analyses[:_ANALYSES_SHOWN] if found.satisfied else ():
            column.addWidget(text_label(str(analysis)))
        if found.satisfied:
            test = TestWord(found.word, str(found.analyses[0]))
            show, keep = self.session.navigator.show_text.emit, self.review.keep_test
            column.addWidget(link(tr("Annotate the Word"), lambda: show(found.word), "graph"))
            column.addWidget(link(tr("Save the First as a Test Word"), lambda: keep(test), "check"))
        if found.satisfied and not self._asked[1]:
            text = tr("If yours is missing, type its stem, or the whole analysis, above.")
            column.addWidget(text_label(text, "muted"))
        if found.satisfied and found.attempts:
            column.addWidget(text_label(tr("Nearest attempts"), "muted"))
        for number, attempt in enumerate(found.attempts):
            card = AttemptCard(attempt, self._apply, unfolded=not (number or found.satisfied))
            self.cards.append(card)
            column.addWidget(card)
        column.addStretch(1)

    def _apply(self, fix: Fix) -> None:
        navigator = self.session.navigator
        if isinstance(fix, AddStem):
            navigator.add_stem.emit(*fix)
        elif isinstance(fix, OpenStem):
            navigator.show_stem.emit(fix.id)
        elif isinstance(fix, OpenGraph):
            navigator.show_trail.emit(list(fix.trail))
        else:
            self.session.rebuild()
        # An editor brings its own panel up, which would cover this one.
        self.review.window.docks["why_not"].raise_()
