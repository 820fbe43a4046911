"""Unitex's `.grf` graph files."""

import re
from pathlib import Path

from studio.formats.text import read_text
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import InputError
from studio.model.graph import Box, Graph

DEFAULT_HEADER = (
    "#Unigraph",
    "SIZE 1188 840",
    "FONT Dialog:  12",
    "OFONT Dialog:B 12",
    "BCOLOR 16777215",
    "FCOLOR 0",
    "ACOLOR 13487565",
    "SCOLOR 16711680",
    "CCOLOR 255",
    "DBOXES y",
    "DFRAME y",
    "DDATE n",
    "DFILE n",
    "DDIR n",
    "DRIG n",
    "DRST n",
    "FITS 100",
    "PORIENT L",
)
_BOX = re.compile(r'(s?)"((?:[^"\\]|\\.)*)"((?:\s+-?[0-9]{1,9}){3,})')


def read_graph(path: Path) -> Graph:
    return parse_graph(read_text(path, limit=limits.GRAPH_BYTES), str(path))


def parse_graph(text: str, source: str = "") -> Graph:
    """Raises InputError with the line at fault."""
    lines = re.split(r"\r\n|\r|\n", text)
    mark = next((n for n, line in enumerate(lines) if line.strip() == "#"), None)
    if mark is None:
        raise InputError(tr("not a graph: no “#” line ends the header"), source, 1)
    rows = [(n, line.strip()) for n, line in enumerate(lines, 1) if n > mark + 1 and line.strip()]
    count_line, count = rows.pop(0) if rows else (mark + 2, "")
    if not re.fullmatch("[0-9]{1,9}", count) or not 2 <= int(count) <= limits.GRAPH_BOXES:
        cause = tr("expected the number of boxes, from 2 to {most}", most=limits.GRAPH_BOXES)
        raise InputError(cause, source, count_line)
    boxes = tuple(_parse_box(line, int(count), source, number) for number, line in rows)
    if len(boxes) != int(count):
        cause = tr("{count} boxes are announced but {found} follow", count=count, found=len(boxes))
        raise InputError(cause, source, count_line)
    header = tuple(lines[:mark])
    return Graph(boxes, () if header == DEFAULT_HEADER else header)


def _parse_box(line: str, count: int, source: str, number: int) -> Box:
    match = _BOX.fullmatch(line)
    if not match:
        raise InputError(tr('expected a box: "content" x y n target…'), source, number)
    x, y, links, *targets = map(int, match[3].split())
    if links != len(targets):
        cause = tr(
            "{count} links are announced but {found} follow", count=links, found=len(targets)
        )
        raise InputError(cause, source, number)
    for target in targets:
        if not 0 <= target < count:
            cause = tr("a link leads to box {box}, which does not exist", box=target)
            raise InputError(cause, source, number)
    return Box(match[2], x, y, tuple(targets), bool(match[1]))


def format_graph(graph: Graph) -> str:
    lines = [*(graph.header or DEFAULT_HEADER), "#", str(len(graph.boxes))]
    for box in graph.boxes:
        numbers = " ".join(map(str, (box.x, box.y, len(box.targets), *box.targets)))
        lines.append(f'{"s" * box.selected}"{_quotable(box.content)}" {numbers} ')
    return "\n".join(lines) + "\n"


def _quotable(content: str) -> str:
    """Content that cannot end its quotes or its line early, whatever was typed."""
    flat = re.sub(r"[\r\n]", " ", content)
    return re.sub(r'\\.|["\\]', lambda m: m[0] if len(m[0]) == 2 else "\\" + m[0], flat)
