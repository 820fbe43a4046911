"""Following new names into the two-level rule files, and touching nothing else in them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from studio.formats.text import read_text
from studio.formats.twol import FILE_BYTES
from studio.formats.twol_tokens import LINE_END, SECTIONS, Kind, tokens
from studio.model.errors import InputError
from studio.store.paths import resource_files
from studio.store.table_names import Name, NameMapper

# The sections whose plain words name something of the tables.
_NAMED = {"Stems": "symbol", "Ignore": "feature"}


def renamed_rule_files(workspace: Path, renames: Mapping[Name, str]) -> dict[str, str]:
    """The files that change. One that cannot be read says so in the Rules tab."""
    changed = {}
    for relative, path in resource_files(workspace, ("rules",)):
        if relative.endswith(".twol"):
            with suppress(InputError):
                old = read_text(path, limit=2 * FILE_BYTES)
                if (new := _renamed(old, renames)) != old:
                    changed[relative] = new
    return changed


def _renamed(text: str, renames: Mapping[Name, str]) -> str:
    mapper = NameMapper(lambda name: renames.get(name, name.text))
    line_starts = [0, *(end.end() for end in LINE_END.finditer(text))]
    pieces, copied, section, before_equals = [], 0, "", True
    for token in tokens(text):
        new = token.text
        if token.kind == Kind.SECTION:
            section, before_equals = token.text, True
        elif token.is_mark("=", ";"):
            before_equals = token.text == ";"
        elif token.kind == Kind.PATTERN:
            new = f"<{mapper.pattern(token.text[1:-1])}>"
        elif token.kind == Kind.TERM and section in _NAMED and before_equals:
            name = Name(_NAMED[section], re.sub("%(.)", r"\1", token.text))
            new = _escaped(renames[name]) if name in renames else new
        if new != token.text:
            start = line_starts[token.place.line - 1] + token.place.column
            pieces += [text[copied:start], new]
            copied = start + token.place.length
    return "".join(pieces) + text[copied:]


def _escaped(name: str) -> str:
    is_keyword = name in (*SECTIONS, "except")
    return "%" * is_keyword + re.sub(r"(?<!\w)_|_(?!\w)", "%_", name)
