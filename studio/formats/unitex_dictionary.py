"""Korean Unitex dictionaries: a row is `base,hanja,Tag+code+/dDerivation,symbol`."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from studio.i18n import tr
from studio.model.errors import InputError, NotationError
from studio.model.features import NAME, format_features, parse_features
from studio.model.rows import Stem

_DERIVATION = "/d"
_UNIT = re.compile(r"\\.|.")


def parse_dictionary(text: str, source: str = "") -> tuple[list[Stem], list[InputError]]:
    """The good rows, and an error for each bad one. A row may lack its symbol."""
    stems, errors = [], []
    for _, entry in read_entries(text, source):
        if isinstance(entry, InputError):
            errors.append(entry)
        else:
            stems.append(entry)
    return stems, errors


def read_entries(text: str, source: str = "") -> Iterator[tuple[int, Stem | InputError]]:
    """Each row with its line number. A line that starts with a slash is a comment."""
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if (row := unicodedata.normalize("NFC", line).strip()) and not row.startswith("/"):
            try:
                yield number, _parse_row(row)
            except NotationError as error:
                yield number, InputError(str(error), source, number)


def format_dictionary(stems: Iterable[Stem]) -> Iterator[str]:
    """One line a stem, without its line end."""
    for stem in stems:
        shown = tuple((n, v) for n, v in stem.features if v or n not in stem.derivations)
        codes = [stem.tag, format_features(shown), *(_DERIVATION + d for d in stem.derivations)]
        base, hanja, symbol = map(_escape, (stem.base, stem.hanja, stem.symbol))
        yield f"{base},{hanja},{'+'.join(filter(None, codes))},{symbol}"


def _parse_row(row: str) -> Stem:
    fields = [field.strip() for field in _split(row)]
    if len(fields) != 4:
        raise NotationError(
            tr("a row needs 4 fields, base,hanja,Tag+code,symbol; it has {n}", n=len(fields))
        )
    base, hanja, codes, symbol = fields
    tag, *rest = (code.strip() for code in codes.split("+"))
    if not base:
        raise NotationError(tr("the base form is empty"))
    if not NAME.fullmatch(tag):
        raise NotationError(tr("“{tag}” is not a tag's name", tag=tag))
    derivations = [code[2:] for code in rest if code.startswith(_DERIVATION) and code[2:]]
    plain = [code for code in rest if not (code.startswith(_DERIVATION) and code[2:])]
    features = parse_features("+".join(plain + [d for d in derivations if NAME.fullmatch(d)]))
    return Stem(base, tag, symbol, features, tuple(dict.fromkeys(derivations)), hanja)


def _split(row: str) -> list[str]:
    if "\\" not in row:
        return row.split(",")
    fields = [""]
    for unit in _UNIT.findall(row):
        if unit == ",":
            fields.append("")
        else:
            fields[-1] += unit[-1]
    return fields


def _escape(text: str) -> str:
    """A sign in front is escaped too, lest a spreadsheet take the cell for a formula."""
    return re.sub(r"[\\,/]|^[-=+@]", r"\\\g<0>", " ".join(text.split()))
