import os
import unicodedata

import pytest

from studio.formats.grf import format_graph
from studio.model.errors import InputError, StudioError
from studio.model.graph import Box, Graph
from studio.store.change import Change
from tests.store.support import contents, line_graph, suffix

OLD, NEW = line_graph("가"), line_graph("나")


def put(store, name, graph=NEW):
    return store.apply(Change("Edit", graphs={suffix(name): graph}))


def test_undo_restores_the_exact_bytes(empty_store):
    file = empty_store.path / suffix("a").path
    original = format_graph(OLD).replace("\n", "\r\n").encode("utf-16")
    file.write_bytes(original)
    assert put(empty_store, "a", OLD).is_empty
    for graph in (NEW, None):
        inverse = put(empty_store, "a", graph)
        assert inverse.graphs == {suffix("a"): OLD}
        empty_store.apply(inverse)
        assert file.read_bytes() == original


def test_a_graph_edit_leaves_the_database_alone(empty_store):
    before = (empty_store.path / "resources.db").read_bytes()
    put(empty_store, "a")
    empty_store.close()
    assert (empty_store.path / "resources.db").read_bytes() == before
    assert sorted(path.name for path in empty_store.path.iterdir()) == ["graphs", "resources.db"]


def test_an_outside_edit_of_the_same_size_and_time_is_seen(empty_store):
    put(empty_store, "a", OLD)
    file = empty_store.path / suffix("a").path
    status = file.stat()
    assert empty_store.grammar().graphs == {suffix("a"): OLD}
    file.write_bytes(format_graph(NEW).encode())
    os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert empty_store.grammar().graphs == {suffix("a"): NEW}


def test_a_damaged_graph_is_reported_and_never_overwritten(empty_store):
    file = empty_store.path / suffix("a").path
    file.write_bytes(b"#Unigraph\n#\n2\n<<<<<<< merge\n")
    assert empty_store.grammar().damaged[suffix("a")].line == 4
    assert empty_store.graph_refs() == [suffix("a")]
    with pytest.raises(StudioError, match=r"never overwritten.*a\.grf:4"):
        put(empty_store, "a")
    inverse = put(empty_store, "a", None)
    assert not file.exists()
    assert inverse.touched_graphs == {suffix("a")}
    empty_store.apply(inverse)
    assert file.read_bytes().endswith(b"merge\n")


def test_a_graph_that_could_not_be_read_again_is_not_saved(empty_store):
    with pytest.raises(InputError, match="box 7"):
        put(empty_store, "a", Graph((Box("<E>", targets=(7,)), Box(""))))
    assert empty_store.graph_refs() == []


@pytest.mark.parametrize(
    "name",
    [
        *("", ".", "..", "../x", "a/b", "a\\b", "c:x", "a?", "a\n", "a\0", " a", "a.", ".a"),
        *("\ud800", "CON", "nul", "Com1", "aux.old", "가" * 80),
    ],
)
def test_bad_names_are_refused(empty_store, name):
    before = contents(empty_store.path)
    with pytest.raises(StudioError):
        put(empty_store, name)
    with pytest.raises(InputError):
        empty_store.graph(suffix(name))
    assert contents(empty_store.path) == before


def test_names_may_not_clash_in_case_but_may_change_it(empty_store):
    put(empty_store, "Past", OLD)
    with pytest.raises(StudioError, match="differ only in case"):
        put(empty_store, "past")
    with pytest.raises(StudioError, match="differ only in case"):
        empty_store.apply(Change("Two", graphs={suffix("b"): OLD, suffix("B"): NEW}))
    inverse = empty_store.apply(
        Change("Rename", graphs={suffix("past"): OLD, suffix("Past"): None})
    )
    assert empty_store.graph_refs() == [suffix("past")]
    empty_store.apply(inverse)
    assert empty_store.graph_refs() == [suffix("Past")]


def test_file_names_from_macos_and_windows(empty_store):
    folder = empty_store.path / "graphs" / "suffixes"
    (folder / unicodedata.normalize("NFD", "조사.GRF")).write_text(format_graph(OLD), "utf-8")
    (folder / "._조사.grf").write_bytes(b"\0\5\26\7")
    assert empty_store.graph(suffix("조사")) == OLD
    put(empty_store, "조사")
    grammar = empty_store.grammar()
    assert (grammar.graphs, grammar.damaged) == ({suffix("조사"): NEW}, {})
    assert len(list(folder.iterdir())) == 2


@pytest.mark.parametrize(
    "path", ["../x", "rules/../../x", "/x", "resources.db", "build/x", "rules", "rules/..\\..\\x"]
)
def test_files_stay_in_their_folders(empty_store, path):
    with pytest.raises(StudioError):
        empty_store.apply(Change("Write", files={path: "x"}))
    assert [path.name for path in empty_store.path.parent.iterdir()] == [empty_store.path.name]
