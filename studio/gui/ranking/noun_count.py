"""The work behind the Nouns tab, which runs off the GUI thread."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from studio.annotate.annotator import Annotator
from studio.annotate.nouns import Noun, frequency_list, noun_finder
from studio.annotate.tokens import split_lines, split_sentences
from studio.i18n import tr
from studio.model.grammar import Grammar
from studio.model.progress import Progress
from studio.model.rows import Stem
from studio.model.shapes import ShapeIndex
from studio.store.workspace import Store

_CONTEXT = 12  # characters


class NounCount(NamedTuple):
    """`examples` shows where each noun was first found."""

    nouns: list[Noun]
    examples: dict[str, str]


def count_nouns(
    workspace: Path, texts: Sequence[str], method: str, scheme: str, progress: Progress
) -> NounCount:
    # An annotator of its own, as the window's is in use on another thread.
    annotator = Annotator.open(workspace)
    find, examples = noun_finder(annotator, workspace, method, scheme), dict[str, str]()
    lines = [line for text in texts for line in split_lines(text)]

    def occurrences() -> Iterator[tuple[str, str]]:
        for done, line in enumerate(lines):
            for sentence in split_sentences(line):
                progress(tr("Finding nouns"), done, len(lines))
                for noun in find([sentence]):
                    if noun[0] not in examples:
                        examples[noun[0]] = _around(noun[0], sentence)
                    yield noun

    return NounCount(frequency_list(occurrences(), annotator.lexicon), examples)


def _around(noun: str, sentence: str) -> str:
    start = sentence.rfind(" ", 0, max(sentence.find(noun) - _CONTEXT, 0)) + 1
    end = start + 6 * _CONTEXT
    return "…" * bool(start) + sentence[start:end] + "…" * (end < len(sentence))


def still_missing(
    store: Store, grammar: Grammar, nouns: Sequence[Noun], progress: Progress
) -> set[str]:
    """The new nouns that have not been added as stems since the last rebuild either."""
    nominal = {tag.name for tag in grammar.tags.values() if tag.kind == "noun"}
    missing = set()
    for noun in nouns:
        if noun.new:
            progress("", 0, 0)
            if not any(stem.tag in nominal for stem in store.stems_named(noun.base)):
                missing.add(noun.base)
    return missing


def as_stems(nouns: Sequence[Noun], grammar: Grammar) -> list[Stem]:
    """Each with its likeliest symbol, marked for review. A noun that fits none is left out."""
    shapes = ShapeIndex(grammar.symbols.values(), grammar.alphabet)
    return [
        Stem(noun.base, noun.tag, symbol, needs_review=True)
        for noun in nouns
        if (symbol := shapes.likeliest(noun.base, noun.tag))
    ]
