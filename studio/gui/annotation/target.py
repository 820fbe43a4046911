"""What the user pointed at in the DAG."""

from typing import NamedTuple

from studio.model.analysis import Analysis, Morpheme, Sentence, Token


class DagTarget(NamedTuple):
    """On the word itself there is no morpheme, and an unknown word may have no analysis."""

    sentence: Sentence
    token: Token
    analysis: Analysis | None = None
    morpheme: Morpheme | None = None
