"""Run the test words."""

import argparse

from studio.cli.common import RESOURCE_ERRORS, open_annotator, open_store
from studio.i18n import tr
from studio.model.rows import TestWord
from studio.review.word_tests import demand, run_tests


def configure(parser: argparse.ArgumentParser) -> None:
    """The command has no arguments of its own."""


def run(args: argparse.Namespace) -> int:
    annotator = open_annotator(args, guess=False, strict=True)
    with open_store(args) as store:
        outcomes = run_tests(annotator, store.rows(TestWord))
    failed = [outcome for outcome in outcomes if outcome.failure]
    for test, failure in failed:
        print(*filter(None, (test.word, demand(test), failure, test.note)), sep="\t")
    print(
        tr(
            "Passed: {passed}; failed: {failed}",
            passed=len(outcomes) - len(failed),
            failed=len(failed),
        )
    )
    return RESOURCE_ERRORS if failed else 0
