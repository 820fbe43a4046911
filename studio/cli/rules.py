"""Recognise and generate words with the two-level rules, and compare them with the graphs."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from studio.cli.common import (
    RESOURCE_ERRORS,
    ResourceErrors,
    add_encoding,
    note,
    note_problems,
    open_store,
    positive,
    progress_bar,
)
from studio.compiler.check import check_grammar
from studio.i18n import tr
from studio.model.errors import InputError, StudioError
from studio.store.workspace import Store
from studio.twolevel import compare as comparing
from studio.twolevel.display import table_lines, word_lines
from studio.twolevel.files import read_rules, rule_files
from studio.twolevel.ruleset import RuleSet
from studio.twolevel.words import TwoLevel, Word


def configure(parser: argparse.ArgumentParser) -> None:
    choices = parser.add_subparsers(required=True, metavar="WHAT")

    def add(name: str, summary: str, action: object) -> argparse.ArgumentParser:
        own = choices.add_parser(name, help=summary, description=summary)
        own.set_defaults(action=action)
        own.add_argument(
            "-w", "--workspace", type=_folder, default=argparse.SUPPRESS, help="its folder"
        )
        own.add_argument(
            "--rules", type=Path, metavar="FILE", help="default: the workspace's first rules/*.twol"
        )
        add_encoding(own)
        return own

    own = add("recognize", "analyse words, or say which rule refuses them", _recognize)
    own.add_argument("words", nargs="+", metavar="WORD")
    own = add("generate", "write the words for an analysis or a lexical form", _generate)
    own.add_argument("forms", nargs="+", metavar="FORM", help="as in 돕다+어, 돕다 or 'doB$+A'")
    own.add_argument("--surface", default="", metavar="WORD", help="check this word instead")
    own = add("compare", "list the forms on which rules and graphs disagree", _compare)
    own.add_argument("lemmas", nargs="*", metavar="STEM", help="default: a sample of every class")
    for flag, default, summary in (
        ("--stems", comparing.STEMS_PER_CLASS, "sample stems of each class"),
        ("--suffixes", comparing.SUFFIXES, "try all sequences of this many suffixes"),
    ):
        own.add_argument(
            flag, type=positive, default=default, metavar="N", help=f"{summary} ({default})"
        )
    add("tables", "check the rules and print their state tables", _tables)


def run(args: argparse.Namespace) -> int:
    with open_store(args) as store:
        status: int = args.action(TwoLevel(_ruleset(store, args), store), args)
        return status


def _folder(text: str) -> Path:
    return Path(text).expanduser()


def _ruleset(store: Store, args: argparse.Namespace) -> RuleSet:
    path = args.rules or next(iter(rule_files(store.path).values()), None)
    if path is None:
        raise StudioError(tr("{path} has no two-level rules in rules/*.twol", path=store.path))
    try:
        text = read_rules(path, args.encoding)
    except InputError as error:
        raise error if args.rules else ResourceErrors(str(error)) from error
    ruleset = RuleSet(text, store.grammar())
    for diagnostic in ruleset.diagnostics:
        note(diagnostic.describe(str(path)))
    if not ruleset.ok:
        raise ResourceErrors(tr("the rules have errors"))
    if errors := [problem for problem in check_grammar(ruleset.grammar) if problem.is_error]:
        note_problems(errors)
        raise ResourceErrors(tr("the resources have errors"))
    return ruleset


def _recognize(system: TwoLevel, args: argparse.Namespace) -> int:
    for word in (word for text in args.words for word in text.split()):
        found = system.recognize(word)
        _print(found)
        if not found:
            print(f"*{word}\n    " + tr("no stem and suffixes come close"))
    return 0


def _generate(system: TwoLevel, args: argparse.Namespace) -> int:
    for form in args.forms:
        _print(system.generate(form, args.surface))
    return 0


def _compare(system: TwoLevel, args: argparse.Namespace) -> int:
    stems = [stem for lemma in args.lemmas for stem in comparing.named_stems(system, lemma)]
    with progress_bar() as progress:
        stems = stems or comparing.sample_stems(system, args.stems)
        result = comparing.compare(system, stems, args.suffixes, progress)
    for stem, analysis, lexical, *sides, _ in result.disagreements:
        graphs, rules = (" ".join(forms) or "-" for forms in sides)
        print(
            stem.symbol,
            analysis,
            "".join(lexical),
            f"graphs: {graphs}",
            f"rules: {rules}",
            sep="\t",
        )
    print(result)
    return RESOURCE_ERRORS if result.disagreements else 0


def _tables(system: TwoLevel, _args: argparse.Namespace) -> int:
    print("\n\n".join("\n".join(table_lines(rule)) for rule in system.ruleset.rules))
    return 0


def _print(words: Iterable[Word]) -> None:
    for word in words:
        print("\n".join(word_lines(word)))
