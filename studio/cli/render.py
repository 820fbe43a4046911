"""Draw a graph file as SVG, PNG or PDF."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from studio.formats.grf import read_graph
from studio.i18n import tr
from studio.model.errors import StudioError


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("graph", type=Path, metavar="GRAPH.grf", help="any Unitex graph")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help="the picture to write; its name ends in .svg, .png or .pdf",
    )


def run(args: Namespace) -> int:
    graph = read_graph(args.graph)
    try:
        from studio.gui.graphs.render import render_graph
    except ImportError as error:  # Qt needs a few system libraries even to draw offscreen.
        raise StudioError(tr("Qt cannot start: {cause}", cause=error)) from error
    render_graph(graph, args.output)
    return 0
