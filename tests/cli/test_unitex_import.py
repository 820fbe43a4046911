import json
import subprocess
import sys

import pytest

from studio.cli import main
from studio.formats.grf import format_graph
from studio.lexicon.lexicon import Lexicon
from studio.store.workspace import Store
from tests.support.toy import paths


@pytest.fixture
def folder(tmp_path):
    files = {
        "Dela/a.dic": "가다,,V+i,verb\n노래,,N+/dDO,noun\n새,,DET,\n깨진 줄\n길,,N,lost\n",
        "jamoTable.txt": "Initial_Consonants\n0x110B\t0x3147\t#\n0x11ZZ\n",
        "hanja.txt": "歌\t가\n",
        "Variation/verb.grf": format_graph(paths("[/<Verb,>")),
        "Derivation/DO.grf": format_graph(paths("<$> 하다/<verb,V+t>")),
        "Suffixes/verb.grf": format_graph(paths("ㄱ ㅗ/<고,Sc>")),
        "Suffixes/noun.grf": format_graph(paths("<#>")),
        "Suffixes/torn.grf": "#\n7\n",
    }
    for name, text in files.items():
        path = tmp_path / "Korean" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-16", newline="\r\n")
    return tmp_path / "Korean"


def test_a_folder_is_imported_and_what_was_not_used_is_listed(folder, tmp_path, capsys):
    command = ["import", "unitex", str(folder), "-w", str(tmp_path / "w")]
    assert main(command) == 0
    places = [line.split(": ")[0] for line in capsys.readouterr().err.splitlines()]
    assert sorted(places) == [
        "Dela/a.dic:4",
        "Dela/a.dic:5",
        "Suffixes/torn.grf:2",
        "jamoTable.txt:3",
    ]
    assert main(command) == main(["build", "-w", str(tmp_path / "w")]) == 0
    with Store.open(tmp_path / "w") as store:
        assert store.stem_count() == 4
    lexicon = Lexicon.open(tmp_path / "w")
    assert [lexicon.describe(word) for word in ("歌고", "노래", "노래하고", "새")] == [
        ["가다/V[i] 고/Sc"],
        ["노래/N[DO]"],
        ["노래하다/V[t] 고/Sc"],
        ["새/DET"],
    ]


def test_a_workspace_with_other_spelling_is_left_alone(folder, starter_store, capsys):
    before = starter_store.graph_refs()
    assert main(["import", "unitex", str(folder), "-w", str(starter_store.path)]) == 2
    assert "empty workspace" in capsys.readouterr().err
    assert starter_store.graph_refs() == before


def test_a_folder_without_resources_makes_no_workspace(tmp_path):
    assert main(["import", "unitex", str(tmp_path), "-w", str(tmp_path / "w")]) == 2
    assert not (tmp_path / "w").exists()


def test_the_original_resources_give_the_original_analyses(shared_data, tmp_path, capsys):
    assert main(["import", "unitex", str(shared_data / "unitex-ko"), "-w", str(tmp_path)]) == 0
    assert "graphs: 464" in capsys.readouterr().out
    score = [
        shared_data.parent / "tools" / "score.py",
        "unitex",
        shared_data / "unitex-ko-expected.tsv",
    ]
    annotate = [sys.executable, "-m", "studio", "annotate", "-w", tmp_path]
    done = subprocess.run(
        [sys.executable, *score, "--", *annotate], capture_output=True, check=True
    )
    assert json.loads(done.stdout)["identical"] >= 0.995
