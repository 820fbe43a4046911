"""Splitting text into sentences and tokens."""

import re
import unicodedata
from collections.abc import Iterator

# Characters that show nothing. Inside a word they are ignored; elsewhere they count as space.
_INVISIBLE = "\u00ad\u200c\u200d\u2060\ufeff"
_SPACE = f"\\s\u200b{_INVISIBLE}"
# Combining marks, Hangul tone marks and variation selectors stay with the character before them.
_MARKS = (
    "\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\u302e\u302f\ufe00-\ufe0f\ufe20-\ufe2f"
)
# U+318D is a letter to Unicode, but today's texts use it as a middle dot. Old Hangul in the
# private use area is made of letters.
_LETTER = "(?:[^\\W_\u318d]|[\ue0bc-\uf8f7])"
_WORD = f"{_LETTER}(?:{_LETTER}|[{_MARKS}]|(?<=\\d)[.,](?=\\d)|[{_INVISIBLE}]+(?={_LETTER}))*"
_PICTURE_PART = f"[{_MARKS}\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]|\u200d[^\\w\\s]"
_OTHER = f"\\.{{2,}}|…+|[\U0001f1e6-\U0001f1ff]{{2}}|[^{_SPACE}](?:{_PICTURE_PART})*"
TOKEN = re.compile(f"({_WORD})|{_OTHER}")

_HIDE = dict.fromkeys(map(ord, _INVISIBLE))
_CLOSERS = "\"'”’)\\]」』》〉"
_STOP = "[.?!…。？！]"
# Looking behind only after the first stop lets the search skip to one.
_SENTENCE_END = re.compile(f"{_STOP}(?<!{_STOP}.){_STOP}*+[{_CLOSERS}]*+(?=[{_SPACE}])")
# An initial, or the number of an item or of a date's part.
_NO_END = re.compile(r"(?:^|[\s.])(?:[A-Za-z]|\d{1,4})$")
_CONTENT = re.compile(f"[^{_SPACE}](?:.*[^{_SPACE}])?")
_LINE_END = re.compile("\r\n|[\r\n]")


def is_plain_word(text: str) -> bool:
    """A quick test that passes most words, and nothing that TOKEN would not take as one word."""
    return text.isalnum() and "\u318d" not in text


def is_word(token: str) -> bool:
    """Whether a token is a word, rather than punctuation or a symbol."""
    return is_plain_word(token) or bool((match := TOKEN.match(token)) and match[1])


def normalise(word: str) -> str:
    """The form in which a word is looked up."""
    return unicodedata.normalize("NFC", word if word.isalnum() else word.translate(_HIDE))


def split_lines(text: str) -> list[str]:
    lines = _LINE_END.split(text)
    return lines if lines[-1] else lines[:-1]


def split_sentences(line: str) -> Iterator[str]:
    """The sentences of one line, without the space around them."""
    start = 0
    for end in _SENTENCE_END.finditer(line):
        if end[0] != "." or not _NO_END.search(line, max(start, end.start() - 5), end.start()):
            if content := _CONTENT.search(line, start, end.end()):
                yield content[0]
            start = end.end()
    if content := _CONTENT.search(line, start):
        yield content[0]
