"""Writing the whole word lexicon as a lexc file."""

from pathlib import Path
from typing import NamedTuple

from studio.formats.failures import system_cause
from studio.formats.lexc import ROOT, WORD_END, Lexicon, format_lexc
from studio.i18n import tr
from studio.lexicon.files import LexiconFiles
from studio.lexicon.lexc.lower import LowerSide
from studio.lexicon.lexc.stems import StemClasses
from studio.lexicon.lexc.upper import LOOP_TURNS, SEPARATOR, UpperSide
from studio.model.errors import StudioError
from studio.model.progress import Progress, silent
from studio.store.journal import write_atomically

_HEADER = (
    "A word lexicon exported by Eojeol Studio. In foma or xfst: read lexc FILE",
    f"Upper side: base+Tag+feature=value for each morpheme, with {SEPARATOR} between morphemes.",
    "Lower side: the word as it is written.",
)


class LexcReport(NamedTuple):
    """`warnings` say what the file lacks."""

    allomorphs: int
    classes: int
    size: int
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        return tr(
            "Wrote {allomorphs:,} allomorphs and {classes:,} continuation classes ({size:.1f} MB).",
            allomorphs=self.allomorphs,
            classes=self.classes,
            size=self.size / 1e6,
        )


def export_lexc(files: LexiconFiles, path: Path, progress: Progress = silent) -> LexcReport:
    """The file is whole or untouched."""
    step = tr("Exporting lexc")
    upper = UpperSide(files)
    lower = LowerSide(upper, files.alphabet)
    lower.lexicons[ROOT] = {}
    stems = StemClasses(files, upper, lower)
    for count, entry in enumerate(files.all_stems()):
        if count % 4096 == 0:
            progress(step, count, 0)
        stems.add_stem(entry)
    stems.add_runs()
    lower.complete(lambda: progress(step, stems.written, 0))
    stems.connect()
    lexicons = _merged(_trimmed(lower.lexicons))
    if not lexicons:
        raise StudioError(tr("the lexicon has no words to export"))
    progress(step, stems.written, 0)
    data = b"".join(map(str.encode, format_lexc(_HEADER, upper.symbols, lexicons)))
    try:
        write_atomically(path, data)
    except OSError as error:
        cause = system_cause(error)
        raise StudioError(tr("cannot write {path}: {cause}", path=path, cause=cause)) from error
    return LexcReport(stems.written, len(lexicons), len(data), _warnings(files, upper, stems))


def _warnings(files: LexiconFiles, upper: UpperSide, stems: StemClasses) -> tuple[str, ...]:
    found = []
    if stems.left_out:
        text = tr(
            "Allomorphs left out because they make no written word: {count}", count=stems.left_out
        )
        found.append(text)
    if upper.cut_loops:
        text = tr(
            "A loop inside one morpheme or syllable is followed at most {turns} times.",
            turns=LOOP_TURNS,
        )
        found.append(text)
    found += (
        tr("Allomorphs that drop letters from a run of {tag} are left out.", tag=tag)
        for tag in sorted(stems.edited_runs)
    )
    found += (
        tr("Runs of {tag} keep only the characters of KS X 1001; foma cannot hold all.", tag=tag)
        for tag in sorted(stems.narrowed_runs)
    )
    if any(row.position in ("reading", "any") for row in files.manifest.letters):
        found.append(tr("Characters that the letter table reads as others are not accepted."))
    if files.alphabet.loose:
        found.append(tr("With loose boundaries, only the usual divisions into syllables are kept."))
    return tuple(found)


def _trimmed(lexicons: dict[str, Lexicon]) -> dict[str, Lexicon]:
    """Only what lies on a path from the root to the end of a word: lexc refuses empty classes."""
    sources: dict[str, list[str]] = {}
    for name, lexicon in lexicons.items():
        for following in lexicon:
            sources.setdefault(following, []).append(name)
    alive = _reached(WORD_END, sources)
    used = _reached(ROOT, {name: [n for n in lexicons[name] if n in alive] for name in lexicons})
    return {
        name: {following: forms for following, forms in lexicon.items() if following in alive}
        for name, lexicon in lexicons.items()
        if name in alive and name in used
    }


def _reached(first: str, links: dict[str, list[str]]) -> set[str]:
    found, waiting = {first}, [first]
    while waiting:
        new = set(links.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


def _merged(lexicons: dict[str, Lexicon]) -> dict[str, Lexicon]:
    """One class for all that have the same entries. foma's time grows with their number."""
    contents: dict[frozenset[str], int] = {}
    links = {
        name: [(contents.setdefault(frozenset(f), len(contents)), n) for n, f in lexicon.items()]
        for name, lexicon in lexicons.items()
    }
    # Split the classes until those with one representative cannot be told apart.
    same, before = dict.fromkeys(lexicons, ROOT), None
    while same != before:
        firsts: dict[object, str] = {}
        before, same = same, {}
        for name, own in links.items():
            seen = frozenset((forms, before.get(n, WORD_END)) for forms, n in own)
            same[name] = firsts.setdefault((before[name], seen), name)
    merged: dict[str, Lexicon] = {}
    for name in dict.fromkeys(same.values()):
        entries: dict[str, set[str]] = {}
        for following, forms in lexicons[name].items():
            entries.setdefault(same.get(following, WORD_END), set()).update(forms)
        merged[name] = {following: sorted(forms) for following, forms in entries.items()}
    return merged
