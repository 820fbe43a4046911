"""Finding and ordering stems in SQLite, quickly enough for a million.

A listing is an array of ids. Its first screenful comes from a query that can stop early, and the
rows themselves are read a page at a time.
"""

import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import orjson
from sqlalchemy import (
    ColumnElement,
    Connection,
    Select,
    and_,
    func,
    literal_column,
    or_,
    select,
    text,
)
from sqlalchemy.exc import OperationalError

from studio.formats.cells import clean
from studio.i18n import tr
from studio.model.errors import Cancelled
from studio.model.features import Features
from studio.model.letters import FIRST_SYLLABLE, INITIALS, SYLLABLES_PER_INITIAL
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.store.base_index import END, BaseIndex
from studio.store.database import driver
from studio.store.records import from_cell, stem_from_record
from studio.store.schema import stems
from studio.store.workspace import Store

MODES = ("prefix", "substring", "suffix")
_HANJA = re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
_VARIABLE = re.compile(f"[{INITIALS}A-Za-z]")
_LAST_CHARACTER = "\U0010ffff"
_LONGEST_SEARCH = 100
# Up to this many rows are quicker to fetch by one index and sort than to meet along another.
_FEW = 20_000
# With more hits than this, a scan soon meets a screenful.
_RARE = 5_000
_CHUNK = 20_000
_STEPS_BETWEEN_CHECKS = 1_000_000
_MOSTLY_BLANK = ("features", "derivations", "hanja", "note")
# Literals, since SQLite uses a partial index only for the very condition that defines it.
_HAS_HANJA = stems.c.hanja != literal_column("''")
_IN_REVIEW = stems.c.needs_review == literal_column("1")

Clause = ColumnElement[bool]


class StemQuery(NamedTuple):
    """In `text`, a lone consonant stands for any syllable that starts with it.

    Text with hanja is sought anywhere in the hanja column. `among` limits the stems to those ids.
    """

    text: str = ""
    mode: str = "prefix"
    tag: str | None = None
    symbol: str | None = None
    source: str | None = None
    needs_review: bool = False
    among: Sequence[int] | None = None
    sort: str = "base"
    descending: bool = False

    @property
    def narrows(self) -> bool:
        return any(_filters(self))

    @property
    def sought(self) -> str:
        return clean(self.text.replace("\0", ""))[:_LONGEST_SEARCH]


def find_ids(
    store: Store,
    query: StemQuery,
    limit: int | None = None,
    progress: Progress = silent,
    index: BaseIndex | None = None,
) -> Sequence[int]:
    """The ids of the stems that fit, in order: all of them, or the first `limit`."""
    found = array("q")
    with store.reading() as connection, stoppable(connection, progress, tr("Finding stems")):
        if index:
            query = _narrowed(connection, query, index)
        for part in _parts(connection, query, whole=limit is None):
            if limit is not None and len(found) >= limit:
                break
            rows = (part if limit is None else part.limit(limit - len(found))).subquery()
            # One value crosses into Python, not a million, and other threads run meanwhile.
            listed = connection.scalar(select(func.json_group_array(rows.c.id)))
            found.extend(orjson.loads(listed))
    return found


def read_stems(store: Store, ids: Sequence[int]) -> Iterator[Stem]:
    """Those of the stems that still exist, in the order of `ids`."""
    for start in range(0, len(ids), _CHUNK):
        chunk = ids[start : start + _CHUNK]
        with store.reading() as connection:
            records = connection.execute(select(stems).where(_among(chunk)))
            found = {stem.id: stem for stem in map(stem_from_record, records)}
        yield from (found[id_] for id_ in chunk if id_ in found)


def stems_with_bases(store: Store, bases: Sequence[str]) -> Iterator[Stem]:
    with store.reading() as connection:
        for start in range(0, len(bases), _CHUNK):
            named = stems.c.base.in_(_listed(bases[start : start + _CHUNK]))
            yield from map(stem_from_record, connection.execute(select(stems).where(named)))


def count_kinds(store: Store) -> Counter[tuple[str, str, Features]]:
    """How many stems have each symbol, tag and set of features."""
    counts: Counter[tuple[str, str, Features]] = Counter()
    columns = _unindexed("symbol"), _unindexed("tag"), _unindexed("features")
    query = select(*columns, func.count()).select_from(stems).group_by(*columns)
    with store.reading() as connection:
        for symbol, tag, cell, count in connection.execute(query):
            counts[symbol, tag, from_cell(Stem, "features", cell)] += count
    return counts


def sources(store: Store, most: int = 500) -> list[str]:
    """The distinct sources, by hopping along their index."""
    found: list[str] = []
    with store.reading() as connection:
        query = select(func.min(stems.c.source))
        source = connection.scalar(query)
        while isinstance(source, str) and len(found) < most:
            found.append(source)
            source = connection.scalar(query.where(stems.c.source > source))
    return found


@contextmanager
def stoppable(connection: Connection, progress: Progress, step: str) -> Iterator[None]:
    """Let `progress` cancel a running query, so that the next keystroke's need not wait."""
    stopped = list[Cancelled]()

    def should_stop() -> bool:
        try:
            progress(step, 0, 0)
        except Cancelled as error:
            stopped.append(error)
        return bool(stopped)

    driver(connection).set_progress_handler(should_stop, _STEPS_BETWEEN_CHECKS)
    try:
        yield
    except OperationalError:
        if stopped:
            raise stopped[0] from None
        raise
    finally:
        driver(connection).set_progress_handler(None, 0)


