"""The tab that says what the last rebuild did."""

from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QHeaderView, QVBoxLayout, QWidget

from studio.compiler.report import STEPS, BuildReport
from studio.gui.session import Session
from studio.gui.widgets.plain import label, set_tone
from studio.gui.widgets.table import Column, RowsView
from studio.i18n import tr
from studio.model.graph import GraphKind, GraphRef

# The graph that was cut, the box if the cut is inside it, and why.
Cut = tuple[str, int | None, str]


class ReportPage(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setObjectName("page")
        self.summary = label(wrap=True)
        titles = (tr("stems"), tr("derived stems"), tr("allomorphs"), tr("paths"), tr("size"))
        self.figures = [label(scale=1.6, bold=True) for _ in titles]
        figures = QGridLayout()
        figures.setVerticalSpacing(0)
        for column, (figure, title) in enumerate(zip(self.figures, titles, strict=True)):
            figures.addWidget(figure, 0, column)
            figures.addWidget(label(title, "muted"), 1, column)
        self.symbols = RowsView[tuple[str, int]](
            [Column(tr("Symbol"), lambda row: row[0]), Column(tr("Paths"), lambda row: row[1])]
        )
        self.cuts = RowsView[Cut](
            [Column(tr("Cut at"), _place), Column(tr("Reason"), lambda row: row[2])],
            tr("No cut was needed."),
        )
        self.steps = RowsView[tuple[str, int]](
            [Column(tr("Step"), lambda row: row[0]), Column(tr("Time (ms)"), lambda row: row[1])]
        )
        tables = QHBoxLayout()
        views: list[tuple[QWidget, int]] = [(self.symbols, 3), (self.cuts, 5), (self.steps, 3)]
        for view, share in views:
            tables.addWidget(view, share)
        for header in (self.symbols.horizontalHeader(), self.steps.horizontalHeader()):
            header.setStretchLastSection(False)
            header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
            header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(18, 14, 18, 14)
        layout.setSpacing(10)
        layout.addLayout(figures)
        layout.addWidget(self.summary)
        layout.addLayout(tables, 1)
        self.symbols.chosen.connect(lambda row: session.navigator.show_row.emit("symbols", row[0]))
        self.cuts.chosen.connect(self._open_cut)
        session.rebuilt.connect(self._refresh)
        self._refresh()

    def _open_cut(self, cut: Cut) -> None:
        name, box, _ = cut
        ref = GraphRef(GraphKind.SUFFIX, name)
        self._session.navigator.show_graph.emit(ref, [] if box is None else [box])

    def _refresh(self) -> None:
        known = self._session.report
        report = known or BuildReport()
        counts = (report.stems, report.derived, report.allomorphs, report.total_paths)
        size = f"{report.size / 1e6:,.1f} MB" if report.size > 1e6 else f"{report.size // 1000} kB"
        for figure, text in zip(self.figures, [*(f"{n:,}" for n in counts), size], strict=True):
            figure.setText(text if known and report.ok else "–")
        set_tone(self.summary, "muted" if report.ok else "error")
        if known is None:
            self.summary.setText(tr("Press Rebuild for a report."))
        elif report.ok:
            text = tr(
                "Rebuilt in {seconds:.2f} s. Parts made: {made}. Parts reused: {reused}.",
                seconds=self._session.builder.seconds,
                made=report.parts_made,
                reused=report.parts_reused,
            )
            self.summary.setText(text)
        else:
            self.summary.setText(str(report))
        self.symbols.set_rows(report.paths.items())
        self.steps.set_rows(
            (tr(STEPS[s]), round(time * 1000)) for s, time in report.seconds.items()
        )
        cuts: list[Cut] = [
            (name, None, tr("cycle of {graphs}", graphs=", ".join(cycle.graphs)))
            for cycle in report.cycles
            for name in cycle.cuts
        ]
        reason = tr("a loop or a long list")
        self.cuts.set_rows([*cuts, *((name, box, reason) for name, box in report.added_cuts)])


def _place(cut: Cut) -> str:
    name, box, _ = cut
    return name if box is None else tr("{graph}, box {box}", graph=name, box=box)
