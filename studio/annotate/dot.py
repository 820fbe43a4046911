"""A sentence's DAG in Graphviz's language, and as SVG."""

import re
from collections.abc import Iterable, Iterator
from html import escape

from studio.annotate.dag import Dag, Node, NodeKind
from studio.model.features import format_features

_NOT_IN_XML = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_LONGEST_LABEL = 200
_JOINTS = {
    NodeKind.START: "shape=point, width=0.12",
    NodeKind.END: "shape=point, width=0.12, peripheries=2",
    NodeKind.SEPARATOR: "shape=point, width=0.06",
}


def format_dot(dags: Iterable[Dag]) -> Iterator[str]:
    """The lines of one graph, in which each sentence is a row."""
    yield "digraph analyses {\n"
    yield "  rankdir=LR; nodesep=0.15; ranksep=0.25; packmode=array_lu1;\n"
    yield '  node [shape=box, style=rounded, fontname="sans-serif", fontsize=12];\n'
    yield "  edge [arrowsize=0.5];\n"
    for number, dag in enumerate(dags):
        for index, node in enumerate(dag.nodes):
            yield f"  s{number}n{index} [class={node.kind.value}, {_attributes(node)}];\n"
        yield from (f"  s{number}n{a} -> s{number}n{b};\n" for a, b in dag.edges)
    yield "}\n"


def format_svg(dags: Iterable[Dag]) -> str:
    import pygraphviz

    graph = pygraphviz.AGraph(string="".join(format_dot(dags)))
    svg: bytes = graph.draw(format="svg", prog="dot")
    return svg.decode()


def _attributes(node: Node) -> str:
    if node.kind in _JOINTS:
        return _JOINTS[node.kind]
    if node.kind == NodeKind.UNKNOWN:
        return f'label=<{_text(node.text)}<BR/>unknown>, style="rounded,dashed", color=red'
    morpheme = node.morphemes[0]
    details = [f"{morpheme.base}/{'|'.join(node.tags)}", format_features(morpheme.features)]
    details += ["guessed"] * node.guessed
    small = "<BR/>".join(map(_text, filter(None, details)))
    style = ', style="rounded,dashed"' * node.guessed + ", penwidth=2" * (0 in node.analyses)
    return f'label=<{_text(node.text or "∅")}<BR/><FONT POINT-SIZE="9">{small}</FONT>>{style}'


def _text(text: str) -> str:
    """Text that stays text: Graphviz reads markup in these labels, and backslash escapes too."""
    plain = escape(_NOT_IN_XML.sub("\ufffd", text[:_LONGEST_LABEL]))
    return plain.replace("\\", "\\\\").replace("[", "&#91;").replace("]", "&#93;")
