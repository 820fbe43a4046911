import random
from itertools import product
from xml.etree import ElementTree

import pytest

from studio.annotate.dag import NodeKind, build_dag
from studio.annotate.dot import format_svg
from studio.model.analysis import Analysis, Morpheme, Sentence, Token


def sentence_of(*words):
    """Each word is its analyses, such as "a/N b/J"."""
    tokens = []
    for number, texts in enumerate(words):
        split = [[part.split("/") for part in text.split()] for text in texts]
        analyses = (Analysis(tuple(Morpheme(b, b, t) for b, t in parts)) for parts in split)
        tokens.append(Token("w", 2 * number, 2 * number + 1, tuple(analyses)))
    return Sentence(" ".join("w" * len(words)), tuple(tokens))


def readings(dag, node=0):
    """Every sequence of morphemes that some path spells."""
    own = [[str(m)] for m in dag.nodes[node].morphemes] or [[]]
    later = [r for a, b in dag.edges if a == node for r in readings(dag, b)]
    return [first + rest for first, rest in product(own, later or [[]])]


@pytest.mark.parametrize("merge_tags", [False, True])
def test_the_paths_are_exactly_the_analyses(merge_tags):
    rng = random.Random(1)
    labels = [f"{base}/{tag}" for base in "ab" for tag in "NV"]
    for _ in range(300):
        texts = {
            " ".join(rng.choices(labels, k=rng.randint(1, 3))) for _ in range(rng.randint(1, 9))
        }
        dag = build_dag(sentence_of(sorted(texts)), merge_tags)
        assert sorted(map(" ".join, readings(dag))) == sorted(texts)


def test_nodes_are_shared_and_tags_merged():
    sentence = sentence_of(["이/NNG 를/J", "이/NP 를/J", "이르/V ㄹ/E"], [])
    assert [node.text for node in build_dag(sentence).nodes[1:6]] == [
        "이",
        "를",
        "이",
        "이르",
        "ㄹ",
    ]
    merged = build_dag(sentence, merge_tags=True)
    assert (merged.nodes[1].tags, merged.nodes[1].analyses) == (["NNG", "NP"], [0, 1])
    kinds = [node.kind for node in merged.nodes[-3:]]
    assert kinds == [NodeKind.SEPARATOR, NodeKind.UNKNOWN, NodeKind.END]


@pytest.mark.parametrize("text", ['<B>"x"</B>', "a&amp;b", "\\N\\", "]]>", '<IMG SRC="x"/>'])
def test_text_stays_text_in_svg(text):
    svg = format_svg([build_dag(Sentence(text, (Token(text, 0, len(text), ()),)))])
    shown = [e.text for e in ElementTree.fromstring(svg.encode()).iterfind(".//{*}text")]
    assert shown == [text, "unknown"]
