"""Guessing: an unknown stem, followed by an ending that the suffix graphs allow.

What may follow a stem depends on how it ends and on its length, not on how it begins. So each end
of a word is worked out once, behind a stand-in for the rest of the stem, and remembered.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter
from os.path import commonprefix
from typing import NamedTuple

from studio.lexicon.costs import Costs, Role
from studio.lexicon.lexicon import Lexicon
from studio.model import limits
from studio.model.analysis import Analysis, Morpheme
from studio.model.edits import Edit, apply_edits, length_of
from studio.model.features import LENGTH
from studio.model.priorities import GUESS, rules_marked
from studio.model.shapes import ShapeIndex

# What any guess costs, and each character of its stem, before the priority rules have their say.
GUESS_COST, CHARACTER_COST = 3_000, 1_500
# Of two stems that end in one syllable, the one that leaves more letters to the ending is likelier;
# and one that is written as its base form is likelier than an altered one.
_LETTER_COST, _ALTERED_COST = 200, 1_200
# A guess is offered if it costs at most this much more than the word's best guess, and than its
# best analysis if it has any.
MARGIN, RIVAL_MARGIN = 3_500, 2_000
MOST_GUESSES = 6
# The search for longer endings stops after this many characters in a row have begun none.
_MOST_BARREN = 2
LONGEST_ENDING = 12
# The feature `length` tells stems of one, two and more characters apart.
_LONGEST_STAND_IN = 2
_ENDS_CACHED = 30_000


class _End(NamedTuple):
    """A reading of the end of a word. `stem` and `cost` lack the characters before it."""

    cost: int
    stem: Morpheme
    suffixes: tuple[Morpheme, ...]


class Guesser:
    def __init__(self, lexicon: Lexicon) -> None:
        manifest = lexicon.manifest
        self._lexicon, self._alphabet = lexicon, lexicon.alphabet
        self._kinds = {tag.name: tag.kind for tag in manifest.tags}
        self._citations = {tag.name: tag.citation for tag in manifest.tags if tag.guessable}
        self._symbol = lru_cache(_ENDS_CACHED)(
            ShapeIndex(manifest.symbols, lexicon.alphabet).likeliest
        )
        self._rules = Costs(rules_marked(manifest.priorities, GUESS))
        self._role = lru_cache(_ENDS_CACHED)(self._find_role)
        self._alterations = self._learn_alterations()
        self._written = lru_cache(_ENDS_CACHED)(self._alphabet.whole_syllables)
        self._ends = lru_cache(_ENDS_CACHED)(self._find_ends)

    def guesses(self, word: str, known: tuple[Analysis, ...] = ()) -> list[Analysis]:
        """Cheapest first. Beside `known` analyses, only new stems that rival those."""
        if len(word) > limits.WORD_LENGTH or not (self._citations and word.isalnum()):
            return []
        found: list[tuple[int, str, _End]] = []
        barren = 0
        for start in reversed(range(max(len(word) - 1 - LONGEST_ENDING, 0), len(word))):
            # A stem is altered by the ending that it joins, so only right before a possible one.
            # That search is long, and too seldom of use for a word that has analyses.
            altered = not (barren or known)
            ends = self._ends(word[start:], min(start, _LONGEST_STAND_IN), altered)
            found += [(end.cost + CHARACTER_COST * start, word[:start], end) for end in ends]
            barren = 0 if ends else barren + 1
            if barren > _MOST_BARREN:
                break
        found.sort(key=itemgetter(0))
        guesses = []
        for cost, head, (_, stem, suffixes) in found[:MOST_GUESSES]:
            if cost > found[0][0] + MARGIN or (known and cost > known[0].cost + RIVAL_MARGIN):
                break
            whole = Morpheme(head + stem.surface, head + stem.base, stem.tag, stem.features)
            if not any(self._spells(analysis, whole) for analysis in known):
                guesses.append(Analysis((whole, *suffixes), True, cost))
        return guesses

    def _spells(self, known: Analysis, stem: Morpheme) -> bool:
        """Whether `known` begins with this stem, whole or in parts, and as the same kind."""
        base = ""
        for morpheme in known.morphemes:
            base += morpheme.base
            if base == stem.base:
                return self._kinds.get(morpheme.tag) in (self._kinds[stem.tag], "affix")
        return False

    def _find_ends(self, end: str, stand_in: int, altered: bool) -> list[_End]:
        """The readings in which the stem's last character is the first of `end`."""
        head = end[0] * stand_in
        stems = [
            (head + base, tag, symbol)
            for base, tag in self._bases(end, altered)
            if (symbol := self._symbol(head[:1] + base, tag))
        ]
        found = []
        for analysis in self._lexicon.analyse_as(head + end, stems):
            stem, *suffixes = analysis.morphemes
            if stem.surface.startswith(head) and not self._is_compound(analysis):
                cost = analysis.cost + self._added_cost(stem, suffixes)
                own = stem._replace(surface=stem.surface[stand_in:], base=stem.base[stand_in:])
                found.append(_End(cost, own, tuple(suffixes)))
        # Of equal costs, the stem that was proposed first leads: the unaltered before the altered.
        places = {(base[stand_in:], tag): place for place, (base, tag, _) in enumerate(stems)}
        found.sort(key=lambda own: (own.cost, places.get(own.stem[1:3], 0)))
        return found[:MOST_GUESSES]

    def _is_compound(self, analysis: Analysis) -> bool:
        """A new stem and a listed one are better taken for one, unless an ending parts them."""
        return any(
            second.stem_id and self._kinds.get(first.tag) != "ending"
            for first, second in pairwise(analysis.morphemes)
        )

    def _bases(self, end: str, altered: bool) -> Iterable[tuple[str, str]]:
        bases = [(end[0] + citation, tag) for tag, citation in self._citations.items()]
        if altered:
            bases += self._altered_bases(end)
        return dict.fromkeys(bases)

    def _altered_bases(self, end: str) -> Iterator[tuple[str, str]]:
        """Bases and tags whose allomorph differs from the first syllable on, before an ending."""
        spell, key = self._alphabet.spell, self._alphabet.key
        letters, places = spell(end), self._lexicon.ending_places(end)
        forms = [letters[:n] for n in range(1, len(letters) + 1) if len(key(letters[:n])) in places]
        for kept in range(1, len(spell(end[0])) + 1):
            changes = {form[kept:] for form in forms if len(form) >= kept}
            for (written, cited), tags in self._alterations.items():
                if written in changes and (base := self._written(letters[:kept] + cited)):
                    yield from ((base, tag) for tag in tags)

    def _learn_alterations(self) -> dict[tuple[str, str], list[str]]:
        """How allomorphs end and how their bases do, as the symbols' examples show; with tags."""
        examples = {symbol.name: symbol.example for symbol in self._lexicon.manifest.symbols}
        found: dict[tuple[str, str], list[str]] = {}
        seen = set()
        for tag, symbol, _, forms in self._lexicon.manifest.templates:
            if tag not in self._citations or (tag, symbol) in seen:
                continue
            seen.add((tag, symbol))
            base = self._alphabet.spell(examples.get(symbol, ""))
            for edits, _ in forms:
                form = apply_edits(base, edits)
                if not edits or isinstance(form, Edit):
                    continue
                if shared := commonprefix([base, form]):  # noqa: RUF071
                    tags = found.setdefault((form[len(shared) :], base[len(shared) :]), [])
                    tags += [tag] * (tag not in tags)
        return found

    def _added_cost(self, stem: Morpheme, suffixes: list[Morpheme]) -> int:
        citation = self._citations[stem.tag]
        length, bare = length_of(stem.base, citation), stem.base.removesuffix(citation)
        role = self._role(Morpheme("", "", stem.tag, (*stem.features, (LENGTH, length))))
        following = self._role(suffixes[0]) if suffixes else self._rules.edge
        spelling = _LETTER_COST * len(self._alphabet.spell(stem.surface[-1:]))
        spelling += _ALTERED_COST * (bare != stem.surface)
        return GUESS_COST + CHARACTER_COST + spelling + role.cost + role[following]

    def _find_role(self, morpheme: Morpheme) -> Role:
        return self._rules.role(morpheme.base, morpheme.tag, dict(morpheme.features))


