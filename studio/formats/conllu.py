"""CoNLL-U in the manner of the Korean treebanks: a word a row, morphemes joined by `+`."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from studio.formats.text import read_text
from studio.i18n import tr
from studio.model import limits
from studio.model.analysis import Sentence, Token
from studio.model.errors import InputError

_COLUMNS = 10


class GoldWord(NamedTuple):
    """`morphemes` are (base, tag); there are none if the row's lemmas and tags don't pair up."""

    form: str
    morphemes: tuple[tuple[str, str], ...]
    space_after: bool
    line: int


def read_conllu(path: Path, encoding: str | None = None) -> list[list[GoldWord]]:
    """The sentences of a tagged corpus. `OrigLemma` wins over the lemma column."""
    text = unicodedata.normalize("NFC", read_text(path, encoding, limits.TABLE_BYTES))
    sentences: list[list[GoldWord]] = [[]]
    for number, line in enumerate(re.split("\r\n|[\r\n]", text), 1):
        cells = [cell.strip() for cell in line.strip().split("\t")]
        if not line.strip() or cells[0] == "1":
            sentences.append([])
        if not line.strip() or cells[0].startswith("#"):
            continue
        if len(cells) != _COLUMNS or not re.fullmatch(r"\d+([-.]\d+)?", cells[0]):
            cause = tr("expected a word's number and nine more columns, separated by tabs")
            raise InputError(cause, str(path), number)
        if cells[0].isdigit():
            sentences[-1].append(_gold_word(cells, number))
    if not any(sentences):
        raise InputError(tr("the file holds no CoNLL-U sentences"), str(path))
    return list(filter(None, sentences))


def _gold_word(cells: list[str], line: int) -> GoldWord:
    notes = dict(note.partition("=")[::2] for note in cells[9].split("|"))
    lemma, tags = notes.get("OrigLemma") or cells[2], cells[4].split("+")
    bases = [lemma] if len(tags) == 1 else lemma.split("+")
    blank = cells[4] == "_" or (lemma == "_" and cells[1] != "_") or "" in (*bases, *tags)
    paired = len(bases) == len(tags) and not blank
    morphemes = tuple(zip(bases, tags, strict=True)) if paired else ()
    return GoldWord(cells[1], morphemes, notes.get("SpaceAfter") != "No", line)


def format_conllu(sentence: Sentence) -> str:
    """Each token's first analysis. A sentence with no tokens gives nothing."""
    if not sentence.tokens:
        return ""
    head = f"# text = {' '.join(sentence.text.split())}"
    return "\n".join([head, *_rows(sentence.tokens), "", ""])


def _rows(tokens: tuple[Token, ...]) -> Iterator[str]:
    for number, token in enumerate(tokens, 1):
        morphemes = token.analyses[0].morphemes if token.analyses else ()
        features = {n.title(): v.title() or "Yes" for m in morphemes for n, v in m.features}
        notes = {
            "Guessed=Yes": bool(token.analyses) and token.analyses[0].guessed,
            "SpaceAfter=No": number < len(tokens) and tokens[number].start == token.end,
            "Unknown=Yes": not token.analyses,
        }
        cells = [
            str(number),
            token.surface,
            "+".join(morpheme.base for morpheme in morphemes),
            "",
            "+".join(morpheme.tag for morpheme in morphemes),
            "|".join(f"{_camel(name)}={_camel(value)}" for name, value in sorted(features.items())),
            *[""] * 3,
            "|".join(note for note, holds in notes.items() if holds),
        ]
        yield "\t".join(cell or "_" for cell in cells)


def _camel(title: str) -> str:
    """CoNLL-U allows only letters and digits in features."""
    return re.sub(r"[\W_]", "", title)
