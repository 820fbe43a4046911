"""The launcher's first step: a virtual environment with the project in it."""

import shutil
import subprocess
import sys
from pathlib import Path

from setup_system import apt_install, say


def install(root: str, venv: str, python: str, testing: bool) -> None:
    """Exits with a message on failure. Nothing goes to standard output, which is for results."""
    say(f"Setting up Eojeol Studio in {venv}. This happens once and takes a minute or two.")
    if not _works(python, "-m", "pip", "--version"):
        _create(Path(venv))
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"]
    # Relative paths, as pip splits some absolute ones at spaces or brackets.
    pip.append(".[dev]" if testing else ".")
    if not _run([*pip, "--constraint", "constraints.txt"], root):
        say("The tested versions could not be installed; trying the newest ones.")
        if not _run(pip, root):
            sys.exit("The Python packages could not be installed; pip's message is above.")
    # Where Python is told to write no bytecode, every start would compile the source again.
    _works(python, "-m", "compileall", "-q", str(Path(root, "studio")))


def _create(venv: Path) -> None:
    if (venv / "pyvenv.cfg").exists():
        # Half made, or made by a Python that has gone.
        shutil.rmtree(venv)
    elif venv.is_dir() and any(venv.iterdir()):
        sys.exit(f"{venv} holds other files; move it, or set EOJEOL_VENV to a new folder.")
    if not _works(sys.executable, "-c", "import ensurepip"):
        package = "python{}.{}-venv".format(*sys.version_info)
        if not apt_install([package], "Python's venv module"):
            sys.exit(f"Python's venv module is missing; on Debian and Ubuntu it is {package}.")
    if not _run([sys.executable, "-m", "venv", str(venv)]):
        sys.exit(f"{venv} could not be made; set EOJEOL_VENV to a folder that you can write to.")


def _run(command: list[str], folder: str | None = None) -> bool:
    return not subprocess.call(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=sys.stderr)


def _works(*command: str) -> bool:
    try:
        return not subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode
    except OSError:
        return False
