"""Prints the table of docs/speed.md: `python benchmarks/speed.py TEXT [WORKSPACE]`.

Every figure is a whole process, the median of several runs, with output thrown away. Without
WORKSPACE, a full one is made; with it, a copy is used. mecab-ko, Kiwi and foma are timed if they
are installed. Peak memory needs Linux or macOS.
"""

import argparse
import compileall
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

EOJEOL = [sys.executable, "-m", "studio"]
HERE = Path(__file__).parent

# The C++ analyser with its own output: no Python object is made for any morpheme.
MECAB = """
import sys, _mecab, mecab
tagger, lattice = mecab.MeCab()._tagger, _mecab.Lattice()
for line in open(sys.argv[1], encoding="utf-8"):
    lattice.add_request_type(_mecab.MECAB_ALLOCATE_SENTENCE)
    lattice.set_sentence(line)
    tagger.parse(lattice)
    sys.stdout.write(lattice.to_string())
"""
MECAB_IN_PYTHON = """
import sys, mecab
tagger = mecab.MeCab()
for line in open(sys.argv[1], encoding="utf-8"):
    print(*(f"{surface}/{tag}" for surface, tag in tagger.pos(line)))
"""
KIWI = """
import sys, kiwipiepy
kiwi = kiwipiepy.Kiwi(num_workers=1)
for line in open(sys.argv[1], encoding="utf-8"):
    print(*(token.tagged_form for token in kiwi.tokenize(line)))
"""


class Timing(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s" + (f", {self.megabytes:.0f} MB" if self.megabytes else "")


def run_once(command: Sequence[object]) -> Timing:
    began = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    megabytes = 0.0
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    if process.wait():
        sys.exit(f"failed: {command}")
    return Timing(time.perf_counter() - began, megabytes)


def measure(command: Sequence[object], runs: int, before: Callable[[], object] = int) -> Timing:
    timings = []
    for _ in range(runs):
        before()
        timings.append(run_once(command))
    return median(timings)


def median(timings: Sequence[Timing]) -> Timing:
    return Timing(*map(statistics.median, zip(*timings, strict=True)))


def row(what: str, figure: object) -> None:
    print(f"| {what} | {figure} |", flush=True)


def speed_row(what: str, words: int, timing: Timing) -> None:
    row(what, f"{words / timing.seconds:,.0f} words/s; {timing}")


def edit(workspace: Path, what: str) -> Callable[[], object]:
    """In a process of its own, as a child's peak memory starts from its parent's."""
    return lambda: run_once([sys.executable, HERE / "edits.py", workspace, what])


def time_builds(workspace: Path, runs: int) -> None:
    build = [*EOJEOL, "build", "-w", workspace]
    full = measure(build, runs, lambda: shutil.rmtree(workspace / "build", ignore_errors=True))
    row("full build", full)
    for what in ("stem", "graph"):
        timing = measure(build, runs, edit(workspace, what))
        share = timing.seconds / full.seconds
        row(f"`eojeol build` after changing one {what}", f"{timing}; {share:.0%} of a full build")
    if shutil.which("foma"):
        edit(workspace, "words")()
        script = ["foma", "-q", "-e", f"read lexc {workspace / 'stems.lexc'}", "-s"]
        row("foma, the stems alone", measure(script, runs))


def time_app(workspace: Path) -> None:
    command = [sys.executable, str(HERE / "app.py"), str(workspace)]
    for line in subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL).splitlines():
        what, figure = line.split(": ", 1)
        row(f"app: {what}", re.sub(r", CPU [\d.]+ s", "", figure))


def time_annotation(workspace: Path, text: Path, runs: int) -> None:
    annotate = [*EOJEOL, "annotate", "-w", workspace]
    row("`eojeol annotate --text` on one word", measure([*annotate, "--text", "컸다"], 3 * runs))
    content = text.read_bytes()
    words = content.decode().split()
    count, distinct = len(words), list(dict.fromkeys(words))
    del words

    def rate(what: str, command: Sequence[object], size: int = count, times: int = runs) -> None:
        speed_row(what, size, measure(command, times))

    # They take turns, so that a machine's slow spells fall on both.
    ours, theirs = [], []
    for _ in range(3 * runs):
        ours.append(run_once([*annotate, text]))
        if find_spec("mecab"):
            theirs.append(run_once([sys.executable, "-c", MECAB, text]))
    speed_row("the text, all analyses, `--format text --jobs 1`", count, median(ours))
    if theirs:
        speed_row("the text, mecab-ko", count, median(theirs))
        ratios = [b.seconds / a.seconds for a, b in zip(ours, theirs, strict=True)]
        spread = f"single turns {min(ratios):.2f} to {max(ratios):.2f}"
        row("our speed against mecab-ko's", f"{statistics.median(ratios):.2f} ×; {spread}")
        rate(
            "the text, mecab-ko through its Python `pos`",
            [sys.executable, "-c", MECAB_IN_PYTHON, text],
        )
    if find_spec("kiwipiepy"):
        rate("the text, Kiwi", [sys.executable, "-c", KIWI, text], times=1)
    rate("the text, `--no-guess`", [*annotate, "--no-guess", text])
    rate("the text, `--jobs 2`", [*annotate, "--jobs", 2, text])
    once, tenfold = workspace / "distinct.txt", workspace / "tenfold.txt"
    once.write_text("\n".join(distinct), encoding="utf-8")
    rate(f"its {len(distinct):,} distinct words, once each", [*annotate, once], len(distinct))
    with tenfold.open("wb") as file:
        file.writelines([content] * 10)
    rate("the text ten times over", [*annotate, tenfold], 10 * count, times=1)
    for options in (["--best"], ["--format", "jsonl"]):
        what = f"the text, ranked in context, `{' '.join(options)}`"
        rate(what, [*annotate, *options, text], times=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="a UTF-8 text")
    parser.add_argument("workspace", type=Path, nargs="?")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    compileall.compile_dir(HERE.parent / "studio", quiet=1)  # As in any installed copy.
    print("| what | measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        workspace = Path(folder, "workspace")
        if args.workspace:
            shutil.copytree(args.workspace, workspace)
            run_once([*EOJEOL, "build", "-w", workspace])
        else:
            row("`eojeol init`", run_once([*EOJEOL, "init", workspace]))
        time_annotation(workspace, args.text, args.runs)
        time_app(workspace)
        time_builds(workspace, args.runs)


if __name__ == "__main__":
    main()
