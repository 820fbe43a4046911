import random
from contextlib import suppress

import pytest

from studio.formats.grf import format_graph, parse_graph, read_graph
from studio.model.errors import InputError, NotationError
from studio.model.graph import Box, Graph, GraphKind
from studio.model.notation import escape, join_content, parse_box, split_content

SAMPLE = (
    '#Unigraph\nSIZE 9 9\n#\n4\n"<E>" 1 2 1 2 \n"" 3 4 0 \ns"가+나/<,S>" -5 6 1 1 \n"note" 7 8 0 \n'
)
AWKWARD = '가a+/:<>{}"\\[]#=!,L$E'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_headers_comments_and_positions_survive(tmp_path, encoding, line_end):
    (tmp_path / "g.grf").write_bytes(SAMPLE.replace("\n", line_end).encode(encoding))
    graph = read_graph(tmp_path / "g.grf")
    assert graph.boxes[2] == Box("가+나/<,S>", -5, 6, (1,), selected=True)
    assert (graph.live(), format_graph(graph)) == ({0, 1, 2}, SAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("\n#\n", "\n", 1),
        ("\n4\n", "\nx\n", 4),
        ("\n4\n", "\n5\n", 4),
        ("1 2 \n", "1 9 \n", 5),
        ("4 0", "4 1", 6),
        ('"note"', '"no"te"', 8),
    ],
)
def test_damage_is_reported_with_its_line(old, new, line):
    with pytest.raises(InputError, match=f"^g.grf:{line}: "):
        parse_graph(SAMPLE.replace(old, new), "g.grf")


def test_any_text_survives_escaping_and_a_file():
    rng = random.Random(2)
    for _ in range(500):
        texts = ["".join(rng.choices(AWKWARD, k=rng.randint(1, 6))) for _ in range(3)]
        graph = Graph((Box(join_content(map(escape, texts), "<,S>"), targets=(1,)), Box("")))
        assert parse_graph(format_graph(graph)) == graph
        assert parse_box(graph.boxes[0].content, GraphKind.SUFFIX).lines == tuple(
            (t,) for t in texts
        )


def test_fuzzed_files_and_boxes_give_only_located_errors():
    rng, refused = random.Random(3), 0
    for _ in range(3000):
        text = list(SAMPLE)
        for _ in range(rng.randint(1, 4)):
            place = rng.randrange(len(text))
            text[place : place + rng.randint(0, 2)] = rng.choice(
                [*AWKWARD, "", "\n", "9" * 30, "\0", "²"]
            )
        try:
            graph = parse_graph("".join(text), "g.grf")
        except InputError as error:
            refused += 1
            assert error.line and error.source == "g.grf"
            continue
        assert parse_graph(format_graph(graph)).boxes == graph.boxes
    assert 0 < refused < 3000
    for _ in range(5000):
        content = "".join(rng.choices([*AWKWARD, "/<", ",S>", "/["], k=rng.randint(0, 8)))
        assert join_content(*split_content(content)) in (content, content[:-1])
        with suppress(NotationError):
            parse_box(content, rng.choice(list(GraphKind)))
