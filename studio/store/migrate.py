"""Bringing a database to the current format. Alembic is slow to import, so import this late."""

from pathlib import Path

from alembic import command
from alembic.config import Config

from studio.store import blocks
from studio.store.connection import APPLICATION_ID, FORMAT
from studio.store.database import check_triggers, driver, make_engine, writing

SCRIPTS = Path(__file__).with_name("migrations")


def upgrade(file: Path) -> None:
    """Run the missing migrations in one transaction. An empty file gets the whole schema."""
    config = Config()
    config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
    engine = make_engine(file)
    try:
        with engine.connect() as connection:
            driver(connection).execute("PRAGMA journal_mode = WAL").fetchall()
        with writing(engine) as connection:
            raw = driver(connection)
            blocks.drop_triggers(raw)
            check_triggers(raw)
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
            blocks.reset_stamps(raw)
            raw.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            raw.execute(f"PRAGMA user_version = {FORMAT}")
    finally:
        engine.dispose()
