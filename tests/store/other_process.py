"""Jobs that the tests run in a process of their own, to kill it, limit it or race it."""

import gc
import itertools
import os
import shutil
import signal
import sys
from pathlib import Path

from studio.model.errors import StudioError
from studio.model.rows import Setting, Stem
from studio.store.change import Change
from studio.store.snapshots import take_snapshot
from studio.store.stamp import fingerprint
from studio.store.workspace import Store
from tests.store import support

DISK_CALLS = {"write", "replace", "unlink", "mkdir", "rmdir", "commit", "link"}


def killed_at(point, work):
    """Do `work` in a child that is killed just before or after its nth call that writes."""
    calls = itertools.count()

    def watch(_frame, event, function):
        if event.startswith("c_") and function.__name__ in DISK_CALLS:
            on_text = isinstance(function.__self__, str)
            if not on_text and next(calls) == point:
                os.kill(os.getpid(), signal.SIGKILL)

    if not (child := os.fork()):
        sys.setprofile(watch)
        try:
            work()
            os._exit(0)
        finally:
            os._exit(1)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    return status != 0


def crash_everywhere(template, scratch, name):
    """Leave one copy of the workspace for each point at which the work can be killed."""

    def work():
        store = Store.open(copy)
        if name == "snapshot":
            take_snapshot(store)
        elif name != "recovery":
            store.apply(getattr(support, name))

    with Store.open(shutil.copytree(template, Path(scratch, "warm-up"))) as store:
        store.apply(store.apply(support.RENAME))
    gc.disable()
    for point in itertools.count():
        copy = shutil.copytree(template, Path(scratch, f"crash-{point:03}"))
        if not killed_at(point, work):
            return


def count_up(folder, name, times):
    """Each step writes one number into a row, a stem and two graphs, and then reports it."""
    with Store.open(folder) as store:
        for number in range(int(times)):
            mark = f"{name}{number}"
            graphs = dict.fromkeys(map(support.suffix, "ab"), support.line_graph(mark))
            rows = (Setting("mark", mark), Stem(mark, "NNG", "noun", source="count"))
            store.apply(Change("Count", put=rows, graphs=graphs))
            print(mark, flush=True)


def attempt(store, change):
    try:
        store.apply(change)
        print("saved")
    except StudioError as error:
        print(type(error).__name__, ascii(str(error)))


def fill_disk(folder):
    """The system's limit on file size fails writes as a full disk does."""
    import resource

    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    stems = [Stem(f"말{n}", "NNG", "noun", note="x" * 500) for n in range(1_000)]
    with Store.open(folder) as store:
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, resource.RLIM_INFINITY))
        attempt(store, Change("Rows", put=stems, graphs=support.RENAME.graphs))
        attempt(store, Change("File", put=stems[:1], files={"rules/sounds.twol": "x" * 200_000}))


def use_read_only(folder):
    if os.geteuid() == 0:
        # Permissions don't bind root. Whatever is imported late must be loaded beforehand.
        with Store.open(folder) as store:
            store.apply(store.apply(support.RENAME))
        os.setuid(65534)
    with Store.open(folder) as store:
        print(store.stem_count(), len(store.grammar().graphs), len(fingerprint(folder)))
        attempt(store, support.RENAME)
        attempt(store, support.RENAME_FILES)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
