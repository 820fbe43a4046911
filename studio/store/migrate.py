"""Bringing a database to the current format. Alembic is slow to import, so import this late."""

import sqlite3
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError

from studio.i18n import tr
from studio.model.errors import StudioError
from studio.store import blocks
from studio.store.connection import APPLICATION_ID, FORMAT, stored_columns
from studio.store.database import check_triggers, driver, make_engine, writing
from studio.store.errors import damaged

SCRIPTS = Path(__file__).with_name("migrations")


def upgrade(file: Path) -> None:
    """Run the missing migrations in one transaction. An empty file gets the whole schema."""
    config = Config()
    config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
    engine = make_engine(file, _configure)
    try:
        with writing(engine) as connection:
            raw = driver(connection)
            blocks.drop_triggers(raw)
            check_triggers(raw)
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
            blocks.reset_stamps(raw)
            raw.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            raw.execute(f"PRAGMA user_version = {FORMAT}")
    except CommandError as error:
        raise damaged(file.parent, error) from error
    finally:
        engine.dispose()


def _configure(connection: sqlite3.Connection) -> None:
    connection.execute("PRAGMA journal_mode = WAL").fetchall()
    # SQLite alters a table by remaking it, which the keys that point at it would forbid.
    connection.execute("PRAGMA foreign_keys = OFF")
    for (name,) in connection.execute("SELECT name FROM sqlite_master").fetchall():
        if name.lower() == "alembic_version" and not stored_columns(connection, name):
            raise StudioError(tr("the table {table} is missing or altered", table=name))
