"""The trained models as JSON files in the workspace's `model/`. docs/ranking.md specifies them."""

from pathlib import Path
from typing import Any, NamedTuple

import orjson

from studio.formats.text import read_text
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import InputError
from studio.store.paths import resource_path

RANKING_FILE, SYLLABLE_FILE = "model/ranking.json", "model/syllables.json"
FORMAT = 1
Table = dict[str, dict[str, int]]


class RankingModel(NamedTuple):
    """Costs added to those of the resources: for a clue, and for two clues of adjacent words."""

    corpora: dict[str, int]
    own: dict[str, int]
    links: Table


class SyllableCounts(NamedTuple):
    """How often each state wrote a syllable, and followed another inside a word or after a space.

    A state is a position (B, I, E or S), a hyphen and a tag. `nouns` counts the tags of nouns.
    """

    nouns: dict[str, int]
    syllables: Table
    inside: Table
    across: Table


def format_model(model: RankingModel | SyllableCounts) -> bytes:
    options = orjson.OPT_INDENT_2 | orjson.OPT_SORT_KEYS | orjson.OPT_APPEND_NEWLINE
    return orjson.dumps({"format": FORMAT, **model._asdict()}, option=options)


def read_ranking_model(workspace: Path) -> RankingModel | None:
    """None if the workspace has not been trained. Raises InputError."""
    parts = _read(workspace, RANKING_FILE, {"corpora": 1, "own": 1, "links": 2}, -(10**9))
    return RankingModel(**parts) if parts else None


def read_syllable_counts(workspace: Path) -> SyllableCounts | None:
    """None if the workspace has not been trained. Raises InputError."""
    depths = {"nouns": 1, "syllables": 2, "inside": 2, "across": 2}
    parts = _read(workspace, SYLLABLE_FILE, depths, 1)
    if parts and not parts["syllables"]:
        raise _damaged(workspace / SYLLABLE_FILE, tr("“{part}” is empty", part="syllables"))
    return SyllableCounts(**parts) if parts else None


def model_stamp(workspace: Path) -> tuple[tuple[int, int], ...]:
    """Changes when a model is trained again or removed."""
    paths = (workspace / name for name in (RANKING_FILE, SYLLABLE_FILE))
    return tuple((s.st_mtime_ns, s.st_size) for s in (p.stat() for p in paths if p.is_file()))


def _read(workspace: Path, name: str, depths: dict[str, int], least: int) -> dict[str, Any]:
    path = resource_path(workspace, name)
    if not path.exists():
        return {}
    try:
        data = orjson.loads(read_text(path, limit=limits.TABLE_BYTES))
    except InputError as error:
        raise _damaged(path, error.cause, error.line) from None
    except orjson.JSONDecodeError as error:
        raise _damaged(path, tr("it is not JSON"), error.lineno) from None
    version = data.get("format") if isinstance(data, dict) else None
    if isinstance(version, int) and version > FORMAT:
        cause = tr("a newer version of Eojeol Studio trained this model; upgrade, or train again")
        raise InputError(cause, str(path))
    if version != FORMAT:
        raise _damaged(path, tr("“{part}” is missing or wrong", part="format"))
    for part, depth in depths.items():
        if not _is_table(data.get(part), depth, least):
            raise _damaged(path, tr("“{part}” is missing or wrong", part=part))
    return {part: data[part] for part in depths}


def _is_table(value: object, depth: int, least: int) -> bool:
    if not isinstance(value, dict):
        return False
    if depth > 1:
        return all(row and _is_table(row, depth - 1, least) for row in value.values())
    return all(type(number) is int and number >= least for number in value.values())


def _damaged(path: Path, cause: str, line: int | None = None) -> InputError:
    text = tr("the trained model is damaged ({cause}); train again, or delete it", cause=cause)
    return InputError(text, str(path), line)
