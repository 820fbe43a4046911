"""Recall and precision against a tagged corpus. docs/inspecting.md defines them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

from studio.annotate.annotator import Annotator
from studio.annotate.gold import GoldTags
from studio.annotate.tokens import TOKEN
from studio.formats.conllu import read_conllu
from studio.formats.manifest import Manifest
from studio.i18n import later, tr
from studio.model import limits
from studio.model.analysis import Analysis, Morpheme
from studio.model.errors import InputError
from studio.model.progress import Progress, silent

Pairs = tuple[tuple[str, str], ...]
_BOUND_KINDS = ("particle", "ending")
# A tagset must account for this share of a corpus's tags to be taken for the corpus's.
_LEAST_SHARE = 0.5


class Cause(Enum):
    UNKNOWN = later("No analysis")
    STEM = later("Missing stem")
    SUFFIXES = later("Other suffixes")
    TAGS = later("Other tags")
    MAPPING = later("Tags mapped differently")
    SEGMENTATION = later("Divided differently")


@dataclass
class Score:
    """Precision is averaged over the words that have an analysis."""

    words: int = 0
    analysed: int = 0
    found: int = 0
    shares: float = 0

    def add(self, right: int, analyses: int, times: int) -> None:
        self.words += times
        self.analysed += times * bool(analyses)
        self.found += times * bool(right)
        self.shares += times * right / (analyses or 1)

    @property
    def recall(self) -> float:
        return self.found / (self.words or 1)

    @property
    def precision(self) -> float:
        return self.shares / (self.analysed or 1)


class Scores(NamedTuple):
    one_stem: Score
    all: Score


class Miss(NamedTuple):
    """`expected` is what to ask “Why not?” for, in the workspace's own tags."""

    word: str
    occurrences: int
    cause: Cause
    detail: str
    reference: str
    nearest: str
    expected: str
    sentence: str
    line: int


class Evaluation(NamedTuple):
    """`tagset` is "" for the workspace's own. `skipped` words have no usable reference."""

    tagset: str
    morphemes: Scores
    readings: Scores
    misses: list[Miss]
    skipped: int

    @property
    def summary(self) -> str:
        text = tr("Tagset: {tagset}", tagset=self.tagset or tr("the workspace’s own"))
        if self.skipped:
            text += "; " + tr(
                "words left out for lack of a reference: {count:,}", count=self.skipped
            )
        return text

    @property
    def causes(self) -> Counter[Cause]:
        totals = Counter[Cause]()
        for miss in self.misses:
            totals[miss.cause] += miss.occurrences
        return totals


class _Candidate(NamedTuple):
    """One of our analyses, and how the corpus might write it: with or without silent stems."""

    own: tuple[Morpheme, ...]
    written: Pairs
    heard: Pairs


def evaluate(
    annotator: Annotator,
    gold: Path,
    tagset: str | None = None,
    encoding: str | None = None,
    progress: Progress = silent,
) -> Evaluation:
    """Raises InputError."""
    counts, skipped = Counter[tuple[str, Pairs]](), 0
    places: dict[tuple[str, Pairs], tuple[str, int]] = {}
    for sentence in read_conllu(gold, encoding):
        text = "".join(word.form + " " * word.space_after for word in sentence).strip()
        for word in sentence:
            if not any(TOKEN.findall(word.form)):
                continue
            if word.morphemes:
                counts[word.form, word.morphemes] += 1
                places.setdefault((word.form, word.morphemes), (text, word.line))
            else:
                skipped += 1
    if not counts:
        cause = tr("no word has its morphemes in the LEMMA column and their tags in XPOS")
        raise InputError(cause, str(gold))
    if tagset is None:
        tags = Counter(tag for _, pairs in counts.elements() for _, tag in pairs)
        tagset = detect_tagset(annotator.lexicon.manifest, tags, str(gold))
    judge, candidates = _Judge(annotator, tagset), {}
    for done, (form, _) in enumerate(counts):
        if done % 256 == 0:
            progress(tr("Evaluating"), done, len(counts))
        if form not in candidates:
            candidates[form] = judge.candidates(form)
    morphemes, readings, misses = Scores(Score(), Score()), Scores(Score(), Score()), []
    for (form, pairs), times in counts.most_common():
        progress(tr("Evaluating"), len(counts), len(counts))
        ours = candidates[form]
        right, alike = judge.right(ours, pairs), judge.alike(ours, pairs)
        for scores, (good, total) in ((morphemes, right), (readings, alike)):
            for score in scores if len(judge.stems(pairs)) == 1 else [scores.all]:
                score.add(good, total, times)
        if not right[0]:
            cause_of, detail, nearest, expected = judge.explain(ours, pairs, bool(alike[0]))
            reference = _written(pairs)
            misses.append(
                Miss(
                    form,
                    times,
                    cause_of,
                    detail,
                    reference,
                    nearest,
                    expected,
                    *places[form, pairs],
                )
            )
    return Evaluation(tagset, morphemes, readings, misses, skipped)


