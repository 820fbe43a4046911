"""The syntax of lexc, which foma, HFST and xfst all read."""

import re
from collections.abc import Iterable, Iterator, Mapping

ROOT, WORD_END = "Root", "#"

# A continuation class: for each class that may follow, the forms that lead to it.
Lexicon = dict[str, list[str]]

_SPECIAL = re.compile(r'[\s!"#%0:;<>]')
_KEYWORD = re.compile(r"END|LEXICON|Lexicon|Definitions|Multichar_Symbols|MULTICHAR_SYMBOLS")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")


def escape(text: str) -> str:
    escaped = _SPECIAL.sub(r"%\g<0>", text)
    return f"%{escaped}" if _KEYWORD.match(escaped) else escaped


def can_write(text: str) -> bool:
    """No escape makes a line end or a tab part of an entry."""
    return not _CONTROL.search(text)


def form(upper: str, lower: str) -> str:
    """An entry without its continuation class."""
    if upper == lower:
        return escape(upper)
    return f"{escape(upper) or 0}:{escape(lower) or 0}"


def class_name(text: str) -> str:
    """A name that needs no escape and is no keyword."""
    name = re.sub(r"\W", "_", text)
    return f"_{name}" if not name or name[0] == "0" or _KEYWORD.match(name) else name


def format_lexc(
    comments: Iterable[str], symbols: Iterable[str], lexicons: Mapping[str, Lexicon]
) -> Iterator[str]:
    """The file in parts. ROOT must be the first of `lexicons`."""
    yield from (f"! {comment}\n" for comment in comments)
    if declared := sorted(symbols):
        yield "\nMultichar_Symbols\n"
        yield from (f"{escape(symbol)}\n" for symbol in declared)
    for name, lexicon in lexicons.items():
        yield f"\nLEXICON {name}\n"
        for following, forms in lexicon.items():
            yield "".join(f"{text} {following} ;\n".lstrip(" ") for text in forms)
