"""A workspace's rule files, `rules/NAME.twol`. Each is a rule set of its own."""

from pathlib import Path

from studio.formats.text import read_text
from studio.formats.twol import FILE_BYTES
from studio.store.paths import resource_files

_FOLDER, _SUFFIX = "rules", ".twol"
DEFAULT_NAME = "main"


def rule_files(workspace: Path) -> dict[str, Path]:
    """By name, in order."""
    return {
        relative[len(_FOLDER) + 1 : -len(_SUFFIX)]: path
        for relative, path in resource_files(workspace, (_FOLDER,))
        if relative.endswith(_SUFFIX)
    }


def relative_path(name: str) -> str:
    return f"{_FOLDER}/{name}{_SUFFIX}"


def read_rules(path: Path, encoding: str | None = None) -> str:
    """Raises InputError. UTF-16 takes up to twice the bytes."""
    text = read_text(path, encoding, 2 * FILE_BYTES)
    return text.replace("\r\n", "\n").replace("\r", "\n")
