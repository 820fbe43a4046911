"""Spelling: written characters to letters and back.

A Hangul syllable is BOUNDARY and then the letters of its initial, medial and final, which the
letter table gives. A jamo written alone has no boundary, so it joins the syllable before it. An
`any` row respells any other character (Ä as ä); a `reading` row reads one character as others
(學 as 학). A character with no row is one letter.
"""

import re
from collections.abc import Iterable
from functools import cached_property

from studio.model.rows import Letter

BOUNDARY = "ㆍ"  # As in Unitex, the obsolete vowel U+318D.
INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
MEDIALS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
FINALS = "ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ"
FIRST_SYLLABLE, LAST_SYLLABLE = 0xAC00, 0xD7A3
SYLLABLES_PER_INITIAL = len(MEDIALS) * (len(FINALS) + 1)
_ALL_JAMO = "".join(sorted({*INITIALS, *MEDIALS, *FINALS}))
_RUN = re.compile(f"{BOUNDARY}[{_ALL_JAMO}]*|[{_ALL_JAMO}]+")
_JAMO = {"initial": INITIALS, "medial": MEDIALS, "final": FINALS}


def jamo_of(character: str) -> tuple[str, str, str] | None:
    """A syllable's initial, medial and final (or ""); None for any other character."""
    if not FIRST_SYLLABLE <= ord(character) <= LAST_SYLLABLE:
        return None
    rest, final = divmod(ord(character) - FIRST_SYLLABLE, 28)
    return INITIALS[rest // 21], MEDIALS[rest % 21], FINALS[final - 1] if final else ""


class _Spellings(dict[int, str]):
    """A table for `str.translate` that fills as characters are met, so that start-up is free."""

    def __init__(self, rows: dict[tuple[str, str], str]) -> None:
        self.rows = rows

    def __missing__(self, code: int) -> str:
        character = chr(code)
        reading = self.rows.get((character, "reading"), character)
        self[code] = "".join(map(self._spell, reading))
        return self[code]

    def _spell(self, character: str) -> str:
        if parts := jamo_of(character):
            return BOUNDARY + "".join(map(self.jamo, parts, _JAMO))
        if (character, "any") in self.rows:
            return self.rows[character, "any"]
        if character in MEDIALS:
            return self.jamo(character, "medial")
        # Alone, ㅇ must not vanish as a silent initial does.
        return self.jamo(character, "initial") * (character in INITIALS) or self.jamo(
            character, "final"
        )

    def jamo(self, character: str, position: str) -> str:
        return self.rows.get((character, position), character)


class Alphabet:
    """Spells and composes by one letter table.

    With `loose` boundaries, as in Unitex, a path may leave out the boundary before an initial
    consonant. Otherwise the two must agree exactly.
    """

    def __init__(self, rows: Iterable[Letter] = (), loose: bool = False) -> None:
        self.rows, self.loose = tuple(sorted(rows)), loose
        self.table = _Spellings({(r.character, r.position): r.letters for r in self.rows})
        self._composed: dict[str, str] = {}

    def spell(self, text: str) -> str:
        return text.translate(self.table)

    def key(self, letters: str) -> str:
        """The form in which letters are indexed and looked up."""
        return letters.replace(BOUNDARY, "") if self.loose else letters

    def compose(self, letters: str) -> str:
        """Write letters as syllables where they make some, and as jamo where they don't."""
        return _RUN.sub(self._compose_run, letters)

    def whole_syllables(self, letters: str) -> str:
        """The syllables that have just these letters, or "" if there are none."""
        text = "".join(map(self._syllable, letters.split(BOUNDARY)[1:]))
        return text if self.spell(text) == letters else ""

    def fits(self, letters: str, spelled: str) -> bool:
        """Whether a path's `letters` read the whole of a word's."""
        if not self.loose:
            return letters == spelled
        key, given, written = self.key(spelled), _breaks(letters), _breaks(spelled)
        if self.key(letters) != key or not given <= written:
            return False
        return all(key[place : place + 1] not in MEDIALS for place in written - given)

    def _compose_run(self, match: re.Match[str]) -> str:
        run = match[0]
        if run not in self._composed:
            self._composed[run] = self._compose(run)
        return self._composed[run]

    def _compose(self, run: str) -> str:
        letters = run.removeprefix(BOUNDARY)
        if run.startswith(BOUNDARY) and (whole := self._syllables(letters)):
            return whole
        for end in range(min(len(letters), 4), 0, -1):
            if jamo := self._lone.get(letters[:end]):
                rest = letters[end:]
                starts_syllable = self.loose and rest[:1] not in MEDIALS
                return jamo + self._compose(BOUNDARY * starts_syllable + rest)
        return letters

    def _syllables(self, letters: str) -> str:
        """One syllable, or with loose boundaries several; "" if the letters make none."""
        if single := self._syllable(letters):
            return single
        if self.loose:
            for end in range(1, min(len(letters), 9)):
                first = self._syllable(letters[:end])
                if (
                    first
                    and letters[end] not in MEDIALS
                    and (rest := self._syllables(letters[end:]))
                ):
                    return first + rest
        return ""

    def _syllable(self, letters: str) -> str:
        for end in range(min(len(letters), 8), 0, -1):
            if letters[:end] in self._open and letters[end:] in self._finals:
                return chr(self._open[letters[:end]] + self._finals[letters[end:]])
        return ""

    @cached_property
    def _open(self) -> dict[str, int]:
        codes = range(FIRST_SYLLABLE, LAST_SYLLABLE, 28)
        return {self.table[code][1:]: code for code in reversed(codes)}

    @cached_property
    def _finals(self) -> dict[str, int]:
        return {self.table.jamo(f, "final"): n for n, f in enumerate(FINALS, 1)} | {"": 0}

    @cached_property
    def _lone(self) -> dict[str, str]:
        return {self.spell(jamo): jamo for jamo in reversed(_ALL_JAMO)}


def _breaks(letters: str) -> set[int]:
    """The places of the boundaries, counted in other letters."""
    places, place = set(), 0
    for chunk in letters.split(BOUNDARY)[:-1]:
        place += len(chunk)
        places.add(place)
    return places
