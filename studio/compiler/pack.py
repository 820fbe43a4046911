"""Step 6: pack the allomorphs of a block of stems, and the lists of endings, into automata."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from studio.compiler.generate import PlanKey, StemGenerator
from studio.compiler.paths import Ending
from studio.formats.keys import Keys
from studio.formats.manifest import FIELD, FIRST_PATTERN, HEAD, KEY_END, LINE, WORD_END, to_json
from studio.formats.packed_table import KEY_START, pack_table
from studio.i18n import tr
from studio.model import limits
from studio.model.edits import StemClass, length_of
from studio.model.errors import NotationError
from studio.model.features import parse_features
from studio.model.patterns import Pattern
from studio.model.pieces import Piece
from studio.model.problems import Problem, Severity
from studio.model.rows import Stem

# Id, base, tag, symbol, features, derivations and weight, as the database has them.
RawStem = tuple[int, str, str, str, str, str, int]
# One fault in a graph can spoil every stem of a class; more rows of it would tell nothing new.
_SAME_PROBLEM = 20


class Forms(NamedTuple):
    """A block's allomorphs as records by key. `plans` are all that they took from the grammar."""

    records: dict[str, str]
    classes: list[StemClass]
    plans: list[PlanKey]
    stems: int
    allomorphs: int
    derived: int
    problems: list[Problem]


def block_forms(rows: list[RawStem], generator: StemGenerator, keys: Keys) -> Forms:
    """Most stems keep their form, and those skip all but a dictionary look-up."""
    citations = generator.citations
    records: dict[str, str] = {}
    classes: dict[StemClass, int] = {}
    unedited: dict[PlanKey, int | None] = {}
    problems: list[Problem] = []
    derived = 0

    def only_class(key: PlanKey) -> int | None:
        allomorphs, derivations, faults = generator.plan(key)
        if derivations or faults or len(allomorphs) != 1 or allomorphs[0].edits:
            return None
        return classes.setdefault(allomorphs[0].result, len(classes))

    def add(key: str, line: str) -> None:
        records[key] = records[key] + LINE + line if key in records else line

    for row, base, tag, symbol, features, derivations, weight in rows:
        if not (0 < len(base) <= limits.WORD_LENGTH and base.isprintable()):
            problems.append(_bad_base(row, base))
            continue
        key = tag, symbol, features, derivations, length_of(base, citations.get(tag, ""))
        if key not in unedited:
            unedited[key] = only_class(key)
        if (number := unedited[key]) is not None:
            line = f"{number}{FIELD}{weight}{FIELD}{row}{FIELD}{base}{FIELD}"
            add(KEY_START + base.translate(keys), line)
            continue
        try:
            stem = Stem(
                base, tag, symbol, parse_features(features), tuple(derivations.split()), id=row
            )
        except NotationError as error:
            problems.append(_row_problem("notation", str(error), row, base))
            continue
        found = generator.expand(stem)
        problems += found.problems
        derived += len(found.derived)
        for new in found.derived:
            unedited.setdefault(generator.key(new), only_class(generator.key(new)))
        for owner, letters, kind, _ in found.allomorphs:
            number = classes.setdefault(kind, len(classes))
            line = f"{number}{FIELD}{weight}{FIELD}{row}{FIELD}{owner.base}{FIELD}{letters}"
            add(KEY_START + keys.of_letters(letters), line)
    allomorphs = len(records) + sum(record.count(LINE) for record in records.values())
    return Forms(
        records, list(classes), list(unedited), len(rows), allomorphs, derived, thin_out(problems)
    )


def pack_forms(records: dict[str, str]) -> tuple[bytes, list[str]]:
    """The part, and the beginnings of its keys."""
    part = pack_table({key: record.encode() for key, record in records.items()})
    return part, sorted({key[:HEAD] for key in records})


def pack_endings(lists: list[list[Ending]], keys: Keys) -> tuple[bytes, list[str]]:
    """One automaton serves all lists, as they share most of their keys. Also the stem patterns.

    A key's record is [list, link, piece numbers…] for each ending; pieces are numbered records.
    """
    pieces: dict[Piece, int] = {}
    patterns: dict[Pattern, int] = {}
    records: dict[str, list[list[int]]] = {}
    for number, endings in enumerate(lists):
        for own, link in endings:
            if isinstance(link, Pattern):
                link = FIRST_PATTERN - patterns.setdefault(link, len(patterns))
            key = KEY_START + keys.of_letters("".join([piece.letters for piece in own]))
            numbers = [pieces.setdefault(piece, len(pieces)) for piece in own]
            records.setdefault(key, []).append(
                [number, WORD_END if link is None else link, *numbers]
            )
    links: defaultdict[str, set[int]] = defaultdict(set)
    for key, record in records.items():
        own_links = {ending[1] for ending in record}
        for start in range(1, len(key)):
            links[KEY_END + key[start:]] |= own_links
    keyed = {key: to_json(record) for key, record in records.items()}
    keyed |= {key: to_json(sorted(found)) for key, found in links.items()}
    return pack_table(keyed, [to_json(piece) for piece in pieces]), list(map(str, patterns))


def thin_out(problems: Iterable[Problem]) -> list[Problem]:
    seen: Counter[object] = Counter()
    kept = []
    for problem in problems:
        kind = (problem.graph, problem.box) if problem.graph else problem.message
        seen[kind] += 1
        if seen[kind] <= _SAME_PROBLEM:
            kept.append(problem)
    return kept


def _bad_base(row: int, base: str) -> Problem:
    message = tr("a base form needs 1 to {limit} visible characters", limit=limits.WORD_LENGTH)
    return _row_problem("bad-base", message, row, base[: limits.WORD_LENGTH])


def _row_problem(code: str, message: str, row: int, base: str) -> Problem:
    return Problem(Severity.ERROR, code, message, table="stems", row=row, label=base)
