"""Written text as the rules' symbols, and back."""

import re
from collections.abc import Iterable, Sequence

from studio.formats.twol_tree import Diagnostic, RuleFile
from studio.i18n import tr
from studio.model.letters import FINALS, INITIALS, MEDIALS, Alphabet, jamo_of

Symbols = tuple[str, ...]

_JAMO = {"Initials": INITIALS, "Medials": MEDIALS, "Finals": FINALS}
# Where Hangul is romanised, this keeps the A of API apart from a symbol A.
FOREIGN = "%"


class LetterSpelling:
    """Each of the workspace's letters is a symbol."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet

    def spell(self, text: str) -> Symbols:
        return tuple(self._alphabet.spell(text))

    def write(self, symbols: Sequence[str]) -> str:
        return self._alphabet.compose("".join(symbols))


class JamoSpelling:
    """By the file's Initials, Medials and Finals. Faults go to its diagnostics."""

    def __init__(self, file: RuleFile) -> None:
        self._tables = [_table(file, section) for section in _JAMO]
        self._codes = [
            {table[jamo]: number for number, jamo in enumerate(order)}
            for table, order in zip(self._tables, _JAMO.values(), strict=True)
        ]
        self._codes[2] = {symbols: n + 1 for symbols, n in self._codes[2].items()} | {(): 0}
        self._longest = [max(map(len, codes)) for codes in self._codes]
        self._written: dict[Symbols, str | None] = {(): ""}

    def spell(self, text: str) -> Symbols:
        initials, medials, finals = self._tables
        symbols: Symbols = ()
        for character in text:
            if parts := jamo_of(character):
                symbols += initials[parts[0]] + medials[parts[1]] + finals.get(parts[2], ())
            else:
                # As in the graphs, a consonant on its own closes the syllable before it.
                alone = (table.get(character) for table in (finals, medials, initials))
                symbols += next(filter(None, alone), (FOREIGN + character,))
        return symbols

    def write(self, symbols: Sequence[str]) -> str:
        """Symbols that make no syllables are shown as they are."""
        if len(self._written) > 200_000:
            self._written = {(): ""}
        return self._write(tuple(symbols)) or "".join(symbols)

    def _write(self, symbols: Symbols) -> str | None:
        if symbols not in self._written:
            self._written[symbols] = next(
                (
                    first + rest
                    for first, length in self._first_characters(symbols)
                    if (rest := self._write(symbols[length:])) is not None
                ),
                None,
            )
        return self._written[symbols]

    def _first_characters(self, symbols: Symbols) -> Iterable[tuple[str, int]]:
        if len(symbols[0]) == 2 and symbols[0][0] == FOREIGN:
            # A final cannot join such a character, so it is written on its own: APIㄴ.
            for final, end in reversed(self._parts(symbols, 1, 2)):
                yield symbols[0][1] + FINALS[final - 1] * bool(final), end
        for initial, start in self._parts(symbols, 0, 0):
            for medial, middle in self._parts(symbols, start, 1):
                # The shortest final first: a consonant between vowels begins the next syllable.
                for final, end in reversed(self._parts(symbols, middle, 2)):
                    if end:
                        yield chr(0xAC00 + (initial * 21 + medial) * 28 + final), end

    def _parts(self, symbols: Symbols, start: int, position: int) -> list[tuple[int, int]]:
        """The jamo at `start` and where each ends, longest first."""
        codes = self._codes[position]
        ends = range(min(start + self._longest[position], len(symbols)), start - 1, -1)
        return [(codes[symbols[start:end]], end) for end in ends if symbols[start:end] in codes]


Spelling = LetterSpelling | JamoSpelling


def split_symbols(text: str, known: Iterable[str], spelling: Spelling) -> Symbols:
    """A typed form such as `doB$+A`: the longest symbol wins, and other text is spelled."""
    names = "".join(f"{re.escape(s)}|" for s in sorted(known, key=len, reverse=True))
    symbols: Symbols = ()
    for foreign, name, other in re.findall(rf"{FOREIGN}(\S)|({names}(?!))|(\S)", text):
        symbols += (name,) if name else spelling.spell(foreign or other)
    return symbols


def _table(file: RuleFile, section: str) -> dict[str, Symbols]:
    table: dict[str, Symbols] = {}
    for name, members in file.spellings.get(section, ()):
        symbols = tuple(member.text for member in members)
        if name.text not in set(_JAMO[section]):
            message = tr("“{name}” is not one of the {section}", name=name.text, section=section)
        elif name.text in table or symbols in table.values():
            message = tr("each jamo needs one spelling of its own")
        elif not symbols and section != "Initials":
            message = tr("only an initial can be silent")
        elif len(symbols) > 4:
            message = tr("a jamo has at most four symbols")
        else:
            table[name.text] = symbols
            continue
        file.diagnostics.append(Diagnostic(name.place, message))
    listed = {listing.name.text for listing in file.spellings.get(section, ())}
    if missing := [jamo for jamo in _JAMO[section] if jamo not in listed]:
        own = file.spellings.get(section) or next(filter(None, file.spellings.values()))
        message = tr("{section} lacks {jamo}", section=section, jamo=" ".join(missing))
        file.diagnostics.append(Diagnostic(own[0].name.place, message))
    return {jamo: table.get(jamo, (jamo,)) for jamo in _JAMO[section]}
