"""All the rules in parallel, over one string of pairs."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeVar

from studio.formats.twol_tree import NULL
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.twolevel.pairs import OTHER, Pair
from studio.twolevel.rule import Refusal
from studio.twolevel.ruleset import RuleSet
from studio.twolevel.spelling import Symbols

T = TypeVar("T")

START = 0
INSERTIONS = 3
CHOICES = 5_000
_UNLIMITED = 1 << 30

# Generating: surface symbols so far, and a state. Recognising: symbols read, and a state.
Draft = tuple[Symbols, int]
Reading = tuple[int, int]


class Objection(NamedTuple):
    """The refusal, in words, of the rule at `line`.

    `position` is a pair's, and a `gap` lies before that pair. A pair is `uncalled_for` if it
    changes a letter that could have stayed.
    """

    line: int
    position: int
    gap: bool
    uncalled_for: bool
    message: str


class Alignment(NamedTuple):
    pairs: tuple[Pair, ...]
    objections: tuple[Objection, ...]


class Machine:
    """A state is a number for the rules' own states, made when first reached.

    A rule that has failed stays in its state 0, so a search may tolerate a few failures to find
    out which rule is in the way.
    """

    def __init__(self, ruleset: RuleSet) -> None:
        self._rules, self._pairs = ruleset.rules, ruleset.feasible.pairs
        self._known = ruleset.feasible.symbols
        self._by_lexical: dict[str, dict[str, int]] = {NULL: {}}
        for number, (lexical, surface) in enumerate(self._pairs):
            if number != OTHER:
                self._by_lexical.setdefault(lexical, {})[surface] = number
        self._states: list[tuple[int, ...]] = []
        self._numbers: dict[tuple[int, ...], int] = {}
        self._failed: list[int] = []
        self._unfinished: list[int] = []
        self._closed: dict[int, set[int]] = {}
        self._steps: dict[tuple[int, int], int] = {}
        self._extensions: dict[tuple[int, Symbols], set[Draft]] = {}
        self._number((1,) * len(self._rules))

    def generate(self, lexical: Symbols) -> set[Symbols]:
        return self.finish(self.extend({((), START)}, lexical))

    def extend(self, drafts: Iterable[Draft], lexical: Symbols) -> set[Draft]:
        return _few(
            {
                (surface + more, after)
                for surface, state in drafts
                for more, after in self._extension(state, lexical)
            }
        )

    def finish(self, drafts: Iterable[Draft]) -> set[Symbols]:
        return {
            surface + more
            for surface, state in drafts
            for more, after in self._extension(state, ())
            if not self._unfinished[after]
        }

    def read(
        self, readings: set[Reading], lexical: Symbols, surface: Symbols, tolerance: int
    ) -> set[Reading]:
        """Where more lexical symbols can lead in a word, with at most `tolerance` rules failed."""
        for symbol in lexical:
            readings = {
                after
                for reading in readings
                for _, after in self._moves(reading, symbol, surface, tolerance)
            }
            if not readings:
                break
        return _few(readings)

    def accepts(self, readings: set[Reading], surface: Symbols, tolerance: int) -> bool:
        return any(
            position == len(surface) and self._unfinished[state] <= tolerance
            for reading in readings
            for _, (position, state) in self._insertions(reading, surface, tolerance)
        )

    def align(self, lexical: Symbols, surface: Symbols) -> Alignment | None:
        """The pairing that the fewest rules refuse; None if the feasible pairs allow none."""
        tolerance = _UNLIMITED
        paths: dict[Reading, tuple[Pair, ...]] = {(0, START): ()}
        for symbol in lexical:
            paths = {
                after: path + pairs
                for reading, path in paths.items()
                for pairs, after in self._moves(reading, symbol, surface, tolerance)
            }
            best = sorted(paths, key=lambda reading: self._failed[reading[1]])[:CHOICES]
            paths = {reading: paths[reading] for reading in best}
        whole = [
            (self._unfinished[state], path + pairs)
            for reading, path in paths.items()
            for pairs, (position, state) in self._insertions(reading, surface, tolerance)
            if position == len(surface)
        ]
        if not whole:
            return None
        failures, pairs = min(whole, key=lambda way: (way[0], len(way[1]), way[1]))
        return Alignment(pairs, self._objections(pairs) if failures else ())

    def _objections(self, pairs: tuple[Pair, ...]) -> tuple[Objection, ...]:
        numbers = [self._realisations(lexical)[surface] for lexical, surface in pairs]
        found = (
            Objection(
                rule.source.place.line,
                refusal.position,
                refusal.gap,
                not refusal.wanted and self._changes_letter(pairs[refusal.position]),
                self._wording(refusal, pairs),
            )
            for rule in self._rules
            for refusal in rule.refusals(numbers)
        )
        return tuple(sorted(found, key=lambda objection: objection.position))

    def _changes_letter(self, pair: Pair) -> bool:
        """False for an archiphoneme, which has to become something."""
        could_stay = not pair.lexical or pair.lexical in self._realisations(pair.lexical)
        return could_stay and pair.lexical != pair.surface

    def _wording(self, refusal: Refusal, pairs: tuple[Pair, ...]) -> str:
        rule, wanted = refusal.rule.title, " | ".join(str(self._pairs[n]) for n in refusal.wanted)
        if refusal.gap:
            return tr("“{rule}” requires {wanted} here", rule=rule, wanted=wanted)
        pair = pairs[refusal.position]
        if wanted:
            return tr(
                "“{rule}” refuses {pair}: it requires {wanted} here",
                rule=rule,
                pair=pair,
                wanted=wanted,
            )
        return tr("“{rule}” does not allow {pair} here", rule=rule, pair=pair)

    def _realisations(self, symbol: str) -> dict[str, int]:
        return self._by_lexical.get(symbol, {} if symbol in self._known else {symbol: OTHER})

    def _moves(
        self, reading: Reading, symbol: str, surface: Symbols, tolerance: int
    ) -> Iterator[tuple[tuple[Pair, ...], Reading]]:
        options = self._realisations(symbol)
        for inserted, (position, state) in self._insertions(reading, surface, tolerance):
            for shown in (NULL, *surface[position : position + 1]):
                if shown in options and self._is_open(state, options[shown], tolerance):
                    after = self._step(state, options[shown])
                    if self._failed[after] <= tolerance:
                        yield (*inserted, Pair(symbol, shown)), (position + bool(shown), after)

    def _insertions(
        self, reading: Reading, surface: Symbols, tolerance: int
    ) -> Iterator[tuple[tuple[Pair, ...], Reading]]:
        yield (), reading
        position, state = reading
        inserted: tuple[Pair, ...] = ()
        for shown in surface[position : position + INSERTIONS]:
            pair = self._by_lexical[NULL].get(shown)
            if pair is None or not self._is_open(state, pair, tolerance):
                return
            state = self._step(state, pair)
            if self._failed[state] > tolerance:
                return
            inserted += (Pair(NULL, shown),)
            yield inserted, (position + len(inserted), state)

    def _is_open(self, state: int, pair: int, tolerance: int) -> bool:
        """Under a small tolerance, a rule that has failed must not let its change run wild."""
        if not self._failed[state] or tolerance == _UNLIMITED:
            return True
        if state not in self._closed:
            own = zip(self._rules, self._states[state], strict=True)
            centres = {number for rule, row in own if not row for number in rule.centre}
            # A symbol with only one pair, such as the join, must still be read.
            self._closed[state] = {n for n in centres if not self._is_only_pair(n)}
        return pair not in self._closed[state]

    def _is_only_pair(self, number: int) -> bool:
        lexical = self._pairs[number].lexical
        return lexical != NULL and len(self._realisations(lexical)) == 1

    def _extension(self, state: int, lexical: Symbols) -> set[Draft]:
        """What the symbols can become after a state. With none, what can be inserted there."""
        if (state, lexical) not in self._extensions:
            if len(lexical) > 1:
                # Halving lets suffixes share the work on their first symbols, and on their last.
                half = len(lexical) // 2
                drafts = self.extend(self._extension(state, lexical[:half]), lexical[half:])
            elif lexical:
                drafts = self._paired(self._extension(state, ()), lexical[0])
            else:
                latest: set[Draft] = {((), state)}
                drafts = latest
                for _ in range(INSERTIONS):
                    latest = self._paired(latest, NULL)
                    drafts = drafts | latest
            self._extensions[state, lexical] = drafts
        return self._extensions[state, lexical]

    def _paired(self, drafts: set[Draft], symbol: str) -> set[Draft]:
        return _few(
            {
                ((*surface, shown) if shown else surface, after)
                for surface, state in drafts
                for shown, pair in self._realisations(symbol).items()
                if not self._failed[after := self._step(state, pair)]
            }
        )

    def _step(self, state: int, pair: int) -> int:
        if (state, pair) not in self._steps:
            own = zip(self._rules, self._states[state], strict=True)
            after = tuple([rule.table.rows[row][rule.column_of[pair]] for rule, row in own])
            self._steps[state, pair] = self._number(after)
        return self._steps[state, pair]

    def _number(self, rows: tuple[int, ...]) -> int:
        if rows not in self._numbers:
            self._numbers[rows] = len(self._states)
            self._states.append(rows)
            self._failed.append(rows.count(0))
            own = zip(self._rules, rows, strict=True)
            self._unfinished.append(sum(row not in rule.table.finals for rule, row in own))
        return self._numbers[rows]


def _few(ways: set[T]) -> set[T]:
    if len(ways) > CHOICES:
        raise StudioError(
            tr(
                "the rules leave more than {limit} choices for one word; "
                "restrict their pairs with => or <=>",
                limit=CHOICES,
            )
        )
    return ways
