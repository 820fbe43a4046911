"""Ranking in context: the cheapest path through a sentence's analyses, by Viterbi.

A path costs what its analyses cost, plus the priority rules across words, plus the trained model's
corrections if there is one. Analyses are only reordered.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import add
from threading import Lock

from studio.annotate.clues import LINKS, SENTENCE_EDGE, left_clues, own_clues, right_clues
from studio.annotate.model_files import RankingModel
from studio.formats.manifest import Manifest
from studio.lexicon.costs import Costs, Role
from studio.model.analysis import Analysis, Morpheme
from studio.model.edits import length_of
from studio.model.features import LENGTH, Features
from studio.model.priorities import NEXT_WORD, rules_marked

Analyses = tuple[Analysis, ...]
_WORDS_CACHED = 50_000
# A word with more kinds of ends than this is far beyond real use; its costliest ones are not tried.
_MOST_CHOICES = 40
_MOST_LINKS = 1_000_000


class ContextRules:
    """The priority rules that look across a word boundary."""

    def __init__(self, manifest: Manifest) -> None:
        self._costs = Costs(rules_marked(manifest.priorities, NEXT_WORD))
        self._citations = {tag.name: tag.citation for tag in manifest.tags}
        self.edge = self._costs.edge
        self.nothing = Costs(()).edge
        self._roles: dict[tuple[str, str, Features, str], Role] = {}

    def role(self, morpheme: Morpheme) -> Role:
        base, tag, features = morpheme[1:4]
        length = length_of(base, self._citations.get(tag, ""))
        key = base if base in self._costs.named_bases else "", tag, features, length
        if key not in self._roles:
            self._roles[key] = self._costs.role(base, tag, {**dict(features), LENGTH: length})
        return self._roles[key]


class _Side(dict["_Side", int]):
    """One end of an analysis. `side[before]` is its cost after the previous word's last end."""

    __slots__ = ("clues", "link", "role")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(self, role: Role, clues: tuple[str, ...], link: Callable[..., int]) -> None:
        self.role, self.clues, self.link = role, clues, link

    def __missing__(self, before: "_Side") -> int:
        cost = self[before] = self.link(before, self)
        return cost


class _Word:
    """The analyses that can be on a best path: the cheapest with each pair of ends."""

    __slots__ = ("analyses", "choices", "orders", "rights")
    analyses: Analyses
    choices: list[tuple[int, Callable[[_Side], int], int]]  # Cost, link cost, place in analyses.
    rights: list[_Side]
    orders: dict[int, Analyses]


class Ranker:
    def __init__(
        self, manifest: Manifest, analyse: Callable[[str], Analyses], model: RankingModel | None
    ) -> None:
        self._rules, self._analyse, self._model = ContextRules(manifest), analyse, model
        self._weighed_after = set(model.links) if model else set()
        self._weighed_before = {c for row in model.links.values() for c in row} if model else set()
        self._sides: dict[tuple[Role, tuple[str, ...]], _Side] = {}
        self._lock = Lock()
        self._start_afresh()

    def rank(self, words: Sequence[str]) -> list[Analyses]:
        """Each word's analyses: that of the best path, then the rest by their own cost."""
        with self._lock:
            if self._links > _MOST_LINKS:
                self._start_afresh()
            return self._best_path(list(map(self._word, words)))

    def _best_path(self, prepared: list[_Word]) -> list[Analyses]:
        totals, rights = [0], [self._start]
        trail = []
        for word in prepared:
            trail.append((totals, rights))
            if len(rights) == 1:
                # Every path shares all that came before, so only differences are carried on.
                right = rights[0]
                totals = [cost + link(right) for cost, link, _ in word.choices]
            else:
                totals = [
                    cost + min(map(add, totals, map(link, rights)))
                    for cost, link, _ in word.choices
                ]
            rights = word.rights
        ranked = []
        link = self._end.__getitem__
        for word in reversed(prepared):
            choice = 0
            if len(rights) > 1:
                paths = list(map(add, totals, map(link, rights)))
                choice = paths.index(min(paths))
            _, link, place = word.choices[choice]
            ranked.append(word.orders.get(place) or _led_by(word, place))
            totals, rights = trail.pop()
        return ranked[::-1]

    def _start_afresh(self) -> None:
        """Forget the remembered costs, which bounds memory."""
        # Sides refer to each other, and a long run may have the cycle collector off.
        for side in list(self._sides.values()):
            side.clear()
        self._links, self._sides = 0, {}
        self._word = lru_cache(_WORDS_CACHED)(self._prepare)
        self._start = self._side(self._rules.edge, SENTENCE_EDGE, self._weighed_after)
        self._end = self._side(self._rules.edge, SENTENCE_EDGE, self._weighed_before)

    def _prepare(self, surface: str) -> _Word:
        word, analyses = _Word(), self._analyse(surface)
        costs = [analysis.cost for analysis in analyses]
        if self._model and len(analyses) > 1:
            weight = self._model.own.get
            costs = [a.cost + sum(filter(None, map(weight, own_clues(a)))) for a in analyses]
            order = sorted(range(len(costs)), key=costs.__getitem__)
            analyses, costs = tuple([analyses[n] for n in order]), sorted(costs)
        places: dict[tuple[_Side, _Side], int] = {}
        for place, analysis in enumerate(analyses):
            if len(places) < _MOST_CHOICES:
                places.setdefault(self._ends(analysis), place)
        if not analyses:
            unknown = self._side(self._rules.nothing, (), set())
            places, costs = {(unknown, unknown): 0}, [0]
        word.analyses, word.orders = analyses, {0: analyses}
        word.choices = [(costs[n], left.__getitem__, n) for (left, _), n in places.items()]
        word.rights = [right for _, right in places]
        return word

    def _ends(self, analysis: Analysis) -> tuple[_Side, _Side]:
        role, morphemes = self._rules.role, analysis.morphemes
        left, right = (left_clues(analysis), right_clues(analysis)) if self._model else ((), ())
        return (
            self._side(role(morphemes[0]), left, self._weighed_before),
            self._side(role(morphemes[-1]), right, self._weighed_after),
        )

    def _side(self, role: Role, clues: tuple[str, ...], weighed: set[str]) -> _Side:
        key = role, tuple([clue if clue in weighed else "" for clue in clues]) if clues else ()
        side = self._sides.get(key)
        if side is None:
            side = self._sides[key] = _Side(*key, self._link)
        return side

    def _link(self, before: _Side, after: _Side) -> int:
        self._links += 1
        cost = before.role[after.role]
        if self._model and before.clues and after.clues:
            for first, second in LINKS:
                if row := self._model.links.get(before.clues[first]):
                    cost += row.get(after.clues[second], 0)
        return cost


def _led_by(word: _Word, place: int) -> Analyses:
    analyses = word.analyses
    word.orders[place] = (*analyses[place : place + 1], *analyses[:place], *analyses[place + 1 :])
    return word.orders[place]
