import io
import json
import pickle
import subprocess
import sys
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pytest

from studio import Annotator, StudioError, Workspace
from studio.cli import COMMANDS, main
from studio.model.errors import Cancelled
from studio.store.change import Change
from tests.support.toy import paths, suffix

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def annotate(built_starter, capfd):
    def run(*arguments, workspace=built_starter, status=0):
        assert main(["annotate", "-w", str(workspace), *map(str, arguments)]) == status
        captured = capfd.readouterr()
        return captured.err if status else captured.out

    return run


def test_jsonl_is_as_the_design_fixes_it(annotate):
    sentence = json.loads(annotate("--text", "컸다.", "--format", "jsonl"))
    word, stop = sentence["tokens"]
    assert (sentence["text"], word["start"], word["end"], stop["surface"]) == ("컸다.", 0, 2, ".")
    assert word["analyses"][0] == {
        "guessed": False,
        "morphemes": [
            {"surface": "ㅋ", "base": "크다", "tag": "VA", "features": {}},
            {"surface": "ㅓㅆ", "base": "었", "tag": "EP", "features": {"tense": "past"}},
            {"surface": "다", "base": "다", "tag": "EF", "features": {"mood": "declarative"}},
        ],
    }


def test_text_has_a_line_for_each_token_and_marks_unknown_words(annotate):
    lines = annotate("--text", "학교에서 뷁뷁! 추웠겠다", "--no-guess", "--tagset", "sejong").split(
        "\n"
    )
    assert lines[0].startswith("학교에서\t학교/NNG 에서/JKB")
    assert lines[1:4] == ["뷁뷁\t?", "!\t!/SF", ""]
    assert lines[4].startswith("추웠겠다\t춥/VA 었/EP 겠/EP 다/E")


def test_the_quick_text_output_has_the_analyses_of_the_api(annotate, built_starter):
    text = "공부했다 “3.5개를” 학\u200d교에서\u200b이를 %"
    tokens = Annotator.open(built_starter, guess=False).sentence(text).tokens
    lines = [
        line.split("\t") for line in annotate("--text", text, "--no-guess").split("\n") if line
    ]
    assert [(cells[0], set(cells[1:])) for cells in lines] == [
        (token.surface, set(map(str, token.analyses))) for token in tokens
    ]


def test_conllu_gives_the_first_analysis(annotate):
    output = annotate(
        "--text", "컸다. 뷁뷁", "--format", "conllu", "--tagset", "sejong", "--no-guess"
    )
    assert output.split("\n") == [
        "# sent_id = 1",
        "# text = 컸다.",
        "1\t컸다\t크+었+다\t_\tVA+EP+EF\t_\t_\t_\t_\tSpaceAfter=No",
        "2\t.\t.\t_\tSF\t_\t_\t_\t_\t_",
        "",
        "# sent_id = 2",
        "# text = 뷁뷁",
        "1\t뷁뷁\t_\t_\t_\t_\t_\t_\t_\tUnknown=Yes",
        "",
        "",
    ]


def test_dot_and_svg_draw_every_sentence(annotate):
    assert annotate("--text", "컸다.", "--format", "dot").startswith("digraph")
    svg = ElementTree.fromstring(annotate("--text", "컸다. 학교에서", "--format", "svg").encode())
    assert {"크다/VA", "학교/NNG"} <= {element.text for element in svg.iterfind(".//{*}text")}


def test_lines_are_sentences_and_offsets_count_the_input_as_written(annotate, monkeypatch):
    text = unicodedata.normalize("NFD", " 😀 컸다. 학교")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(f"{text}\r\n\r\n".encode())))
    first, empty = map(json.loads, annotate("-", "--lines", "--format", "jsonl").splitlines())
    assert (first["text"], empty["tokens"]) == (text, [])
    assert all(text[t["start"] : t["end"]] == t["surface"] for t in first["tokens"])
    assert first["tokens"][1]["analyses"][0]["morphemes"][0]["base"] == "크다"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp949"])
def test_a_file_reads_the_same_in_any_encoding(annotate, tmp_path, encoding):
    text = "학교에서 공부했다.\r\n추웠겠다.\r\n"
    (tmp_path / "글 하나.txt").write_bytes(text.encode(encoding))
    assert annotate(tmp_path / "글 하나.txt") == annotate("--text", text)


def test_an_over_long_word_costs_only_that_word(annotate):
    lines = annotate("--text", "가" * 100_000 + " 컸다").split("\n")
    assert lines[0].endswith("가\t?") and lines[1].startswith("컸다\t크다/VA")


