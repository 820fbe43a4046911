"""The cells of every table as users type them: their text, their checks and their completions."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from studio.formats.cells import clean
from studio.formats.parts_of_speech import TagNames
from studio.formats.stem_columns import fold, stem_cell
from studio.i18n import tr
from studio.model import limits
from studio.model.characters import character_set
from studio.model.errors import NotationError, StudioError
from studio.model.faults import (
    Fault,
    feature_faults,
    graph_faults,
    pattern_faults,
    symbol_faults,
    tag_faults,
)
from studio.model.features import BUILT_IN, NAME, Features, parse_features
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind
from studio.model.patterns import Pattern
from studio.model.priorities import pattern_of, split_mark
from studio.model.rows import (
    POSITIONS,
    TAG_KINDS,
    Feature,
    Letter,
    Pin,
    Priority,
    Setting,
    Stem,
    Symbol,
    Tag,
    TagMapping,
)
from studio.model.shapes import compile_shape

# What a spreadsheet's cell can hold.
LONGEST_TEXT = 32_000
_LARGEST_NUMBER = 1_000_000
_YES = ("yes", "y", "true", "t", "1", "o", "on", "예", "네", "참", "✓", "✔")
_NO = ("", "no", "n", "false", "f", "0", "off", "아니요", "아니오", "거짓")
_THOUSANDS = re.compile(r"[-+]?[0-9]{1,3}([,\s'][0-9]{3})+")
# Three digits after a point or a comma are left out: 1.000 may be one or a thousand.
_NUMBER = re.compile(r"[-+]?[0-9]{1,18}([.,]0{1,2}|([.,][0-9]{1,18})?[eE]\+?[0-9]{1,2})?")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffd-\uffff]")
_SEPARATORS = re.compile(r"[\s,;]+")


def cell_text(row: Any, field: str) -> str:
    """A field as its editor shows it, and as `CellReader` reads it back."""
    if isinstance(row, Stem):
        return stem_cell(row, field)
    value = getattr(row, field)
    if isinstance(value, bool):
        return "yes" if value else ""
    return " ".join(value) if isinstance(value, tuple) else str(value)


class CellReader:
    """Turns typed, pasted or imported text into a field's value."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._tag_names = TagNames(grammar)
        self._readers: dict[tuple[type, str], Callable[[str], Any]] = {
            (Stem, "base"): _base,
            (Stem, "tag"): self._tag,
            (Stem, "symbol"): self._symbol,
            (Stem, "features"): self._features,
            (Stem, "derivations"): self._derivations,
            (Symbol, "name"): checked_name,
            (Symbol, "suffix_graph"): lambda text: self._graph(GraphKind.SUFFIX, text),
            (Symbol, "allomorph_graph"): lambda text: self._graph(GraphKind.ALLOMORPH, text),
            (Symbol, "tags"): lambda text: _distinct(map(self._tag, _words(text))),
            (Symbol, "shapes"): self._shapes,
            (Tag, "name"): _tag_name,
            (Tag, "kind"): lambda text: _one_of(text or "other", TAG_KINDS),
            (Tag, "characters"): lambda text: character_set(text) and text,
            (Tag, "symbol"): lambda text: text and self._symbol(text),
            (Feature, "name"): _feature_name,
            (Feature, "values"): lambda text: _distinct(map(checked_name, _words(text))),
            (TagMapping, "tagset"): lambda text: checked_name(text).lower(),
            (TagMapping, "pattern"): self._pattern,
            (TagMapping, "target"): _target,
            (Pin, "graph"): lambda text: self._graph(GraphKind.SUFFIX, text),
            (Setting, "name"): checked_name,
            (Letter, "character"): _character,
            (Letter, "position"): lambda text: _one_of(text, POSITIONS),
            (Letter, "letters"): lambda text: "".join(text.split()),
            (Priority, "first"): lambda text: self._rule("first", text),
            (Priority, "second"): lambda text: self._rule("second", text),
        }

    def read(self, kind: type[Any], field: str, text: str) -> Any:
        """Raises StudioError with the cause."""
        text = clean(text)
        if len(text) > LONGEST_TEXT:
            raise NotationError(tr("a cell holds at most {n:,} characters", n=LONGEST_TEXT))
        if bad := _CONTROL.search(text):
            raise NotationError(
                tr("the text has the unreadable character U+{code:04X}", code=ord(bad[0]))
            )
        if reader := self._readers.get((kind, field)):
            return reader(text)
        default = kind._field_defaults.get(field)
        if isinstance(default, bool):
            return _flag(text)
        return _number(text) if isinstance(default, int) else text

    def fault(self, kind: type[Any], field: str, text: str) -> str:
        """Why `read` would refuse the text, or ""."""
        try:
            self.read(kind, field, text)
        except StudioError as error:
            return str(error)
        return ""

    def choices(self, field: str) -> list[tuple[str, str]]:
        """What a cell, or the word being typed in it, may be completed to; and what that means."""
        grammar = self.grammar
        tables: dict[str, Mapping[str, Any]] = {
            "symbol": grammar.symbols,
            "features": grammar.features,
        }
        meanings = {name: row.description for name, row in tables.get(field, grammar.tags).items()}
        return [(text, meanings.get(text, "")) for text in self._choices(field)]

    def _choices(self, field: str) -> list[str]:
        grammar = self.grammar
        graphs = {
            "graph": GraphKind.SUFFIX,
            "suffix_graph": GraphKind.SUFFIX,
            "allomorph_graph": GraphKind.ALLOMORPH,
            "derivations": GraphKind.DERIVATION,
        }
        if field in graphs:
            return sorted(ref.name for ref in grammar.graphs if ref.kind == graphs[field])
        codes = [
            f"{feature.name}={value}" if value else feature.name
            for feature in grammar.features.values()
            for value in feature.values or ("",)
        ]
        if field in ("pattern", "first", "second"):
            return [*grammar.tags, *codes]
        lists: dict[str, Iterable[str]] = {
            "tag": grammar.tags,
            "tags": grammar.tags,
            "symbol": grammar.symbols,
            "features": codes,
            "kind": TAG_KINDS,
            "position": POSITIONS,
            "tagset": sorted({"sejong", "kaist", *(row.tagset for row in grammar.mappings)}),
        }
        return list(lists.get(field, ()))

    def citation_form(self, base: str, tag: str) -> str:
        """`base` with its tag's citation suffix, whether or not it was given."""
        suffix = self.grammar.tags[tag].citation if tag in self.grammar.tags else ""
        if not suffix or (base.endswith(suffix) and base != suffix):
            return base
        return base.removesuffix("-") + suffix

    def _tag(self, text: str) -> str:
        if not text:
            raise NotationError(tr("the part of speech is missing"))
        tag = self._tag_names.resolve(text) or text
        _refuse(tag_faults(self.grammar, tag))
        return tag

    def _symbol(self, text: str) -> str:
        if text not in self.grammar.symbols:
            alike = [name for name in self.grammar.symbols if name.casefold() == text.casefold()]
            text = alike[0] if len(alike) == 1 else text
        _refuse(symbol_faults(self.grammar, text))
        return text

    def _features(self, text: str) -> Features:
        features = parse_features(re.sub(r"[,;|]|(?<=\w)\s+(?=\w)", "+", text))
        _refuse(feature_faults(self.grammar, features))
        return features

    def _derivations(self, text: str) -> tuple[str, ...]:
        return _distinct(self._graph(GraphKind.DERIVATION, name) for name in _words(text))

    def _graph(self, kind: GraphKind, name: str) -> str:
        _refuse(graph_faults(self.grammar, kind, name))
        return name

    def _shapes(self, text: str) -> tuple[str, ...]:
        for shape in _words(text):
            compile_shape(shape, self.grammar.alphabet)
        return _distinct(_words(text))

    def _rule(self, field: str, text: str) -> str:
        mark, rest = split_mark(field, text)
        return mark + (rest if pattern_of(field, text) is None else self._pattern(rest))

    def _pattern(self, text: str) -> str:
        pattern = Pattern.parse(text)
        _refuse(pattern_faults(self.grammar, pattern))
        return str(pattern)


