"""Whatever the system refuses, a command names the user's path and the cause."""

import subprocess
import sys
from pathlib import Path

import pytest

from studio.cli import main

READERS = ["annotate", "nouns", "evaluate", "train", "import table"]
WRITERS = ["export table --format csv", "export lexc"]


@pytest.fixture
def refusal(built_starter, capfd, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(command, path):
        assert main([*command.split(), path, "-w", str(built_starter)]) == 2
        return capfd.readouterr().err

    return run


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports other causes")
class TestPaths:
    @pytest.mark.parametrize("command", READERS + WRITERS)
    def test_a_folder_in_place_of_a_file(self, refusal, command):
        assert refusal(command, ".").endswith(" .: this is a folder, not a file\n")

    @pytest.mark.parametrize("command", ["evaluate", "import table", *WRITERS])
    def test_a_file_in_place_of_a_folder(self, refusal, command):
        Path("file").touch()
        cause = " file/out.csv: a part of this path is a file, not a folder\n"
        assert refusal(command, "file/out.csv").endswith(cause)
        assert [path.name for path in Path().iterdir()] == ["file"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_to_a_full_disk(built_starter):
    command = [sys.executable, "-m", "studio", "annotate", "-w", built_starter, "--text", "a"]
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr.splitlines() == [
        "eojeol: standard output: the disk is full; free some space and try again"
    ]