@pytest.mark.parametrize("form", ["text", "conllu"])
def test_several_processes_give_identical_output(annotate, tmp_path, form):
    (tmp_path / "a.txt").write_text(
        "".join(f"{n}개를 먹었다. 이를\n" for n in range(1300)), "utf-8"
    )
    alone = annotate(tmp_path / "a.txt", "--format", form)
    assert annotate(tmp_path / "a.txt", "--format", form, "--jobs", 2) == alone


def test_bad_usage_and_input_exit_with_2(annotate, tmp_path):
    assert "no such file" in annotate("컸다", status=2)
    assert "kaist, sejong" in annotate("--text", "가", "--tagset", "penn", status=2)
    assert str(tmp_path) in annotate("--text", "가", workspace=tmp_path, status=2)
    assert list(tmp_path.iterdir()) == []


def test_a_stale_lexicon_is_rebuilt_and_a_broken_edit_falls_back(annotate, built_store):
    (school,) = built_store.stems_named("학교")
    built_store.apply(Change("add", put=[school._replace(base="뷁교", id=0)]))
    assert "\t뷁교/NNG" in annotate("--text", "뷁교", "--no-guess", workspace=built_store.path)
    used = next(
        symbol.suffix_graph
        for symbol in built_store.grammar().symbols.values()
        if symbol.suffix_graph
    )
    built_store.apply(Change("break", graphs={suffix(used): paths(":nowhere")}))
    assert "\t뷁교/NNG" in annotate("--text", "뷁교", "--no-guess", workspace=built_store.path)
    assert [main([command, "-w", str(built_store.path)]) for command in ("check", "build")] == [
        1,
        1,
    ]
    (built_store.path / "build" / "lexicon.json").unlink()
    assert "nowhere" in annotate("--text", "가", workspace=built_store.path, status=1)


def test_annotating_imports_no_heavy_library(built_starter):
    code = (
        "import sys; from studio.cli import main; from studio import Annotator;"
        "main(['annotate', '-w', sys.argv[1], '--text', '컸다', '--format', 'jsonl']);"
        "Annotator.open(sys.argv[1]).annotate('뷁뷁을');"
        "print(sorted({'PySide6', 'sqlalchemy', 'networkx'} & set(sys.modules)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", code, built_starter], cwd=ROOT, capture_output=True
    )
    assert done.stdout.endswith((b"[]\n", b"[]\r\n")), done.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_takes_a_workspace(command, capsys):
    with pytest.raises(SystemExit) as stop:
        main([*command.split(), "--help"])
    assert stop.value.code == 0 and "--workspace" in capsys.readouterr().out


def test_the_python_api(tmp_path):
    workspace = Workspace.create(tmp_path / "새 공간", "core")
    assert Workspace.open(workspace.path).build().ok and workspace.check() == []
    annotator = pickle.loads(pickle.dumps(Annotator.open(workspace.path)))
    (sentence,) = annotator.annotate("컸다.", best=True, tagset="sejong")
    assert [str(a) for t in sentence.tokens for a in t.analyses] == ["크/VA 었/EP 다/EF", "./SF"]
    with pytest.raises(StudioError):
        Workspace.create(workspace.path, "empty")


def test_a_full_workspace_does_not_exist_until_it_has_its_stems(tmp_path):
    def stop(*_):
        assert list(tmp_path.iterdir()) == []
        raise Cancelled

    with pytest.raises(Cancelled):
        Workspace.create(tmp_path, progress=stop)
    assert list(tmp_path.iterdir()) == []


def test_the_dask_recipe_in_the_docs(built_starter, tmp_path):
    recipe = (ROOT / "docs" / "api.md").read_text("utf-8").split("## Dask")[1]
    script = recipe.split("```python\n")[1].split("```")[0]
    (tmp_path / "recipe.py").write_text(
        script.replace('"my-korean"', repr(str(built_starter))), "utf-8"
    )
    (tmp_path / "corpus").mkdir()
    for name in "ab":
        (tmp_path / "corpus" / f"{name}.txt").write_text(
            "학교에서 공부했다.\n학교는 컸다.\n", "utf-8"
        )
    done = subprocess.run(
        [sys.executable, "recipe.py"], cwd=tmp_path, capture_output=True, timeout=200
    )
    assert "('학교', 4)" in done.stdout.decode(), done.stderr.decode()
