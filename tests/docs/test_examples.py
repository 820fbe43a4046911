"""The manual's commands and examples, run as they are written."""

import os
import re
import runpy
import shlex
import subprocess
import sys

import pytest

from studio.cli import main
from studio.formats.grf import parse_graph
from studio.store.locations import default_workspace
from tests.support.manual import ROOT, fenced, page, transcript

posix_only = pytest.mark.skipif(os.name != "posix", reason="the commands are for a Unix shell")


@pytest.fixture
def launch(monkeypatch):
    """Gives the program and arguments that a launcher command starts, and installs nothing."""

    def started(command):
        python, script, *arguments = shlex.split(command, comments=True)
        assert python == "python3"
        launcher, calls = runpy.run_path(str(ROOT / script))["main"], []
        with monkeypatch.context() as patch:
            patch.chdir(ROOT)
            patch.setenv("PATH", os.environ["PATH"])
            patch.setitem(launcher.__globals__, "prepare", lambda *_: None)
            patch.setattr(os, "execv", lambda _, words: calls.append(words))
            launcher(arguments)
        ((program, *words),) = calls
        return os.path.basename(program), words  # noqa: PTH119

    return started


@posix_only
def test_the_readmes_two_commands_start_the_app_and_the_suite(launch):
    app, suite = re.findall(r"^    (python3 .*)", page("README.md"), re.MULTILINE)
    assert launch(app) == ("eojeol", [])
    program, words = launch(suite)
    assert (program, words[:2]) == ("python", ["-m", "pytest"])


@posix_only
def test_the_readmes_result(launch, copy_built_starter, capsys):
    copy_built_starter(default_workspace())  # ko-dic would take too long to import.
    ((command, shown),) = transcript(page("README.md"))
    program, words = launch(command)
    assert (program, main(words)) == ("eojeol", 0)
    assert capsys.readouterr().out.strip().splitlines() == shown


@posix_only
def test_the_tutorial(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for command, shown in transcript(page("docs/tutorial.md")):
        program, *words = shlex.split(command)
        if program == "eojeol":
            assert main(words) == 0, command
        else:
            subprocess.run(command, shell=True, check=True)
        printed = capsys.readouterr().out.splitlines()
        assert [line for line in printed if line in shown] == shown, command
    assert printed[-1].endswith("failed: 0")

    graph = tmp_path / "practice/graphs/suffixes/connectives_of_concession.grf"
    graph.with_suffix(".grf.bak").replace(graph)
    assert main(words) == 1, "the new test word should notice that its ending is gone"
    assert "누울지언정" in capsys.readouterr().out


def test_the_api_example(copy_built_starter, tmp_path):
    copy_built_starter(tmp_path / "my-korean")
    code = fenced(page("docs/api.md"), "python")
    command = [sys.executable, "-X", "utf8", "-c", code]
    printed = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")
    assert printed.strip() == code.rpartition("# ")[2].strip()


def test_the_graph_file_example():
    graph = parse_graph(fenced(page("docs/formats.md"), "grf"))
    assert graph.live() == {0, 1, 2}
    assert graph.boxes[2].content == "은+는/<은,JX>"


def test_the_readmes_figures_are_those_of_the_accuracy_pages():
    rows = re.findall(
        r"^\| \[.*\]\((.*)\).* \| (0\.\d+) \| (0\.\d+) \|$", page("README.md"), re.MULTILINE
    )
    assert rows
    for source, *figures in rows:
        for treebank, figure in zip(("Kaist", "GSD"), figures, strict=True):
            measured = re.search(rf"^\| UD Korean {treebank} .*", page(source), re.MULTILINE)[0]
            assert figure in [f"{float(each):.3f}" for each in re.findall(r"0\.\d+", measured)]
