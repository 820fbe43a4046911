"""Writing stems to a file, and saying what its format could not hold."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from studio.annotate.tagsets import TagMapper
from studio.formats.delimited import looks_like_formula, write_delimited
from studio.formats.failures import file_error
from studio.formats.kiwi_dictionary import format_kiwi
from studio.formats.mecab_dictionary import format_mecab
from studio.formats.stem_columns import FIELDS, stem_cells
from studio.formats.unitex_dictionary import format_dictionary
from studio.formats.xlsx import write_workbook
from studio.i18n import tr
from studio.model.analysis import Morpheme
from studio.model.errors import InputError
from studio.model.grammar import Grammar
from studio.model.progress import Progress, silent
from studio.model.rows import Stem, TagMapping
from studio.store.journal import replacing

_BY_SUFFIX = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".txt": "tsv",
    ".xlsx": "xlsx",
    ".dic": "unitex",
    ".dict": "kiwi",
}
_HELD = {
    "unitex": ("base", "tag", "symbol", "features", "derivations", "hanja"),
    "kiwi": ("base", "tag", "weight"),
    "mecab": ("base", "tag", "weight"),
}
_SEJONG = "sejong"


@dataclass
class ExportReport:
    """`dropped` are the fields that some stem has and the format has no place for."""

    written: int = 0
    dropped: set[str] = field(default_factory=set)
    left_out: list[str] = field(default_factory=list)

    def warnings(self) -> Iterator[str]:
        if self.dropped:
            yield tr(
                "This format has no place for: {fields}. CSV, TSV and xlsx keep everything.",
                fields=", ".join(name for name in FIELDS if name in self.dropped),
            )
        if self.left_out:
            yield tr(
                "Left out, as they would be read as comments or formulas: {bases}",
                bases=", ".join(self.left_out),
            )

    def __str__(self) -> str:
        return tr("Stems exported: {count:,}", count=self.written)


def format_for(path: Path) -> str:
    if (format := _BY_SUFFIX.get(path.suffix.lower())) is None:
        cause = tr("name a format, or end the name in {suffixes}", suffixes=", ".join(_BY_SUFFIX))
        raise InputError(cause, str(path))
    return format


def export_stems(
    stems: Iterable[Stem],
    grammar: Grammar,
    path: Path,
    format: str,
    total: int = 0,
    progress: Progress = silent,
) -> ExportReport:
    """A file that is there already is replaced only once the new one is whole."""
    report = ExportReport()

    def counted() -> Iterator[Stem]:
        missing = [name for name in FIELDS if name not in _HELD.get(format, FIELDS)]
        for stem in stems:
            if not report.written % 2000:
                progress(tr("Exporting stems"), report.written, total)
            if format in ("kiwi", "mecab") and (
                stem.base.startswith("#") or looks_like_formula(stem.base)
            ):
                report.left_out.append(stem.base)
                continue
            report.dropped.update(name for name in missing if getattr(stem, name))
            report.written += 1
            yield stem

    try:
        with replacing(path) as draft:
            draft.touch()
            _write(draft, counted(), grammar, format)
    except OSError as error:
        raise file_error(error, path) from error
    return report


def _write(path: Path, stems: Iterable[Stem], grammar: Grammar, format: str) -> None:
    if format == "xlsx":
        write_workbook(path, "stems", chain([FIELDS], map(_workbook_row, stems)))
        return
    # Excel takes a CSV file without the mark to be in the system's legacy code page.
    with path.open("w", encoding="utf-8-sig" if format == "csv" else "utf-8", newline="") as file:
        if format in ("csv", "tsv"):
            rows = chain([FIELDS], map(stem_cells, stems))
            write_delimited(file, rows, "," if format == "csv" else "\t")
        elif format == "unitex":
            file.writelines(line + "\n" for line in format_dictionary(stems))
        else:
            write, as_sejong = format_kiwi if format == "kiwi" else format_mecab, _mapper(grammar)
            file.writelines(write(*as_sejong(stem), stem.weight) + "\n" for stem in stems)


def _workbook_row(stem: Stem) -> list[str | int]:
    row: list[str | int] = [*stem_cells(stem)]
    row[FIELDS.index("weight")] = stem.weight
    return row


def _mapper(grammar: Grammar) -> Callable[[Stem], tuple[str, str]]:
    """A stem's form and tag as other analysers have them: 크 and VA."""
    # The extra rule changes nothing; it lets a workspace without mappings keep its own tags.
    rules = (*grammar.mappings, TagMapping(_SEJONG, "_", "_"))
    mapper = TagMapper(_SEJONG, rules, grammar.tags.values())

    def mapped(stem: Stem) -> tuple[str, str]:
        morpheme = mapper.morpheme(Morpheme(stem.base, stem.base, stem.tag, stem.features))
        return morpheme.base, morpheme.tag

    return mapped
