"""Changes to the small tables. A name that changes is followed wherever it is used."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, GraphRef, find_graph
from studio.model.letters import FINALS, INITIALS, MEDIALS
from studio.model.rows import Feature, Letter, Priority, Symbol, Tag, TagMapping, TestWord
from studio.store.change import Bulk, Change, Repoint
from studio.store.graph_changes import rewrite_boxes
from studio.store.records import Row, key_of
from studio.store.rule_names import renamed_rule_files
from studio.store.table_names import Name, NameMapper, boxes_using, count_feature_names, names_in
from studio.store.workspace import Store

_KINDS: dict[type, str] = {Symbol: "symbol", Tag: "tag", Feature: "feature"}
_NAMING_TABLES: tuple[type[Row], ...] = (Symbol, Tag, TagMapping, Priority, TestWord)
_JAMO = {"initial": INITIALS, "medial": MEDIALS, "final": FINALS}

Named = Symbol | Tag | Feature
# A row as it was and as it will be. None is absence.
Edit = tuple[Row | None, Row | None]


class Usage(NamedTuple):
    """`rows` counts the rows of the other small tables."""

    stems: Counter[Name]
    boxes: dict[Name, list[tuple[GraphRef, int]]]
    rows: Counter[Name]


def usage(store: Store, grammar: Grammar, kinds: Collection[str]) -> Usage:
    """Who uses the names of these kinds: symbol, tag, feature or value."""
    stems: Counter[Name] = Counter()
    for kind in {"symbol", "tag"}.intersection(kinds):
        stems.update({Name(kind, text): n for text, n in store.stem_values(kind).items()})
    if {"feature", "value"}.intersection(kinds):
        stems += count_feature_names(store.stem_values("features"))
    rows: Counter[Name] = Counter()
    for row in (row for kind in _NAMING_TABLES for row in store.rows(kind)):
        rows.update(names_in(partial(NameMapper.row, row=row)))
    return Usage(stems, boxes_using(grammar), rows)


def name_of(row: Row) -> Name | None:
    """The name by which stems and graphs refer to the row, if they can."""
    return Name(_KINDS[type(row)], row[0]) if type(row) in _KINDS else None


def edit_rows(store: Store, grammar: Grammar, label: str, edits: Sequence[Edit]) -> Change:
    """Add, alter and delete rows. Raises StudioError if two would have one key."""
    edits = [(old, new) for old, new in edits if old != new]
    _check_keys(store, edits)
    renames: dict[Name, str] = {}
    for old, new in edits:
        if isinstance(new, Letter):
            _check_letter(new)
        if old is None or (name := name_of(old)) is None:
            continue
        if new is None or new[0] != old[0]:
            renames[name] = new[0] if new else ""
        if isinstance(old, Feature) and isinstance(new, Feature):
            _check_values_kept(store, grammar, old, new)
    return _followed(store, grammar, label, edits, renames)


def move_users(
    store: Store, grammar: Grammar, rows: Sequence[Named], heir: Named, merge: bool
) -> Change:
    """Delete `rows`; what used them uses `heir`, which in a merge gains their shapes or values."""
    if heir in rows:
        raise StudioError(tr("“{name}” cannot take over from itself", name=heir.name))
    edits: list[Edit] = [(row, None) for row in rows]
    if merge and isinstance(heir, Symbol):
        symbols = [heir, *(row for row in rows if isinstance(row, Symbol))]
        tags = dict.fromkeys(tag for symbol in symbols for tag in symbol.tags)
        shapes = dict.fromkeys(shape for symbol in symbols for shape in symbol.shapes)
        edits.append((heir, heir._replace(tags=tuple(tags), shapes=tuple(shapes))))
    if isinstance(heir, Feature):
        features = [heir, *(row for row in rows if isinstance(row, Feature))]
        if len({bool(feature.values) for feature in features}) > 1:
            raise StudioError(tr("a flag cannot merge with a feature that has values"))
        values = dict.fromkeys(value for feature in features for value in feature.values)
        edits.append((heir, heir._replace(values=tuple(values))))
    names = ", ".join(row.name for row in rows)
    if merge:
        label = tr("Merge {names} into {name}", names=names, name=heir.name)
    else:
        label = tr("Delete {names}", names=names)
    renames = {Name(_KINDS[type(row)], row.name): heir.name for row in rows}
    return _followed(store, grammar, label, edits, renames)


def edit_values(
    store: Store,
    grammar: Grammar,
    label: str,
    feature: Feature,
    new: Mapping[str, str],
    added: Sequence[str] = (),
) -> Change:
    """Rename each value of `new`: to "" deletes it, and to another value merges the two."""
    kept = filter(None, (new.get(value, value) for value in feature.values))
    values = dict.fromkeys([*kept, *added])
    renames = {Name("value", old, feature.name): text for old, text in new.items()}
    edit = (feature, feature._replace(values=tuple(values)))
    return _followed(store, grammar, label, [edit], renames)


def _followed(
    store: Store, grammar: Grammar, label: str, edits: Sequence[Edit], renames: Mapping[Name, str]
) -> Change:
    if not renames:
        return _row_change(label, edits)
    _check_renames(grammar, renames)
    mapper = NameMapper(lambda name: renames.get(name, name.text))
    edited = {(type(old), key_of(old)) for old, _ in edits if old}
    all_edits: list[Edit] = [(old, new and mapper.row(new)) for old, new in edits]
    for kind in _NAMING_TABLES:
        rows: Sequence[Row] = store.rows(kind)
        taken = set(map(key_of, rows))
        for row in (row for row in rows if (kind, key_of(row)) not in edited):
            new = mapper.row(row)
            # After a merge two rows may say the same; the one that was there stays.
            if key_of(new) != key_of(row) and key_of(new) in taken:
                all_edits.append((row, None))
            elif new != row:
                all_edits.append((row, new))
    rows_change = _row_change(label, all_edits)
    graphs = rewrite_boxes(grammar, mapper.box)
    bulk = _stem_steps(store, mapper, renames)
    # After a merge, the rules for one class would silently apply to both; those stay to be seen.
    fresh = {name: new for name, new in renames.items() if new and not _exists(grammar, name, new)}
    files = renamed_rule_files(store.path, fresh) if fresh else {}
    return Change(label, rows_change.put, rows_change.delete, graphs, files, bulk)


def _exists(grammar: Grammar, like: Name, text: str) -> bool:
    if like.kind == "value":
        return text in grammar.features[like.feature].values
    tables = {"symbol": grammar.symbols, "tag": grammar.tags, "feature": grammar.features}
    return text in tables[like.kind]


def _row_change(label: str, edits: Sequence[Edit]) -> Change:
    put = tuple(new for _, new in edits if new)
    moved = tuple(old for old, new in edits if old and not (new and key_of(new) == key_of(old)))
    return Change(label, put, moved)


def _stem_steps(store: Store, mapper: NameMapper, renames: Mapping[Name, str]) -> list[Bulk]:
    steps: list[Bulk] = [
        Repoint(name.kind, name.text, new)
        for name, new in renames.items()
        if new and name.kind in ("symbol", "tag")
    ]
    if any(name.kind in ("feature", "value") for name in renames):
        for old in store.stem_values("features"):
            if (features := mapper.features(old)) != old:
                steps.append(Repoint("features", old, features))
    return steps


def _check_renames(grammar: Grammar, renames: Mapping[Name, str]) -> None:
    for name, new in renames.items():
        if renames.get(name._replace(text=new), new) != new:
            raise StudioError(tr("“{name}” is itself being renamed; take two steps", name=new))
        is_new_symbol = name.kind == "symbol" and new and new not in grammar.symbols
        if (
            is_new_symbol
            and find_graph(grammar.graphs, GraphKind.ALLOMORPH, new)
            and Name("symbol", new) in boxes_using(grammar)
        ):
            raise StudioError(
                tr("outputs already use “{name}” to mean the allomorph graph", name=new)
            )


def _check_keys(store: Store, edits: Sequence[Edit]) -> None:
    for kind in {type(new) for _, new in edits if new}:
        keys = {key_of(row) for row in store.rows(kind)}
        keys -= {key_of(old) for old, _ in edits if type(old) is kind and old}
        for key in (key_of(new) for _, new in edits if type(new) is kind and new):
            if key in keys:
                raise StudioError(tr("there is already a row “{name}”", name=" ".join(key).strip()))
            keys.add(key)


def _check_letter(row: Letter) -> None:
    if row.position in _JAMO and row.character not in _JAMO[row.position]:
        raise StudioError(
            tr(
                "“{character}” is never a syllable's {position}",
                character=row.character,
                position=row.position,
            )
        )


def _check_values_kept(store: Store, grammar: Grammar, old: Feature, new: Feature) -> None:
    if dropped := [value for value in old.values if value not in new.values]:
        used = usage(store, grammar, ["feature"])
        for name in (Name("value", value, old.name) for value in dropped):
            if used.stems[name] or used.rows[name] or name in used.boxes:
                raise StudioError(
                    tr(
                        "the value “{value}” is in use; rename or delete it in the list of values",
                        value=name.text,
                    )
                )
