"""The tables of `resources.db` in the current format. A change here needs a migration."""

from typing import Any

from sqlalchemy import (
    Boolean,
    CheckConstraint,
    Column,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    text,
)

metadata = MetaData()


def _key(name: str) -> Column[str]:
    return Column(name, Text, primary_key=True)


def _text(name: str, default: str = "") -> Column[str]:
    return Column(name, Text, nullable=False, server_default=default)


def _number(name: str) -> Column[int]:
    whole = CheckConstraint(f"typeof({name}) = 'integer'")
    return Column(name, Integer, whole, nullable=False, server_default=text("0"))


def _flag(name: str, default: bool = False) -> Column[bool]:
    return Column(name, Boolean, nullable=False, server_default=text(str(int(default))))


def _reference(name: str, target: str) -> Column[str]:
    # Deferred, so that one change can rename a row and repoint its stems in either order.
    key = ForeignKey(target, deferrable=True, initially="DEFERRED")
    return Column(name, Text, key, nullable=False)


def _small_table(name: str, *columns: Column[Any]) -> Table:
    return Table(name, metadata, *columns, sqlite_with_rowid=False)


symbols = _small_table(
    "symbols",
    _key("name"),
    *map(_text, ("suffix_graph", "allomorph_graph", "description", "example", "tags", "shapes")),
    _number("priority"),
)
tags = _small_table(
    "tags",
    _key("name"),
    _text("description"),
    _text("kind", "other"),
    *map(_text, ("citation", "characters", "symbol")),
    _flag("guessable"),
)
features = _small_table(
    "features", _key("name"), _text("description"), _text("values"), _flag("hidden")
)
mappings = _small_table("mappings", _key("tagset"), _key("pattern"), _text("target"))
letters = _small_table("letters", _key("character"), _key("position"), _text("letters"))
test_words = _small_table(
    "test_words", _key("word"), _key("analysis"), _flag("wanted", True), _text("note")
)
priorities = _small_table(
    "priorities", _key("first"), _key("second"), _number("cost"), _text("note")
)
pins = _small_table("pins", _key("graph"))
settings = _small_table("settings", _key("name"), _text("value"))

stems = Table(
    "stems",
    metadata,
    Column("base", Text, CheckConstraint("typeof(base) = 'text' AND base > ''"), nullable=False),
    _reference("tag", "tags.name"),
    _reference("symbol", "symbols.name"),
    *map(_text, ("features", "derivations", "hanja", "note", "source")),
    _number("weight"),
    _flag("needs_review"),
    Column("id", Integer, primary_key=True),
    Index("ix_stems_base", "base"),
    Index("ix_stems_tag", "tag", "base"),
    Index("ix_stems_symbol", "symbol", "base"),
    Index("ix_stems_source", "source"),
    Index("ix_stems_weight", "weight"),
    *(
        Index(f"ix_stems_{name}", name, sqlite_where=text(f"{name} != ''"))
        for name in ("features", "derivations", "hanja", "note")
    ),
    Index("ix_stems_review", "base", sqlite_where=text("needs_review = 1")),
    # An id is never used twice, so undoing a deletion finds its place free.
    sqlite_autoincrement=True,
)

# See `studio.store.blocks`.
stem_blocks = Table(
    "stem_blocks",
    metadata,
    Column("block", Integer, primary_key=True),
    Column("stamp", Text, nullable=False),
)
# The last change that wrote both rows and files; see `studio.store.journal`.
last_change = _small_table("last_change", _key("token"))
