"""Lee, Rim and Lim's syllable model: a first-order HMM that finds nouns without a lexicon."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import compress
from math import log
from operator import add

from studio.annotate.model_files import SyllableCounts, Table
from studio.annotate.tokens import TOKEN, normalise

# What each scheme makes of the positions begin, inside, end and single.
SCHEMES = {"BI": "BIIB", "BIS": "BIIS", "IE": "IIEE", "IES": "IIES"}
EDGE = "edge"
# The probability of an event that training never saw.
FLOOR = 1e-5
_UNSEEN = -log(FLOOR)
_BEAM = 0.6 * _UNSEEN


def symbol_of(character: str) -> str:
    """Digits are all alike to the model, and so are Latin letters."""
    return (
        "0"
        if character.isdigit()
        else "a"
        if character.isascii() and character.isalpha()
        else character
    )


class _Costs(dict[str, float]):
    def __missing__(self, _state: str) -> float:
        return _UNSEEN


class SyllableModel:
    """Costs are negative logarithms of maximum-likelihood estimates."""

    def __init__(self, counts: SyllableCounts, scheme: str) -> None:
        self._positions = dict(zip("BIES", SCHEMES[scheme], strict=True))
        self._nouns = set(counts.nouns)
        written = self._merged(counts.syllables, by_state=False)
        totals = Counter[str]()
        for row in written.values():
            totals.update(row)
        # Any syllable can be part of a noun; the other classes are taken to be closed.
        self._unseen = {state: _UNSEEN for state in sorted(totals) if state[2:] in self._nouns}
        self._unseen = self._unseen or dict.fromkeys(sorted(totals), _UNSEEN)
        self._writing = {
            syllable: self._unseen | {state: log(totals[state] / n) for state, n in row.items()}
            for syllable, row in written.items()
        }
        self._inside, self._across = map(self._transitions, (counts.inside, counts.across))

    def nouns(self, text: str) -> list[tuple[str, str]]:
        """The nouns of one sentence with their tags, in order."""
        return [
            (word, tag) for word, tag in self.words(text) if tag in self._nouns and word.isalnum()
        ]

    def words(self, text: str) -> Iterator[tuple[str, str]]:
        """The sentence's words in the model's sense, with their tags."""
        characters, spaced, starts = "", [], set()
        end = -1
        for match in TOKEN.finditer(text):
            token = normalise(match[0])
            starts.add(len(characters))
            characters += token
            spaced += [match.start() != end and not n for n in range(len(token))]
            end = match.end()
        states = self._decode(characters, spaced)
        start = 0
        for place, state in enumerate(states, 1):
            if place == len(states) or place in starts or self._parts(state, states[place]):
                yield characters[start:place], state[2:]
                start = place

    def _parts(self, state: str, following: str) -> bool:
        """Whether a word ends between two states."""
        return state[0] in "ES" or following[0] in "BS" or state[2:] != following[2:]

    def _decode(self, characters: str, spaced: list[bool]) -> list[str]:
        """Viterbi. Paths that fall far behind the best are dropped."""
        totals, alive = [0.0], [EDGE]
        trail = []
        for character, after_space in zip(characters, spaced, strict=True):
            into = self._across if after_space else self._inside
            trail.append((totals, alive, into))
            writing = self._writing.get(symbol_of(character), self._unseen)
            reached = [
                cost + min(map(add, totals, map(into[state].__getitem__, alive)))
                for state, cost in writing.items()
            ]
            limit = min(reached) + _BEAM
            kept = [total < limit for total in reached]
            totals, alive = list(compress(reached, kept)), list(compress(writing, kept))
        states, last = [], self._across[EDGE]
        while trail:
            paths = list(map(add, totals, map(last.__getitem__, alive)))
            states.append(alive[paths.index(min(paths))])
            totals, alive, into = trail.pop()
            last = into[states[-1]]
        return states[::-1]

    def _state(self, state: str) -> str:
        return self._positions.get(state[:1], state[:1]) + state[1:]

    def _merged(self, table: Table, by_state: bool) -> dict[str, Counter[str]]:
        merged = defaultdict[str, Counter[str]](Counter)
        for key, row in table.items():
            for state, count in row.items():
                merged[self._state(key) if by_state else key][self._state(state)] += count
        return merged

    def _transitions(self, table: Table) -> dict[str, _Costs]:
        """For each state, the cost of coming from each other."""
        costs = defaultdict[str, _Costs](_Costs)
        for before, row in self._merged(table, by_state=True).items():
            total = row.total()
            for state, count in row.items():
                costs[state][before] = log(total / count)
        return costs
