"""Draw a graph file as SVG, PNG or PDF."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from studio.formats.grf import read_graph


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
    from studio.gui.graphs.render import render_graph

    render_graph(graph, args.output)
    return 0
