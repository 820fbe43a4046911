"""Features of a morpheme, and conditions on them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from studio.i18n import tr
from studio.model.errors import NotationError

# Sorted (name, value) pairs. A feature without a value has "".
Features = tuple[tuple[str, str], ...]

# Every word has these without declaring them: the last stem's tag, the last morpheme's tag, and
# the last stem's length in characters without its citation suffix, where 3 means 3 or more.
STEM, TAG, LENGTH = "stem", "tag", "length"
BUILT_IN = (STEM, TAG, LENGTH)
LENGTHS = ("1", "2", "3")

NAME = re.compile(r"\w[\w.-]*")
_CONDITION = re.compile(rf"(!?)({NAME.pattern})(?:(!?=)({NAME.pattern}(?:\|{NAME.pattern})*))?")


def parse_features(text: str) -> Features:
    """Read `tense=past+polite`."""
    found = {}
    for code in filter(None, map(str.strip, text.split("+"))):
        name, equals, value = map(str.strip, code.partition("="))
        if not NAME.fullmatch(name) or (equals and not NAME.fullmatch(value)):
            raise NotationError(
                tr("“{code}” is not a feature; write name or name=value", code=code)
            )
        found[name] = value
    return tuple(sorted(found.items()))


def format_features(features: Features) -> str:
    return "+".join(f"{name}={value}" if value else name for name, value in features)


def merge_features(old: Features, new: Features) -> Features:
    return tuple(sorted(dict(old + new).items())) if old and new else old or new


class Condition(NamedTuple):
    """`name=a|b`, `name!=a|b`, `name` (is set) or `!name` (is not set)."""

    name: str
    values: tuple[str, ...] = ()
    negated: bool = False

    @classmethod
    def parse(cls, text: str) -> "Condition":
        match = _CONDITION.fullmatch(text.replace(" ", ""))
        if not match or (match[1] and match[3]):
            raise NotationError(
                tr(
                    "“{text}” is not a condition; write name=value, name!=value, name or !name",
                    text=text,
                )
            )
        values = tuple(match[4].split("|")) if match[4] else ()
        return cls(match[2], values, bool(match[1]) or match[3] == "!=")

    def holds(self, state: Mapping[str, str]) -> bool:
        present = state.get(self.name) in self.values if self.values else self.name in state
        return present != self.negated

    def __str__(self) -> str:
        sign = "!" * self.negated
        return f"{self.name}{sign}={'|'.join(self.values)}" if self.values else sign + self.name
