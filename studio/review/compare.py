"""What an edit changed: the words that gained or lost analyses between two builds."""

from collections import Counter
from collections.abc import Iterable, Mapping
from enum import Enum
from typing import NamedTuple

from studio.i18n import later, tr
from studio.lexicon.lexicon import Lexicon
from studio.model.progress import Progress, silent

MOST_LISTED = 5_000
_WORDS_AT_ONCE = 10_000


class Analysed:
    """One build's analyses of many words, a line each. As bytes they take less room."""

    def __init__(self) -> None:
        self.texts: dict[str, bytes] = {}

    def include(self, lexicon: Lexicon, words: Iterable[str], progress: Progress = silent) -> None:
        """What was done before a cancellation is kept."""
        new = [word for word in words if word not in self.texts]
        for done in range(0, len(new), _WORDS_AT_ONCE):
            progress(tr("Analysing the corpus"), done, len(new))
            some = new[done : done + _WORDS_AT_ONCE]
            self.texts.update(zip(some, lexicon.describe_all(some, b"\n"), strict=True))

    def of(self, word: str) -> list[str]:
        """Likeliest first."""
        text = self.texts[word]
        return text.decode().split("\n") if text else []


class Effect(Enum):
    NOW_UNKNOWN = later("Now unknown")
    LOST = later("Lost analyses")
    CHANGED = later("Other analyses")
    NOW_KNOWN = later("Now known")
    GAINED = later("Gained analyses")


class Difference(NamedTuple):
    word: str
    occurrences: int
    effect: Effect
    gained: tuple[str, ...]
    lost: tuple[str, ...]


class Comparison(NamedTuple):
    """`differences` are the commonest words of each effect; `totals` count them all.

    `to_come` words have not been compared yet.
    """

    differences: list[Difference]
    totals: Counter[Effect]
    compared: int
    to_come: int = 0

    @property
    def loses(self) -> bool:
        return any(self.totals[each] for each in (Effect.NOW_UNKNOWN, Effect.LOST, Effect.CHANGED))

    @property
    def summary(self) -> str:
        parts = (f"{tr(each.value)}: {self.totals[each]:,}" for each in Effect if self.totals[each])
        return "; ".join(parts) or tr("No word gained or lost an analysis.")


def compare(before: Analysed, after: Analysed, counts: Mapping[str, int]) -> Comparison:
    """Both must include the words. A mere change of order is no difference."""
    differences, totals = [], Counter[Effect]()
    unequal = [word for word in counts if before.texts[word] != after.texts[word]]
    for word in sorted(unequal, key=lambda word: -counts[word]):
        old, new = before.of(word), after.of(word)
        old_set, new_set = set(old), set(new)
        gained = tuple(text for text in new if text not in old_set)
        lost = tuple(text for text in old if text not in new_set)
        if not (gained or lost):
            continue
        if not (old and new):
            effect = Effect.NOW_KNOWN if new else Effect.NOW_UNKNOWN
        elif gained and lost:
            effect = Effect.CHANGED
        else:
            effect = Effect.GAINED if gained else Effect.LOST
        totals[effect] += 1
        if totals[effect] <= MOST_LISTED:
            differences.append(Difference(word, counts[word], effect, gained, lost))
    differences.sort(key=lambda difference: list(Effect).index(difference.effect))
    return Comparison(differences, totals, len(counts))
