"""The rows of a workspace's tables. Each class is one table; `key` fields come first."""

from typing import NamedTuple

from studio.model.features import Features

# The broad classes of general tags: they choose colours, and tell nouns and stems from the rest.
TAG_KINDS = ("noun", "predicate", "modifier", "particle", "ending", "affix", "symbol", "other")
POSITIONS = ("initial", "medial", "final", "any", "reading")


class Stem(NamedTuple):
    """A dictionary entry. `weight` is a cost: the lower, the likelier. `id` is 0 until stored."""

    base: str
    tag: str
    symbol: str
    features: Features = ()
    derivations: tuple[str, ...] = ()
    hanja: str = ""
    note: str = ""
    source: str = ""
    weight: int = 0
    needs_review: bool = False
    id: int = 0


class Symbol(NamedTuple):
    """A compatibility symbol: it names a suffix graph, an allomorph graph, or both.

    A stem goes through the allomorph graph if there is one; an allomorph goes on to the suffix
    graph if there is one. `tags` and `shapes` say which stems the symbol is proposed for, and the
    higher `priority` wins between shapes that fit equally closely.
    """

    name: str
    suffix_graph: str = ""
    allomorph_graph: str = ""
    description: str = ""
    example: str = ""
    tags: tuple[str, ...] = ()
    shapes: tuple[str, ...] = ()
    priority: int = 0


class Tag(NamedTuple):
    """A general tag.

    `citation` is the suffix of its base forms that corpora leave out (다). Any run of `characters`
    (`0-9`, `A-Za-z`) is a stem with this tag and `symbol`; with no symbol, the characters are
    punctuation with this tag. Unknown stems may be guessed to have a `guessable` tag.
    """

    name: str
    description: str = ""
    kind: str = "other"
    citation: str = ""
    characters: str = ""
    symbol: str = ""
    guessable: bool = False


class Feature(NamedTuple):
    """A feature and its values; one with none is a flag. A `hidden` one serves conditions only."""

    name: str
    description: str = ""
    values: tuple[str, ...] = ()
    hidden: bool = False


class TagMapping(NamedTuple):
    """Morphemes that fit `pattern` are `target` in `tagset`; the most specific pattern wins."""

    tagset: str
    pattern: str
    target: str


class Letter(NamedTuple):
    """How `character` is spelled at one of POSITIONS; see `studio.model.letters`."""

    character: str
    position: str
    letters: str


class TestWord(NamedTuple):
    """An analysis that `word` must have, or must not; an empty analysis stands for any."""

    word: str
    analysis: str
    wanted: bool = True
    note: str = ""


class Priority(NamedTuple):
    """Adds `cost` to an analysis for each morpheme that fits the pattern `first`.

    With `second`, the next morpheme must fit that one. `^` as `first` is the start of the word and
    `$` as `second` its end. The cheapest analysis comes first. `studio.model.priorities` has
    the marks for neighbouring words and for guesses.
    """

    first: str
    second: str = ""
    cost: int = 0
    note: str = ""


class Pin(NamedTuple):
    """A suffix graph that the linguist chose as a cut."""

    graph: str


class Setting(NamedTuple):
    name: str
    value: str
