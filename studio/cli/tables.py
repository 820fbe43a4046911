"""Import and export tables of stems."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from studio.cli.common import add_encoding, note, open_store, progress_bar
from studio.formats.stem_columns import FIELDS, fold
from studio.formats.tables import FORMATS, Table, read_table
from studio.i18n import tr
from studio.model.errors import InputError

_IGNORED = "ignore"


def configure_import(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--format", choices=FORMATS, help="of the file (default: detected)")
    add_encoding(parser)
    parser.add_argument("--sheet", help="of a workbook (default: the first with a header)")
    parser.add_argument(
        "--column",
        type=_assignment,
        action="append",
        default=[],
        metavar="COLUMN=FIELD",
        help=f"read a column, given by title or number, as: {', '.join((*FIELDS, _IGNORED))}",
    )
    parser.add_argument("--tag", default="", help="the part of speech of rows that give none")
    parser.add_argument("--strict", action="store_true", help="add nothing if any row is bad")
    parser.add_argument("--dry-run", action="store_true", help="report, but add nothing")


def run_import(args: Namespace) -> int:
    from studio.store.table_import import guess_columns, plan_import, prepare_import

    table = read_table(args.file, args.format, args.encoding, args.sheet)
    with open_store(args) as store, progress_bar() as progress:
        grammar = store.grammar()
        columns = _assign(table, guess_columns(table, grammar), args.column)
        if len(table.sheets) > 1:
            names = ", ".join(table.sheets)
            note(tr("Reading the sheet “{name}” of: {names}", name=table.sheet, names=names))
        plan = plan_import(store, grammar, table, columns, args.tag, progress)
        read_as = (f"{_title(table, column)} → {name}" for column, name in sorted(columns.items()))
        note(tr("Columns: {columns}", columns=", ".join(read_as)))
        for error in plan.errors():
            note(error)
        if plan.refused and (args.strict or not (plan.added or plan.skipped)):
            cause = tr("nothing was imported; refused rows: {n:,}", n=len(plan.refused))
            raise InputError(cause, table.source)
        if args.dry_run:
            note(tr("This is a dry run: nothing is added."))
        elif plan.added:
            store.apply(prepare_import(store, plan, progress), progress)
    print(plan)
    return 0


def configure_export(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--format", choices=FORMATS, help="(default: by the name's ending)")


def run_export(args: Namespace) -> int:
    from studio.review.table_export import export_stems, format_for

    format = args.format or format_for(args.file)
    with open_store(args) as store, progress_bar() as progress:
        stems, total = store.iter_stems(), store.stem_count()
        report = export_stems(stems, store.grammar(), args.file, format, total, progress)
    for warning in report.warnings():
        note(warning)
    print(report)
    return 0


def _assignment(text: str) -> tuple[str, str]:
    column, _, name = text.rpartition("=")
    if not column or name not in (*FIELDS, _IGNORED):
        raise ArgumentTypeError(f"expected COLUMN=FIELD, such as 2=tag, not {text!r}")
    return column, name


def _assign(table: Table, columns: dict[int, str], asked: list[tuple[str, str]]) -> dict[int, str]:
    places = {str(column + 1): column for column in range(table.width)}
    places |= {fold(title): column for column, title in enumerate(table.titles) if title}
    for title, name in asked:
        if fold(title) not in places:
            raise InputError(tr("there is no column “{title}”", title=title), table.source)
        columns = {column: "note" if old == name else old for column, old in columns.items()}
        columns[places[fold(title)]] = name
        columns = {column: name for column, name in columns.items() if name != _IGNORED}
    return columns


def _title(table: Table, column: int) -> str:
    return "".join(table.titles[column : column + 1]) or str(column + 1)
