"""Saving a scene as SVG, PNG or PDF."""

import math
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QGraphicsScene, QWidget

from studio.formats.failures import file_error
from studio.gui import theme
from studio.gui.widgets import messages
from studio.i18n import tr
from studio.model.errors import InputError, StudioError

_MARGIN = 16
_PNG_SCALE = 2.0
_PNG_PIXELS = 50_000_000
_PNG_SIDE = 30_000


def export_scene(scene: QGraphicsScene, path: Path, area: QRectF | None = None) -> None:
    """Draw `area`, by default every item, in light colours. Raises InputError."""
    draw = {".svg": _svg, ".png": _png, ".pdf": _pdf}.get(path.suffix.lower())
    if draw is None:
        raise InputError(tr("the file's name must end in .svg, .png or .pdf"), str(path))
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    with theme.light_colors():
        area = scene.itemsBoundingRect() if area is None else area
        draw(scene, area.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN), buffer)
    try:
        path.write_bytes(buffer.data().data())
    except OSError as error:
        raise file_error(error, path) from error


def ask_and_export(parent: QWidget, scene: QGraphicsScene, name: str) -> None:
    """Ask where to save, proposing `name` (no suffix), and report a failure."""
    filters = "SVG (*.svg);;PNG (*.png);;PDF (*.pdf)"
    if path := messages.ask_save_path(parent, tr("Export Picture"), name, filters):
        try:
            export_scene(scene, path)
        except StudioError as error:
            messages.show_error(parent, str(error))


def _screen_dpi() -> int:
    """Fonts are in points, so text fits its boxes only at the resolution it was measured at."""
    return round(QApplication.primaryScreen().logicalDotsPerInch())


def _svg(scene: QGraphicsScene, area: QRectF, buffer: QBuffer) -> None:
    svg = QSvgGenerator()
    svg.setOutputDevice(buffer)
    svg.setResolution(_screen_dpi())
    svg.setSize(area.size().toSize())
    svg.setViewBox(QRectF(0, 0, area.width(), area.height()))
    _paint(scene, area, svg)


def _png(scene: QGraphicsScene, area: QRectF, buffer: QBuffer) -> None:
    width, height = area.width(), area.height()
    scale = min(_PNG_SCALE, math.sqrt(_PNG_PIXELS / width / height), _PNG_SIDE / max(width, height))
    image = QImage(math.ceil(width * scale), math.ceil(height * scale), QImage.Format.Format_RGB32)
    image.fill(theme.LIGHT.canvas)
    _paint(scene, area, image, scale)
    QImageWriter(buffer, b"png").write(image)


def _pdf(scene: QGraphicsScene, area: QRectF, buffer: QBuffer) -> None:
    pdf = QPdfWriter(buffer)
    pdf.setResolution(_screen_dpi())
    points = QSizeF(area.size()) * 72 / _screen_dpi()
    pdf.setPageSize(
        QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    pdf.setPageMargins(QMarginsF())
    _paint(scene, area, pdf)


def _paint(scene: QGraphicsScene, area: QRectF, device: QPaintDevice, scale: float = 1.0) -> None:
    target = QRectF(0, 0, area.width() * scale, area.height() * scale)
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(target, theme.LIGHT.canvas)
        scene.render(painter, target, area)
