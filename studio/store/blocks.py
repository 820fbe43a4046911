"""Stems fall into blocks by their first character, so that a rebuild can redo only one.

Hangul stems that share a first consonant and vowel share a block. Triggers in plain SQL give a
block a new random stamp whenever any program writes one of its rows.
"""

import sqlite3

BLOCKS = 61
_WIDTH, _SHIFT = 28, 12
_LAST_CODE = 0x10FFFF
RESTAMP = "UPDATE stem_blocks SET stamp = lower(hex(randomblob(8)))"


def block_of(base: str) -> int:
    return (ord(base[0]) + _SHIFT) // _WIDTH % BLOCKS


def _block(base: str) -> str:
    return f"(unicode({base}) + {_SHIFT}) / {_WIDTH} % {BLOCKS}"


def _trigger(name: str, event: str, *bases: str) -> tuple[str, str]:
    body = " ".join(f"{RESTAMP} WHERE block = {_block(base)};" for base in bases)
    return name, f"CREATE TRIGGER {name} {event} ON stems BEGIN {body} END"


# A row that REPLACE pushes out fires no trigger of its own.
_REPLACED = "(SELECT base FROM stems WHERE id = NEW.id)"
TRIGGERS = dict(
    (
        _trigger("stems_inserted", "BEFORE INSERT", "NEW.base", _REPLACED),
        _trigger("stems_updated", "AFTER UPDATE", "OLD.base", "NEW.base"),
        _trigger("stems_renumbered", "BEFORE UPDATE OF id", _REPLACED),
        _trigger("stems_deleted", "AFTER DELETE", "OLD.base"),
    )
)

# A block is a few hundred ranges of the index on `base`, and so needs no index of its own.
# Any text sorts before a blob, which closes the last range.
BLOCK_ROWS = f"""
WITH RECURSIVE ranges(code) AS (
    SELECT ? * {_WIDTH} - {_SHIFT}
    UNION ALL SELECT code + {_WIDTH * BLOCKS} FROM ranges
    WHERE code + {_WIDTH * BLOCKS} <= {_LAST_CODE}
)
SELECT id, base, tag, symbol, features, derivations, weight FROM ranges CROSS JOIN stems
WHERE base >= char(max(code, 1))
AND base < CASE WHEN code + {_WIDTH} > {_LAST_CODE} THEN x'' ELSE char(code + {_WIDTH}) END
"""


def stored_triggers(connection: sqlite3.Connection) -> dict[str, str]:
    return dict(connection.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"))


def stamps(connection: sqlite3.Connection) -> dict[int, str]:
    return dict(connection.execute("SELECT block, stamp FROM stem_blocks"))


def are_stamped(connection: sqlite3.Connection) -> bool:
    present = connection.execute("SELECT block FROM stem_blocks ORDER BY block").fetchall()
    whole = present == list(zip(range(BLOCKS)))
    return whole and TRIGGERS.items() <= stored_triggers(connection).items()


def drop_triggers(connection: sqlite3.Connection) -> None:
    for name in TRIGGERS:
        connection.execute(f"DROP TRIGGER IF EXISTS {name}")


def create_triggers(connection: sqlite3.Connection) -> None:
    for definition in TRIGGERS.values():
        connection.execute(definition)


def reset_stamps(connection: sqlite3.Connection) -> None:
    """Put the triggers in place, and distrust every stamp that was made without them."""
    drop_triggers(connection)
    create_triggers(connection)
    connection.execute("DELETE FROM stem_blocks")
    connection.executemany("INSERT INTO stem_blocks VALUES (?, '')", zip(range(BLOCKS)))
    connection.execute(RESTAMP)
