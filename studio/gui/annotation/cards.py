"""A morpheme, drawn as a card: its surface, and under that its base form and tag."""

from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from studio.annotate.dag import Node, NodeKind
from studio.gui import theme
from studio.gui.annotation.reading import Reading
from studio.gui.widgets.plain import tooltip
from studio.i18n import tr
from studio.model.features import format_features

_PADDING, _GAP, _LONGEST = 8, 5, 24
_MIDDLE = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


class Fonts(NamedTuple):
    word: QFont
    surface: QFont
    small: QFont
    tag: QFont


@cache
def fonts() -> Fonts:
    return Fonts(theme.font(1.05, True), theme.font(1.15), theme.font(0.9), theme.font(0.8, True))


def width_of(text: str, font: QFont) -> float:
    return QFontMetricsF(font).horizontalAdvance(text)


def line_height(font: QFont) -> float:
    """From the size alone: the metrics of CJK fonts leave far more room than Hangul needs."""
    return round(QFontInfo(font).pixelSize() * 1.3)


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…"


class Face(NamedTuple):
    """What a card says. `note` holds the features that tell it from an otherwise equal card."""

    surface: str
    base: str
    tag: str
    note: str = ""

    def lower_line(self) -> list[tuple[str, QFont]]:
        parts = ((self.base, fonts().small), (self.tag, fonts().tag), (self.note, fonts().small))
        return [part for part in parts if part[0]]

    def lower_width(self) -> float:
        return sum(width_of(*part) + _GAP for part in self.lower_line()) - _GAP

    def size(self) -> tuple[float, float]:
        width = max(width_of(self.surface, fonts().surface), self.lower_width())
        height = line_height(fonts().surface) + line_height(fonts().small) + 6
        return round(width + 2 * _PADDING), height


def faces(reading: Reading) -> dict[int, Face]:
    """By node, for all but the joints."""
    result = {}
    for paths in reading.dag.paths:
        nodes = {number: reading.dag.nodes[number] for path in paths for number in path}
        alike: dict[Face, list[int]] = {}
        for number, node in nodes.items():
            alike.setdefault(_face(node), []).append(number)
        for face, numbers in alike.items():
            sets = [set(m.features) for n in numbers for m in nodes[n].morphemes[:1]]
            shared = set.intersection(*sets) if sets else set()
            for number in numbers:
                own = (
                    f for m in nodes[number].morphemes[:1] for f in m.features if f not in shared
                )
                note = " ".join(value or name for name, value in own)
                result[number] = face._replace(note=shortened(note))
    return result


def _face(node: Node) -> Face:
    if node.kind == NodeKind.UNKNOWN:
        return Face(shortened(node.text), "", tr("unknown word"))
    tags = node.tags
    tag = tags[0] if len(tags) == 1 else "{" + ", ".join(tags) + "}"
    base = "" if node.kind == NodeKind.PUNCTUATION else shortened(node.morphemes[0].base)
    return Face(shortened(node.text) or "∅", base, tag + " ?" * node.guessed)


class Card(QGraphicsItem):
    """The best analysis is filled and the others outlined; guesses and unknown words are dashed."""

    def __init__(
        self, reading: Reading, number: int, face: Face, width: float, parent: QGraphicsItem
    ) -> None:
        super().__init__(parent)
        self.number, self.face = number, face
        self.node = reading.dag.nodes[number]
        self.kind = reading.kind(number)
        self.best = 0 in self.node.analyses
        self.on_path = self.current = False
        height = face.size()[1]
        self._frame = QRectF(-width / 2, -height / 2, width, height)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip(tooltip(_describe(reading, self.node)))

    def boundingRect(self) -> QRectF:
        return self._frame.adjusted(-3, -3, 3, 3)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        colors, frame = theme.colors(), self._frame
        unknown = self.node.kind == NodeKind.UNKNOWN
        hue = colors.error if unknown else colors.kind(self.kind)
        strong = self.best or self.on_path or unknown
        if self.current:
            painter.setPen(QPen(theme.mix(colors.canvas, colors.accent, 0.35), 5))
            painter.drawRoundedRect(frame, 7, 7)
        edge = hue if strong else theme.mix(colors.canvas, hue, 0.5)
        pen = QPen(colors.accent if self.on_path else edge, 1.6 if strong else 1)
        if unknown or self.node.guessed:
            pen.setDashPattern([3, 2])
        painter.setPen(pen)
        filled = strong and not self.node.guessed
        painter.setBrush(colors.tint(hue, 0.16) if filled else colors.canvas)
        painter.drawRoundedRect(frame, 7, 7)

        upper = QRectF(frame.left(), frame.top() + 3, frame.width(), line_height(fonts().surface))
        painter.setFont(fonts().surface)
        painter.setPen(colors.text if strong else theme.mix(colors.text, colors.canvas, 0.2))
        painter.drawText(upper, _MIDDLE, self.face.surface)
        left = -self.face.lower_width() / 2
        for text, font in self.face.lower_line():
            place = QRectF(left, upper.bottom(), width_of(text, font), line_height(fonts().small))
            painter.setFont(font)
            painter.setPen(theme.mix(hue, colors.text, 0.35) if font.bold() else colors.muted)
            painter.drawText(place, _MIDDLE, text)
            left = place.right() + _GAP


def _describe(reading: Reading, node: Node) -> str:
    if node.kind == NodeKind.UNKNOWN:
        return tr("No analysis. Click to see why not.")
    lines = [tr("A guess: the lexicon does not have this word.")] * node.guessed
    for morpheme in node.morphemes:
        tag = reading.tags.get(morpheme.tag)
        lines.append(f"{morpheme.base}/{morpheme.tag}  {tag.description if tag else ''}".strip())
        if morpheme.features:
            lines.append("    " + format_features(morpheme.features).replace("+", ", "))
    return "\n".join(lines)
