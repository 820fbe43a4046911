"""A sentence's analyses as a DAG whose nodes are morphemes.

Each path through a word's nodes is one of its analyses, and no other paths exist: a node is shared
only between analyses that agree on everything before it, or on everything after it.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import pairwise

from studio.annotate.tokens import TOKEN
from studio.model.analysis import Analysis, Morpheme, Sentence, Token


class NodeKind(StrEnum):
    START = "start"
    END = "end"
    MORPHEME = "morpheme"
    PUNCTUATION = "punctuation"
    UNKNOWN = "unknown"
    SEPARATOR = "separator"


@dataclass
class Node:
    """`morphemes` has several only where tags are merged. A separator's `text` may be empty.

    `analyses` numbers those of the token at `token` that pass through; 0 is the best.
    """

    kind: NodeKind
    text: str = ""
    token: int | None = None
    morphemes: list[Morpheme] = field(default_factory=list)
    analyses: list[int] = field(default_factory=list)
    guessed: bool = False

    @property
    def tags(self) -> list[str]:
        return list(dict.fromkeys(morpheme.tag for morpheme in self.morphemes))


@dataclass
class Dag:
    """Nodes are numbered by their place in `nodes`: the first is the start, the last the end.

    `paths[t][a]` is the nodes of analysis `a` of token `t`; an unknown word has one path of one
    node. Token `t` lies between the nodes `joints[t]` and `joints[t + 1]`.
    """

    sentence: Sentence
    nodes: list[Node] = field(default_factory=list)
    edges: list[tuple[int, int]] = field(default_factory=list)
    paths: list[list[list[int]]] = field(default_factory=list)
    joints: list[int] = field(default_factory=list)

    def add(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1


def build_dag(sentence: Sentence, merge_tags: bool = False) -> Dag:
    """With `merge_tags`, morphemes that differ only in their tags share a node where they can."""
    dag = Dag(sentence)
    dag.joints.append(dag.add(Node(NodeKind.START)))
    tokens = sentence.tokens
    for number, token in enumerate(tokens):
        paths = _add_token(dag, number, token, merge_tags)
        if number + 1 < len(tokens):
            between = sentence.text[token.end : tokens[number + 1].start]
            dag.joints.append(dag.add(Node(NodeKind.SEPARATOR, between)))
        else:
            dag.joints.append(dag.add(Node(NodeKind.END)))
        before, after = dag.joints[-2:]
        dag.edges += dict.fromkeys(e for path in paths for e in pairwise([before, *path, after]))
        dag.paths.append(paths)
    if not tokens:
        dag.edges.append((0, dag.add(Node(NodeKind.END))))
    return dag


def _add_token(dag: Dag, number: int, token: Token, merge_tags: bool) -> list[list[int]]:
    if not token.analyses:
        return [[dag.add(Node(NodeKind.UNKNOWN, token.surface, number))]]
    match = TOKEN.match(token.surface)
    kind = NodeKind.PUNCTUATION if match and not match[1] else NodeKind.MORPHEME
    nodes: dict[Hashable, int] = {}
    paths: list[list[int]] = []
    for index, keys in enumerate(_node_keys(token.analyses, merge_tags)):
        analysis = token.analyses[index]
        for key, morpheme in zip(keys, analysis.morphemes, strict=True):
            if key not in nodes:
                nodes[key] = dag.add(Node(kind, morpheme.surface, number, guessed=analysis.guessed))
            node = dag.nodes[nodes[key]]
            node.analyses.append(index)
            if morpheme[:4] not in (known[:4] for known in node.morphemes):
                node.morphemes.append(morpheme)
        paths.append([nodes[key] for key in keys])
    return paths


def _node_keys(analyses: tuple[Analysis, ...], merge_tags: bool) -> Iterator[list[Hashable]]:
    """Build the minimal automaton of the analyses; a node is a label and the state it leads to."""
    words = [tuple((*m[:4], a.guessed) for m in a.morphemes) for a in analyses]
    following: dict[tuple[Hashable, ...], set[Hashable]] = {}
    for word in words:
        for end in range(len(word) + 1):
            following.setdefault(word[:end], set()).add(word[end:])
    numbers: dict[frozenset[Hashable], int] = {}
    state = {p: numbers.setdefault(frozenset(f), len(numbers)) for p, f in following.items()}
    sources: dict[Hashable, set[int]] = {}
    for word in words:
        for end, label in enumerate(word):
            sources.setdefault((label, state[word[: end + 1]]), set()).add(state[word[:end]])
    for word in words:
        keys: list[Hashable] = []
        for end, label in enumerate(word):
            target = state[word[: end + 1]]
            # Tags can share a node only if the same paths lead to them and from them.
            merged = (label[:2], label[4], target, frozenset(sources[label, target]))
            keys.append(merged if merge_tags else (label, target))
        yield keys
