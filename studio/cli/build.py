"""Check the resources, or compile them."""

import argparse

from studio.cli.common import RESOURCE_ERRORS, note, note_problems, open_store, progress_bar
from studio.compiler.rebuild import check, rebuild
from studio.i18n import tr


def configure(parser: argparse.ArgumentParser) -> None:
    """The command has no arguments of its own."""


configure_check = configure


def run(args: argparse.Namespace) -> int:
    with open_store(args) as store, progress_bar() as progress:
        report = rebuild(store, progress)
    note_problems(report.problems)
    (print if report.ok else note)(report)
    return 0 if report.ok else RESOURCE_ERRORS


def run_check(args: argparse.Namespace) -> int:
    with open_store(args) as store, progress_bar() as progress:
        problems = check(store, progress)
    note_problems(problems)
    errors = sum(problem.is_error for problem in problems)
    print(
        tr("Errors: {errors}; warnings: {warnings}", errors=errors, warnings=len(problems) - errors)
    )
    return RESOURCE_ERRORS if errors else 0
