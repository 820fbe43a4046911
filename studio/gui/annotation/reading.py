"""One sentence as the pane shows it, and the way back from what is shown to the real analyses."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from studio.annotate.annotator import Annotator
from studio.annotate.dag import Dag, build_dag
from studio.annotate.tagsets import TagMapper
from studio.gui.annotation.target import DagTarget
from studio.model.analysis import Analysis, Sentence
from studio.model.rows import Tag

AUTOMATIC = 0  # Three analyses a word, but in a long sentence only the best.
_LONG_SENTENCE = 16  # tokens


@dataclass(frozen=True)
class Options:
    """`rows` is how many analyses a word shows; `unfolded` overrides it, by token number."""

    merge_tags: bool = False
    tagset: str = ""
    rows: int = AUTOMATIC
    unfolded: Mapping[int, int] = field(default_factory=dict)


class Place(NamedTuple):
    """A morpheme of one of the paths of a token."""

    token: int
    path: int = 0
    step: int = 0


@dataclass(frozen=True)
class Reading:
    """`originals[t][p]` is the analysis behind `dag.paths[t][p]`; `hidden[t]` more are folded."""

    sentence: Sentence
    dag: Dag
    originals: list[list[Analysis]]
    hidden: list[int]
    tags: Mapping[str, Tag]
    options: Options

    def node_at(self, place: Place) -> int:
        return self.dag.paths[place.token][place.path][place.step]

    def place_of(self, node: int, near: Place | None = None) -> Place:
        """The best path through a node, or the one that differs least from the path `near`."""
        token = self.dag.nodes[node].token or 0
        paths = self.dag.paths[token]
        kept = set(paths[near.path]) if near and near.token == token else set()
        through = self.dag.nodes[node].analyses or [0]
        if near and node in kept:
            through = [near.path]
        path = max(through, key=lambda number: len(kept.intersection(paths[number])))
        return Place(token, path, paths[path].index(node))

    def target(self, place: Place) -> DagTarget:
        token = self.sentence.tokens[place.token]
        if not token.analyses:
            return DagTarget(self.sentence, token)
        analysis = self.originals[place.token][place.path]
        step = min(place.step, len(analysis.morphemes) - 1)
        return DagTarget(self.sentence, token, analysis, analysis.morphemes[step], step)

    def kind(self, node: int) -> str:
        """The class of a node's tag, from before any mapping to another tagset."""
        morpheme = self.target(self.place_of(node)).morpheme
        return self.tags[morpheme.tag].kind if morpheme and morpheme.tag in self.tags else "other"

    def find(self, target: DagTarget, token: int) -> Place | None:
        """Where a selection made in an earlier reading is now."""
        tokens = self.sentence.tokens
        if token >= len(tokens) or tokens[token].surface != target.token.surface:
            return None
        for path, analysis in enumerate(self.originals[token]):
            if str(analysis) == str(target.analysis):
                return Place(token, path, min(target.step, len(self.dag.paths[token][path]) - 1))
        return Place(token)


def tagsets(annotator: Annotator | None) -> list[str]:
    return sorted({m.tagset for m in annotator.lexicon.manifest.mappings}) if annotator else []


def read(annotator: Annotator, text: str, options: Options) -> Reading:
    sentence = annotator.sentence(text)
    mapper = annotator.mapper(options.tagset) if options.tagset in tagsets(annotator) else None
    rows = options.rows or (1 if len(sentence.tokens) > _LONG_SENTENCE else 3)
    tokens, originals, hidden = [], [], []
    for number, token in enumerate(sentence.tokens):
        pairs = _mapped(token.analyses, mapper)
        kept = _first_rows(pairs, options.unfolded.get(number, rows), options.merge_tags)
        tokens.append(token._replace(analyses=tuple(shown for shown, _ in kept)))
        originals.append([original for _, original in kept])
        hidden.append(len(pairs) - len(kept))
    dag = build_dag(Sentence(text, tuple(tokens)), options.merge_tags)
    tags = {tag.name: tag for tag in annotator.lexicon.manifest.tags}
    return Reading(sentence, dag, originals, hidden, tags, options)


Pair = tuple[Analysis, Analysis]  # as shown, and as analysed


def _mapped(analyses: tuple[Analysis, ...], mapper: TagMapper | None) -> list[Pair]:
    if mapper is None:
        return [(analysis, analysis) for analysis in analyses]
    pairs: dict[str, Pair] = {}
    for analysis in analyses:
        (shown,) = mapper.analyses([analysis])
        pairs.setdefault(str(shown), (shown, analysis))
    return list(pairs.values())


def _first_rows(pairs: list[Pair], rows: int, merge_tags: bool) -> list[Pair]:
    """Analyses whose tags merge share a row."""
    keys = [
        tuple(m[:2] for m in shown.morphemes) if merge_tags else number
        for number, (shown, _) in enumerate(pairs)
    ]
    distinct = list(dict.fromkeys(keys))
    allowed = set(distinct[:rows])
    return [pair for pair, key in zip(pairs, keys, strict=True) if key in allowed]
