"""docs/limits.md against the code."""

import re
import tracemalloc

import pytest

from studio.annotate.annotator import Annotator
from studio.annotate.ranking import _MOST_CHOICES
from studio.compiler.generate import _LONGEST_TRAIL
from studio.compiler.rebuild import rebuild
from studio.formats.grf import read_graph
from studio.gui.annotation.text_file import LARGEST_BYTES
from studio.model import limits
from studio.model.errors import InputError
from studio.model.rows import Symbol
from studio.review.texts import TEXT_BYTES
from studio.store.table_fields import LONGEST_TEXT
from tests.support.manual import page
from tests.support.toy import allomorph, fill, paths, stem, suffix

# By how its row begins.
STATED = {
    "characters in a word": limits.WORD_LENGTH,
    "analyses of a word": limits.ANALYSES_PER_WORD,
    "analyses of a word that compete": _MOST_CHOICES,
    "characters in a base form": limits.WORD_LENGTH,
    "nested recursive calls": limits.NESTED_RECURSION,
    "other nested calls": limits.CALL_DEPTH,
    "[states]": limits.STATES,
    "suffix paths": limits.PATHS,
    "steps": 10 * limits.EDIT_PATHS,
    "boxes on one path": _LONGEST_TRAIL,
    "boxes in a graph": limits.GRAPH_BOXES,
    "size of a graph": limits.GRAPH_BYTES,
    "size of an imported table": limits.TABLE_BYTES,
    "size of a text opened": LARGEST_BYTES,
    "size of a text attached": TEXT_BYTES,
    "characters in a table": LONGEST_TEXT,
}
ROOT = suffix("root")


def test_the_page_gives_the_codes_values():
    rows = re.findall(r"^\| (.*?) \| ([\d,]+)( MB)? \|", page("docs/limits.md"), re.MULTILINE)
    for (title, number, megabytes), (start, value) in zip(rows, STATED.items(), strict=True):
        assert title.startswith(start)
        assert int(number.replace(",", "")) << (20 if megabytes else 0) == value, title


def test_a_long_word_costs_only_itself(built_starter):
    text = f"학교에 {'학교' * limits.WORD_LENGTH} 갔다"
    (sentence,) = Annotator.open(built_starter).annotate(text)
    assert [bool(token.analyses) for token in sentence.tokens] == [True, False, True]


@pytest.mark.parametrize("limit", ["STATES", "PATHS"])
def test_too_many_states_or_paths_are_an_error_at_a_graph(empty_store, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 3)
    fill(empty_store, {ROOT: paths("a+b/<,S> c+d/<,S> e+f/<,S>")}, stem("x"))
    (problem,) = rebuild(empty_store).problems
    assert (problem.is_error, problem.graph) == (True, ROOT)
    assert "more than 3 " in problem.message


@pytest.mark.parametrize("boxes", ["a+b " * 14, "a " * _LONGEST_TRAIL], ids=["many", "long"])
def test_too_much_work_for_one_stem_is_an_error_at_it(empty_store, boxes):
    graphs = {ROOT: paths("<E>"), allomorph("edit"): paths(boxes + "c/<root,>")}
    fill(empty_store, graphs, Symbol("edit", "", "edit"), stem("x", symbol="edit"))
    assert [str(problem.place) for problem in rebuild(empty_store).problems] == ["stems, x"]


def test_a_graph_too_large_to_read_is_neither_read_nor_written(empty_store, tmp_path):
    with pytest.raises(InputError, match=f"root.grf.*{limits.GRAPH_BOXES}"):
        fill(empty_store, {ROOT: paths(*["a"] * limits.GRAPH_BOXES)})
    assert not empty_store.graph_refs()
    (tmp_path / "large.grf").write_bytes(b" " * (limits.GRAPH_BYTES + 1))
    with pytest.raises(InputError, match=r"large\.grf.*larger than the limit of 8 MB"):
        read_graph(tmp_path / "large.grf")


def test_an_oversized_file_is_refused_without_being_read(tmp_path):
    (tmp_path / "large.grf").write_bytes(b" " * (limits.GRAPH_BYTES + 1))
    tracemalloc.start()
    try:
        with pytest.raises(InputError):
            read_graph(tmp_path / "large.grf")
        assert tracemalloc.get_traced_memory()[1] < limits.GRAPH_BYTES // 4
    finally:
        tracemalloc.stop()
