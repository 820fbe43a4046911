"""The launcher's decisions. Its real installs run in CI, which starts with it."""

import importlib
import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
pytestmark = pytest.mark.skipif(os.name != "posix", reason="stands scripts in for programs")

# Stands in for the environment's python and eojeol, and says how it was called. It is both a shell
# script and Python, because a `#!` line cannot name a path with a space.
PROGRAM = f"""#!/bin/sh
"exec" "{sys.executable}" "-S" "$0" "$@"
import json, os, sys
print(json.dumps([os.path.basename(sys.argv[0]), *sys.argv[1:]]))
if "install" in sys.argv:
    sys.exit(int(os.environ.get("PIP_STATUS", 0)))
sys.exit(3 if "fail" in sys.argv else 0)
"""


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    folder = tmp_path / "내 checkout"
    shutil.copytree(ROOT / "packaging", folder / "packaging")
    for name in ("pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, folder)
    (folder / "packaging" / "setup_system.py").write_text(
        "import sys\napt_install = None\n"
        "def say(text): print(text, file=sys.stderr)\n"
        "def provide_qt_needs(): say('checked the system'); return True\n"
    )
    (folder / ".venv" / "bin").mkdir(parents=True)
    for name in ("python", "eojeol"):
        (folder / ".venv" / "bin" / name).write_text(PROGRAM, "utf-8")
        (folder / ".venv" / "bin" / name).chmod(0o755)
    monkeypatch.delenv("EOJEOL_VENV", raising=False)
    return folder


def launch(checkout, *arguments):
    command = [sys.executable, "-S", checkout / "packaging" / "run.py", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def test_it_sets_up_once_and_then_adds_nothing(checkout):
    first = launch(checkout, "annotate", "--text", "두 낱말")
    assert json.loads(first.stdout) == ["eojeol", "annotate", "--text", "두 낱말"]
    assert '"install"' in first.stderr
    assert "system" not in first.stderr
    assert launch(checkout).stderr == "checked the system\n"
    again = launch(checkout, "-w", "fail")
    assert (again.returncode, again.stderr) == (3, "")
    (checkout / "constraints.txt").write_text("other==1\n")
    assert '"install"' in launch(checkout).stderr


def test_the_suite_needs_more_packages_and_test_words_stay_reachable(checkout):
    assert "[dev]" not in launch(checkout, "check").stderr
    suite = launch(checkout, "test", "-k", "store")
    assert "[dev]" in suite.stderr
    assert json.loads(suite.stdout)[:3] == ["python", "-m", "pytest"]
    assert json.loads(suite.stdout)[-2:] == ["-k", "store"]
    assert json.loads(launch(checkout, "test", "-w", "x").stdout) == ["eojeol", "test", "-w", "x"]
    assert json.loads(launch(checkout, "--", "test").stdout) == ["eojeol", "test"]


def test_a_failed_setup_says_so_and_is_tried_again(checkout, monkeypatch):
    monkeypatch.setenv("PIP_STATUS", "1")
    failed = launch(checkout, "check")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "could not be installed" in failed.stderr
    monkeypatch.delenv("PIP_STATUS")
    assert '"install"' in launch(checkout, "check").stderr


def test_a_folder_that_is_no_environment_is_left_alone(checkout, monkeypatch):
    monkeypatch.setenv("EOJEOL_VENV", str(checkout / "packaging"))
    assert "holds other files" in launch(checkout, "check").stderr
    assert (checkout / "packaging" / "run.py").exists()


class Keyboard(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("family", "user", "keyboard", "installer"),
    [
        ("debian", 0, io.StringIO(), "env"),
        ("ubuntu", 1000, Keyboard("\n"), "sudo"),
        ("debian", 1000, Keyboard("n\n"), None),
        ("debian", 1000, Keyboard(), None),
        ("debian", 1000, io.StringIO("y\n"), None),
        ("fedora", 0, Keyboard("y\n"), None),
    ],
)
def test_system_packages_are_installed_or_named(
    monkeypatch, capsys, family, user, keyboard, installer
):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    system, calls = importlib.import_module("setup_system"), []
    monkeypatch.setattr(system.platform, "system", lambda: "Linux")
    monkeypatch.setattr(system.platform, "freedesktop_os_release", lambda: {"ID": family})
    monkeypatch.setattr(system.os, "geteuid", lambda: user)
    monkeypatch.setattr(system.shutil, "which", lambda name: name)
    monkeypatch.setattr(system.subprocess, "call", lambda command, **_: calls.append(command))
    monkeypatch.setattr(system, "_loads", lambda name: bool(calls) or "cursor" not in name)
    monkeypatch.setattr(system, "_has_hangul_font", lambda: bool(calls))
    monkeypatch.setattr(sys, "stdin", keyboard)
    assert system.provide_qt_needs() == bool(installer)
    printed = capsys.readouterr()
    assert printed.out == ""
    if installer:
        assert calls[-1][0] == installer
        assert calls[-1][-3:] == ["libxcb-cursor0", "fontconfig", "fonts-noto-cjk"]
    else:
        assert not calls
        assert "libxcb-cursor.so.0" in printed.err
        assert "Hangul font" in printed.err
