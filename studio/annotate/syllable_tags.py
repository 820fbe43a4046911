"""Tagging a corpus's syllables for Lee, Rim and Lim's model, and counting them.

Each uninflected morpheme is a word. So is each run of inflected morphemes, which is tagged with its
first and last tags. A syllable's state is its position in its word and that word's tag.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from studio.annotate.gold import GoldTags
from studio.annotate.model_files import SyllableCounts, Table
from studio.annotate.nouns import noun_tags
from studio.annotate.syllable_model import EDGE, symbol_of
from studio.formats.conllu import GoldWord
from studio.model.rows import Tag

# The text of a word, and the tags of its morphemes.
_Word = tuple[str, list[str]]


def split_words(word: GoldWord, tags: GoldTags) -> list[tuple[str, str]]:
    """The stretches of the form that are the model's words, with their tags."""
    runs: list[_Word] = []
    in_run = False
    for base, name in word.morphemes:
        tag = tags.own(name)
        inflected = tag.kind in ("predicate", "ending") or bool(tag.citation)
        if inflected and in_run:
            runs[-1][1].append(tag.name)
        else:
            runs.append(("" if inflected else base, [tag.name or name]))
        in_run = inflected
    return [
        (text, names[0] if len(names) == 1 else f"{names[0]}+{names[-1]}")
        for text, names in _aligned(word.form, runs)
    ]


def _aligned(form: str, runs: list[_Word]) -> list[_Word]:
    """Uninflected morphemes are found by their letters. What is fused (난) makes one word."""
    if not runs or not form:
        return []
    names = [name for _, own in runs for name in own]
    if len(runs) == 1 or len(form) == 1:
        return [(form, names)]
    (first, first_names), (last, last_names) = runs[0], runs[-1]
    if first and form.startswith(first) and first != form:
        return [(first, first_names), *_aligned(form[len(first) :], runs[1:])]
    if last and form.endswith(last) and last != form:
        return [*_aligned(form[: -len(last)], runs[:-1]), (last, last_names)]
    for number, (text, _) in enumerate(runs[1:], 1):
        if text and (place := form.find(text, 1)) > 0:
            return _aligned(form[:place], runs[:number]) + _aligned(form[place:], runs[number:])
    return [(form, names)]


def count_syllables(
    sentences: Iterable[Sequence[GoldWord]], tags: GoldTags, workspace_tags: Iterable[Tag]
) -> SyllableCounts:
    """Counts with all four positions, from which those of any scheme follow."""
    wanted, nouns = noun_tags(workspace_tags), Counter[str]()
    syllables, inside, across = (defaultdict[str, Counter[str]](Counter) for _ in range(3))
    for sentence in sentences:
        before, spaced = EDGE, True
        for word in sentence:
            for text, tag in split_words(word, tags):
                nouns.update(wanted & {tag})
                positions = "B" + "I" * (len(text) - 2) + "E" if len(text) > 1 else "S"
                for character, position in zip(text, positions, strict=True):
                    state = f"{position}-{tag}"
                    syllables[symbol_of(character)][state] += 1
                    if before:
                        (across if spaced else inside)[before][state] += 1
                    before, spaced = state, False
            # Nothing is learnt about what follows a word without tags.
            before, spaced = before if word.morphemes else "", word.space_after
        if before:
            across[before][EDGE] += 1
    return SyllableCounts(dict(nouns), _plain(syllables), _plain(inside), _plain(across))


def _plain(table: dict[str, Counter[str]]) -> Table:
    return {key: dict(row) for key, row in table.items()}
