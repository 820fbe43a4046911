"""What a box shows and how large it is. Works on any Unitex box, compiled here or not."""

import re
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF

from studio.model.graph import END, START, Graph
from studio.model.graph_edits import EMPTY, is_note
from studio.model.graph_edits_text import BoxText, note_text
from studio.model.notation import called_names, unescape

TIP = 6.0  # The arrow at which links leave a box.
_PAD = 4.0
_LONGEST_TEXT = 300
_FAMILIES = ["Noto Sans CJK KR", "Noto Sans KR", "Apple SD Gothic Neo", "Malgun Gothic"]
_MARKS = (EMPTY, "<SS>", "<#>", "<$>")
# Unitex's variables and contexts, which it draws as large brackets.
_BRACKET = re.compile(r"\$\|?(\w*)([()])|\$(!?\[|[\]*<>])")


class Shape(Enum):
    BOX = auto()
    ARROW = auto()
    END = auto()
    BRACKET = auto()
    COMMENT = auto()


class Role(Enum):
    LETTERS = auto()
    MARK = auto()
    CALL = auto()
    PATTERN = auto()
    OUTPUT = auto()
    CONDITION = auto()
    COMMENT = auto()
    BRACKET = auto()


class Label(NamedTuple):
    text: str
    role: Role
    rect: QRectF


class Style(NamedTuple):
    """What a file's header asks for. Its positions were chosen for text of this `size`."""

    size: int = 12
    right_to_left: bool = False

    @classmethod
    def of(cls, graph: Graph) -> "Style":
        sizes = (re.fullmatch(r"FONT .*?(\d{1,3})\s*", line) for line in graph.header)
        size = next((int(match[1]) for match in sizes if match), 12)
        return cls(min(max(size, 8), 36), "DRIG y" in map(str.strip, graph.header))


class Face(NamedTuple):
    """Measured from the middle of the left edge. `body` includes the tip, `bounds` the labels."""

    shape: Shape
    frame: QRectF
    body: QRectF
    bounds: QRectF
    labels: tuple[Label, ...]


@cache
def font_for(role: Role, size: int) -> QFont:
    font = QFont()
    font.setFamilies([*_FAMILIES, font.family()])
    # Unhinted text keeps its width at every zoom and in every export.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    small = role in (Role.OUTPUT, Role.CONDITION)
    font.setPixelSize(2 * size if role == Role.BRACKET else max(size - 2, 9) if small else size)
    font.setBold(role == Role.OUTPUT)
    return font


def faces_of(graph: Graph) -> list[Face]:
    linked = {target for box in graph.boxes for target in box.targets}
    style = Style.of(graph)
    return [
        _face(box.content, min(index, END + 1), index in linked or bool(box.targets), style)
        for index, box in enumerate(graph.boxes)
    ]


def _reads_as_prose(content: str) -> bool:
    """An unlinked box is a comment, but one that is about to be linked should look like a box."""
    text = BoxText.of(content)
    if called_names(content) or text.brackets or text.output.startswith("<"):
        return False
    return any(" " in line.strip() or len(line) > 12 or "\\" in line for line in text.lines)


@lru_cache(maxsize=20_000)
def _face(content: str, place: int, linked: bool, style: Style) -> Face:
    size = style.size
    if place == END:
        circle = QRectF(0, -0.7 * size, 1.4 * size, 1.4 * size)
        return Face(Shape.END, circle, circle, circle, ())
    if place != START and not linked and (is_note(content) or _reads_as_prose(content)):
        lines = [(line, Role.COMMENT) for line in note_text(content).split("\n")]
        frame, labels = _stack(lines, size, 0)
        return Face(Shape.COMMENT, frame, frame, frame, tuple(labels))

    text = BoxText.of(content)
    if bracket := _BRACKET.fullmatch(content):
        frame, labels = _stack([(bracket[2] or bracket[3], Role.BRACKET)], size, 0)
        shape, body, text = Shape.BRACKET, frame, BoxText(output=bracket[1] or "")
    elif text.lines in ((EMPTY,), ("",)):
        reach = (0.65 if place == START else 0.45) * size
        frame, labels = QRectF(0, -reach, 1.9 * reach, 2 * reach), []
        shape, body = Shape.ARROW, frame
    else:
        frame, labels = _stack(list(map(_line, text.lines)), size, TIP * style.right_to_left)
        shape, body = Shape.BOX, QRectF(0, frame.top(), frame.width() + TIP, frame.height())

    top, bottom = frame.top(), frame.bottom()
    if text.conditions:
        labels.append(_caption(text.conditions, size, frame.left(), top - 1.15 * size))
    if text.output:
        labels.append(_label(unescape(text.output), Role.OUTPUT, size, frame.left(), bottom))
        bottom = labels[-1].rect.bottom()
    if text.settings:
        labels.append(_caption(text.settings, size, frame.left(), bottom))
    bounds = QRectF(body)
    for label in labels:
        bounds |= label.rect
    return Face(shape, frame, body, bounds, tuple(labels))


def _line(line: str) -> tuple[str, Role]:
    if names := called_names(line):
        return names[0], Role.CALL
    if line in _MARKS:
        return line, Role.MARK
    pattern = re.fullmatch(r"<(?:\\.|[^<>\\])+>", line.strip())
    return unescape(line), Role.PATTERN if pattern else Role.LETTERS


def _stack(lines: list[tuple[str, Role]], size: int, left: float) -> tuple[QRectF, list[Label]]:
    step = 1.4 * size
    top = -step * len(lines) / 2
    labels = [_label(text, role, size, left + _PAD, 0) for text, role in lines]
    for number, label in enumerate(labels):
        label.rect.setTop(top + number * step)
        label.rect.setHeight(step)
    width = max(size, *(label.rect.width() for label in labels)) + 2 * _PAD
    return QRectF(left, top - 1.5, width, step * len(lines) + 3), labels


def _caption(brackets: tuple[str, ...], size: int, left: float, top: float) -> Label:
    return _label("".join(f"[{text}]" for text in brackets), Role.CONDITION, size, left, top)


def _label(text: str, role: Role, size: int, left: float, top: float) -> Label:
    if len(text) > _LONGEST_TEXT:
        text = text[:_LONGEST_TEXT] + "…"
    width = QFontMetricsF(font_for(role, size)).horizontalAdvance(text)
    return Label(text, role, QRectF(left, top, width, 1.15 * size))
