"""Comparing analyses with a tagged corpus, whatever its tagset and its habits of segmentation."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from os.path import commonprefix

from studio.annotate.tagsets import TagMapper
from studio.formats.manifest import Manifest
from studio.model.analysis import Analysis
from studio.model.errors import NotationError
from studio.model.patterns import Pattern
from studio.model.rows import Tag

# Base forms without their citation suffix, and tags.
Pairs = Sequence[tuple[str, str]]
# The kind and text of each stem, compounds joined, and the kind of each run of suffixes.
Reading = tuple[tuple[str, str], ...]
_SUFFIX_KINDS = ("particle", "ending")
_UNKNOWN = Tag("")


class GoldTags:
    """Reads a corpus's tags as the workspace's, through the tag mappings backwards."""

    def __init__(self, manifest: Manifest) -> None:
        self._tags = {tag.name: tag for tag in manifest.tags}
        sources = []
        for mapping in manifest.mappings:
            with suppress(NotationError):
                pattern = Pattern.parse(mapping.pattern)
                narrow = bool(pattern.bases or pattern.conditions)
                for tag in filter(None, map(self._tags.get, pattern.tags)):
                    rank = (not tag.guessable, narrow, bool(tag.characters), tag.name)
                    sources.append((rank, mapping.target, tag))
        self._known = {target: tag for _, target, tag in sorted(sources, reverse=True)} | self._tags
        self._mappers = [
            TagMapper(tagset, manifest.mappings, manifest.tags)
            for tagset in sorted({mapping.tagset for mapping in manifest.mappings})
        ]
        self.own = cache(self._own)

    def knows(self, name: str) -> bool:
        return name in self._known

    def _own(self, name: str) -> Tag:
        """Both tagsets name by class and then subclass, so a new tag is like its namesakes."""
        if name in self._known:
            return self._known[name]
        shared = {known: len(commonprefix([known, name])) for known in sorted(self._known)}  # noqa: RUF071
        closest = max(shared, key=shared.__getitem__, default="")
        return self._known[closest] if shared.get(closest) else _UNKNOWN

    def reading(self, morphemes: Iterable[tuple[str, str]]) -> Reading:
        """What corpora agree on: stems and their kinds, and where particles and endings are."""
        parts: list[tuple[str, str]] = []
        for base, name in morphemes:
            tag = self.own(name)
            last, text = parts[-1] if parts else ("", "")
            derives_predicate = tag.kind == "affix" and bool(tag.citation)
            kind = "noun" if tag.kind == "affix" or tag.symbol else tag.kind
            if kind in _SUFFIX_KINDS:
                parts += [(kind, "")] * (kind != last)
            elif derives_predicate and text:
                parts[-1] = "predicate", text + base
            elif kind == last == "noun":
                parts[-1] = kind, text + base
            else:
                parts.append(("predicate" if derives_predicate else kind, base))
        return tuple(parts)

    def agreement(self, analysis: Analysis, gold: Pairs) -> tuple[int, float]:
        """How close an analysis is to the corpus's.

        First 2 for the same reading, 1 if only the stems' kinds differ, or 0. Then the share of
        morphemes that agree in tag and, for stems, in base form.
        """
        morphemes = analysis.morphemes
        pairs = [
            (m.base.removesuffix(self.own(m.tag).citation) or m.base, m.tag) for m in morphemes
        ]
        # Corpora differ on writing a stem that is silent, as the copula can be.
        heard = [
            pair
            for pair, m in zip(pairs, morphemes, strict=True)
            if m.surface or self.own(m.tag).kind in _SUFFIX_KINDS
        ]
        wanted, readings = self.reading(gold), {self.reading(pairs), self.reading(heard)}
        level = 2 if wanted in readings else int(_blurred(wanted) in map(_blurred, readings))
        unmatched = list(gold)
        for (base, name), morpheme in zip(pairs, morphemes, strict=True):
            names = {name, *(mapper.morpheme(morpheme).tag for mapper in self._mappers)}
            any_base = self.own(name).kind in _SUFFIX_KINDS
            for other in unmatched:
                if other[1] in names and (any_base or other[0] == base):
                    unmatched.remove(other)
                    break
        return level, 2 * (len(gold) - len(unmatched)) / (len(gold) + len(pairs))


def _blurred(reading: Reading) -> tuple[str, ...]:
    return tuple(text or kind for kind, text in reading)
