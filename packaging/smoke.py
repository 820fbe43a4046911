"""Checks an installed or bundled `eojeol`, far from the checkout and from the user's own files.

xvfb-run -a python packaging/smoke.py PATH/TO/eojeol
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

PATIENCE_SECONDS = 120


def expect(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"smoke test failed: {what}")


def check_commands(program: str) -> None:
    def eojeol(*words: str) -> str:
        return subprocess.check_output([program, *words], encoding="utf-8")

    eojeol("init", "빈 공간", "--empty")
    eojeol("init", "작업 공간", "--core")
    Path("낱말.csv").write_text("표제어,품사\n뀨뀨,명사\n", encoding="cp949")
    Path("글.txt").write_text("아이가 컸다.\n뀨뀨에서\n", encoding="utf-16")
    here = ("-w", "작업 공간")
    eojeol("import", "table", "낱말.csv", *here)
    eojeol("export", "table", "낱말.xlsx", *here)
    eojeol("build", *here)
    eojeol("test", *here)
    lines = eojeol("annotate", "글.txt", "--lines", "--format", "jsonl", "--jobs", "2", *here)
    known = {
        analysis["morphemes"][0]["base"]
        for line in lines.splitlines()
        for token in json.loads(line)["tokens"]
        for analysis in token["analyses"]
        if not analysis["guessed"]
    }
    expect({"크다", "뀨뀨"} <= known, f"the analyses have only the stems {known}")
    expect("<svg" in eojeol("annotate", "--text", "컸다", "--format", "svg", *here), "no SVG")
    eojeol("render", str(min(Path("작업 공간", "graphs").rglob("*.grf"))), "-o", "그래프.png")
    expect(Path("그래프.png").read_bytes().startswith(b"\x89PNG"), "render wrote no picture")


def check_app(program: str) -> None:
    """The window opens in Korean, builds the lexicon, logs no error and closes when asked."""
    shutil.rmtree(Path("작업 공간", "build"))
    korean = os.environ | {"LANGUAGE": "ko", "LANG": "C.UTF-8", "QT_QPA_PLATFORM": "xcb"}
    search = ["xdotool", "search", "--onlyvisible", "--name", "Eojeol Studio"]
    app = subprocess.Popen([program, "-w", "작업 공간"], env=korean)

    def wait_for(condition: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            expect(app.poll() is None and time.monotonic() < deadline, what)
            time.sleep(0.2)

    try:
        wait_for(lambda: subprocess.run(search, capture_output=True).stdout, "no window opened")
        wait_for(Path("작업 공간", "build", "lexicon.json").exists, "the app built no lexicon")
        time.sleep(2)  # For the sample sentence to be drawn.
        app.terminate()
        expect(app.wait(PATIENCE_SECONDS) == 0, "the app did not close cleanly")
    finally:
        app.kill()
    for log in Path("home").rglob("*.log"):
        expect("Traceback" not in (text := log.read_text("utf-8")), f"the app logged:\n{text}")


def main(program: str) -> None:
    program, start = str(Path(program).absolute()), Path.cwd()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EOJEOL_HOME"] = str(Path(folder, "home"))
        os.environ.pop("PYTHONPATH", None)
        os.chdir(folder)
        try:
            check_commands(program)
            check_app(program)
        finally:
            os.chdir(start)
    print(f"{program} runs the commands and the app")


if __name__ == "__main__":
    main(sys.argv[1])
