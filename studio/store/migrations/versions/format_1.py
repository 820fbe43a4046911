"""The first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None

# Each small table's key, and its other columns with their defaults.
_SMALL_TABLES: dict[str, tuple[str, dict[str, str | int | bool]]] = {
    "symbols": (
        "name",
        {
            "suffix_graph": "",
            "allomorph_graph": "",
            "description": "",
            "example": "",
            "tags": "",
            "shapes": "",
            "priority": 0,
        },
    ),
    "tags": (
        "name",
        {
            "description": "",
            "kind": "other",
            "citation": "",
            "characters": "",
            "symbol": "",
            "guessable": False,
        },
    ),
    "features": ("name", {"description": "", "values": "", "hidden": False}),
    "mappings": ("tagset pattern", {"target": ""}),
    "letters": ("character position", {"letters": ""}),
    "test_words": ("word analysis", {"wanted": True, "note": ""}),
    "priorities": ("first second", {"cost": 0, "note": ""}),
    "pins": ("graph", {}),
    "settings": ("name", {"value": ""}),
    "last_change": ("token", {}),
}
_STEM_TEXTS = ("features", "derivations", "hanja", "note", "source")


def _column(name: str, default: str | int | bool = "") -> sa.Column[Any]:
    if isinstance(default, str):
        return sa.Column(name, sa.Text, nullable=False, server_default=default)
    literal = sa.text(str(int(default)))
    if isinstance(default, bool):
        return sa.Column(name, sa.Boolean, nullable=False, server_default=literal)
    whole = sa.CheckConstraint(f"typeof({name}) = 'integer'")
    return sa.Column(name, sa.Integer, whole, nullable=False, server_default=literal)


def _reference(name: str, target: str) -> sa.Column[str]:
    key = sa.ForeignKey(target, deferrable=True, initially="DEFERRED")
    return sa.Column(name, sa.Text, key, nullable=False)


def upgrade() -> None:
    for table, (key, defaults) in _SMALL_TABLES.items():
        op.create_table(
            table,
            *(sa.Column(name, sa.Text, primary_key=True) for name in key.split()),
            *(_column(name, default) for name, default in defaults.items()),
            sqlite_with_rowid=False,
        )
    written = sa.CheckConstraint("typeof(base) = 'text' AND base > ''")
    op.create_table(
        "stems",
        sa.Column("base", sa.Text, written, nullable=False),
        _reference("tag", "tags.name"),
        _reference("symbol", "symbols.name"),
        *map(_column, _STEM_TEXTS),
        _column("weight", 0),
        _column("needs_review", False),
        sa.Column("id", sa.Integer, primary_key=True),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_stems_base", "stems", ["base"])
    op.create_index("ix_stems_tag", "stems", ["tag", "base"])
    op.create_index("ix_stems_symbol", "stems", ["symbol", "base"])
    op.create_index("ix_stems_source", "stems", ["source"])
    op.create_index("ix_stems_weight", "stems", ["weight"])
    for name in ("features", "derivations", "hanja", "note"):
        op.create_index(f"ix_stems_{name}", "stems", [name], sqlite_where=sa.text(f"{name} != ''"))
    op.create_index("ix_stems_review", "stems", ["base"], sqlite_where=sa.text("needs_review = 1"))
    op.create_table(
        "stem_blocks",
        sa.Column("block", sa.Integer, primary_key=True),
        sa.Column("stamp", sa.Text, nullable=False),
    )
