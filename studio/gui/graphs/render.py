"""A graph as a picture, with no window and no workspace."""

import os
import sys
from collections.abc import Collection
from pathlib import Path

from PySide6.QtWidgets import QApplication

from studio.gui import theme
from studio.gui.graphs.scene import GraphScene
from studio.gui.widgets.export import export_scene
from studio.model.graph import Graph


def paper_scene(graph: Graph, cuts: Collection[str] = ()) -> GraphScene:
    """A scene for export: light, with nothing selected or lit."""
    scene = GraphScene()
    with theme.light_colors():
        scene.show_graph(graph)
        scene.mark((), cuts)
    return scene


def render_graph(graph: Graph, path: Path) -> None:
    """Write SVG, PNG or PDF, by the suffix of `path`. Raises InputError."""
    if QApplication.instance() is None:
        # Windows always has a display, and its offscreen platform finds no fonts.
        needs_none = sys.platform != "win32"
        # A desktop's theme plug-in may abort when it finds no display.
        os.environ.pop("QT_QPA_PLATFORMTHEME", None)
        QApplication(["eojeol", *(["-platform", "offscreen"] * needs_none)])
    export_scene(paper_scene(graph), path)
