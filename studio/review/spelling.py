"""A word as the letters that graphs read."""

from studio.model.letters import BOUNDARY, Alphabet
from studio.review.lookahead import beginnings_of


class SpelledWord:
    """Positions count the letters that must match: boundaries too, unless they are loose."""

    def __init__(self, word: str, alphabet: Alphabet) -> None:
        self.word, self.alphabet = word, alphabet
        self._spelled = alphabet.spell(word)
        self.key = alphabet.key(self._spelled)
        self.end = len(self.key)
        # Where each position lies in the full spelling; a boundary goes with the letter after it.
        self._offsets = [0] + [
            index + 1
            for index, letter in enumerate(self._spelled)
            if letter != BOUNDARY or not alphabet.loose
        ]
        # The positions at which a written character begins, and the end.
        self.breaks = {
            len(alphabet.key(alphabet.spell(word[:index]))): index for index in range(len(word) + 1)
        }
        self.ahead = [beginnings_of(self.key[position:]) for position in range(self.end + 1)]

    def advance(self, position: int, letters: str) -> int | None:
        """The position after reading `letters`; None if the word does not have them here."""
        if not self.alphabet.loose:
            return position + len(letters) if self.key.startswith(letters, position) else None
        for index, chunk in enumerate(letters.split(BOUNDARY)):
            if index and not self._spelled.startswith(BOUNDARY, self._offsets[position]):
                return None
            if not self.key.startswith(chunk, position):
                return None
            position += len(chunk)
        return position

    def letters(self, start: int = 0, end: int | None = None) -> str:
        return self._spelled[self._offsets[start] : self._offsets[self.end if end is None else end]]

    def text(self, start: int = 0, end: int | None = None) -> str:
        """As written if it is whole characters, else with loose jamo."""
        end = self.end if end is None else end
        if start in self.breaks and end in self.breaks:
            return self.word[self.breaks[start] : self.breaks[end]]
        return self.alphabet.compose(self.letters(start, end))


def distance(first: str, second: str) -> int:
    """How many letters must be added, dropped or replaced to make one text of the other."""
    row = list(range(len(second) + 1))
    for index, letter in enumerate(first, 1):
        above, row = row, [index]
        for column, other in enumerate(second):
            row.append(min(above[column] + (letter != other), above[column + 1] + 1, row[-1] + 1))
    return row[-1]
