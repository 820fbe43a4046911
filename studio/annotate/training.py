"""Learning from tagged corpora: the ranking model, and the syllable model for nouns."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from studio.annotate.annotator import Annotator
from studio.annotate.clues import LINKS, SENTENCE_EDGE, left_clues, own_clues, right_clues
from studio.annotate.gold import GoldTags, Pairs
from studio.annotate.lattice_learning import Choice, Lattices
from studio.annotate.model_files import (
    RANKING_FILE,
    SYLLABLE_FILE,
    RankingModel,
    SyllableCounts,
    format_model,
)
from studio.annotate.ranking import ContextRules
from studio.annotate.syllable_tags import count_syllables
from studio.annotate.tokens import TOKEN
from studio.formats.conllu import GoldWord, read_conllu
from studio.i18n import tr
from studio.model.errors import InputError
from studio.model.progress import Progress, silent

if TYPE_CHECKING:
    from studio.store.change import Change

Corpus = Sequence[Sequence[GoldWord]]
# The difference in cost that makes one path e times as likely as another.
COST_PER_NAT = 1_000
# In nats: how much less right an analysis is with another reading, or with no morpheme in common.
_WRONG_READING, _WRONG_MORPHEMES = 30.0, 6.0
# Smaller corrections change next to nothing, and would make up most of the file.
_LEAST_COST = 80
_MOST_CHOICES = 20


@dataclass(frozen=True)
class Training:
    """`reachable` words have the corpus's reading among their analyses; only they teach ranking."""

    ranking: RankingModel
    syllables: SyllableCounts
    sentences: int
    words: int
    reachable: int
    strange_tags: tuple[str, ...]

    def change(self) -> "Change":
        from studio.store.change import Change

        models = {RANKING_FILE: self.ranking, SYLLABLE_FILE: self.syllables}
        files = {name: format_model(model) for name, model in models.items()}  # type: ignore[arg-type]
        return Change(tr("Train"), files=files)

    def __str__(self) -> str:
        weights = len(self.ranking.own) + sum(map(len, self.ranking.links.values()))
        lines = [
            tr("Sentences: {sentences:,}; tagged words: {words:,}", **vars(self)),
            tr(
                "Words that the resources analyse as the corpus does: {share:.1%}",
                share=self.reachable / self.words,
            ),
            tr("Weights in the ranking model: {count:,}", count=weights),
            tr("Syllables in the noun model: {count:,}", count=len(self.syllables.syllables)),
        ]
        if self.strange_tags:
            text = tr(
                "Tags with no mapping, read as the most similar name: {tags}",
                tags=", ".join(self.strange_tags),
            )
            lines.append(text)
        return "\n".join(lines)


def forgetting_change() -> "Change":
    from studio.store.change import Change

    return Change(tr("Forget Training"), files=dict.fromkeys((RANKING_FILE, SYLLABLE_FILE)))


def read_corpora(paths: Sequence[Path], encoding: str | None = None) -> dict[Path, Corpus]:
    return {path: read_conllu(path, encoding) for path in paths}


def train(
    annotator: Annotator, corpora: Mapping[Path, Corpus], progress: Progress = silent
) -> Training:
    """Raises InputError for a corpus that has no tags, or tags of an unknown tagset."""
    tags = GoldTags(annotator.lexicon.manifest)
    strange = {tag for path, own in corpora.items() for tag in _strange_tags(path, own, tags)}
    sentences = [sentence for corpus in corpora.values() for sentence in corpus]
    maker = _LatticeMaker(annotator, tags)
    lattices = []
    for done, sentence in enumerate(sentences):
        progress(tr("Analysing the corpus"), done, len(sentences))
        lattices.append(maker.lattice(sentence))
    costs = Lattices(lattices, _link).fit(lambda *steps: progress(tr("Training"), *steps))
    sizes = Counter[str]()
    for path, corpus in corpora.items():
        sizes[path.name] += sum(bool(word.morphemes) for words in corpus for word in words)
    model = RankingModel(dict(sizes), {}, {})
    for clue, nats in costs.items():
        if abs(cost := round(nats * COST_PER_NAT)) >= _LEAST_COST:
            if isinstance(clue, tuple):
                model.links.setdefault(clue[0], {})[clue[1]] = cost
            else:
                model.own[str(clue)] = cost
    syllables = count_syllables(sentences, tags, annotator.lexicon.manifest.tags)
    return Training(
        model, syllables, len(sentences), sizes.total(), maker.reachable, tuple(sorted(strange))
    )


def _strange_tags(path: Path, corpus: Corpus, tags: GoldTags) -> list[str]:
    used = Counter(tag for words in corpus for word in words for _, tag in word.morphemes)
    if not used:
        cause = tr("no word has base forms and tags that pair up, as in 학교+에 and NNG+JKB")
        raise InputError(cause, str(path))
    strange = [tag for tag, _ in used.most_common() if not tags.knows(tag)]
    if 2 * sum(used[tag] for tag in strange) > used.total():
        cause = tr(
            "the workspace’s tag mappings lack most of the corpus’s tags, such as {tags}",
            tags=", ".join(strange[:5]),
        )
        raise InputError(cause, str(path))
    return strange


class _LatticeMaker:
    def __init__(self, annotator: Annotator, tags: GoldTags) -> None:
        self._analyse, self._tags = annotator.analyse, tags
        self._rules = ContextRules(annotator.lexicon.manifest)
        self._edge = self._only((self._rules.edge, SENTENCE_EDGE))
        self._unknown = self._only((self._rules.nothing, ()))
        self._words: dict[tuple[str, Pairs], tuple[list[Choice], bool]] = {}
        self.reachable = 0

    def lattice(self, sentence: Sequence[GoldWord]) -> list[list[Choice]]:
        lattice = [self._edge]
        for word in sentence:
            tokens = [match[0] for match in TOKEN.finditer(word.form)]
            for token in tokens:
                # Where the corpus joins what we split, the parts serve only as context.
                key = token, word.morphemes if len(tokens) == 1 else ()
                if key not in self._words:
                    self._words[key] = self._choices(*key)
                choices, reachable = self._words[key]
                lattice.append(choices)
                self.reachable += reachable
        return [*lattice, self._edge]

    def _only(self, side: Hashable) -> list[Choice]:
        return [Choice(0, 0, (), side, side)]

    def _choices(self, token: str, gold: Pairs) -> tuple[list[Choice], bool]:
        analyses = self._analyse(token)
        if not analyses:
            return self._unknown, False
        agreements = [self._tags.agreement(a, gold) if gold else (0, 0.0) for a in analyses]
        best_level, best_share = max(agreements)
        choices, role = [], self._rules.role
        for number, analysis in enumerate(analyses):
            level, share = agreements[number]
            fault = _WRONG_MORPHEMES * (best_share - share)
            fault = (fault if level == best_level else _WRONG_READING) if best_level else 0.0
            if number < _MOST_CHOICES or (best_level and not fault):
                left = role(analysis.morphemes[0]), left_clues(analysis)
                right = role(analysis.morphemes[-1]), right_clues(analysis)
                cost = (analysis.cost - analyses[0].cost) / COST_PER_NAT
                clues = own_clues(analysis) if len(analyses) > 1 else ()
                choices.append(Choice(cost, fault, clues, left, right))
        return choices, best_level == 2


def _link(right: Any, left: Any) -> tuple[float, list[Hashable]]:
    (before, last), (after, first) = right, left
    clues: list[Hashable] = [(last[a], first[b]) for a, b in LINKS] if last and first else []
    return before[after] / COST_PER_NAT, clues
