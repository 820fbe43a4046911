"""Patterns that pick morphemes: in stem boxes, tag mappings and priority rules."""

from collections.abc import Mapping
from typing import NamedTuple

from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.features import NAME, Condition


class Pattern(NamedTuple):
    """`[base|base.]TAG|TAG[+condition…]`, as in `NNG|NNP+length!=1`. `*` is any tag."""

    bases: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    conditions: tuple[Condition, ...] = ()

    @classmethod
    def parse(cls, text: str) -> "Pattern":
        head, *codes = (part.strip() for part in text.split("+"))
        bases, _, tags = head.rpartition(".")
        names = () if tags == "*" else tuple(tags.split("|"))
        if not all(NAME.fullmatch(name) for name in names):
            raise NotationError(
                tr("“{text}” is not a pattern; write TAG, base.TAG or TAG+name=value", text=text)
            )
        return cls(tuple(filter(None, bases.split("|"))), names, tuple(map(Condition.parse, codes)))

    def fits_tag(self, tag: str, features: Mapping[str, str]) -> bool:
        """Whether everything but the base fits."""
        return (not self.tags or tag in self.tags) and all(
            condition.holds(features) for condition in self.conditions
        )

    def matches(self, base: str, tag: str, features: Mapping[str, str]) -> bool:
        return (not self.bases or base in self.bases) and self.fits_tag(tag, features)

    def __str__(self) -> str:
        bases = "|".join(self.bases) + "." if self.bases else ""
        return "+".join([bases + ("|".join(self.tags) or "*"), *map(str, self.conditions)])
