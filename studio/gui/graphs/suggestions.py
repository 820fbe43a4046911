"""What the word being typed in a box could become."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from studio.i18n import tr
from studio.model.features import LENGTH, LENGTHS, STEM, TAG
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind
from studio.model.graph_edits_text import call_line

_MOST = 200


class Suggestion(NamedTuple):
    text: str
    detail: str = ""


def suggest(
    grammar: Grammar, kind: GraphKind, field: str, before: str
) -> tuple[str, list[Suggestion]]:
    """The end of `before` to replace, and what with. `before` is the line up to the cursor."""
    choose = {"lines": _in_line, "output": _in_output, "conditions": _in_conditions}[field]
    typed, choices = choose(grammar, kind, before)
    word = typed.casefold()
    ranked = [
        (rank, choice)
        for choice in choices
        if (rank := _rank(choice.text.casefold(), choice.detail.casefold(), word)) is not None
    ]
    found = [choice for _, choice in sorted(ranked, key=lambda pair: pair[0])][:_MOST]
    return typed, [] if [choice.text for choice in found] == [typed] else found


def _rank(text: str, detail: str, word: str) -> int | None:
    tests = (text == word, text.startswith(word), word in text, len(word) > 1 and word in detail)
    return next((rank for rank, fits in enumerate(tests) if fits), None)


def _in_line(grammar: Grammar, kind: GraphKind, before: str) -> tuple[str, Iterable[Suggestion]]:
    if call := re.search(r"(?:^|\+)\s*:([^+/]*)$", before):
        names = sorted((r.name for r in grammar.graphs if r.kind == kind), key=str.casefold)
        return call[1], (Suggestion(call_line(name)[1:]) for name in names)
    if output := re.search(r"(?<!\\)/(?:\[[^\]]*\])*(<[^>]*)$", before):
        return _in_output(grammar, kind, output[1])
    if not (unit := re.search(r"<([^<>]*)$", before)):
        return "", ()
    if "+" in unit[1]:
        return _in_conditions(grammar, kind, unit[1].rpartition("+")[2])
    marks = [Suggestion("E>", tr("nothing")), Suggestion("SS>", tr("a syllable boundary"))]
    if kind != GraphKind.SUFFIX:
        return unit[1], [*marks, Suggestion("$>", tr("keep the form"))]
    marks.append(Suggestion("#>", tr("the word ends here")))
    word = re.split(r"[|.]", unit[1])[-1]
    tags = (tag._replace(text=tag.text + ">") for tag in _tags(grammar))
    return word, [*marks * (word == unit[1]), *tags]


def _in_output(grammar: Grammar, kind: GraphKind, before: str) -> tuple[str, Iterable[Suggestion]]:
    name, comma, codes = before.lstrip("< ").partition(",")
    if ">" in before or (kind == GraphKind.SUFFIX and not comma):
        return "", ()
    if not comma:
        symbols = [Suggestion(s.name + ",", s.description) for s in grammar.symbols.values()]
        further = (ref.name for ref in grammar.graphs if ref.kind == GraphKind.ALLOMORPH)
        graphs = sorted(n for n in further if n not in grammar.symbols)
        return name, [*symbols, *(Suggestion(n + ",", tr("allomorph graph")) for n in graphs)]
    _, plus, code = codes.rpartition("+")
    if not plus:
        return code.lstrip(), _tags(grammar)
    feature, equals, value = code.partition("=")
    if equals:
        return value, _values(grammar, feature.strip())
    features = grammar.features.values()
    return code, (Suggestion(f.name + "=" * bool(f.values), f.description) for f in features)


def _in_conditions(
    grammar: Grammar, _kind: GraphKind, before: str
) -> tuple[str, Iterable[Suggestion]]:
    last = re.split(r"[\s,\[\]]", before)[-1]
    if test := re.fullmatch(r"([\w.-]+)[!:]?=(?:.*\|)?(.*)", last):
        return test[2], _values(grammar, test[1])
    built_in = (
        Suggestion(STEM, tr("the last stem's tag")),
        Suggestion(TAG, tr("the last morpheme's tag")),
        Suggestion(LENGTH, tr("the last stem's length")),
    )
    features = (Suggestion(f.name, f.description) for f in grammar.features.values())
    return last.lstrip("!"), [*features, *built_in]


def _tags(grammar: Grammar) -> Iterator[Suggestion]:
    return (Suggestion(tag.name, tag.description) for tag in grammar.tags.values())


def _values(grammar: Grammar, name: str) -> Iterable[Suggestion]:
    if name in (STEM, TAG):
        return _tags(grammar)
    feature = grammar.features.get(name)
    return map(Suggestion, LENGTHS if name == LENGTH else feature.values if feature else ())
