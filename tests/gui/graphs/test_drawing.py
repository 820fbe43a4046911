import os
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from studio.cli import main
from studio.formats.grf import format_graph, parse_graph, read_graph
from studio.formats.text import read_text
from studio.gui.graphs.layout import laid_out
from studio.gui.graphs.render import paper_scene
from studio.model.graph import Box, Graph
from studio.model.problems import Problem, Severity
from tests.support.toy import linked, paths

FOREIGN = paths("$name( <N+Hum>+<<^a>> $name) $![ :sub\\/dir {été,être.V} $]/[<b>&amp;</b>")


def crossings(scene):
    """The links that run through a box which they don't touch."""
    return [
        (link, index)
        for link, item in scene.links.items()
        for index, box in enumerate(scene.boxes)
        if index not in link
        and any(
            box.face.frame.translated(box.pos()).contains(item.path().pointAtPercent(n / 50))
            for n in range(50)
        )
    ]


def picture(scene, index):
    image = QImage(160, 80, QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        scene.render(painter, source=scene.boxes[index].sceneBoundingRect())
    return bytes(image.constBits())


def test_skipping_and_backward_links_go_round_boxes():
    row = [
        Box("가나다", x, 100, targets) for x, targets in ((100, (3,)), (200, (4,)), (300, (1, 2)))
    ]
    scene = paper_scene(Graph((Box("<E>", 20, 100, (2, 1, 4)), Box("", 420, 100), *row)))
    assert crossings(scene) == []
    scene.show_graph(scene.graph._replace(boxes=(*scene.graph.boxes, Box("라", 60, 80))))
    assert crossings(scene) == []


def test_each_kind_of_box_looks_different():
    def look(content, linked=True, problems=(), cuts=()):
        start = Box("<E>", 0, 100, (2,) * linked)
        scene = paper_scene(Graph((start, Box("", 300, 100), Box(content, 99, 100, (1,) * linked))))
        scene.mark(problems, cuts)
        return picture(scene, 2)

    error = [Problem(Severity.ERROR, "", "", box=2)]
    looks = [look(text) for text in ("ab", ":ab", "<ab>", "ab/ab", "ab/[ab]")]
    looks += [look("ab", False), look("/ab", False), look(":ab", cuts=["AB"]), look("ab", 1, error)]
    assert len(set(looks)) == len(looks)


def test_a_right_to_left_graph_is_entered_from_the_right():
    boxes = (Box("<E>", 400, 100, (2,)), Box("", 20, 100), Box("كتب", 200, 100, (1,)))
    graph = Graph(boxes, ("#Unigraph", "DRIG y"))
    scene = paper_scene(graph)
    assert scene.links[0, 2].path().boundingRect().height() == 0
    assert scene.boxes[2].outlet == QPointF(200, 100)
    start, end, box = laid_out(graph).boxes
    assert start.x > box.x > end.x


def test_layout_keeps_the_order_of_choices_and_overlaps_nothing():
    graph = linked([2, 3, 4], ("a+b+c/<,LONG+f=x>", 5), ("d", 5, 2), ("e/[f]", 1), ("g", 3, 1))
    graph = graph._replace(boxes=(*graph.boxes, Box("/note"), Box("loose")))
    scene = paper_scene(laid_out(graph))
    assert not any(a.area.intersects(b.area) for a, b in combinations(scene.boxes, 2))
    choices = paths("a", "b", "c", "d")
    rows = [box._replace(y=y) for box, y in zip(choices.boxes, (0, 0, 3, 1, 4, 2), strict=True)]
    tidy = laid_out(Graph(tuple(rows))).boxes[2:]
    assert [box.content for box in sorted(tidy, key=lambda box: box.y)] == ["b", "d", "a", "c"]


def test_render_needs_no_display_or_workspace(tmp_path, user_home):
    (tmp_path / "그래프.grf").write_text(format_graph(laid_out(FOREIGN)), "utf-16")
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = ["-m", "studio", "render", tmp_path / "그래프.grf", "-o", tmp_path / "a.svg"]
    done = subprocess.run([sys.executable, *command], env=environment, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    texts = {text.strip() for text in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()}
    assert {"<N+Hum>", "<<^a>>", "name", "sub/dir", "{été,être.V}", "[<b>&amp;</b>"} <= texts
    assert list(user_home.iterdir()) == []


@pytest.mark.parametrize(("name", "magic"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_render_writes_the_format_that_the_name_asks_for(tmp_path, name, magic):
    far = FOREIGN._replace(boxes=(*FOREIGN.boxes, Box("far", 999_999, -99_999, (1,))))
    (tmp_path / "g.grf").write_text(format_graph(far), "utf-8")
    assert main(["render", str(tmp_path / "g.grf"), "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_bytes().startswith(magic)


def test_render_names_a_damaged_file_and_its_line(tmp_path, capsys):
    (tmp_path / "g.grf").write_text(format_graph(FOREIGN).replace('""', '"'), "utf-8")
    assert main(["render", str(tmp_path / "g.grf"), "-o", str(tmp_path / "a.svg")]) == 2
    assert "g.grf:22" in capsys.readouterr().err
    assert not (tmp_path / "a.svg").exists()


def test_every_unitex_graph_is_drawn_and_survives_a_round_trip(shared_data):
    files = sorted(shared_data.glob("unitex-ko/*/*.grf"))
    assert len(files) == 464
    for file in files:
        graph = read_graph(file)
        scene = paper_scene(graph)
        assert len(scene.boxes) == len(graph.boxes)
        assert len(scene.links) == sum(len(set(box.targets)) for box in graph.boxes)
        assert parse_graph(format_graph(graph)) == graph
        assert format_graph(graph).split() == read_text(file).split()