def score_rows(evaluation: Evaluation) -> list[tuple[str, Score]]:
    return [
        (tr("One-stem words, by morphemes"), evaluation.morphemes.one_stem),
        (tr("All words, by morphemes"), evaluation.morphemes.all),
        (tr("One-stem words, by readings"), evaluation.readings.one_stem),
        (tr("All words, by readings"), evaluation.readings.all),
    ]


def detect_tagset(manifest: Manifest, tags: Counter[str], source: str) -> str:
    """The tagset that has most of the corpus's tags."""
    targets: dict[str, set[str]] = {}
    for mapping in manifest.mappings:
        targets.setdefault(mapping.tagset, set()).add(mapping.target)
    targets[""] = {tag.name for tag in manifest.tags}
    shares = {name: sum(tags[tag] for tag in own) / tags.total() for name, own in targets.items()}
    # The workspace's own tags are the last resort, as a mapping may refine them.
    for names in (list(targets)[:-1], [""]):
        if names and shares[best := max(names, key=shares.__getitem__)] >= _LEAST_SHARE:
            return best
    cause = tr(
        "its tags ({tags}…) belong to no tagset that the workspace maps its own to",
        tags=", ".join(tag for tag, _ in tags.most_common(4)),
    )
    raise InputError(cause, source)


