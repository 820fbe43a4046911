import random

import pytest

from studio.formats.grf import format_graph, parse_graph
from studio.model import graph_edits as edits
from studio.model.errors import StudioError
from studio.model.graph import Box, Graph
from studio.model.graph_edits_calls import extract, inline
from studio.model.graph_edits_search import Part, Search, find_hits
from studio.model.graph_edits_text import BoxText, note_content, note_text, rename_calls
from tests.support.toy import linked, paths, suffix


@pytest.mark.parametrize(
    ("fields", "content"),
    [
        (("은\n는",), "은+는"),
        (("  은 \r\n\n는\n", "", ",JX"), "은+는/<,JX>"),
        (("은+는/<,JX>",), "은+는/<,JX>"),
        (("", "", ""), "<E>"),
        (("<NNG+length!=1>",), "<NNG+length!=1>"),
        (("었", "!modality  stem = VV | VX", "<었,EP>"), "었/[!modality][stem=VV|VX]<었,EP>"),
        (("a", "[f=x], coda:= , h := y"), "a/[f=x][coda:=][h:=y]"),
        (("a", "coda:= f=x"), "a/[coda:=][f=x]"),
        (("a/[f=x]<,S>", "g"), "a/[g][f=x]<,S>"),
        (("a", "", "<,S"), "a/<,S"),
        (("a\\\nb",), "a\\\\+b"),
        (('"a"',), '\\"a\\"'),
        (("\u1100\u1161\u200b",), "가"),
        (("a/b", "", ",S"), "a\\/b/<,S>"),
    ],
)
def test_typed_fields_make_content(fields, content):
    assert BoxText.typed(*fields).content == content


def test_whatever_is_typed_is_saved_and_read_back_as_it_is():
    rng = random.Random(0)
    for _ in range(1500):
        fields = ["".join(rng.choices('a가\\"+/<>[]{}:=, \n', k=rng.randrange(7))) for _ in "123"]
        text = fields[0].strip()
        assert note_text(note_content(text)) == text
        for content in (BoxText.typed(*fields).content, note_content(text)):
            graph = edits.add_box(Graph(), content, 0, 0)
            assert parse_graph(format_graph(graph)) == graph


def test_brackets_that_are_no_conditions_stay_in_the_output():
    assert BoxText.of("a/[ NP ( ]") == BoxText(("a",), (), "[ NP ( ]")


def test_renaming_calls_touches_nothing_else():
    renamed = rename_calls(":old+old+ :old +:older/<:old,S>", {"old": "a+b", "older": "older"}.get)
    assert renamed == ":a\\+b+old+:a\\+b+:older/<:old,S>"


def test_deleting_renumbers_links_and_spares_the_ends():
    graph = linked([2, 3], ("a", 4), ("b", 4), ("c", 1))
    assert edits.delete_boxes(graph, {0, 1, 2}) == linked([2], ("b", 3), ("c", 1))
    assert edits.dissolve_boxes(graph, {2, 4}) == linked([2, 1], ("b", 1))


def test_boxes_are_followed_through_a_deletion():
    graph = linked([2], ("a", 3), ("b", 1))
    assert edits.follow_boxes(graph, edits.delete_boxes(graph, {2})) == {0: 0, 1: 1, 3: 2}


def test_extracting_refuses_what_would_add_paths():
    with pytest.raises(StudioError, match=r"would let “d” \(box 5\) follow “a”"):
        extract(paths("a b", "c d"), {2, 4}, "part")
    with pytest.raises(StudioError, match="No path"):
        extract(edits.add_box(paths("a"), "lone", 0, 0), {3}, "part")


def test_inlining_undoes_extracting():
    graph = linked([2], ("a", 3, 4), ("b/<,S>", 1), ("c/<,T>", 1))
    caller, called = extract(graph, {3, 4}, "part")
    assert [box.content for box in caller.boxes] == ["<E>", "", "a", ":part"]
    back = inline(caller, 3, "part", called)
    assert [(b.content, b.targets) for b in back.boxes] == [
        (b.content, b.targets) for b in graph.boxes
    ]


@pytest.mark.parametrize(
    ("search", "after"),
    [
        (Search("EC", "EF"), "EF+:EF+EFX/[tag=EF]<,EF>"),
        (Search("EC", "EF", Part.LETTERS, whole=True), "EF+:EC+ECX/[tag=EC]<,EC>"),
        (Search("ec", "EF", Part.CALLS, match_case=False), "EC+:EF+ECX/[tag=EC]<,EC>"),
        (Search("EC", "EF", Part.OUTPUTS), "EC+:EC+ECX/[tag=EC]<,EF>"),
        (Search("tag=EC", "", Part.CONDITIONS), "EC+:EC+ECX/<,EC>"),
        (Search("ECX", ""), "EC+:EC+<E>/[tag=EC]<,EC>"),
        (Search("ECX", "\\1\\"), "EC+:EC+\\1\\\\/[tag=EC]<,EC>"),
        (Search("ec"), None),
        (Search("."), None),
    ],
)
def test_find_and_replace(search, after):
    graph = Graph((*Graph().boxes, Box("EC+:EC+ECX/[tag=EC]<,EC>")))
    hits = find_hits({suffix("g"): graph}, search)
    assert [hit.after for hit in hits] == ([after] if after else [])
