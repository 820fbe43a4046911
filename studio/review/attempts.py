"""What “Why not?” answers with."""

from enum import Enum, auto
from typing import NamedTuple

from studio.compiler.generate import Trail
from studio.i18n import tr
from studio.model.analysis import Analysis, Morpheme
from studio.model.graph import GraphRef
from studio.review.expectation import brief


class Cause(Enum):
    CONDITION = auto()
    OTHER_CLASS = auto()  # Another symbol, or a further derivation, would give the word.
    JUNCTION = auto()  # A stem stands where no stem box takes it.
    STOPPED = auto()
    MISSING_STEM = auto()
    OTHER_LABELS = auto()  # The morphemes are there, with other tags or features.
    NOT_REBUILT = auto()


class AddStem(NamedTuple):
    base: str
    tag: str = ""

    def __str__(self) -> str:
        return tr("Add Stem {stem}…", stem="/".join(filter(None, self)))


class OpenStem(NamedTuple):
    id: int
    base: str

    def __str__(self) -> str:
        return tr("Open Stem {stem}", stem=self.base)


class OpenGraph(NamedTuple):
    """`trail` leads to the box, which is its last place."""

    trail: Trail

    @property
    def graph(self) -> GraphRef:
        return self.trail[-1][0]

    def __str__(self) -> str:
        return tr("Open Graph {graph}", graph=self.graph.name)


class Rebuild(NamedTuple):
    def __str__(self) -> str:
        return tr("Rebuild")


Fix = AddStem | OpenStem | OpenGraph | Rebuild


class Finding(NamedTuple):
    topic: str
    text: str


class Attempt(NamedTuple):
    """One way to read the word, and what stood in it.

    `morphemes` are what was meant, or as much as was read; `unread` is the rest of the word.
    `forms` are accepted words with the same analysis, or failing that a close one.
    """

    cause: Cause
    summary: str
    morphemes: tuple[Morpheme, ...] = ()
    unread: str = ""
    findings: tuple[Finding, ...] = ()
    fixes: tuple[Fix, ...] = ()
    forms: tuple[str, ...] = ()
    cost: int = 0

    @property
    def reading(self) -> str:
        return " ".join(filter(None, [brief(self.morphemes), self.unread and f"{self.unread}?"]))


class Explanation(NamedTuple):
    """`analyses` are the lexicon's, without guesses. The likeliest attempt comes first."""

    word: str
    verdict: str
    analyses: tuple[Analysis, ...] = ()
    attempts: tuple[Attempt, ...] = ()
    satisfied: bool = False


def place_name(place: tuple[GraphRef, int]) -> str:
    return tr("{graph}, box {box}", graph=place[0], box=place[1])
