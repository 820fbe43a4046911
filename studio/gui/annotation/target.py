"""What the user pointed at in the DAG."""

from typing import NamedTuple

from studio.model.analysis import Analysis, Morpheme, Sentence, Token


class DagTarget(NamedTuple):
    """On the word itself there is no analysis. Tags are the workspace's own, whatever is shown."""

    sentence: Sentence
    token: Token
    analysis: Analysis | None = None
    morpheme: Morpheme | None = None
    step: int = 0  # the morpheme's place in the analysis
