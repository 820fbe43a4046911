"""What the trained model sees of an analysis.

Clues are made of base forms and general tags alone, never of rows or boxes, so they keep their
meaning when the resources are edited. A clue that the model lacks counts for nothing.
"""

from itertools import pairwise

from studio.model.analysis import Analysis, Morpheme
from studio.model.priorities import END, GUESS, START

# Which clues of a word's right side are weighed against which of the next word's left side.
LINKS = ((0, 0), (1, 0), (0, 1), (1, 1), (0, 2), (2, 0))
SENTENCE_EDGE = ("edge", "edge", "edge")
_LONG_STEM = 5


def own_clues(analysis: Analysis) -> list[str]:
    morphemes = analysis.morphemes
    tags, names = _tags(analysis), _names(analysis)
    tag_pairs = list(pairwise([START, *tags, END]))
    clues = [f"word {' '.join(names)}", f"tags {' '.join(tags)}"]
    clues += [f"one {each}" for each in (*tags, *names)]
    clues += [f"pair {a} {b}" for a, b in tag_pairs]
    clues += [f"pair {name} {b}" for name, (_, b) in zip(names, tag_pairs[1:], strict=True)]
    clues += [f"pair {a} {name}" for name, (a, _) in zip(names, tag_pairs, strict=False)]
    for number, (morpheme, tag) in enumerate(zip(morphemes, tags, strict=True)):
        if morpheme.stem_id or not number:
            length = min(len(morpheme.base), _LONG_STEM)
            clues.append(f"size {tag} {length} {tag_pairs[number + 1][1]}")
            clues.append(f"tail {morpheme.base[-2:] if length > 2 else ''}/{tag}")
            clues.append(f"last {morpheme.base[-1:]}/{tag} {tag_pairs[number + 1][1]}")
    return clues


def left_clues(analysis: Analysis) -> tuple[str, str, str]:
    """What the word before sees: the first tag, the first morpheme, and the tags at both ends."""
    morphemes = analysis.morphemes
    first = morphemes[0]
    return first.tag, GUESS if analysis.guessed else _name(first), _outline(morphemes)


def right_clues(analysis: Analysis) -> tuple[str, str, str]:
    """What the next word sees: the last tag, the last morpheme, and the tags at both ends."""
    morphemes = analysis.morphemes
    last = morphemes[-1]
    unlisted = analysis.guessed and len(morphemes) == 1
    return last.tag, GUESS if unlisted else _name(last), _outline(morphemes)


def _outline(morphemes: tuple[Morpheme, ...]) -> str:
    return f"{morphemes[0].tag}…{morphemes[-1].tag if len(morphemes) > 1 else ''}"


def _name(morpheme: Morpheme) -> str:
    return f"{morpheme.base}/{morpheme.tag}"


def _tags(analysis: Analysis) -> list[str]:
    tags = [morpheme.tag for morpheme in analysis.morphemes]
    return [GUESS + tags[0], *tags[1:]] if analysis.guessed else tags


def _names(analysis: Analysis) -> list[str]:
    return list(map(_name, analysis.morphemes))
