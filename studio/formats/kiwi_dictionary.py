"""Kiwi user dictionaries: `form`, `tag` and perhaps a score, with tabs between them."""

import math
import re
from collections.abc import Iterator

from studio.formats.cells import Line, clean, split_lines
from studio.i18n import tr
from studio.model.errors import InputError

COLUMNS = ("base", "tag", "weight", "note")
# A score is a log probability, where a weight is a cost.
WEIGHT_PER_POINT = -100
_TAG = re.compile(r"([^/+]+?)(-[IR])?")
_ROW = re.compile(r"[^\t,;]+\s(?:\S+/)?[A-Z][A-Z_0-9]+(?:-[IR])?(?:\s+[-+]?[0-9.]+)?\s*(?:#.*)?")


def looks_like_kiwi(line: str) -> bool:
    return len(line) < 500 and _ROW.fullmatch(line) is not None


def read_kiwi(text: str, source: str = "") -> Iterator[Line | InputError]:
    """The COLUMNS of each row."""
    for number, line in enumerate(split_lines(text), 1):
        if (row := clean(line)) and not row.startswith("#"):
            try:
                yield number, _cells(row)
            except InputError as error:
                yield InputError(error.cause, source, number)


def format_kiwi(form: str, tag: str, weight: int) -> str:
    return f"{form}\t{tag}\t{weight / WEIGHT_PER_POINT:z.2f}"


def _cells(row: str) -> list[str]:
    row, *comment = re.split(r"\s#", row, maxsplit=1)
    fields = list(filter(None, map(str.strip, row.split("\t")))) if "\t" in row else row.split()
    if not 2 <= len(fields) <= 3:
        raise InputError(tr("a row needs a form, a tag and perhaps a score, with tabs between"))
    form, analysis, score = (*fields, "0")[:3]
    tag = _TAG.fullmatch(analysis.removeprefix(form + "/"))
    if not tag or form.endswith("$"):
        raise InputError(tr("the row is a variant or a sequence of morphemes, not a stem"))
    try:
        weight = float(score.replace("−", "-")) * WEIGHT_PER_POINT
    except ValueError:
        weight = math.nan
    if not math.isfinite(weight):
        raise InputError(tr("the score “{text}” is not a number", text=score))
    # Kiwi's mark for an irregular or regular stem helps whoever reviews the symbol.
    notes = [tag[0] if tag[2] else "", *map(str.strip, comment)]
    return [form, tag[1], str(round(weight)), "; ".join(filter(None, notes))]
