"""Importing a table of stems: what its columns mean, what each row would do, and the change."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from studio.formats.stem_columns import FIELDS, recognise_columns
from studio.formats.tables import Table
from studio.i18n import tr
from studio.model.errors import InputError, NotationError, StudioError
from studio.model.grammar import Grammar
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.store.change import Change
from studio.store.snapshots import Reason, take_snapshot
from studio.store.stem_query import stems_with_bases
from studio.store.symbol_choice import SymbolChooser
from studio.store.table_fields import CellReader
from studio.store.workspace import Store

# The field of each column, by its place. Any number of columns may go to the note.
Columns = Mapping[int, str]
_SAMPLE = 200
# The fields up to here say something about the language; the others, about the row.
_LINGUISTIC = FIELDS.index("note")
_FEW_VALUES = ("tag", "symbol", "features", "derivations", "source", "weight", "needs_review")


class Entry(NamedTuple):
    """What becomes of one line. `stem` is None if it is refused."""

    line: int
    stem: Stem | None
    reason: str = ""
    text: str = ""


@dataclass
class ImportPlan:
    source: str
    added: list[Entry] = field(default_factory=list)
    skipped: list[Entry] = field(default_factory=list)
    refused: list[Entry] = field(default_factory=list)

    @property
    def to_review(self) -> int:
        return sum(bool(entry.stem and entry.stem.needs_review) for entry in self.added)

    def change(self) -> Change:
        stems = [entry.stem for entry in self.added if entry.stem]
        return Change(tr("Import {file}", file=Path(self.source).name), put=stems)

    def errors(self) -> list[InputError]:
        return [InputError(entry.reason, self.source, entry.line) for entry in self.refused]

    def __str__(self) -> str:
        return tr(
            "Added: {added:,} (marked for review: {review:,}); skipped: {skipped:,}; "
            "refused: {refused:,}",
            added=len(self.added),
            review=self.to_review,
            skipped=len(self.skipped),
            refused=len(self.refused),
        )


def guess_columns(table: Table, grammar: Grammar) -> dict[int, str]:
    """By the titles, then by the cells. What remains goes to the note, so that nothing is lost."""
    columns = recognise_columns(table.titles)
    reader = CellReader(grammar)
    samples = [
        [cells[column] for _, cells in table.lines[:_SAMPLE] if cells[column : column + 1] > [""]]
        for column in range(min(table.width, _SAMPLE))
    ]

    def claim(name: str, share: float) -> None:
        for column, cells in enumerate(samples):
            if name in columns.values() or column in columns:
                continue
            good = sum(not (c.isdigit() or reader.fault(Stem, name, c)) for c in cells)
            if good > share * len(cells):
                columns[column] = name

    if len(samples) > 1:
        claim("tag", 0.5)
    if not table.titles or "tag" in columns.values():
        claim("base", 0)
    if not table.titles:
        claim("symbol", 0.5)
    return {column: columns.get(column, "note") for column in range(table.width)}


def plan_import(
    store: Store,
    grammar: Grammar,
    table: Table,
    columns: Columns,
    default_tag: str = "",
    progress: Progress = silent,
) -> ImportPlan:
    """Writes nothing. Raises InputError if the columns cannot make stems."""
    maker = _StemMaker(grammar, table, columns, default_tag)
    plan = ImportPlan(table.source)
    plan.refused = [Entry(error.line or 0, None, error.cause) for error in table.errors]
    read: list[tuple[int, Stem]] = []
    for done, (line, cells) in enumerate(table.lines):
        if not done % 2000:
            progress(tr("Reading rows"), done, len(table.lines))
        try:
            read.append((line, maker.read(cells)))
        except StudioError as error:
            plan.refused.append(Entry(line, None, str(error), " · ".join(filter(None, cells))))
    present: dict[tuple[str, str], list[Stem]] = {}
    for stem in stems_with_bases(store, list({stem.base for _, stem in read})):
        present.setdefault((stem.base, stem.tag), []).append(stem)
    chooser = SymbolChooser(store, grammar)
    first_lines: dict[Stem, int] = {}
    for done, (line, stem) in enumerate(read):
        if not done % 2000:
            progress(tr("Choosing symbols"), done, len(read))
        namesakes = present.get((stem.base, stem.tag), [])
        first = first_lines.setdefault(stem, line)
        if known := _counterpart(stem, namesakes, maker.is_export):
            plan.skipped.append(Entry(line, stem, _why_skipped(known, stem)))
        elif first != line and not maker.is_export:
            plan.skipped.append(Entry(line, stem, tr("repeats line {line}", line=first)))
        elif stem.symbol:
            plan.added.append(Entry(line, stem))
        elif symbol := _commonest_symbol(namesakes) or chooser.likeliest(stem.base, stem.tag):
            plan.added.append(Entry(line, stem._replace(symbol=symbol, needs_review=True)))
        else:
            cause = tr(
                "no symbol's shapes fit {base} as {tag}; give the row a symbol",
                base=stem.base,
                tag=stem.tag,
            )
            plan.refused.append(Entry(line, None, cause, f"{stem.base} · {stem.tag}"))
    plan.refused.sort(key=lambda entry: entry.line)
    return plan


def prepare_import(store: Store, plan: ImportPlan, progress: Progress = silent) -> Change:
    """Take the snapshot that comes before every import, and return the change to apply."""
    if plan.added:
        take_snapshot(store, Reason.IMPORT, progress)
    return plan.change()


def _commonest_symbol(stems: Sequence[Stem]) -> str:
    return Counter(stem.symbol for stem in stems).most_common(1)[0][0] if stems else ""


def _counterpart(stem: Stem, namesakes: list[Stem], is_export: bool) -> Stem | None:
    """The stored stem that makes a row needless. Each stands for only one row of an export."""
    if not (is_export and stem.symbol):
        return next((known for known in namesakes if _covers(known, stem)), None)
    alike = [known for known in namesakes if known[:_LINGUISTIC] == stem[:_LINGUISTIC]]
    if not alike:
        return None
    known = max(alike, key=lambda known: known._replace(id=0) == stem)
    namesakes.remove(known)
    return known


def _why_skipped(known: Stem, new: Stem) -> str:
    if new.note not in ("", known.note) or new.weight not in (0, known.weight):
        return tr("already in the workspace, whose note and weight stay")
    return tr("already in the workspace")


def _covers(known: Stem, new: Stem) -> bool:
    """Whether `new` says nothing about the language that `known` doesn't."""
    return (
        new.symbol in ("", known.symbol)
        and set(new.hanja.split()) <= set(known.hanja.split())
        and set(new.features) <= set(known.features)
        and set(new.derivations) <= set(known.derivations)
    )


