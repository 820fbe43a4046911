"""Times “Why not?”, generation and corpus work, and how long the app's thread is kept waiting.

    python benchmarks/review.py WORKSPACE TEXT

The workspace is copied first. Times are CPU seconds, except the longest pause.
"""

import gc
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path

from studio.annotate.annotator import Annotator
from studio.compiler.rebuild import rebuild
from studio.model.progress import silent
from studio.review.explain import explain
from studio.review.generation import generate
from studio.review.survey import Survey
from studio.review.texts import read_source
from studio.review.worker import Surveyor
from studio.store.change import Change
from studio.store.workspace import Store


def timed(name: str, work: Callable[..., object], *arguments: object) -> None:
    start = time.process_time()
    work(*arguments)
    print(f"{name}: {time.process_time() - start:.2f} s")


def longest_pause(workspace: Path) -> float:
    """Of a thread that wakes every millisecond while the worker surveys the corpus."""
    surveyor = Surveyor(workspace)
    asking = threading.Thread(target=surveyor.ask, args=(silent, Survey.overview))
    asking.start()
    longest = 0.0
    while asking.is_alive():
        start = time.perf_counter()
        time.sleep(0.001)
        longest = max(longest, time.perf_counter() - start)
    surveyor.close()
    return longest


def measure(store: Store, text: Path) -> None:
    store.apply(Change("attach", files={"texts/benchmark.txt": read_source(text)}))
    rebuild(store)
    grammar, annotator = store.grammar(), Annotator.open(store.path)
    for word in ("돕아서", "학교을", "먹겠었다", "틱톡커들은"):
        timed(f"explain {word}", explain, store, grammar, annotator, word)
    timed("generate 먹다", generate, store, grammar, "먹다")
    gc.disable()  # As in the worker.
    survey = Survey(store.path)
    timed("read and survey the corpus", survey.overview)
    for query in ("먹다", "NNG"):
        timed(f"concordance of {query}", survey.concordance, query, False)
    store.apply(Change("edit", delete=store.stems_named("학교")))
    rebuild(store)
    timed("changes, first answer", survey.changes, [], True)
    timed("changes, the rest", survey.changes, [], False)
    print(f"longest pause beside the worker: {longest_pause(store.path) * 1000:.0f} ms")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        Store.open(shutil.copytree(sys.argv[1], Path(folder, "copy"))) as opened,
    ):
        measure(opened, Path(sys.argv[2]))
