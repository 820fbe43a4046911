"""The engine holds no Korean: the same rebuild serves Finnish."""

import shutil
from pathlib import Path

import pytest

from studio import Annotator, Workspace
from studio.model import rows
from studio.store import text_form
from studio.store.workspace import Store

EXAMPLE = Path(__file__).parents[1] / "examples" / "finnish"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    copy = shutil.copytree(EXAMPLE, tmp_path_factory.mktemp("example") / "finnish")
    assert not Workspace.open(copy).build().problems
    return copy


def readings(folder, word):
    (token,) = Annotator.open(folder, guess=False).annotate(word)[0].tokens
    return [" ".join(f"{m.base}/{m.tag}" for m in each.morphemes) for each in token.analyses]


@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("talossako", "talo/N ssA/CASE kO/CLITIC"),
        ("hyllyssäkö", "hylly/N ssA/CASE kO/CLITIC"),
        ("kirkoissa", "kirkko/N i/NUM ssA/CASE"),
        ("kattona", "katto/N nA/CASE"),
        ("Pöllöthän", "pöllö/N t/NUM hAn/CLITIC"),
        ("tytto\u0308a\u0308", "tyttö/N A/CASE"),
    ],
)
def test_harmony_and_gradation(folder, word, reading):
    assert readings(folder, word) == [reading]


@pytest.mark.parametrize("word", ["hyllyssa", "talossakö", "kirkkossa", "katona", "kato"])
def test_ill_formed_words(folder, word):
    assert readings(folder, word) == []


def test_its_test_words_pass_and_its_two_forms_agree(folder):
    with Store.open(folder) as store:
        assert text_form.difference(store).is_empty
        words = store.rows(rows.TestWord)
    assert words
    for word in words:
        assert readings(folder, word.word) == [word.analysis] * word.wanted