def checked_name(text: str) -> str:
    """A name that graphs and patterns can hold as it is."""
    if not NAME.fullmatch(text) or len(text) > limits.WORD_LENGTH:
        raise NotationError(
            tr("“{name}” cannot be a name; use letters, digits, _ and -", name=text[:40])
        )
    return text


def _tag_name(text: str) -> str:
    if "." in text:
        raise NotationError(tr("a tag's name cannot have a full stop, which patterns use"))
    return checked_name(text)


def _feature_name(text: str) -> str:
    if text in BUILT_IN:
        raise NotationError(tr("“{name}” is a built-in feature; choose another name", name=text))
    return checked_name(text)


def _base(text: str) -> str:
    if not text:
        raise NotationError(tr("the base form is empty"))
    if len(text) > limits.WORD_LENGTH:
        raise NotationError(tr("a base form has at most {n} characters", n=limits.WORD_LENGTH))
    if len(text.split()) > 1:
        raise NotationError(tr("“{base}” has a space, and a stem is part of one word", base=text))
    return text


def _target(text: str) -> str:
    if len(text.split()) != 1:
        raise NotationError(tr("write the tag that the other tagset uses, without spaces"))
    return text


def _character(text: str) -> str:
    if len(text) != 1:
        raise NotationError(tr("write exactly one character"))
    return text


def _number(text: str) -> int:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-") or "0"
    if _THOUSANDS.fullmatch(plain):
        plain = re.sub(r"[,\s']", "", plain)
    number = Decimal(plain.replace(",", ".")) if _NUMBER.fullmatch(plain) else None
    if number is None or number != int(number):
        raise NotationError(tr("“{text}” is not a whole number", text=text[:40]))
    if abs(number) > _LARGEST_NUMBER:
        raise NotationError(tr("a number lies between −{n:,} and {n:,}", n=_LARGEST_NUMBER))
    return int(number)


def _flag(text: str) -> bool:
    answer = fold(text) or text
    if answer not in (*_YES, *_NO):
        raise NotationError(tr("“{text}” is neither yes nor no", text=text[:40]))
    return answer in _YES


def _one_of(text: str, choices: tuple[str, ...]) -> str:
    if text.lower() not in choices:
        raise NotationError(tr("choose one of: {choices}", choices=", ".join(choices)))
    return text.lower()


def _words(text: str) -> list[str]:
    return list(filter(None, _SEPARATORS.split(text)))


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


def _refuse(faults: Iterable[Fault]) -> None:
    for _, message in faults:
        raise NotationError(message)
