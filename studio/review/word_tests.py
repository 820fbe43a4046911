"""Running the test words. Guesses never count as analyses."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.faults import feature_faults, tag_faults
from studio.model.grammar import Grammar
from studio.model.progress import Progress, silent
from studio.model.rows import TestWord
from studio.review.expectation import meets, one_word, parse_expectation

if TYPE_CHECKING:
    from studio.annotate.annotator import Annotator

_ANALYSES_NAMED = 3


class Outcome(NamedTuple):
    """`failure` says what is wrong; it is empty if the test passed."""

    test: TestWord
    failure: str = ""


def run_tests(
    annotator: "Annotator", tests: Sequence[TestWord], progress: Progress = silent
) -> list[Outcome]:
    outcomes: list[Outcome] = []
    for test in tests:
        progress("", len(outcomes), len(tests))
        outcomes.append(Outcome(test, _failure(annotator, test)))
    return outcomes


def checked_test(test: TestWord, grammar: Grammar) -> TestWord:
    """A typed test, tidied. A slip in a name would let “must not” pass for ever, so it raises."""
    expectation = parse_expectation(test.analysis)
    for _, tag, features in expectation:
        for _, message in (*tag_faults(grammar, tag), *feature_faults(grammar, features)):
            raise NotationError(message)
        if hidden := sorted(grammar.hidden.intersection(dict(features))):
            raise NotationError(tr("no analysis shows a feature “{name}”", name=hidden[0]))
    analysis = " ".join(map(str, expectation))
    return TestWord(one_word(test.word), analysis, test.wanted, test.note.strip())


def _failure(annotator: "Annotator", test: TestWord) -> str:
    try:
        expectation = parse_expectation(test.analysis)
    except NotationError as error:
        return str(error)
    analyses = [each for each in annotator.analyse(test.word.strip()) if not each.guessed]
    fitting = [each for each in analyses if meets(each.morphemes, expectation)]
    if bool(fitting) == test.wanted:
        return ""
    if fitting:
        return tr("has {analysis}", analysis=fitting[0])
    if not analyses:
        return tr("has no analysis")
    named = "; ".join(map(str, analyses[:_ANALYSES_NAMED]))
    return tr("has only {analyses}", analyses=named + "; …" * (len(analyses) > _ANALYSES_NAMED))


def demand(test: TestWord) -> str:
    if not test.analysis:
        return tr("must have an analysis") if test.wanted else tr("must have no analysis")
    if test.wanted:
        return tr("must have {analysis}", analysis=test.analysis)
    return tr("must not have {analysis}", analysis=test.analysis)
