"""Telling quickly, with the standard library alone, whether a build is up to date."""

import hashlib
from contextlib import closing
from pathlib import Path

from studio.model import limits
from studio.model.errors import InputError
from studio.store.connection import FORMAT, connect, database_of, format_of, scalar, stored_columns
from studio.store.errors import storage_errors
from studio.store.paths import ATTACHED, graph_entries, read_entry, resource_files

_BUILD_TABLES = (
    "stem_blocks",
    "symbols",
    "tags",
    "features",
    "mappings",
    "letters",
    "priorities",
    "pins",
    "settings",
)


def fingerprint(path: Path | str) -> str:
    """A text that changes when anything that a build reads does, whoever changed it."""
    return _stamp(Path(path).absolute(), _BUILD_TABLES, ())


def state_stamp(path: Path | str) -> str:
    """Like `fingerprint`, but for all that a snapshot holds."""
    return _stamp(Path(path).absolute(), (*_BUILD_TABLES, "test_words"), ("rules", *ATTACHED))


def _stamp(folder: Path, tables: tuple[str, ...], folders: tuple[str, ...]) -> str:
    digest = hashlib.blake2b(digest_size=16)

    def add(name: str, content: bytes) -> None:
        digest.update(f"{name!a} {len(content)} ".encode() + content)

    with storage_errors(folder):
        with closing(connect(database_of(folder))) as connection:
            connection.execute("BEGIN")
            found = format_of(connection, folder)
            add("format", b"%d of %d" % (found, FORMAT))
            for table in tables:
                names = (name.replace('"', '""') for name in stored_columns(connection, table))
                if row := " || ".join(f"""quote("{name}") || ','""" for name in names):
                    query = f"SELECT CAST(group_concat({row}) AS BLOB) FROM {table}"
                    add(table, scalar(connection, query) or b"")
        for ref, entry in sorted(graph_entries(folder).items()):
            try:
                add(str(ref), read_entry(folder, entry, limits.GRAPH_BYTES))
            except InputError:
                add(str(ref), b"")
        for name, file in resource_files(folder, folders):
            if name.partition("/")[0] in ATTACHED:  # Too large to read every minute.
                status = file.stat()
                add(name, b"%d %d" % (status.st_size, status.st_mtime_ns))
            else:
                add(name, file.read_bytes())
    return digest.hexdigest()
