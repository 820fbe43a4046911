"""Times the app on a built workspace: `python benchmarks/app.py WORKSPACE`.

It works on a copy, with settings of its own, and offscreen unless QT_QPA_PLATFORM says otherwise.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

RUNS = 5
# The real entry point, left once the window is up and its sample sentence is drawn.
_START = """
import os, sys, time
from pathlib import Path
from studio.gui import app
from studio.gui.annotation.dag_view import DagView
def drawn(view, event, paint=DagView.paintEvent):
    paint(view, event)
    if view.words:
        print(time.process_time(), flush=True)
        os._exit(0)
DagView.paintEvent = drawn
app.main(Path(sys.argv[1]))
"""


def time_start(workspace: Path) -> tuple[float, float]:
    began = time.perf_counter()
    command = [sys.executable, "-c", _START, str(workspace)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return time.perf_counter() - began, float(done.stdout)


def time_rebuilds(workspace: Path) -> None:
    from edits import graph_change, stem_change
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QApplication

    from studio.gui.app import SWITCH_SECONDS
    from studio.gui.launcher import Launcher

    app = QApplication([])
    sys.setswitchinterval(SWITCH_SECONDS)
    launcher = Launcher()
    launcher.start(workspace)
    assert launcher.window
    session = launcher.window.session

    def run(edit: Callable[[], object]) -> tuple[float, float, float]:
        """From Rebuild to its report: seconds, seconds of CPU, and the GUI's longest pause."""
        edit()
        while session.tasks.busy:
            app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        loop, beats, timer = QEventLoop(), [time.perf_counter()], QTimer(interval=10)
        timer.timeout.connect(lambda: beats.append(time.perf_counter()))
        timer.start()
        session.rebuilt.connect(loop.quit)
        cpu = time.process_time()
        session.rebuild()
        loop.exec()
        timer.stop()
        beats.append(time.perf_counter())
        assert session.report and session.report.ok
        pause = max(later - earlier for earlier, later in pairwise(beats))
        return beats[-1] - beats[0], time.process_time() - cpu, pause

    def forget() -> None:
        for file in (workspace / "build").glob("*"):
            with suppress(OSError):
                file.unlink()

    run(lambda: None)
    for name, edit, runs in (
        ("one stem", lambda: session.apply(stem_change(session.store)), RUNS),
        ("one suffix graph", lambda: session.apply(graph_change(session.store)), RUNS),
        ("deleting build/", forget, 1),
    ):
        wall, cpu, pause = map(
            statistics.median, zip(*(run(edit) for _ in range(runs)), strict=True)
        )
        print(f"rebuild after {name}: {wall:.2f} s, CPU {cpu:.2f} s, longest pause {pause:.2f} s")
    launcher.window.close()


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["EOJEOL_HOME"] = folder
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        skip = shutil.ignore_patterns("snapshots")
        workspace = shutil.copytree(sys.argv[1], Path(folder, "copy"), ignore=skip)
        from studio.api import Workspace

        Workspace.open(workspace).build()
        starts = [time_start(workspace) for _ in range(RUNS)]
        wall, cpu = map(statistics.median, zip(*starts, strict=True))
        print(f"start to a drawn sentence: {wall:.2f} s, CPU {cpu:.2f} s")
        time_rebuilds(workspace)


if __name__ == "__main__":
    main()
