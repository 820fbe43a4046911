"""The two ways to find a text's nouns, and their frequency list."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from studio.annotate.model_files import read_syllable_counts
from studio.annotate.syllable_model import SCHEMES, SyllableModel
from studio.annotate.tokens import split_sentences
from studio.i18n import tr
from studio.lexicon.lexicon import Lexicon
from studio.model.errors import StudioError
from studio.model.rows import Tag

if TYPE_CHECKING:
    from studio.annotate.annotator import Annotator

METHODS = ("path", "syllables")
# From lines of text to the base form and tag of each noun, in order.
NounFinder = Callable[[Iterable[str]], Iterator[tuple[str, str]]]


class Noun(NamedTuple):
    """A noun is `new` if the lexicon has no noun with that base form."""

    base: str
    tag: str
    times: int
    new: bool


def noun_tags(tags: Iterable[Tag]) -> set[str]:
    """The open classes of nouns, which are the guessable ones; failing those, all nouns."""
    nouns = [tag for tag in tags if tag.kind == "noun"]
    return {tag.name for tag in nouns if tag.guessable} or {tag.name for tag in nouns}


def noun_finder(annotator: "Annotator", workspace: Path, method: str, scheme: str) -> NounFinder:
    for value, allowed in ((method, METHODS), (scheme, tuple(SCHEMES))):
        if value not in allowed:
            raise ValueError(f"expected one of {', '.join(allowed)}, not {value!r}")
    return path_finder(annotator) if method == "path" else syllable_finder(workspace, scheme)


def path_finder(annotator: "Annotator") -> NounFinder:
    wanted = noun_tags(annotator.lexicon.manifest.tags)
    return lambda lines: (
        (morpheme.base, morpheme.tag)
        for sentence in annotator.stream(lines)
        for token in sentence.tokens
        if token.analyses
        for morpheme in token.analyses[0].morphemes
        if morpheme.tag in wanted
    )


def syllable_finder(workspace: Path, scheme: str) -> NounFinder:
    """Raises StudioError if the workspace has not been trained."""
    counts = read_syllable_counts(workspace)
    if counts is None:
        raise StudioError(tr("the syllable model needs training on a tagged corpus first"))
    model = SyllableModel(counts, scheme)
    return lambda lines: (
        noun for line in lines for text in split_sentences(line) for noun in model.nouns(text)
    )


def frequency_list(found: Iterable[tuple[str, str]], lexicon: Lexicon) -> list[Noun]:
    """From each occurrence's base and tag: commonest first, each base with its commonest tag."""
    tags: dict[str, str] = {}
    times = Counter[str]()
    for (base, tag), count in Counter(found).most_common():
        tags.setdefault(base, tag)
        times[base] += count
    nominal = {tag.name for tag in lexicon.manifest.tags if tag.kind == "noun"}

    def is_listed(base: str) -> bool:
        return any(
            len(analysis.morphemes) == 1 and analysis.morphemes[0].tag in nominal
            for analysis in lexicon.analyse(base)
        )

    order = sorted(times, key=lambda base: (-times[base], base))
    return [Noun(base, tags[base], times[base], not is_listed(base)) for base in order]