def _narrowed(connection: Connection, query: StemQuery, index: BaseIndex) -> StemQuery:
    """The query, among the stems that may hold its text if those are few."""
    if not query.sought or query.mode == "prefix" or _HANJA.search(query.sought):
        return query
    ranges = [_range(character) for character in query.sought + END * (query.mode == "suffix")]
    if (ids := index.find(driver(connection), ranges, _RARE)) is None:
        return query
    return query._replace(among=ids if query.among is None else list(set(ids) & set(query.among)))


def _parts(connection: Connection, query: StemQuery, whole: bool) -> Iterator[Select[Any]]:
    """Queries whose results, one after the other, are the listing. Blank cells come last."""
    filters = list(_filters(query))
    narrow = next((f for f in filters if f.indexed is not None and _is_few(connection, f)), None)

    # The index on weight visits the rows in no order at all, which is slow if each must be read.
    sorts_itself = narrow or (whole and filters and query.sort == "weight")

    def wanted(each: _Filter) -> Clause:
        follows_order = each.order == "base" and query.sort in ("base", each.column)
        usable = each is narrow or (narrow is None and follows_order)
        return each.indexed if usable and each.indexed is not None else each.scanned

    def ordered(*names: str) -> Select[Any]:
        columns = [_unindexed(name) if sorts_itself else stems.c[name] for name in (*names, "id")]
        order = [column.desc() if query.descending else column for column in columns]
        return select(stems.c.id).where(*map(wanted, filters)).order_by(*order)

    if query.sort in _MOSTLY_BLANK:
        column = _unindexed(query.sort) if narrow else stems.c[query.sort]
        yield ordered(query.sort).where(column != literal_column("''"))
        yield ordered("base").where(_unindexed(query.sort) == "")
    elif query.sort == "needs_review":
        halves = [_IN_REVIEW, _unindexed("needs_review") != 1]
        for half in reversed(halves) if query.descending else halves:
            yield ordered("base").where(half)
    elif query.sort in ("tag", "symbol"):
        yield ordered(query.sort, "base")
    else:
        yield ordered(query.sort)


class _Filter(NamedTuple):
    """One condition, written so that SQLite may use an index for it, and so that it may not.

    `order` is the column by which that index lists the rows that fit.
    """

    indexed: Clause | None
    scanned: Clause
    column: str = ""
    order: str = ""


def _filters(query: StemQuery) -> Iterator[_Filter]:
    if query.among is not None:
        yield _Filter(_among(query.among), _unindexed("id").in_(_listed(query.among)))
    if query.sought:
        yield _search(query.sought, query.mode)
    if query.needs_review:
        yield _Filter(_IN_REVIEW, _unindexed("needs_review") == 1, order="base")
    for name, order in (("symbol", "base"), ("tag", "base"), ("source", "id")):
        if (value := getattr(query, name)) is not None:
            yield _Filter(stems.c[name] == value, _unindexed(name) == value, name, order)


def _search(sought: str, mode: str) -> _Filter:
    if _HANJA.search(sought):
        in_hanja = select(stems.c.id).where(_HAS_HANJA, _fits("hanja", sought, "substring"))
        in_base = select(stems.c.id).where(_starts(sought), _fits("base", sought, "prefix"))
        found = in_hanja.union_all(in_base)
        either = or_(_fits("hanja", sought, "substring"), _fits("base", sought, "prefix"))
        return _Filter(stems.c.id.in_(found), either)
    fits = _fits("base", sought, mode)
    if mode == "prefix":
        return _Filter(and_(_starts(sought), fits), fits, order="base")
    return _Filter(None, fits)


def _fits(name: str, sought: str, mode: str) -> Clause:
    column = _unindexed(name)
    units = "".join(map(_glob_unit, sought))
    clauses = []
    literal = max(_VARIABLE.split(sought), key=len)
    if literal and mode != "prefix":
        clauses.append(func.instr(column, literal))  # Quicker than GLOB at saying no.
    glob = "*" * (mode != "prefix") + units + "*" * (mode != "suffix")
    return and_(*clauses, column.op("GLOB", is_comparison=True)(glob))


def _glob_unit(character: str) -> str:
    if character in INITIALS:
        return "[{}-{}]".format(*_syllables(character))
    if character.isascii() and character.isalpha():
        return f"[{character.upper()}{character.lower()}]"
    return f"[{character}]" if character in "*?[" else character


def _starts(sought: str) -> Clause:
    """A range of the index on `base` that holds every form that starts so."""
    head = _VARIABLE.split(sought)[0]
    low, high = _range(sought[len(head)]) if head != sought else ("", "")
    return stems.c.base.between(head + low, head + high + _LAST_CHARACTER)


def _range(character: str) -> tuple[str, str]:
    """The first and the last of the characters that this one stands for."""
    if character in INITIALS:
        return _syllables(character)
    return (character.upper(), character.lower()) if character.isascii() else (character, character)


def _syllables(initial: str) -> tuple[str, str]:
    first = FIRST_SYLLABLE + INITIALS.index(initial) * SYLLABLES_PER_INITIAL
    return chr(first), chr(first + SYLLABLES_PER_INITIAL - 1)


def _is_few(connection: Connection, each: _Filter) -> bool:
    assert each.indexed is not None
    some = select(text("1")).select_from(stems).where(each.indexed).limit(_FEW).subquery()
    return (connection.scalar(select(func.count()).select_from(some)) or 0) < _FEW


def _unindexed(name: str) -> ColumnElement[Any]:
    """The column behind a unary plus, which keeps SQLite from using an index on it."""
    return literal_column(f"+stems.{stems.c[name].name}")


def _among(ids: Sequence[int]) -> Clause:
    return stems.c.id.in_(_listed(ids))


def _listed(values: Sequence[int] | Sequence[str]) -> Select[Any]:
    table = func.json_each(orjson.dumps(list(values)).decode()).table_valued("value")
    return select(table.c.value)
