"""Morphemes as the compiler and the lexicon hold them: in letters, and perhaps still in parts."""

from collections.abc import Iterable
from typing import NamedTuple

from studio.model.analysis import Morpheme
from studio.model.features import Features, merge_features
from studio.model.letters import Alphabet


class Piece(NamedTuple):
    """With `glue` "-" it is part of the morpheme before it, with "+" of the one after."""

    letters: str
    base: str = ""
    tag: str = ""
    features: Features = ()
    glue: str = ""
    stem_id: int = 0
    graph: str = ""
    box: int = 0

    def morpheme(self, alphabet: Alphabet, hidden: frozenset[str]) -> Morpheme:
        surface = alphabet.compose(self.letters)
        shown = tuple(pair for pair in self.features if pair[0] not in hidden)
        return Morpheme(
            surface, self.base or surface, self.tag, shown, self.stem_id, self.graph, self.box
        )


def join(first: Piece, second: Piece, alphabet: Alphabet) -> Piece:
    """One piece from two of which one is glued to the other."""
    letters = first.letters + second.letters
    features = merge_features(first.features, second.features)
    if first.glue == "+":
        base = second.base
        if first.base and not base:
            base = alphabet.compose(alphabet.spell(first.base) + second.letters)
        return second._replace(letters=letters, base=base, features=features)
    complete = not first.base or first.base.endswith(second.base)
    base = first.base if complete else first.base + second.base
    return first._replace(
        letters=letters, base=base, tag=second.tag or first.tag, features=features
    )


def settle(pieces: Iterable[Piece], alphabet: Alphabet) -> list[Piece]:
    """Join all that is glued together."""
    settled: list[Piece] = []
    for piece in reversed(list(pieces)):
        if settled and (piece.glue == "+" or settled[-1].glue == "-"):
            piece = join(piece, settled.pop(), alphabet)
        settled.append(piece)
    return settled[::-1]