def worth_guessing(known: tuple[Analysis, ...]) -> bool:
    """Whether the best analysis, if any, costs more than guessing its stems would."""
    if not known:
        return True
    best = known[0]
    if best.cost <= GUESS_COST + CHARACTER_COST:
        return False
    characters = sum([len(morpheme.surface) for morpheme in best.morphemes if morpheme.stem_id])
    return best.cost > GUESS_COST + CHARACTER_COST * characters


def group_by_stem(
    analyse: Callable[[str], tuple[Analysis, ...]], words: Iterable[str]
) -> dict[tuple[str, str], list[str]]:
    """Words by the base and tag of a guessed stem: the one that explains the most of them.

    A word with no guess is its own stem, with no tag.
    """
    stems = {
        word: list(dict.fromkeys(a.morphemes[0][1:3] for a in analyse(word) if a.guessed))
        for word in words
    }
    # Ties are broken alike for all words, so that those with a stem in common stay together.
    merit: dict[tuple[str, str], tuple[int, int]] = {}
    for own in stems.values():
        for place, stem in enumerate(own):
            count, earliness = merit.get(stem, (0, 0))
            merit[stem] = count + 1, earliness - place
    groups: dict[tuple[str, str], list[str]] = {}
    for word, own in stems.items():
        best = max(own, key=lambda stem: (merit[stem], stem), default=(word, ""))
        groups.setdefault(best, []).append(word)
    return groups
