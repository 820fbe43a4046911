"""The marks that give a priority rule another scope than the morphemes of one listed word."""

import re

from studio.model.rows import Priority

START, END = "^", "$"
# Before `first`: the rule is for guessed stems. Before `second`: it looks at the next token.
GUESS, NEXT_WORD = "?", "#"
# A mark that a full stop or a bar follows is a base form, as in `?|!.SF`.
_MARKED = {
    "first": re.compile(r"(\?(?![.|])\s*)?(.*)", re.S),
    "second": re.compile(r"(#(?![.|])\s*)?(.*)", re.S),
}


def split_mark(field: str, text: str) -> tuple[str, str]:
    """The mark (or "") and the rest of a rule's field, which is "first" or "second"."""
    match = _MARKED[field].match(text)
    assert match
    return (match[1] or "").strip(), match[2]


def pattern_of(field: str, text: str) -> str | None:
    """The pattern in a rule's field, or None if the field is an edge or rightly empty."""
    mark, rest = split_mark(field, text)
    edge = rest == END or not text if field == "second" else rest == START and not mark
    return None if edge else rest


def rules_marked(rules: list[Priority], marks: str) -> list[Priority]:
    """The rules that have just these marks, without them. Look-up applies those with none."""
    found = []
    for rule in rules:
        guess, first = split_mark("first", rule.first)
        across, second = split_mark("second", rule.second)
        if guess + across == marks:
            found.append(rule._replace(first=first, second=second))
    return found
