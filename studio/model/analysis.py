"""The results of annotation."""

from functools import lru_cache
from typing import NamedTuple

from studio.model.features import Features, format_features


@lru_cache(4096)
def _bracketed(features: Features) -> str:
    return f"[{format_features(features)}]" if features else ""


class Morpheme(NamedTuple):
    """A stem comes from the row `stem_id`; a suffix from a `box` of the suffix graph `graph`."""

    surface: str
    base: str
    tag: str
    features: Features = ()
    stem_id: int = 0
    graph: str = ""
    box: int = 0

    def __str__(self) -> str:
        return f"{self.base}/{self.tag}{_bracketed(self.features)}"


class Analysis(NamedTuple):
    """One reading of a word. The lower its `cost`, the likelier it is out of context."""

    morphemes: tuple[Morpheme, ...]
    guessed: bool = False
    cost: int = 0

    def __str__(self) -> str:
        return " ".join(map(str, self.morphemes))


class Token(NamedTuple):
    """A word or a punctuation mark at `text[start:end]`, with its analyses, best first."""

    surface: str
    start: int
    end: int
    analyses: tuple[Analysis, ...]

    @property
    def unknown(self) -> bool:
        return all(analysis.guessed for analysis in self.analyses)


class Sentence(NamedTuple):
    text: str
    tokens: tuple[Token, ...]
