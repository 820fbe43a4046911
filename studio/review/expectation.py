"""The analysis that someone expects, as in a test word: `base/TAG base/TAG[name=value+flag]`."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from studio.annotate.tokens import TOKEN, normalise
from studio.i18n import tr
from studio.model.analysis import Morpheme
from studio.model.errors import InputError, NotationError
from studio.model.features import NAME, Features, format_features, parse_features

_MORPHEME = re.compile(rf"(.+)/({NAME.pattern})(?:\[([^\[\]]*)\])?")
# Space separates morphemes, except inside brackets.
_ITEM = re.compile(r"(?:(?<=\w)\[[^\[\]]*\]|\S)+")
# Corpora join morphemes with +.
_PLUS = re.compile(r"(?<=.)\+(?=.)(?![^\[\]]*\])")


class Expected(NamedTuple):
    """A morpheme must have `features` and may have others. With no `tag`, any tag fits."""

    base: str
    tag: str = ""
    features: Features = ()

    def fits(self, morpheme: Morpheme) -> bool:
        return self.names(morpheme) and not self.lacking(morpheme)

    def names(self, morpheme: Morpheme) -> bool:
        return self.base == morpheme.base and self.tag in ("", morpheme.tag)

    def lacking(self, morpheme: Morpheme) -> Features:
        return tuple(pair for pair in self.features if pair not in morpheme.features)

    def __str__(self) -> str:
        features = f"[{format_features(self.features)}]" if self.features else ""
        return f"{self.base}/{self.tag}{features}" if self.tag else self.base


Expectation = tuple[Expected, ...]


def parse_expectation(text: str, loosely: bool = False) -> Expectation:
    """`loosely`, tags may be left out and + may separate. Raises NotationError."""
    items = _ITEM.findall(unicodedata.normalize("NFC", text))
    if loosely:
        items = [part for item in items if item != "+" for part in _PLUS.split(item)]
    return tuple(_morpheme(item, loosely) for item in items)


def _morpheme(item: str, loosely: bool) -> Expected:
    if match := _MORPHEME.fullmatch(item):
        return Expected(match[1], match[2], parse_features(match[3] or ""))
    if loosely and not set(item) & set("/[]"):
        return Expected(item)
    raise NotationError(
        tr("“{text}” is not a morpheme; write base/TAG or base/TAG[name=value]", text=item)
    )


def meets(morphemes: Sequence[Morpheme], expectation: Expectation) -> bool:
    """Every analysis meets an empty expectation."""
    return not expectation or (
        len(morphemes) == len(expectation) and all(map(Expected.fits, expectation, morphemes))
    )


def brief(morphemes: Iterable[Morpheme]) -> str:
    """An analysis without its features."""
    return " ".join(f"{morpheme.base}/{morpheme.tag}" for morpheme in morphemes)


def one_word(text: str) -> str:
    """The word in `text`, without the punctuation around it."""
    tokens = list(TOKEN.finditer(text))
    words = [token[0] for token in tokens if token[1]] or [token[0] for token in tokens]
    if len(words) != 1:
        raise InputError(tr("give one word, without spaces or punctuation inside it"))
    return normalise(words[0])
