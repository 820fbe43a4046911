"""A tag's `characters`: single characters and ranges such as `0-9`."""

import re

from studio.i18n import tr
from studio.model.errors import NotationError


def character_set(characters: str) -> str:
    """The same set as a regular expression. Raises NotationError."""
    parts = []
    for unit in re.findall(r".-.|.", characters.replace(" ", "")):
        if unit[0] > unit[-1]:
            raise NotationError(tr("the range “{range}” runs backwards", range=unit))
        parts.append(re.escape(unit[0]) + (f"-{re.escape(unit[2])}" if len(unit) > 1 else ""))
    return f"[{''.join(parts)}]" if parts else "(?!)"