class _StemMaker:
    def __init__(self, grammar: Grammar, table: Table, columns: Columns, default_tag: str) -> None:
        _check_columns(table, columns, default_tag)
        self._reader = CellReader(grammar)
        self._fields = [(c, name) for c, name in sorted(columns.items()) if name != "note"]
        named = recognise_columns(table.titles)
        titles = dict(enumerate(table.titles))
        self._notes = [
            (c, f"{titles[c]}: " if titles.get(c) and named.get(c) != "note" else "")
            for c, name in sorted(columns.items())
            if name == "note"
        ]
        self._defaults: dict[str, Any] = {"symbol": "", "source": Path(table.source).name}
        self._default_tag = default_tag and self._reader.read(Stem, "tag", default_tag)
        self._known: dict[tuple[str, str], Any] = {("symbol", ""): ""}
        self._titles, self._is_unitex = table.titles, table.format == "unitex"
        # Our own export is taken to the letter.
        self.is_export = sorted(table.titles) == sorted(FIELDS)

    def read(self, cells: list[str]) -> Stem:
        """The symbol is "" if the row gives none. Raises StudioError."""
        if self._titles and any(cells[len(self._titles) :]):
            raise NotationError(
                tr("the row has more cells than the header; put quotes around such text")
            )
        if self._is_unitex:
            cells = self._without_stray_flags(cells)
        values, size = dict(self._defaults), len(cells)
        for column, name in self._fields:
            text = cells[column] if column < size else ""
            if name == "tag" and not text:
                text = self._default_tag
            if (name, text) in self._known:
                values[name] = self._known[name, text]
            else:
                values[name] = self._reader.read(Stem, name, text)
                if name in _FEW_VALUES:
                    self._known[name, text] = values[name]
        tag = values.setdefault("tag", self._default_tag)
        if not (self.is_export and values["symbol"]):
            values["base"] = self._reader.citation_form(values["base"], tag)
        if notes := [title + cells[c] for c, title in self._notes if c < size and cells[c]]:
            values["note"] = self._reader.read(Stem, "note", "; ".join(notes))
        return Stem(**values)

    def _without_stray_flags(self, cells: list[str]) -> list[str]:
        """Unitex's `/dX` also sets the flag X, which only some tagsets have."""
        row = dict(zip(self._titles, cells, strict=True))
        stray = set(row["derivations"].split()) - self._reader.grammar.features.keys()
        row["features"] = "+".join(code for code in row["features"].split("+") if code not in stray)
        return list(row.values())


def _check_columns(table: Table, columns: Columns, default_tag: str) -> None:
    counts = Counter(columns.values())
    if not table.lines:
        if table.errors:
            raise table.errors[0]
        cause = tr("the file has no rows")
    elif twice := [name for name, count in counts.items() if count > 1 and name != "note"]:
        cause = tr("two columns are both read as {field}", field=twice[0])
    elif not counts["base"]:
        cause = tr("no column holds the base forms; title one “base” or “표제어”")
    elif not counts["tag"] and not default_tag:
        cause = tr(
            "no column holds the parts of speech; title one “tag” or “품사”, or choose a tag for "
            "all rows"
        )
    else:
        return
    raise InputError(cause, table.source)
