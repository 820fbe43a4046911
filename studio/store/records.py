"""Rows as the model has them, and records as SQLite holds them."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any, TypeVar, cast, get_type_hints

from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.features import Features, format_features
from studio.model.rows import (
    Feature,
    Letter,
    Pin,
    Priority,
    Setting,
    Stem,
    Symbol,
    Tag,
    TagMapping,
    TestWord,
)

Row = Stem | Symbol | Tag | Feature | TagMapping | Letter | TestWord | Priority | Pin | Setting
AnyRow = TypeVar("AnyRow", bound=Row)
Record = tuple[Any, ...]

TABLE_NAMES: dict[type[Row], str] = {
    Stem: "stems",
    Symbol: "symbols",
    Tag: "tags",
    Feature: "features",
    TagMapping: "mappings",
    Letter: "letters",
    TestWord: "test_words",
    Priority: "priorities",
    Pin: "pins",
    Setting: "settings",
}
_FIELD_TYPES = {kind: get_type_hints(kind) for kind in TABLE_NAMES}
_TWO_FIELD_KEYS = (TagMapping, Letter, TestWord, Priority)


def key_fields(kind: type[Row]) -> tuple[str, ...]:
    return ("id",) if kind is Stem else kind._fields[: 2 if kind in _TWO_FIELD_KEYS else 1]


def key_of(row: Row) -> Record:
    return tuple(getattr(row, name) for name in key_fields(type(row)))


def field_types(kind: type[Row]) -> dict[str, Any]:
    return _FIELD_TYPES[kind]


def to_cell(kind: type[Row], field: str, value: Any) -> Any:
    """One field's value as it is stored."""
    declared = field_types(kind)[field]
    if declared == Features:
        return _join_features(value)
    if declared == tuple[str, ...]:
        return _join_names(value)
    if kind is Stem and field == "base":
        return _checked_base(value)
    return declared(value)


def from_cell(kind: type[Row], field: str, cell: Any) -> Any:
    """Lenient, so that whatever another program stored can be shown and put right."""
    declared = field_types(kind)[field]
    if declared == Features:
        return _split_features(str(cell))
    if declared == tuple[str, ...]:
        return _split_names(str(cell))
    if declared is int:
        return cell if isinstance(cell, int) else 0
    return declared(cell)


def to_record(row: Row) -> Record:
    if isinstance(row, Stem):
        base, tag, symbol, features, derivations, hanja, note, source, weight, review, id_ = row
        return (
            _checked_base(base),
            tag,
            symbol,
            _join_features(features),
            _join_names(derivations),
            hanja,
            note,
            source,
            weight,
            1 if review else 0,
            id_,
        )
    return tuple(to_cell(type(row), *pair) for pair in zip(row._fields, row, strict=True))


def from_record(kind: type[AnyRow], record: Sequence[Any]) -> AnyRow:
    """`record` has the table's columns in the order of the class's fields."""
    of: Any = kind
    if kind is Stem:
        return cast(AnyRow, stem_from_record(record))
    return cast(AnyRow, of._make(map(partial(from_cell, of), of._fields, record)))


def stem_from_record(record: Sequence[Any]) -> Stem:
    base, tag, symbol, features, derivations, hanja, note, source, weight, review, id_ = record
    return Stem(
        base,
        tag,
        symbol,
        _split_features(features),
        _split_names(derivations),
        hanja,
        note,
        source,
        weight,
        bool(review),
        id_,
    )


def _checked_base(base: str) -> str:
    if not base.strip() or "\0" in base:
        raise StudioError(tr("a stem needs a base form"))
    return unicodedata.normalize("NFC", base)


@lru_cache(maxsize=4096)
def _join_features(features: Features) -> str:
    return format_features(features)


@lru_cache(maxsize=4096)
def _split_features(text: str) -> Features:
    codes = (code.partition("=") for code in str(text).split("+") if code.strip())
    return tuple(sorted({name.strip(): value.strip() for name, _, value in codes}.items()))


@lru_cache(maxsize=4096)
def _join_names(names: tuple[str, ...]) -> str:
    for name in names:
        if name.split() != [name]:
            raise StudioError(tr("“{name}” cannot be in a list: it has a space", name=name))
    return " ".join(names)


@lru_cache(maxsize=4096)
def _split_names(text: str) -> tuple[str, ...]:
    return tuple(str(text).split())
