"""Changes to one field of many stems."""

from array import array
from collections.abc import Sequence
from typing import Any

from studio.i18n import tr
from studio.model.features import merge_features
from studio.store.change import Change, SetStems
from studio.store.stem_query import read_stems
from studio.store.workspace import Store

# The fields that hold several things, of which some can be added or removed.
LIST_FIELDS = ("features", "derivations")


def set_field(ids: Sequence[int], field: str, value: Any) -> list[SetStems]:
    """To choose a stem's symbol is also to review it."""
    reviewed = [SetStems("needs_review", False, ids)] if field == "symbol" else []
    return [SetStems(field, value, ids), *reviewed]


def change_stems(store: Store, ids: Sequence[int], field: str, value: Any, action: str) -> Change:
    """`action` is "set", or for one of LIST_FIELDS also "add" or "remove"."""
    label = tr("Change {count:,} stems", count=len(ids))
    if action == "set":
        return Change(label, bulk=set_field(ids, field, value))
    groups: dict[tuple[Any, ...], array[int]] = {}
    for stem in read_stems(store, ids):
        groups.setdefault(getattr(stem, field), array("q")).append(stem.id)
    steps = []
    for old, members in groups.items():
        if action == "remove":
            new = tuple(item for item in old if item not in value)
        elif field == "features":
            new = merge_features(old, value)
        else:
            new = tuple(dict.fromkeys(old + value))
        if new != old:
            steps.append(SetStems(field, new, members))
    return Change(label, bulk=steps)
