"""The columns of a table of stems: their names in users' files, and a stem's cells."""

import re
import unicodedata
from collections.abc import Sequence

from studio.formats.cells import clean
from studio.model.features import format_features
from studio.model.rows import Stem

FIELDS = tuple(name for name in Stem._fields if name != "id")

# For each field, the titles that people give its column. An earlier title wins over a later one.
_TITLES = {
    "base": "base, base form, lemma, headword, stem, word, entry, form, lexeme, term, surface, "
    "표제어, 기본형, 어간, 단어, 어휘, 낱말, 원형, 형태, 형태소, 표층형, 용어",
    "tag": "tag, pos, part of speech, pos tag, word class, xpos, 태그, 품사, 품사 태그, 품사명",
    "symbol": "symbol, compatibility symbol, inflection class, conjugation class, paradigm, "
    "결합 기호, 기호, 활용 유형, 활용 부류",
    "features": "features, feature, feats, 자질",
    "derivations": "derivations, derivation, 파생",
    "hanja": "hanja, chinese characters, 한자, 원어, 한자어, 한자 표기",
    "note": "note, notes, comment, comments, remark, remarks, memo, 비고, 메모, 주석, 참고",
    "source": "source, 출처",
    "weight": "weight, cost, 가중치, 비용",
    "needs_review": "needs_review, review, to review, 검토, 검토 필요",
}


def fold(name: str) -> str:
    """A name without the case, width, spaces and punctuation that people vary."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", clean(name)).casefold())


_FIELD_OF = {
    fold(title): (field, rank)
    for field, titles in _TITLES.items()
    for rank, title in enumerate(titles.split(","))
}


def recognise_columns(titles: Sequence[str]) -> dict[int, str]:
    """The field of each column whose title is known, in whole or in part: `품사 (POS)`."""
    found = []
    for column, title in enumerate(titles):
        parts = [title, *re.split(r"[()\[\]/\n]", title)] if len(title) < 100 else []
        for place, part in enumerate(parts):
            if known := _FIELD_OF.get(fold(part)):
                found.append((place > 0, known[1], column, known[0]))
                break
    columns: dict[str, int] = {}
    for _, _, column, field in sorted(found):
        columns.setdefault(field, column)
    return {column: field for field, column in columns.items()}


def stem_cell(stem: Stem, field: str) -> str:
    if field == "features":
        return format_features(stem.features)
    if field == "derivations":
        return " ".join(stem.derivations)
    if field == "needs_review":
        return "yes" if stem.needs_review else ""
    return str(getattr(stem, field))


def stem_cells(stem: Stem) -> list[str]:
    return [stem_cell(stem, field) for field in FIELDS]
