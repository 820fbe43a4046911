"""Trying the rules on a word, an analysis or a lexical form."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from studio.gui.rules.alignment import AlignmentView
from studio.gui.rules.document import RuleDocument
from studio.gui.widgets.editors import SearchField
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.progress import Progress
from studio.twolevel.words import TwoLevel, Word

RECOGNIZE, GENERATE = 0, 1
_PAUSE_MS = 250


class WordsView(QWidget):
    """The answer follows the question as it is typed, and the rules as they are edited."""

    def __init__(self, document: RuleDocument) -> None:
        super().__init__()
        self._document = document
        self.mode = QComboBox()
        self.mode.setAccessibleName(tr("Direction"))
        self.mode.addItems([tr("Recognise"), tr("Generate")])
        self.question = SearchField()
        self.surface = SearchField(tr("Word to check (optional)"))
        self.results: RowsView[Word] = RowsView(
            [
                Column(tr("Word"), _starred, lambda word: "" if word.accepted else "error"),
                Column(tr("Lexical form"), lambda word: "".join(word.lexical)),
                Column(tr("Analysis"), lambda word: word.analysis),
            ]
        )
        self.alignment = AlignmentView()
        row = QHBoxLayout()
        row.addWidget(self.mode)
        row.addWidget(self.question, 3)
        row.addWidget(self.surface, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addLayout(row)
        layout.addWidget(self.results, 1)
        layout.addWidget(self.alignment)
        self.setFocusProxy(self.question)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._ask)
        for field in (self.question, self.surface):
            field.searched.connect(self._wait)
            field.returnPressed.connect(self._ask)
        self.mode.currentIndexChanged.connect(self._ask)
        self.results.selected.connect(self.alignment.show_word)
        document.compiled.connect(self._ask)
        self._ask()

    def _wait(self) -> None:
        self._pause.start()

    def _ask(self) -> None:
        self._pause.stop()
        generates = self.mode.currentIndex() == GENERATE
        self.surface.setVisible(generates)
        prompt = tr("Analysis or lexical form") if generates else tr("Word")
        self.question.setPlaceholderText(prompt)
        self.question.setAccessibleName(prompt)
        text, surface = self.question.shown_text().strip(), self.surface.shown_text().strip()

        def work(system: TwoLevel, progress: Progress) -> list[Word]:
            if generates:
                return system.generate(text, surface)
            return [word for each in text.split() for word in system.recognize(each, progress)]

        if text:
            self._document.run("words", work, self._show, self._fail)
        else:
            self._show([])

    def _show(self, words: list[Word]) -> None:
        if self.question.shown_text().strip():
            self._fill(words, tr("No stem and suffixes come close to this word."))
        elif self.mode.currentIndex() == GENERATE:
            self._fill([], tr("Type a stem, a stem and suffixes such as 돕다+어, or doB$+A."))
        else:
            self._fill([], tr("Type a word to see its two levels, or the rule that refuses it."))

    def _fail(self, error: StudioError) -> None:
        self._fill([], str(error))

    def _fill(self, words: list[Word], hint: str) -> None:
        self.results.empty_text = hint
        self.results.set_rows(words)
        self.alignment.show_word(None)
        self.results.selectRow(0)
        self.results.viewport().update()


def _starred(word: Word) -> str:
    return word.written if word.accepted else f"*{word.written}"
