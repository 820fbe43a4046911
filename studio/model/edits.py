"""Edits that make an allomorph or a derived stem, and the class of the result."""

from typing import NamedTuple

from studio.model.features import Features
from studio.model.letters import BOUNDARY

APPEND, DROP_LETTER, DROP_SYLLABLE = "+", "L", "["


class Edit(NamedTuple):
    """One action, from a box of a graph of the kind `folder`."""

    action: str
    letters: str
    folder: str
    graph: str
    box: int


class StemClass(NamedTuple):
    """All that decides what follows an allomorph. Conditions see `state`."""

    tag: str
    features: Features
    symbol: str
    state: Features


def apply_edits(letters: str, edits: tuple[Edit, ...]) -> str | Edit:
    """The edited letters, or the edit that ran off their start."""
    for edit in edits:
        if edit.action == APPEND:
            doubled = letters.endswith(BOUNDARY) and edit.letters.startswith(BOUNDARY)
            letters += edit.letters[doubled:]
            continue
        end = len(letters) - 1 if edit.action == DROP_LETTER else letters.rfind(BOUNDARY)
        if end < 0:
            return edit
        letters = letters[:end]
    return letters


def length_of(base: str, citation: str) -> str:
    """The value of the built-in feature `length`."""
    return "1123"[min(len(base.removesuffix(citation)), 3)]
