"""Many words in letters, with each end that they share held once."""

from itertools import pairwise

import numpy as np

from studio.formats.keys import Keys
from studio.lexicon.bulk.arrays import Groups, Ints, distinct, ints

# The letter after every word.
STOP = "\0"


class Words:
    """A rest is a word, or an end of one that begins with a whole character.

    Rests are numbered by length, from the empty one. Each owns the letters of its first character,
    and a place is an index into all those `letters`. So a place stands for what is left of every
    word that passes through it. Each character of the words must have a letter.
    """

    def __init__(self, words: list[str], keys: Keys) -> None:
        self._text = STOP.join([*words, ""])
        codes = np.frombuffer(self._text.encode("utf-32-le"), "<u4").astype(np.int64)
        lengths = ints(map(len, words))
        stops = np.cumsum(lengths + 1) - 1
        rests, by_length = _number_rests(codes, stops, lengths)
        counts = Groups.of_sizes(ints(map(len, by_length)))
        self.by_length = list(pairwise([*counts.starts.tolist(), int(counts.sizes.sum())]))[1:]
        # Where each rest is written in the text.
        self._begins = begins = np.concatenate(by_length)
        self._ends = begins + np.repeat(np.arange(len(by_length)), counts.sizes)

        chosen, characters = distinct(codes[begins])
        spelled = [STOP, *map(keys.__getitem__, codes[begins[chosen[1:]]].tolist())]
        spellings = Groups.of_sizes(ints(map(len, spelled)))
        letters = ints(map(ord, "".join(spelled)))
        own = Groups.of_sizes(spellings.sizes[characters])
        self.letters = letters[spellings.rows(characters)[1]]
        self.first_places = own.starts
        self.word_places = own.starts[rests[stops - lengths]]
        shorter = own.starts[rests[np.minimum(begins + 1, self._ends)]]
        self.next = np.arange(1, len(self.letters) + 1)
        self.next[own.starts + own.sizes - 1] = shorter
        self._seconds = self.letters[shorter]
        self.opening_codes: Ints = characters * (letters.max() + 1) + self._seconds

        # The words once more, whole: the place of each of their letters, and those as a string.
        self._path = own.rows(rests)[1]
        self._key = self.letters[self._path].astype("<u4").tobytes().decode("utf-32-le")
        offsets = Groups.of_sizes(own.sizes[rests]).starts
        self._key_begins, self._key_ends = offsets[begins], offsets[self._ends]

    def texts(self, rests: Ints) -> list[str]:
        bounds = zip(self._begins[rests].tolist(), self._ends[rests].tolist(), strict=True)
        return [self._text[begin:end] for begin, end in bounds]

    def openings(self, rests: Ints) -> list[str]:
        """Each one's first character and the letter after it, which its opening code stands for."""
        pairs = zip(self._begins[rests].tolist(), self._seconds[rests].tolist(), strict=True)
        return [self._text[begin] + chr(second).strip(STOP) for begin, second in pairs]

    def keys(self, rests: Ints, prefix: str = "") -> list[str]:
        bounds = zip(self._key_begins[rests].tolist(), self._key_ends[rests].tolist(), strict=True)
        key = self._key
        return [prefix + key[begin:end] for begin, end in bounds]

    def after(self, rests: Ints, letters: Ints) -> Ints:
        """The places so many letters into these rests."""
        places: Ints = self._path[self._key_begins[rests] + letters]
        return places


def _number_rests(codes: Ints, stops: Ints, lengths: Ints) -> tuple[Ints, list[Ints]]:
    """The rest that begins at each character; and for each length, where its rests begin."""
    rests, by_length, count = np.zeros(len(codes), np.int64), [stops[:1]], 1
    for length in range(1, lengths.max() + 1):
        stops, lengths = stops[lengths >= length], lengths[lengths >= length]
        begins = stops - length
        chosen, numbers = distinct(codes[begins] * count + rests[begins + 1])
        rests[begins] = count + numbers
        by_length.append(begins[chosen])
        count += len(chosen)
    return rests, by_length
