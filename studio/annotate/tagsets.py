"""Mapping analyses down to a coarser tagset, through the workspace's table."""

from collections.abc import Iterable

from studio.i18n import tr
from studio.model.analysis import Analysis, Morpheme, Sentence
from studio.model.errors import InputError
from studio.model.features import Features
from studio.model.patterns import Pattern
from studio.model.rows import Tag, TagMapping

_WORDS_CACHED = 30_000


class TagMapper:
    """Bases lose their citation suffix, as in the corpora. A tag with no mapping stays as it is."""

    def __init__(self, tagset: str, mappings: Iterable[TagMapping], tags: Iterable[Tag]) -> None:
        rows = list(mappings)
        rules = [(Pattern.parse(m.pattern), m.target) for m in rows if m.tagset == tagset]
        if not rules:
            known = ", ".join(sorted({m.tagset for m in rows})) or "–"
            raise InputError(
                tr(
                    "the workspace maps no tags to “{tagset}”; it has: {known}",
                    tagset=tagset,
                    known=known,
                )
            )
        self._rules = sorted(rules, key=lambda rule: _specificity(rule[0]), reverse=True)
        self._bases = {base for pattern, _ in rules for base in pattern.bases}
        self._citations = {tag.name: tag.citation for tag in tags}
        self._targets: dict[tuple[str, str, Features], str] = {}
        self._mapped: dict[int, tuple[tuple[Analysis, ...], tuple[Analysis, ...]]] = {}

    def morpheme(self, morpheme: Morpheme) -> Morpheme:
        surface, base, tag, features, *origin = morpheme
        key = (base if base in self._bases else "", tag, features)
        if key not in self._targets:
            fitting = (
                t for pattern, t in self._rules if pattern.matches(base, tag, dict(features))
            )
            self._targets[key] = next(fitting, tag)
        base = base.removesuffix(self._citations.get(tag, "")) or base
        return Morpheme._make((surface, base, self._targets[key], (), *origin))

    def analyses(self, analyses: Iterable[Analysis]) -> tuple[Analysis, ...]:
        """Analyses that become equal are merged, in the place of the first."""
        # Annotators hand out the same tuple for a repeated word, and its id is quick to look up.
        # Keeping the tuple keeps its id from being used again.
        analyses = tuple(analyses)
        known = self._mapped.get(id(analyses))
        if known is None:
            if len(self._mapped) > _WORDS_CACHED:
                self._mapped.clear()
            known = self._mapped[id(analyses)] = analyses, self._merged(analyses)
        return known[1]

    def _merged(self, analyses: tuple[Analysis, ...]) -> tuple[Analysis, ...]:
        merged: dict[tuple[tuple[str, ...], ...], Analysis] = {}
        for analysis in analyses:
            morphemes = tuple(map(self.morpheme, analysis.morphemes))
            key = tuple([morpheme[1:3] for morpheme in morphemes])
            if key not in merged or (merged[key].guessed and not analysis.guessed):
                merged[key] = Analysis(morphemes, analysis.guessed, analysis.cost)
        return tuple(merged.values())

    def sentence(self, sentence: Sentence) -> Sentence:
        tokens = (
            token._replace(analyses=self.analyses(token.analyses)) for token in sentence.tokens
        )
        return Sentence(sentence.text, tuple(tokens))


def _specificity(pattern: Pattern) -> tuple[bool, int, bool, int]:
    return bool(pattern.bases), len(pattern.conditions), bool(pattern.tags), -len(pattern.tags)
