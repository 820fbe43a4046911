"""Running the test words. Guesses never count as analyses."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from studio.annotate.tokens import normalise
from studio.i18n import tr
from studio.model.analysis import Analysis
from studio.model.errors import NotationError
from studio.model.rows import TestWord
from studio.review.expectation import meets, parse_expectation

_ANALYSES_NAMED = 3


class Outcome(NamedTuple):
    """`failure` says what is wrong; it is empty if the test passed."""

    test: TestWord
    failure: str = ""


def run_tests(
    analyse: Callable[[str], Iterable[Analysis]], tests: Iterable[TestWord]
) -> list[Outcome]:
    return [Outcome(test, _failure(analyse, test)) for test in tests]


def _failure(analyse: Callable[[str], Iterable[Analysis]], test: TestWord) -> str:
    try:
        expectation = parse_expectation(test.analysis)
    except NotationError as error:
        return str(error)
    analyses = [each for each in analyse(normalise(test.word.strip())) if not each.guessed]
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
