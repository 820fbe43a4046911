"""Time the stems table on a million rows: `python benchmarks/stem_table.py [FOLDER]`.

FOLDER keeps the generated workspace between runs. Times are the best of three, in milliseconds by
the clock. "first" is until the first rows are painted, "all" until every row can be scrolled to.
"""

import os
import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEvent, QObject
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from shiboken6 import delete

from studio.gui import theme
from studio.gui.app import SWITCH_SECONDS
from studio.gui.session import Session
from studio.gui.tables.stems import StemsTab
from studio.model.rows import Stem
from studio.model.shapes import ShapeIndex
from studio.store.change import Change
from studio.store.locations import is_workspace
from studio.store.stem_query import StemQuery
from studio.store.workspace import Store

ROWS = 1_000_000
QUERIES = {
    "prefix 학": StemQuery("학"),
    "initial consonants ㅎㄱ": StemQuery("ㅎㄱ"),
    "substring 교, common": StemQuery("교", "substring"),
    "substring 학교, rare": StemQuery("학교", "substring"),
    "substring ㅎㄱㅅ": StemQuery("ㅎㄱㅅ", "substring"),
    "substring ㅃㅉㄸ, rare": StemQuery("ㅃㅉㄸ", "substring"),
    "ending 학교, rare": StemQuery("학교", "suffix"),
    "hanja 學": StemQuery("學"),
    "tag": StemQuery(tag="NNP"),
    "symbol and prefix": StemQuery("ㅎ", symbol="noun_vowel"),
    "source": StemQuery(source="generated"),
    "marked for review": StemQuery(needs_review=True),
    "tag, sorted by weight": StemQuery(tag="NNP", sort="weight"),
    "sort by base, descending": StemQuery(descending=True),
    **{f"sort by {field}": StemQuery(sort=field) for field in Stem._fields[1:-1]},
}


def fill(store: Store) -> None:
    chance, grammar = random.Random(1), store.grammar()
    shapes = ShapeIndex(grammar.symbols.values(), grammar.alphabet)
    syllables = sorted({c for stem in store.iter_stems() for c in stem.base if c >= "가"})
    symbols = {last: shapes.likeliest(last, "NNG") or "" for last in syllables}
    hanja = [chr(code) for code in range(ord("學") - 1000, ord("學") + 1000)]
    stems = []
    for _ in range(ROWS - store.stem_count()):
        base = "".join(chance.choices(syllables, k=chance.choice((2, 3, 3, 4, 5))))
        stems.append(
            Stem(
                base,
                chance.choice(("NNG", "NNP", "NNP")),
                symbols[base[-1]],
                (("semantic", "place"),) if chance.random() < 0.1 else (),
                hanja="".join(chance.choices(hanja, k=2)) if chance.random() < 0.1 else "",
                source="generated",
                weight=chance.randrange(4000),
                needs_review=chance.random() < 0.05,
            )
        )
    store.apply(Change("Fill", put=stems))


def rest(session: Session) -> None:
    QTest.qWait(1)
    wait_until(lambda: not session.tasks.busy)


def wait_until(done: Callable[[], bool]) -> None:
    while not done():
        time.sleep(0.002)
        QApplication.processEvents()


class FirstPaint(QObject):
    """`time` is when the table had painted the first answer that it got from now on."""

    def __init__(self, tab: StemsTab) -> None:
        super().__init__()
        self.time, self._grid = 0.0, tab.page.grid
        tab.page.model.found.connect(self._watch)

    def _watch(self) -> None:
        self._grid.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if self.time or event.type() != QEvent.Type.Paint:
            return False
        self._grid.viewportEvent(event)
        self.time = time.perf_counter()
        return True


def measure(session: Session, name: str, start: Callable[[], StemsTab]) -> None:
    firsts, wholes = [], []
    for _ in range(3):
        began = time.perf_counter()
        tab = start()
        painted = FirstPaint(tab)
        wait_until(lambda: painted.time > 0 and tab.page.model.is_whole)  # noqa: B023
        firsts.append(painted.time - began)
        wholes.append(time.perf_counter() - began)
        rest(session)
    count = tab.page.model.rowCount()
    print(f"{min(firsts) * 1000:7.0f} {min(wholes) * 1000:7.0f} {count:10,}  {name}", flush=True)


def main(folder: Path) -> None:
    app = QApplication([])
    sys.setswitchinterval(SWITCH_SECONDS)
    theme.set_mode("light")
    store = Store.open(folder) if is_workspace(folder) else Store.create(folder, starter=True)
    if store.stem_count() < ROWS:
        fill(store)
    session, tabs = Session(store), list[StemsTab]()

    def open_tab() -> StemsTab:
        while tabs:
            delete(tabs.pop())
        tabs.append(StemsTab(session))
        tabs[-1].resize(1100, 600)
        tabs[-1].show()
        return tabs[-1]

    def search(query: StemQuery, only_problems: bool = False) -> Callable[[], StemsTab]:
        return lambda: tabs[-1].page.model.search(query, only_problems) or tabs[-1]

    print("  first     all       rows")
    measure(session, "open the tab", open_tab)
    for name, query in QUERIES.items():
        measure(session, name, search(query))
    grid = tabs[-1].page.grid
    steps = {
        "jump to the end": grid.scrollToBottom,
        "edit a cell": lambda: grid.source.setData(grid.source.index(0, 1), str(time.time())),
        "select all": grid.selectAll,
        "has a problem, first time": search(StemQuery(), True),
        "has a problem, again": search(StemQuery(), True),
    }
    for name, step in steps.items():
        began = time.perf_counter()
        step()
        rest(session)
        print(f"{'':7} {(time.perf_counter() - began) * 1000:7.0f} {'':10}  {name}", flush=True)
    session.close()
    app.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["EOJEOL_HOME"] = scratch
        main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(scratch, "workspace"))
