"""Why not? The nearest attempts at a word that has no analysis, or lacks the expected one."""

from collections.abc import Iterable, Sequence

from studio.annotate.annotator import Annotator
from studio.i18n import tr
from studio.model import limits
from studio.model.analysis import Analysis
from studio.model.grammar import Grammar
from studio.model.progress import Progress, silent
from studio.review.attempts import AddStem, Attempt, Cause, Explanation, Fix, OpenGraph
from studio.review.diagnosis import Diagnosis
from studio.review.expectation import Expectation, meets, one_word, parse_expectation
from studio.review.missing_analysis import MissingAnalysis
from studio.review.nearest import Nearest
from studio.review.routes import walker_for
from studio.review.spelling import SpelledWord
from studio.review.stem_finder import StemFinder
from studio.store.workspace import Store

MOST_ATTEMPTS = 5


def explain(
    store: Store,
    grammar: Grammar,
    annotator: Annotator | None,
    text: str,
    expected: str = "",
    progress: Progress = silent,
) -> Explanation:
    """Attempts follow the resources as they are, and analyses the last build.

    `expected` is an analysis, or one morpheme that it should have. Raises StudioError.
    """
    word = one_word(text)
    expectation = parse_expectation(expected, loosely=True)
    found = annotator.analyse(word) if annotator else ()
    analyses = tuple(analysis for analysis in found if not analysis.guessed)
    guesses = [analysis for analysis in found if analysis.guessed]
    if len(word) > limits.WORD_LENGTH:
        verdict = tr(
            "Words of more than {limit} characters are not looked up.", limit=limits.WORD_LENGTH
        )
        return Explanation(word, verdict)
    walker = walker_for(grammar)
    analyse = annotator.lexicon.analyse if annotator else lambda _: ()
    diagnosis = Diagnosis(
        walker, StemFinder(walker, store), SpelledWord(word, walker.alphabet), analyse
    )
    if expectation:
        return _against(diagnosis, expectation, analyses, progress)
    attempts = Nearest(diagnosis, analyses, guesses, progress=progress).attempts()[:MOST_ATTEMPTS]
    if analyses:
        attempts = [each for each in attempts if _is_near_miss(each)]
        verdict = tr("Analyses of {word}: {count}.", word=word, count=len(analyses))
    else:
        verdict = tr("{word} has no analysis.", word=word)
        if not any(isinstance(fix, AddStem) for each in attempts for fix in each.fixes):
            base, tag = guesses[0].morphemes[0][1:3] if guesses else (word, "")
            attempts[MOST_ATTEMPTS - 1 :] = [diagnosis.missing_stem(base, tag)]
    return Explanation(word, verdict, analyses, _tidy(attempts), bool(analyses))


def _against(
    diagnosis: Diagnosis, expectation: Expectation, analyses: Sequence[Analysis], progress: Progress
) -> Explanation:
    word, missing = diagnosis.word.word, MissingAnalysis(diagnosis, expectation)
    expectation = missing.expectation
    alone = expectation[0] if len(expectation) == 1 else None
    if fitting := tuple(
        analysis
        for analysis in analyses
        if meets(analysis.morphemes, expectation)
        or (alone and any(map(alone.fits, analysis.morphemes)))
    ):
        return Explanation(word, tr("{word} has that analysis.", word=word), fitting, (), True)
    attempts = list(filter(None, [missing.other_labels(analyses)]))
    if alone and not attempts:
        if stems := missing.first_stems:
            attempts = Nearest(diagnosis, analyses, only=stems, progress=progress).attempts()
        if not attempts or attempts[0].cause == Cause.STOPPED:
            anywhere = Nearest(diagnosis, analyses, progress=progress).attempts()
            attempts += (each for each in anywhere if any(map(alone.names, each.morphemes[1:])))
    written = " ".join(map(str, expectation))
    verdict = tr("{word} lacks the analysis {analysis}.", word=word, analysis=written)
    attempts = attempts[:MOST_ATTEMPTS] or [missing.attempt()]
    return Explanation(word, verdict, tuple(analyses), _tidy(attempts))


def _is_near_miss(attempt: Attempt) -> bool:
    """Whether it is worth showing beside real analyses."""
    if attempt.cause in (Cause.STOPPED, Cause.JUNCTION):
        return False
    return bool(attempt.forms) or attempt.cause != Cause.CONDITION or len(attempt.morphemes) <= 3


def _tidy(attempts: Iterable[Attempt]) -> tuple[Attempt, ...]:
    """One fix for each graph is enough."""
    tidied = []
    for attempt in attempts:
        fixes: dict[object, Fix] = {}
        for fix in attempt.fixes:
            fixes.setdefault(fix.graph if isinstance(fix, OpenGraph) else fix, fix)
        tidied.append(attempt._replace(fixes=tuple(fixes.values())))
    return tuple(tidied)
