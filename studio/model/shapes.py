"""Which symbols fit a base form, by the shapes in the symbol table.

A shape is how a base form ends: `ㅂ다`. `[ㅏㅗ]` is any one of its characters, `[!ㅏㅗ]` any letter
but those, `?` any letter of the same syllable, `^` in front the start of the form, and `*` alone
every form.
"""

import re
from collections.abc import Iterable

from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.letters import BOUNDARY, Alphabet
from studio.model.rows import Symbol

_UNIT = re.compile(r"\[!?[^\[\]!]+\]|.")
_MOST_SETS = 8


def compile_shape(shape: str, alphabet: Alphabet) -> tuple[re.Pattern[str], int]:
    """An expression over reversed letters, and how closely it fits. Raises NotationError."""
    if shape == "*":
        return re.compile(""), 0
    units = _UNIT.findall(shape.removeprefix("^"))
    if not units or {"[", "]", "*", "^"} & set(units):
        raise NotationError(tr("“{shape}” is not a shape; write an ending like ㅂ다", shape=shape))
    if sum(len(unit) > 1 for unit in units) > _MOST_SETS:
        raise NotationError(tr("“{shape}” has too many sets in brackets", shape=shape))
    parts, closeness = [], 0
    for unit in reversed(units):
        members = sorted({alphabet.spell(c)[::-1] for c in unit.strip("[!]") or unit})
        choice = "|".join(map(re.escape, members))
        if unit == "?":
            parts.append(f"[^{BOUNDARY}]")
            closeness += 1
        elif unit.startswith("[!"):
            parts.append(f"(?!{choice}).")
            closeness += 1
        else:
            parts.append(f"(?:{choice})")
            closeness += 2 * min(map(len, members)) + (len(unit) == 1)
    anchored = shape.startswith("^")
    return re.compile("".join(parts) + "$" * anchored), closeness + anchored


def reach_of(shape: str) -> int:
    """At most how many of a base form's last characters decide whether it has this shape."""
    return len(_UNIT.findall(shape))


def may_end(shapes: Iterable[str], characters: Iterable[str], alphabet: Alphabet) -> list[str]:
    """Those of the characters with which a form of one of these shapes might end."""
    lasts = {unit for shape in shapes for unit in _UNIT.findall(shape)[-1:]}
    if any(unit == "?" or unit.startswith("[!") for unit in lasts):
        return list(characters)
    ends = tuple({alphabet.spell(c) for unit in lasts for c in unit.strip("[]")})
    parts = {end[start:] for end in ends for start in range(len(end) + 1)}
    return [c for c in characters if (own := alphabet.spell(c)).endswith(ends) or own in parts]


class ShapeIndex:
    """Proposes symbols for base forms. Shapes that break the notation fit nothing."""

    def __init__(self, symbols: Iterable[Symbol], alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._any_shape: dict[str, re.Pattern[str]] = {}
        ranked = []
        for symbol in symbols:
            for shape in symbol.shapes:
                try:
                    expression, closeness = compile_shape(shape, alphabet)
                except NotationError:
                    continue
                ranked.append((-closeness, -symbol.priority, symbol.name, expression, symbol.tags))
        self._by_tag: dict[str, list[tuple[re.Pattern[str], str]]] = {}
        for _, _, name, expression, tags in sorted(ranked, key=lambda entry: entry[:3]):
            for tag in tags:
                self._by_tag.setdefault(tag, []).append((expression, name))

    def fitting(self, base: str, tag: str) -> list[str]:
        """The names of the symbols that fit, likeliest first."""
        letters = self._alphabet.spell(base)[::-1]
        found = (name for shape, name in self._by_tag.get(tag, ()) if shape.match(letters))
        return list(dict.fromkeys(found))

    def likeliest(self, base: str, tag: str) -> str | None:
        shapes = self._by_tag.get(tag)
        if not shapes:
            return None
        if tag not in self._any_shape:
            # Alternatives are tried in order, so one search finds the first shape that fits.
            self._any_shape[tag] = re.compile("|".join(f"{s.pattern}()" for s, _ in shapes))
        match = self._any_shape[tag].match(self._alphabet.spell(base)[::-1])
        return shapes[match.lastindex - 1][1] if match and match.lastindex else None
