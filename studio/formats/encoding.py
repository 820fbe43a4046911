"""Telling which encoding a text is in: UTF-8, UTF-16 or CP949, or else that it is in doubt."""

import codecs
import unicodedata
from collections import Counter
from functools import cache

from studio.i18n import tr
from studio.model.errors import InputError

SAMPLE_BYTES = 1 << 16
# UTF-32's first mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_UTF16 = ("utf-16-le", "utf-16-be")
_LIKELY, _LEAD = 0.5, 0.2


def choose_encoding(sample: bytes, whole: bool, source: str = "", asked: str | None = None) -> str:
    """The codec for a text that starts with `sample`, or is `whole`. Raises InputError in doubt.

    A byte-order mark outranks what was `asked`, and decodes as U+FEFF.
    """
    name = _codec(asked, source) if asked else None
    for mark, marked in _MARKS.items():
        if sample.startswith(mark):
            return marked
    if name == "utf-16":
        return max(_UTF16, key=lambda codec: _score(sample.decode(codec, "replace")))
    if name:
        return name
    if b"\0" not in sample and (_read(sample, "utf-8", whole) is not None or _is_utf8(sample)):
        return "utf-8"
    scores = sorted(
        (
            (_score_reading(text, codec), codec)
            for codec in ("utf-8" if b"\0" in sample else "cp949", *_UTF16)
            if (text := _read(sample, codec, whole)) is not None
        ),
        reverse=True,
    )
    (best, codec), (second, _) = [*scores, (0.0, ""), (0.0, "")][:2]
    if best >= _LIKELY and best - second >= _LEAD:
        return codec
    raise InputError(
        tr(
            "the encoding is in doubt: this is not clearly UTF-8, UTF-16 or CP949 text; "
            "save it as UTF-8, or name its encoding with --encoding"
        ),
        source,
    )


def _codec(name: str, source: str) -> str:
    try:
        # Refuses the codecs that are not for text, too.
        "a".encode(name)
        found = codecs.lookup(name).name
    except (LookupError, ValueError) as error:
        cause = tr("“{name}” is not an encoding; try utf-8, utf-16 or cp949", name=name)
        raise InputError(cause, source) from error
    # Files that are called EUC-KR nearly always mean Windows' superset of it.
    return {"euc_kr": "cp949", "utf-8-sig": "utf-8"}.get(found, found)


def _read(sample: bytes, codec: str, whole: bool) -> str | None:
    try:
        return codecs.getincrementaldecoder(codec)().decode(sample, whole)
    except UnicodeError:
        return None


def _is_utf8(sample: bytes) -> bool:
    """Whether it is UTF-8 with a few bad bytes, which the reader can then point at."""
    text = sample.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good > 2 * bad and sum(_weight(c) == 1 for c in text if not c.isascii()) > bad


def _score_reading(text: str, codec: str) -> float:
    if codec in _UTF16:
        # Any two bytes make some character, but spaces and line ends don't arise by chance.
        spaced = any(space in text for space in " \t\r\n")
        return _score(text) + (0.4 if spaced else -0.2)
    if codec == "cp949":
        # ASCII says nothing here: accented Latin text has it too.
        return _score("".join(c for c in text if not c.isascii())) + 0.1
    return _score(text)


def _score(text: str) -> float:
    return sum(_weight(c) * count for c, count in Counter(text).items()) / max(len(text), 1)


@cache
def _weight(character: str) -> float:
    """How usual the character is in our users' files, from 1 down to -1."""
    if character in "\t\r\n" or " " <= character <= "~":
        return 1
    if "가" <= character <= "힣":
        # The 2,350 syllables of the national standard cover nearly all real text.
        return 1 if len(character.encode("euc_kr")) == 2 else 0
    if "\u1100" <= character <= "\u11ff" or "ㄱ" <= character <= "ㆎ":
        return 1
    category = unicodedata.category(character)
    if category in ("Cc", "Cn", "Co", "Cs") or character == "\ufffd":
        return -1
    return 0.5 if category[0] in "PS" else 0.3
