"""Every place where a symbol, a tag, a feature or a value is named.

One walk serves renaming, merging, deleting and counting, so that they cannot disagree.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from studio.model.errors import NotationError
from studio.model.features import NAME, STEM, TAG, Condition, Features
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef
from studio.model.graph_edits_text import BoxText, output_name, with_output_name
from studio.model.priorities import split_mark
from studio.model.rows import Priority, Symbol, Tag, TagMapping, TestWord
from studio.store.records import Row

_STEM_BOX = re.compile(r"(\s*<)((?!E>|SS>|#>)[^<>]+)(>\s*)")
_OUTPUT_CODES = re.compile(r"(<(?:\\.|[^<>,\\])*,\s*)([^<>]*)(>)")
_MORPHEME_TAG = re.compile(rf"/({NAME.pattern})(?:\[([^\[\]]*)\])?(?=[\s+]|$)")


class Name(NamedTuple):
    """`kind` is symbol, tag, feature or value. A value belongs to a `feature`."""

    kind: str
    text: str
    feature: str = ""


class NameMapper:
    """Rewrites resources with each name passed through `rename`.

    A feature or value that becomes "" is dropped where it is set. Where it is tested it stays, for
    the checks to point at: dropping a condition would silently change which words are accepted.
    """

    def __init__(self, rename: Callable[[Name], str]) -> None:
        self._rename = rename

    def box(self, ref: GraphRef, content: str) -> str:
        old = BoxText.of(content)
        lines = old.lines
        if ref.kind == GraphKind.SUFFIX:
            lines = tuple(self._stem_box(line) for line in lines)
        brackets = tuple(filter(None, map(self._bracket, old.brackets)))
        output = _OUTPUT_CODES.sub(lambda m: m[1] + self._output_codes(m[2]) + m[3], old.output)
        if (new := BoxText(lines, brackets, output)) != old:
            content = new.content
        if ref.kind != GraphKind.SUFFIX and (symbol := output_name(content)):
            renamed = self._rename(Name("symbol", symbol))
            if renamed and renamed != symbol:
                content = with_output_name(content, renamed)
        return content

    def row(self, row: Row) -> Row:
        """The row with the names that it uses changed; its own name stays."""
        if isinstance(row, Symbol):
            tags = (self._rename(Name("tag", tag)) for tag in row.tags)
            return row._replace(tags=tuple(dict.fromkeys(filter(None, tags))))
        if isinstance(row, Tag) and row.symbol:
            return row._replace(symbol=self._rename(Name("symbol", row.symbol)))
        if isinstance(row, TagMapping):
            return row._replace(pattern=self.pattern(row.pattern))
        if isinstance(row, Priority):
            return row._replace(first=self._rule("first", row), second=self._rule("second", row))
        if isinstance(row, TestWord):
            return row._replace(analysis=_MORPHEME_TAG.sub(self._morpheme, row.analysis))
        return row

    def features(self, features: Features) -> Features:
        renamed = (self._pair(name, value) for name, value in features)
        return tuple(sorted(dict(filter(None, renamed)).items()))

    def pattern(self, text: str) -> str:
        head, *codes = (part.strip() for part in text.split("+"))
        bases, dot, tags = head.rpartition(".")
        parts = [bases + dot + "|".join(self._tags(tags.split("|"))), *map(self._condition, codes)]
        return text if parts == [head, *codes] else "+".join(parts)

    def _rule(self, field: str, row: Priority) -> str:
        text: str = getattr(row, field)
        rest = split_mark(field, text)[1]
        return text[: len(text) - len(rest)] + self.pattern(rest)

    def _stem_box(self, line: str) -> str:
        match = _STEM_BOX.fullmatch(line)
        return match[1] + self.pattern(match[2]) + match[3] if match else line

    def _bracket(self, text: str) -> str:
        name, assigns, value = text.partition(":=")
        if not assigns:
            return self._condition(text)
        pair = self._pair(name, value)
        return ":=".join(pair) if pair else ""

    def _condition(self, text: str) -> str:
        try:
            old = Condition.parse(text)
        except NotationError:
            return text
        if old.name in (STEM, TAG):
            new = old._replace(values=self._tags(old.values))
        else:
            values = (self._rename(Name("value", v, old.name)) or v for v in old.values)
            name = self._rename(Name("feature", old.name)) or old.name
            new = Condition(name, tuple(dict.fromkeys(values)), old.negated)
        return text if new == old else str(new)

    def _output_codes(self, codes: str) -> str:
        tag, *rest = codes.split("+")
        if tag.startswith("-"):  # It edits the morpheme before; a first code may follow at once.
            return "-" + "+".join(self._codes([tag[1:], *rest]))
        return "+".join([*self._tags([tag]), *self._codes(rest)])

    def _morpheme(self, match: re.Match[str]) -> str:
        codes = "+".join(self._codes((match[2] or "").split("+")))
        emptied = match[2] is None or (match[2] and not codes)
        return "/" + self._tags([match[1]])[0] + ("" if emptied else f"[{codes}]")

    def _codes(self, codes: Iterable[str]) -> list[str]:
        kept = []
        for code in codes:
            name, _, value = (part.strip() for part in code.partition("="))
            pair = self._pair(name, value) if NAME.fullmatch(name) else (name, value)
            if pair:
                kept.append(code if pair == (name, value) else "=".join(filter(None, pair)))
        return kept

    def _pair(self, name: str, value: str) -> tuple[str, str] | None:
        new_value = value and self._rename(Name("value", value, name))
        new_name = self._rename(Name("feature", name))
        return (new_name, new_value) if new_name and (new_value or not value) else None

    def _tags(self, tags: Iterable[str]) -> tuple[str, ...]:
        def renamed(tag: str) -> str:
            name = tag.strip()
            new = self._rename(Name("tag", name)) if NAME.fullmatch(name) else ""
            return tag if new in ("", name) else new

        return tuple(dict.fromkeys(map(renamed, tags)))


def names_in(walk: Callable[[NameMapper], object]) -> set[Name]:
    """The names that `walk` meets when it applies a mapper to something."""
    found: set[Name] = set()

    def note(name: Name) -> str:
        found.add(name)
        return name.text

    walk(NameMapper(note))
    return found


@lru_cache(maxsize=20_000)
def _names_in_box(ref: GraphRef, content: str) -> frozenset[Name]:
    return frozenset(names_in(lambda mapper: mapper.box(ref, content)))


def boxes_using(grammar: Grammar) -> dict[Name, list[tuple[GraphRef, int]]]:
    """The boxes that name each thing. Comments don't count."""
    places: dict[Name, list[tuple[GraphRef, int]]] = {}
    for ref, graph in grammar.graphs.items():
        for index in sorted(graph.live()):
            content = graph.boxes[index].content
            for name in _names_in_box(ref, content):
                places.setdefault(name, []).append((ref, index))
    return places


def count_feature_names(stem_counts: dict[Features, int]) -> Counter[Name]:
    """How many stems have each feature and value, given how many have each set of features."""
    counts: Counter[Name] = Counter()
    for features, count in stem_counts.items():
        for name, value in features:
            counts[Name("feature", name)] += count
            counts[Name("value", value, name)] += count
    return counts
