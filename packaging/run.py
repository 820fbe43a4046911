#!/usr/bin/env python3
"""Sets Eojeol Studio up in the checkout's .venv, once, and runs it.

python3 packaging/run.py              open the app
python3 packaging/run.py test         run the test suite; further arguments go to pytest
python3 packaging/run.py ARGUMENTS    run `eojeol ARGUMENTS`; `-- test` is `eojeol test`
"""

# Runs before every command and under any Python, so it imports little and late.
from __future__ import annotations

import os
import sys
import zlib

# ruff: noqa: PTH100, PTH110, PTH118, PTH120, PTH123

ROOT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
VENV = os.path.abspath(os.environ.get("EOJEOL_VENV") or os.path.join(ROOT, ".venv"))
SCRIPTS = os.path.join(VENV, "Scripts" if os.name == "nt" else "bin")
PYTHON = os.path.join(SCRIPTS, "python.exe" if os.name == "nt" else "python")
EOJEOL = os.path.join(SCRIPTS, "eojeol.exe" if os.name == "nt" else "eojeol")
OLDEST_PYTHON = (3, 11)


def requirements_stamp() -> str:
    """Changes when the checkout moves or asks for other packages."""
    checksum = zlib.crc32(os.fsencode(ROOT))
    for name in ("pyproject.toml", "constraints.txt"):
        with open(os.path.join(ROOT, name), "rb") as file:
            checksum = zlib.crc32(file.read(), checksum)
    return f"{checksum:08x}"


def marker(step: str) -> str:
    return os.path.join(VENV, f"eojeol-{step}-{requirements_stamp()}")


def mark_done(step: str) -> None:
    import glob

    for stale in glob.glob(os.path.join(glob.escape(VENV), f"eojeol-{step}-*")):  # noqa: PTH207
        os.remove(stale)  # noqa: PTH107
    with open(marker(step), "w"):
        pass


def is_test_run(arguments: list[str]) -> bool:
    """With a workspace, `test` can only mean that workspace's test words."""
    named = any(word.startswith(("-w", "--workspace")) for word in arguments)
    return arguments[:1] == ["test"] and not named


def needs_qt(arguments: list[str]) -> bool:
    words = iter(arguments)
    for word in words:
        if word in ("-w", "--workspace"):
            next(words, None)
        elif not word.startswith(("-w", "--workspace=")):
            return word in ("gui", "render")
    return True


def prepare(testing: bool, graphical: bool) -> None:
    step = "tests" if testing else "app"
    if not all(map(os.path.exists, (marker(step), PYTHON, EOJEOL))):
        from setup_python import install

        install(ROOT, VENV, PYTHON, testing)
        for done in {"app", step}:
            mark_done(done)
    if graphical and not os.path.exists(marker("system")):
        from setup_system import provide_qt_needs

        if provide_qt_needs():
            mark_done("system")


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Eojeol Studio needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    testing = is_test_run(arguments)
    if arguments[:1] == ["--"]:
        arguments = arguments[1:]
    try:
        prepare(testing, testing or needs_qt(arguments))
    except OSError as error:
        sys.exit(f"Eojeol Studio could not be set up in {VENV}: {error}")
    except KeyboardInterrupt:
        return 130
    if testing:
        os.chdir(ROOT)
        os.environ["PATH"] = SCRIPTS + os.pathsep + os.environ.get("PATH", "")
        command = [PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses", "8", *arguments[1:]]
    else:
        command = [EOJEOL, *arguments]
    if os.name == "nt":
        # There, exec returns to the prompt at once and mangles arguments with spaces.
        import subprocess

        return subprocess.call(command)
    os.execv(command[0], command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
