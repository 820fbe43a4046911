"""mecab-ko user dictionaries: `surface,left,right,cost,tag,class,coda,reading,type,…`."""

import re
from collections.abc import Iterator

from studio.formats.cells import Line
from studio.formats.delimited import commonest_delimiter, read_delimited
from studio.i18n import tr
from studio.model.errors import InputError
from studio.model.letters import jamo_of

COLUMNS = ("base", "tag", "weight", "hanja", "note")
_TAG = re.compile("[A-Z][A-Z+]+")
_HANJA = re.compile("[\u3400-\u9fff\uf900-\ufaff]")


def looks_like_mecab(line: str) -> bool:
    cells = [cell.strip(' "*') for cell in re.split("[,;\t]", line)]
    if len(cells) < 6 or not all(cell.isdigit() or not cell for cell in cells[1:3]):
        return False
    # A cost with a decimal comma or a thousands mark takes two places here.
    return any(_TAG.fullmatch(cell) for cell in cells[4:6])


def read_mecab(text: str, source: str = "") -> Iterator[Line | InputError]:
    """The COLUMNS of each row."""
    for record in read_delimited(text, commonest_delimiter(text), source):
        if isinstance(record, InputError):
            yield record
            continue
        number, cells = record
        if not any(cells) or cells[0].startswith("#"):
            continue
        plain = ["" if cell == "*" else cell for cell in cells] + [""] * 9
        _, _, _, cost, tag, meaning, _, reading, kind = plain[:9]
        if len(cells) < 5:
            cause = tr("a row needs a surface, two context numbers, a cost and a tag")
            yield InputError(cause, source, number)
        elif "+" in tag or kind == "Inflect":
            cause = tr("the row is a variant or a sequence of morphemes, not a stem")
            yield InputError(cause, source, number)
        elif _HANJA.search(cells[0]) and reading and not _HANJA.search(reading):
            yield number, [reading, tag, cost, cells[0], meaning]
        else:
            yield number, [cells[0], tag, cost, "", meaning]


def format_mecab(form: str, tag: str, weight: int) -> str:
    """The context numbers are left for mecab's dictionary compiler to fill."""
    last = jamo_of(form[-1])
    coda = "*" if last is None else "T" if last[2] else "F"
    if re.search('[,"]', form):
        form = '"' + form.replace('"', '""') + '"'
    return f"{form},,,{weight},{tag},*,{coda},{form},*,*,*,*"
