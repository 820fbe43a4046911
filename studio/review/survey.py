"""Questions about the attached texts, answered with the workspace's last build.

Answers are plain values, so a Survey can work in another process.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from studio.annotate.annotator import Annotator
from studio.annotate.guessing import group_by_stem
from studio.annotate.tokens import normalise
from studio.i18n import tr
from studio.lexicon.files import NotBuilt
from studio.lexicon.lexicon import Lexicon
from studio.model.progress import Progress, silent
from studio.review.compare import Analysed, Comparison, compare
from studio.review.corpus import Corpus, Occurrence
from studio.review.evaluation import Evaluation, evaluate
from studio.review.queries import parse_query
from studio.review.texts import attached

MOST_UNKNOWN, MOST_AMBIGUOUS, MOST_OCCURRENCES = 10_000, 1_000, 2_000
_COMPARED_FIRST = 3_000


class UnknownStem(NamedTuple):
    """Unknown words, commonest first, that one new stem would explain. With no guess, no tag."""

    base: str
    tag: str
    occurrences: int
    words: tuple[str, ...]


class AmbiguousWord(NamedTuple):
    word: str
    occurrences: int
    analyses: int
    first: str


class Overview(NamedTuple):
    """`analyses` is summed over the running words; `ambiguous` of them have several."""

    words: int
    known: int
    distinct: int
    distinct_known: int
    ambiguous: int
    analyses: int
    unknown_stems: list[UnknownStem]
    most_ambiguous: list[AmbiguousWord]
    sizes: dict[str, int]
    problems: list[str]


class Concordance(NamedTuple):
    """The first of `total` occurrences, and the analysis by which each word was found."""

    occurrences: list[Occurrence]
    analyses: dict[str, str]
    total: int


class Survey:
    """Keeps the texts, and the analyses of the last two builds, between questions."""

    def __init__(self, workspace: Path) -> None:
        self._workspace = workspace
        self._corpus = Corpus(())
        self._builds: dict[str, Analysed] = {}

    def overview(self, progress: Progress = silent) -> Overview:
        """Raises NotBuilt, as do the others that need analyses."""
        corpus = self._read(progress)
        counts = corpus.counts
        lexicon, build = self._analysed(counts, progress)
        sizes = {word: text.count(b"\n") + 1 for word in counts if (text := build.texts[word])}
        ambiguous = [word for word, size in sizes.items() if size > 1]
        heaviest = sorted(ambiguous, key=lambda word: counts[word] * (1 - sizes[word]))
        unknown = [word for word, _ in counts.most_common() if word not in sizes]
        return Overview(
            words=counts.total(),
            known=sum(counts[word] for word in sizes),
            distinct=len(counts),
            distinct_known=len(sizes),
            ambiguous=sum(counts[word] for word in ambiguous),
            analyses=sum(counts[word] * size for word, size in sizes.items()),
            unknown_stems=self._by_stem(lexicon, unknown[:MOST_UNKNOWN], progress),
            most_ambiguous=[
                AmbiguousWord(word, counts[word], sizes[word], build.of(word)[0])
                for word in heaviest[:MOST_AMBIGUOUS]
            ],
            sizes=dict(corpus.sizes),
            problems=corpus.problems,
        )

    def changes(
        self, more_words: Sequence[str], quickly: bool, progress: Progress = silent
    ) -> Comparison | None:
        """Between the last build and the different one before it; None if there is only one.

        `quickly`, only of the words likeliest to interest: the given, unknown and common ones.
        """
        try:
            previous = Lexicon.open(self._workspace, previous=True)
        except NotBuilt:
            return None
        corpus, before = self._read(progress), self._build_of(previous)
        words = every = dict.fromkeys(map(normalise, more_words), 0) | corpus.counts
        if quickly:
            unknown = (word for word in corpus.counts if before.texts.get(word) == b"")
            common = (word for word, _ in corpus.counts.most_common(_COMPARED_FIRST))
            first = chain(map(normalise, more_words), islice(unknown, _COMPARED_FIRST), common)
            words = {word: every[word] for word in first}
        _, after = self._analysed(words, progress)
        before.include(previous, words, progress)
        return compare(before, after, words)._replace(to_come=len(every) - len(words))

    def contexts(self, words: Sequence[str], progress: Progress = silent) -> Concordance:
        corpus = self._read(progress)
        total = sum(corpus.counts[word] for word in words)
        return Concordance(corpus.occurrences(words, MOST_OCCURRENCES), {}, total)

    def concordance(
        self, text: str, any_analysis: bool, progress: Progress = silent
    ) -> Concordance:
        """The words whose likeliest analysis, or any, matches the query; and the word `text`."""
        corpus = self._read(progress)
        lexicon, build = self._analysed(corpus.counts, progress)
        query = parse_query(text, lexicon.manifest.tags, lexicon.manifest.features)
        found = {}
        for done, word in enumerate(corpus.counts):
            if done % 4096 == 0:
                progress(tr("Searching the corpus"), done, len(corpus.counts))
            packed = build.texts[word]
            analyses = (packed if any_analysis else packed.partition(b"\n")[0]).decode()
            if analyses and query.could_match(analyses):
                for analysis in filter(query.matches, analyses.split("\n")):
                    found[word] = analysis
                    break
        if (word := normalise(text.strip())) in corpus.counts:
            found.setdefault(word, next(iter(build.of(word)), ""))
        occurrences, _, total = self.contexts(list(found), progress)
        return Concordance(
            occurrences, {each.word: found[each.word] for each in occurrences}, total
        )

    def evaluation(
        self, gold: Path, encoding: str | None = None, progress: Progress = silent
    ) -> Evaluation:
        annotator = Annotator.open(self._workspace, guess=False)
        return evaluate(annotator, gold, encoding=encoding, progress=progress)

    def _read(self, progress: Progress) -> Corpus:
        if (files := attached(self._workspace)) != self._corpus.files:
            self._corpus = Corpus(files, progress)
        return self._corpus

    def _build_of(self, lexicon: Lexicon) -> Analysed:
        """The two last asked for are kept. Lexicons are not: they grow large, and hold files."""
        fingerprint = lexicon.manifest.fingerprint
        build = self._builds.pop(fingerprint, Analysed())
        self._builds = dict(list(self._builds.items())[-1:]) | {fingerprint: build}
        return build

    def _analysed(self, words: Iterable[str], progress: Progress) -> tuple[Lexicon, Analysed]:
        lexicon = Lexicon.open(self._workspace)
        build = self._build_of(lexicon)
        build.include(lexicon, words, progress)
        return lexicon, build

    def _by_stem(self, lexicon: Lexicon, words: list[str], progress: Progress) -> list[UnknownStem]:
        annotator, guesses = Annotator(self._workspace, lexicon), {}
        for done, word in enumerate(words):
            if done % 64 == 0:
                progress(tr("Guessing stems"), done, len(words))
            guesses[word] = annotator.analyse(word)
        counts: Counter[str] = self._corpus.counts
        stems = [
            UnknownStem(base, tag, sum(counts[word] for word in own), tuple(own))
            for (base, tag), own in group_by_stem(guesses.__getitem__, words).items()
        ]
        return sorted(stems, key=lambda stem: -stem.occurrences)
