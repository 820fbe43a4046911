"""The annotation pane: a text above, and the DAG of its current sentence below."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QHBoxLayout,
    QMenu,
    QSpinBox,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from studio.annotate.layout import WordLayout, layout_word
from studio.gui.annotation.cards import faces
from studio.gui.annotation.dag_view import DagView
from studio.gui.annotation.details import Details
from studio.gui.annotation.reading import Options, Reading, read
from studio.gui.annotation.target import DagTarget
from studio.gui.annotation.text_input import TextInput
from studio.gui.session import Session
from studio.gui.tasks import Task
from studio.gui.widgets.buttons import tool_button
from studio.i18n import tr
from studio.model.progress import Progress

_UNFOLD_BY = 8  # Each click shows this many times the rows: a thousand at once would be slow.


class AnnotationPane(QWidget):
    """`view.reading.sentence` is what it shows, once the session's tasks have ended."""

    shown = Signal()

    def __init__(self, session: Session, options: Options) -> None:
        super().__init__()
        self._session, self.options = session, options
        self._sentence = ""
        self._task: Task | None = None
        self.input = TextInput(session)
        self.view = DagView()
        self.details = Details()
        self.previous = tool_button("back", tr("Previous Sentence"), lambda: self.step(-1))
        self.next = tool_button("forward", tr("Next Sentence"), lambda: self.step(1))
        self.number = QSpinBox(minimum=1)
        self.number.setKeyboardTracking(False)
        self.number.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
        self.number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.number.setAccessibleName(tr("Sentence number"))
        self.open_button = tool_button("folder", tr("Open Text…"))
        self.options_menu = QMenu(self)
        self.options_button = tool_button("options", tr("Display"), with_text=True)
        self.options_button.setMenu(self.options_menu)
        self.options_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._arrange()
        self.number.valueChanged.connect(lambda number: self.input.go_to(number - 1))
        self.input.sentence_changed.connect(self._follow_sentence)
        self.view.selection_changed.connect(self._show_details)
        self.view.fold_toggled.connect(self.toggle_fold)
        self.details.stepped.connect(self.view.step_path)
        session.annotator_changed.connect(self.refresh)
        session.builder.changed.connect(self._update_hint)
        self._follow_sentence()

    @property
    def target(self) -> DagTarget | None:
        reading, place = self.view.reading, self.view.place
        return reading.target(place) if reading and place else None

    def step(self, by: int) -> None:
        self.input.go_to(self.input.index + by)

    def set_options(self, options: Options) -> None:
        self.options = options
        self.refresh()

    def toggle_fold(self, token: int) -> None:
        if reading := self.view.reading:
            unfolded = dict(self.options.unfolded)
            if reading.hidden[token]:
                unfolded[token] = max(len(reading.originals[token]), 2) * _UNFOLD_BY
            else:
                unfolded.pop(token, None)
            self.set_options(replace(self.options, unfolded=unfolded))

    def refresh(self) -> None:
        annotator, text, options = self._session.annotator, self._sentence, self.options
        if self._task:
            self._task.drop()
        if annotator and text:
            self._task = self._session.run_task(
                lambda _: read(annotator, text, options),
                self._lay_out,
                # In place, as a message box would come back with every key.
                on_error=lambda error: self.view.show_hint(str(error)),
            )
        else:
            self._update_hint()

    def do_export_picture(self) -> None:
        from studio.gui.widgets.export import ask_and_export

        if self.view.reading:
            ask_and_export(self, self.view.scene(), "analyses")

    def do_copy(self) -> None:
        if target := self.target:
            QApplication.clipboard().setText(str(target.analysis or target.token.surface))

    def do_zoom_in(self) -> None:
        self.view.do_zoom_in()

    def do_zoom_out(self) -> None:
        self.view.do_zoom_out()

    def do_zoom_reset(self) -> None:
        self.view.do_zoom_reset()

    def do_zoom_fit(self) -> None:
        self.view.do_zoom_fit()

    def _arrange(self) -> None:
        top = QHBoxLayout()
        top.setSpacing(3)
        top.addWidget(self.input, 1)
        controls = (self.previous, self.number, self.next, self.open_button, self.options_button)
        for widget in controls:
            top.addWidget(widget)
        self.splitter = QSplitter()
        self.splitter.addWidget(self.view)
        self.splitter.addWidget(self.details)
        self.splitter.setCollapsible(0, False)
        self.splitter.setSizes([2000, 1000])  # Only their ratio counts.
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.setSpacing(5)
        layout.addLayout(top)
        layout.addWidget(self.splitter, 1)
        self.setFocusProxy(self.input)

    def _follow_sentence(self) -> None:
        count, index = len(self.input.spans), self.input.index
        with QSignalBlocker(self.number):
            self.number.setMaximum(max(count, 1))
            self.number.setSuffix(f" / {count:,}")
            self.number.setValue(index + 1)
        for widget in (self.previous, self.number, self.next):
            widget.setVisible(count > 1)
        self.previous.setEnabled(index > 0)
        self.next.setEnabled(index + 1 < count)
        if self.input.sentence != self._sentence or not self._sentence:
            self._sentence = self.input.sentence
            self.set_options(replace(self.options, unfolded={}))

    def _lay_out(self, reading: Reading) -> None:
        # Text is measured here, as fonts belong to this thread.
        texts = faces(reading)
        sizes = {node: face.size() for node, face in texts.items()}

        def work(progress: Progress) -> list[WordLayout]:
            layouts, count = [], len(reading.dag.paths)
            for token in range(count):
                progress("", token, count)
                layouts.append(layout_word(reading.dag, token, sizes))
            return layouts

        def done(layouts: list[WordLayout]) -> None:
            self.view.show_reading(reading, layouts, texts)
            self.shown.emit()

        self._task = self._session.run_task(work, done)

    def _show_details(self) -> None:
        self.details.show_place(self.view.reading, self.view.place)

    def _update_hint(self) -> None:
        if self._session.annotator is None:
            building = self._session.builder.task is not None
            waiting = tr("The analyses will appear when the lexicon is built.")
            self.view.show_hint(
                waiting if building else tr("Press Rebuild to compile the lexicon.")
            )
        elif not self._sentence:
            self.view.show_hint(tr("The analyses of each word appear here as you type."))
