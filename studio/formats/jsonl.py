"""Annotated sentences as JSON, one object a line."""

from typing import Any

import orjson

from studio.model.analysis import Analysis, Morpheme, Sentence

_FRAGMENTS_KEPT = 100_000


class JsonlWriter:
    """Remembers the JSON of each analysis, since words repeat."""

    def __init__(self) -> None:
        self._fragments: dict[Analysis, orjson.Fragment] = {}

    def line(self, sentence: Sentence) -> bytes:
        if len(self._fragments) > _FRAGMENTS_KEPT:
            self._fragments.clear()
        known = self._fragments.get
        tokens = [
            {
                "surface": surface,
                "start": start,
                "end": end,
                "analyses": [known(analysis) or self._fragment(analysis) for analysis in analyses],
            }
            for surface, start, end, analyses in sentence.tokens
        ]
        return orjson.dumps(
            {"text": sentence.text, "tokens": tokens}, option=orjson.OPT_APPEND_NEWLINE
        )

    def _fragment(self, analysis: Analysis) -> orjson.Fragment:
        value = {"guessed": analysis.guessed, "morphemes": list(map(_morpheme, analysis.morphemes))}
        # Copied, because orjson's own result keeps a much larger buffer.
        self._fragments[analysis] = orjson.Fragment(orjson.dumps(value).decode())
        return self._fragments[analysis]


def _morpheme(morpheme: Morpheme) -> dict[str, Any]:
    return {
        "surface": morpheme.surface,
        "base": morpheme.base,
        "tag": morpheme.tag,
        "features": {name: value or True for name, value in morpheme.features},
    }
