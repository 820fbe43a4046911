"""The keys of the compiled lexicon: letters, in a code of one byte a jamo.

Jamo trade places with ASCII's controls and punctuation, which words seldom hold. That makes tries a
third smaller and twice as quick to search, and Python's own string operations quicker too.
"""

from studio.model.letters import BOUNDARY, Alphabet

_JAMO = [*range(ord("ㄱ"), ord("ㅣ") + 1), ord(BOUNDARY)]
_SPARE = [code for code in range(1, 128) if not chr(code).isalnum()][: len(_JAMO)]
_SWAP = dict(zip(_JAMO + _SPARE, _SPARE + _JAMO, strict=True))


class Keys(dict[int, str]):
    """`text.translate(keys)` is the key of written text."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet

    def of_letters(self, letters: str) -> str:
        return self._alphabet.key(letters).translate(_SWAP)

    def __missing__(self, code: int) -> str:
        self[code] = self.of_letters(self._alphabet.table[code])
        return self[code]
