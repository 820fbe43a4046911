"""Starting the app."""

import gc
import os
import signal
import sys
from pathlib import Path

from studio.i18n import tr

# Each call into Qt may hand the interpreter to a busy worker for this long; Python's 5 ms would
# make drawing crawl during a rebuild.
SWITCH_SECONDS = 0.0005
_NO_DISPLAY = 2


def main(workspace: Path | None = None) -> int:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform not in ("win32", "darwin") and not any(map(os.environ.get, names)):
        return _explain(tr("There is no display to open the app on."))
    gc.set_threshold(0)  # `garbage.Collector` takes over.
    # Qt must load before pygraphviz, whose own copy of libxcb would crash it on X11.
    try:
        from PySide6.QtGui import QIcon
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        return _explain(tr("Qt cannot start: {cause}", cause=error))
    from PySide6.QtCore import qInstallMessageHandler

    from studio.gui.errors import ErrorReporter
    from studio.gui.launcher import Launcher

    qInstallMessageHandler(_exit_if_fatal)
    app = QApplication(["eojeol-studio"])
    qInstallMessageHandler(None)
    app.setApplicationName("Eojeol Studio")
    app.setDesktopFileName("eojeol-studio")
    app.setWindowIcon(QIcon(str(Path(__file__).with_name("icon.svg"))))
    ErrorReporter(app).install()
    sys.setswitchinterval(SWITCH_SECONDS)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: app.closeAllWindows())
    gc.freeze()  # Full collections need not walk the modules, and so pause the window less.
    launcher = Launcher()
    if not launcher.start(workspace and workspace.absolute()):
        return 2
    status = app.exec()
    if launcher.window:
        launcher.window.close_checks.clear()
        launcher.window.finish()
    return status


def _exit_if_fatal(kind: object, _context: object, message: str) -> None:
    """Qt aborts the process when it cannot reach the display that the environment names."""
    from PySide6.QtCore import QtMsgType

    if kind == QtMsgType.QtFatalMsg:
        os._exit(_explain(tr("Qt cannot use the display, for the reasons above.")))
    print(message, file=sys.stderr)


def _explain(cause: str) -> int:
    advice = tr("You can annotate from the command line:")
    print(
        cause,
        advice,
        '  eojeol annotate --text "학교에서 공부했다."',
        sep="\n",
        file=sys.stderr,
        flush=True,
    )
    return _NO_DISPLAY
