import random

import pytest

from studio.annotate import text_lines
from studio.annotate.annotator import Annotator
from studio.annotate.batches import render_stream
from studio.annotate.output import Options
from studio.annotate.text_lines import token_line
from studio.annotate.tokens import TOKEN, split_sentences
from studio.model import rows

ODD = [
    "“컸다.”",
    "1,200.5원!",
    "학\u200d교",
    "\u1112\u1161\u11a8교",
    "\u200b",
    "…",
    "👍🏽",
    "뷁뷁을",
    "?",
]


@pytest.mark.parametrize(("batch", "cached"), [(1000, 1 << 30), (7, 1 << 30), (7, 0), (150, 0)])
def test_each_token_has_its_own_line_however_the_text_arrives(
    built_store, monkeypatch, batch, cached
):
    monkeypatch.setattr(text_lines, "_BYTES_CACHED", cached)
    rng, annotator = random.Random(0), Annotator.open(built_store.path)
    words = [row.word for row in built_store.rows(rows.TestWord)] + ODD * 10
    words += [f"{n}개" for n in range(600)]
    lines = [
        "".join(rng.choice(words) + rng.choice([" ", " ", ". ", ","]) for _ in range(n % 9))
        for n in range(400)
    ]
    expected = "".join(
        "".join(token_line(t[0], annotator.analyse(t[0])) for t in TOKEN.finditer(sentence)) + "\n"
        for line in lines
        for sentence in split_sentences(line)
    )
    arriving = (lines[start : start + batch] for start in range(0, len(lines), batch))
    found = render_stream(Annotator.open(built_store.path), Options(), arriving)
    assert b"".join(found).decode().split("\n") == expected.split("\n")
