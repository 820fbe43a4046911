"""Sentences about stems, conditions and stops. The descriptions in them are the workspace's own."""

from collections.abc import Iterable, Iterator
from os.path import commonprefix
from typing import NamedTuple

from studio.compiler.generate import Allomorph, Trail
from studio.i18n import tr
from studio.model.analysis import Morpheme
from studio.model.features import BUILT_IN, LENGTH, STEM, TAG, Condition
from studio.model.grammar import Grammar
from studio.model.graph import GraphRef
from studio.model.letters import BOUNDARY
from studio.model.notation import parse_box
from studio.model.rows import Stem
from studio.review.attempts import Finding, place_name
from studio.review.continuations import Next
from studio.review.routes import Route, Visit, Walker, pieces_of, trail_of

_SUFFIXES_SHOWN, _STEMS_SHOWN = 8, 3


class Origin(NamedTuple):
    """What last set a feature: a box at the end of `trail`, or else a stem's row."""

    value: str | None
    text: str
    trail: Trail = ()


def described(name: str, description: str) -> str:
    return f"{name} ({description.rstrip('.')})" if description else name


def symbol_text(grammar: Grammar, name: str) -> str:
    return described(name, grammar.symbols[name].description if name in grammar.symbols else "")


def tag_text(grammar: Grammar, name: str) -> str:
    return described(name, grammar.tags[name].description if name in grammar.tags else "")


def listing(items: Iterable[str], most: int) -> str:
    distinct = list(dict.fromkeys(items))
    shown = ", ".join(distinct[:most])
    if len(distinct) <= most:
        return shown
    return tr("{items} and {count} more", items=shown, count=len(distinct) - most)


def stem_finding(grammar: Grammar, stem: Stem, row: Stem) -> Finding:
    name, symbol = f"{stem.base}/{stem.tag}", symbol_text(grammar, stem.symbol)
    if row.base == stem.base:
        text = tr("{stem} was found, with the symbol {symbol}.", stem=name, symbol=symbol)
    else:
        text = tr(
            "{stem} is derived from {row}, with the symbol {symbol}.",
            stem=name,
            row=row.base,
            symbol=symbol,
        )
    return Finding(tr("Stem"), text)


def allomorph_findings(grammar: Grammar, form: Allomorph) -> Iterator[Finding]:
    """Nothing for a stem that goes through no allomorph graph."""
    if form.kind.symbol != form.stem.symbol:
        text = tr(
            "{allomorph} matched, with the symbol {symbol}.",
            allomorph=grammar.alphabet.compose(form.letters) or "∅",
            symbol=symbol_text(grammar, form.kind.symbol),
        )
        yield Finding(tr("Allomorph"), text)


def requirement(condition: Condition) -> str:
    values = tr(" or ").join(condition.values)
    if condition.values and condition.negated:
        return tr("{feature} must not be {values}", feature=condition.name, values=values)
    if condition.values:
        return tr("{feature} must be {values}", feature=condition.name, values=values)
    if condition.negated:
        return tr("{feature} must not be set", feature=condition.name)
    return tr("{feature} must be set", feature=condition.name)


def condition_finding(grammar: Grammar, condition: Condition, origin: Origin) -> Finding:
    value, by, _ = origin
    wanted = f"[{condition}]: {requirement(condition)}"
    if value is None:
        text = tr("{requirement}, but it is not set here.", requirement=wanted)
    elif value:
        text = tr(
            "{requirement}, but {origin} made it {value}.",
            requirement=wanted,
            origin=by,
            value=value,
        )
    else:
        text = tr("{requirement}, but {origin} set it.", requirement=wanted, origin=by)
    meaning = _meaning(grammar, condition.name).rstrip(".")
    if meaning.casefold() not in ("", condition.name.casefold()):
        text += f" ({meaning})"
    return Finding(tr("Condition"), text)


def _meaning(grammar: Grammar, name: str) -> str:
    built_in = {
        STEM: tr("the tag of the last stem"),
        TAG: tr("the tag of the last morpheme"),
        LENGTH: tr("the characters of the last stem, where 3 is three or more"),
    }
    feature = grammar.features.get(name)
    return feature.description if feature else built_in.get(name, "")


def origin_of(walker: Walker, route: Route, name: str) -> Origin:
    """Read off the route, as the network's states forget the values that no condition names."""
    for end in range(len(route), 0, -1):
        step = route[end - 1]
        if isinstance(step, Allomorph):
            return _stem_origin(walker.grammar, route[: end - 1], step, name)
        if step.state.leaving and name in (written := _written(walker.grammar, step.place)):
            text = place_name(step.place)
            if step.closes:
                text = f"{walker.morphemes(pieces_of(route[:end]))[-1].base} ({text})"
            return Origin(written[name], text, trail_to(route[: end - 1], step))
    return Origin(None, "")


def trail_to(before: Route, visit: Visit) -> Trail:
    trail = trail_of(before)
    return trail if trail[-1:] == (visit.place,) else (*trail, visit.place)


def _stem_origin(grammar: Grammar, before: Route, form: Allomorph, name: str) -> Origin:
    value = dict(form.kind.state).get(name)
    for end in range(len(form.trail), 0, -1):
        if name not in BUILT_IN and name in _written(grammar, form.trail[end - 1]):
            text = f"{form.stem.base} ({place_name(form.trail[end - 1])})"
            return Origin(value, text, trail_of(before) + form.trail[:end])
    return Origin(value, tr("the stem {stem}", stem=form.stem.base))


def _written(grammar: Grammar, place: tuple[GraphRef, int]) -> dict[str, str | None]:
    ref, box = place
    _, _, assignments, output = parse_box(grammar.graphs[ref].boxes[box].content or "<E>", ref.kind)
    written: dict[str, str | None] = dict(output.features) if output else {}
    if output and output.tag:
        written[TAG] = output.tag
    return written | dict(assignments)


def expected_finding(walker: Walker, follows: Next, rest: str, meant: Morpheme | None) -> Finding:
    """What comes closest to the `rest` of the word, and to the morpheme `meant`, is named first."""
    wanted = meant or Morpheme("", "", "")

    def unlikeness(suffix: Morpheme) -> tuple[bool, bool, int, bool, int]:
        letters = walker.alphabet.key(walker.alphabet.spell(suffix.surface))
        shared = commonprefix([letters, rest]).replace(BOUNDARY, "")  # noqa: RUF071
        return (
            suffix.base != wanted.base,
            suffix.tag != wanted.tag,
            -len(shared) * (len(shared) > 1),
            not walker.is_bound(suffix.tag),
            len(letters),
        )

    parts = []
    if suffixes := sorted(follows.suffixes, key=unlikeness):
        parts.append(listing((suffix.surface for suffix in suffixes), _SUFFIXES_SHOWN))
    if follows.stems:
        patterns = listing((f"<{pattern}>" for pattern in follows.stems), _STEMS_SHOWN)
        parts.append(tr("a stem that fits {patterns}", patterns=patterns))
    if follows.may_end:
        parts.append(tr("the end of the word"))
    return Finding(tr("Expected"), "; ".join(parts) or tr("Nothing can follow here."))
