"""Asking for analyses by lemma, tag and feature: `먹다 EF tense=past !honorific`."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from typing import NamedTuple

from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.features import Condition
from studio.model.rows import Feature, Tag


class Query(NamedTuple):
    """Tests the text of an analysis, which is much quicker than making its morphemes."""

    required: tuple[re.Pattern[str], ...] = ()
    forbidden: tuple[re.Pattern[str], ...] = ()

    def matches(self, analysis: str) -> bool:
        return self.could_match(analysis) and not self.refuses(analysis)

    def could_match(self, analyses: str) -> bool:
        """False if none of several analyses, one a line, can match."""
        return all(term.search(analyses) for term in self.required)

    def refuses(self, analysis: str) -> bool:
        return any(term.search(analysis) for term in self.forbidden)


def parse_query(
    text: str, tags: Collection[Tag], features: Iterable[Feature], lemmas: bool = True
) -> Query:
    """Each term must hold for some morpheme, or with ! or != for none. Raises NotationError."""
    tag_names = {tag.name for tag in tags}
    shown = {feature.name: feature for feature in features if not feature.hidden}
    citations = {tag.name: tag.citation for tag in tags}
    required: list[re.Pattern[str]] = []
    forbidden: list[re.Pattern[str]] = []
    for term in re.findall(r"[^\s+,\[\]]+", unicodedata.normalize("NFC", text)):
        plain, negated = term.removeprefix("!"), term.startswith("!") or "!=" in term
        base, _, tag = plain.rpartition("/")
        if "=" in term or plain in shown:
            expression = _feature(Condition.parse(term), shown)
        elif set(plain.split("|")) <= tag_names:
            expression = rf"/{_any(plain.split('|'))}(?![^\s\[])"
        elif base and lemmas:
            if tag not in tag_names:
                raise NotationError(tr("the tag “{tag}” is not in the tagset", tag=tag))
            bases = "|".join(map(_base, {base, base + citations[tag]}))
            expression = rf"(?:{bases}){re.escape(tag)}(?![^\s\[])"
        elif having := [f"{name}={plain}" for name in shown if plain in shown[name].values]:
            expression = rf"[\[+]{_any(having)}[+\]]"
        elif lemmas:
            expression = _base(plain)
        else:
            raise NotationError(tr("“{name}” is neither a tag nor a feature", name=plain))
        (forbidden if negated else required).append(re.compile(expression))
    return Query(tuple(required), tuple(forbidden))


def _feature(condition: Condition, shown: dict[str, Feature]) -> str:
    name, values, _ = condition
    if name not in shown:
        raise NotationError(tr("no analysis shows a feature “{name}”", name=name))
    for value in values:
        if value not in shown[name].values:
            message = tr("“{value}” is not a value of the feature “{name}”", value=value, name=name)
            raise NotationError(f"{message} ({', '.join(shown[name].values) or '–'})")
    ending = rf"={_any(values)}[+\]]" if values else r"[=+\]]"
    return rf"[\[+]{re.escape(name)}{ending}"


def _base(base: str) -> str:
    """The letters come before the test of what precedes them, which makes the search quick."""
    return rf"{re.escape(base)}/(?<!\S{re.escape(base)}/)"


def _any(texts: Iterable[str]) -> str:
    return f"(?:{'|'.join(map(re.escape, texts))})"
