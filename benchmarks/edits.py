"""The edits that benchmarks time: `python benchmarks/edits.py WORKSPACE stem|graph|words`."""

import sys

from studio.lexicon.lexicon import Lexicon
from studio.model.graph import GraphKind, GraphRef
from studio.store.change import Change
from studio.store.workspace import Store


def stem_change(store: Store) -> Change:
    """Reweighs a stem in one of the largest blocks."""
    stem = store.stems_named("가다")[0]
    return Change("stem", put=[stem._replace(weight=stem.weight + 1)])


def graph_change(store: Store) -> Change:
    """Gives the box of a common final ending, which most lists reach, one more line."""
    ending = Lexicon.open(store.path).analyse("컸다")[0].morphemes[-1]
    ref = GraphRef(GraphKind.SUFFIX, ending.graph)
    graph = store.graph(ref)
    boxes = list(graph.boxes)
    content = boxes[ending.box].content
    line = "뷁" * (content.count("+") + 1)
    boxes[ending.box] = boxes[ending.box]._replace(content=f"{line}+{content}")
    return Change("graph", graphs={ref: graph._replace(boxes=tuple(boxes))})


def write_stems_lexc(store: Store) -> None:
    tags = " ".join(f"+{tag}" for tag in store.grammar().tags)
    with (store.path / "stems.lexc").open("w", encoding="utf-8") as file:
        file.write(f"Multichar_Symbols {tags}\nLEXICON Root\n")
        stems = (stem for stem in store.iter_stems() if stem.base.isalpha())
        file.writelines(f"{stem.base}+{stem.tag}:{stem.base} # ;\n" for stem in stems)


if __name__ == "__main__":
    with Store.open(sys.argv[1]) as opened:
        if sys.argv[2] == "words":
            write_stems_lexc(opened)
        else:
            opened.apply({"stem": stem_change, "graph": graph_change}[sys.argv[2]](opened))