class _Judge:
    """Meet every word through `candidates` first: that shows which tags are those of suffixes."""

    def __init__(self, annotator: Annotator, tagset: str) -> None:
        self._analyse = annotator.analyse
        self._map = annotator.mapper(tagset).morpheme if tagset else self._uncited
        self._tags = GoldTags(annotator.lexicon.manifest)
        self._from_graphs = Counter[str]()

    def candidates(self, form: str) -> list[_Candidate]:
        """A corpus's word may be several of our tokens."""
        tokens = [[a for a in self._analyse(m[0]) if not a.guessed] for m in TOKEN.finditer(form)]
        found: dict[Pairs, _Candidate] = {}
        combined: Iterable[Sequence[Analysis]] = product(*tokens)
        for parts in islice(combined, limits.ANALYSES_PER_WORD):
            own = tuple(morpheme for part in parts for morpheme in part.morphemes)
            mapped = list(map(self._map, own))
            for morpheme in mapped:
                self._from_graphs[morpheme.tag] += 1 if morpheme.graph else -1
            written = tuple((m.base, m.tag) for m in mapped)
            heard = tuple((m.base, m.tag) for m in mapped if m.surface or self._is_bound(m.tag))
            found.setdefault(written, _Candidate(own, written, heard))
        return list(found.values())

    def stems(self, pairs: Pairs) -> Pairs:
        return tuple(pair for pair in pairs if self._is_stem(pair[1]))

    def right(self, ours: list[_Candidate], gold: Pairs) -> tuple[int, int]:
        wanted = self._unspelled(gold)
        return sum(wanted in map(self._unspelled, each[1:]) for each in ours), len(ours)

    def alike(self, ours: list[_Candidate], gold: Pairs) -> tuple[int, int]:
        """The same for readings, of which equal ones count once."""
        reading = self._tags.reading
        wanted, distinct = reading(gold), {(reading(c.written), reading(c.heard)) for c in ours}
        return sum(wanted in pair for pair in distinct), len(distinct)

    def explain(
        self, ours: list[_Candidate], gold: Pairs, alike: bool
    ) -> tuple[Cause, str, str, str]:
        """A miss's cause and detail, our nearest analysis, and what to ask for."""
        stems = self.stems(gold) or gold
        if not ours:
            return Cause.UNKNOWN, "", "", self._own(stems[0])
        if aligned := [each for each in ours if self._aligned(each.written, gold)]:
            return self._retagged(aligned, gold)
        nearest = max(ours, key=lambda c: self._tags.agreement(Analysis(c.own), gold)).written
        if alike:
            return Cause.SEGMENTATION, "", _written(nearest), self._own(stems[0])
        bases = {base for each in ours for base, _ in each.written}
        if missing := [pair for pair in stems if pair[0] not in bases]:
            return Cause.STEM, _written(missing), _written(nearest), self._own(missing[0])
        return Cause.SUFFIXES, "", _written(nearest), self._own(stems[0])

    def _retagged(self, aligned: list[_Candidate], gold: Pairs) -> tuple[Cause, str, str, str]:
        def differences(candidate: _Candidate) -> tuple[int, list[str]]:
            rows = zip(candidate.own, candidate.written, gold, strict=True)
            unequal = [(m.tag, ours, tag) for m, (_, ours), (_, tag) in rows if ours != tag]
            general = sum(own != self._tags.own(tag).name for own, _, tag in unequal)
            return general, [f"{tag} ≠ {ours}" for _, ours, tag in unequal]

        best = min(aligned, key=lambda c: (differences(c)[0], len(differences(c)[1])))
        general, details = differences(best)
        expected = " ".join(
            f"{m.base}/{m.tag}" if ours[1] == wanted[1] else self._own((ours[0], wanted[1]))
            for m, ours, wanted in zip(best.own, best.written, gold, strict=True)
        )
        cause = Cause.TAGS if general else Cause.MAPPING
        return cause, ", ".join(details), _written(best.written), expected

    def _aligned(self, ours: Pairs, gold: Pairs) -> bool:
        """The same morphemes, whatever their tags."""
        return len(ours) == len(gold) and all(
            base == other or (self._is_bound(tag) and self._kind(tag) == self._kind(own))
            for (other, own), (base, tag) in zip(ours, gold, strict=True)
        )

    def _unspelled(self, pairs: Pairs) -> Pairs:
        """Corpora write a particle or ending as whichever allomorph they like."""
        return tuple(("" if self._is_bound(tag) else base, tag) for base, tag in pairs)

    def _own(self, pair: tuple[str, str]) -> str:
        tag = self._tags.own(pair[1])
        return f"{pair[0]}{tag.citation}/{tag.name}" if tag.name else pair[0]

    def _uncited(self, morpheme: Morpheme) -> Morpheme:
        citation = self._tags.own(morpheme.tag).citation
        return morpheme._replace(base=morpheme.base.removesuffix(citation) or morpheme.base)

    def _kind(self, tag: str) -> str:
        return self._tags.own(tag).kind

    def _is_bound(self, tag: str) -> bool:
        return self._kind(tag) in _BOUND_KINDS

    def _is_stem(self, tag: str) -> bool:
        own = self._tags.own(tag)
        if self._is_bound(tag) or (own.kind == "symbol" and not own.symbol):
            return False
        return self._from_graphs[tag] < 0 if tag in self._from_graphs else own.kind != "affix"


def _written(pairs: Iterable[tuple[str, str]]) -> str:
    return " ".join(f"{base}/{tag}" for base, tag in pairs)
