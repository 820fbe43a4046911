import io
import os
import random
import tracemalloc
import unicodedata

import pytest

from studio.formats.text import decode, read_line_batches, read_lines, read_text
from studio.model.errors import InputError

LINES = ["아이가 컸다.", "", "學校에서 공부했다 (3번)", "plain ASCII", "똠방각하가 왔다"]
UNICODE_ONLY = [
    "가\u00a0나\u3000다\u200b라",
    "좋아요 😀",
    "ᄒᆞᆫ글 \u2028 한 줄\x85\x0c",
    unicodedata.normalize("NFD", "학교에서"),
]
FORMS = [(codec, mark) for codec in ("utf-8", "utf-16-le", "utf-16-be") for mark in ("", "\ufeff")]


class Trickle(io.RawIOBase):
    """A pipe that hands over the given pieces, one a read."""

    def __init__(self, pieces):
        self.pieces = iter(pieces)

    def read(self, _size):
        return next(self.pieces, b"")


def in_pieces(data, seed):
    chance, start = random.Random(seed), 0
    while start < len(data):
        end = start + chance.randint(1, 7)
        yield data[start:end]
        start = end


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("codec", "mark"), [*FORMS, ("cp949", ""), ("utf-32-le", "\ufeff")])
def test_every_form_reads_the_same(codec, mark, end, tmp_path):
    lines = LINES + UNICODE_ONLY * (codec != "cp949")
    file = tmp_path / "한글 이름.txt"
    file.write_bytes((mark + end.join(lines) + end).encode(codec))
    assert read_text(file) == end.join(lines) + end
    assert list(read_lines(file)) == lines
    for seed in range(10):
        assert list(read_lines(Trickle(in_pieces(file.read_bytes(), seed)))) == lines


@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be", "cp949"])
@pytest.mark.parametrize(
    "text", ["학교에서", "가나다\n", "컸다.", "word\n", "학교\t學校\n", "ㄱ\tㄴ\n", "a,“b”\n", ""]
)
def test_short_texts(text, codec):
    assert decode(text.encode(codec)) == text


@pytest.mark.parametrize("codec", ["utf-8", "cp949"])
def test_korean_after_much_ascii(codec):
    text = "header line\n" * 50_000 + "x학교에서 공부했다\n"
    assert decode(text.encode(codec)) == text
    assert list(read_lines(io.BytesIO(text.encode(codec)))) == text.splitlines()


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        ("hyvää päivää\n", "cp1252"),
        ("pää\nsää\n", "cp1252"),
        ("gözlük şöyle\n", "cp1254"),
        ("これは日本語の文です。\n", "shift_jis"),
        ("Привет, как дела?\n", "cp1251"),
    ],
)
def test_another_encoding_is_in_doubt_until_named(text, codec):
    with pytest.raises(InputError, match=r"^a\.txt.*--encoding"):
        decode(text.encode(codec), "a.txt")
    assert decode(text.encode(codec), encoding=codec) == text
    assert list(read_lines(io.BytesIO(text.encode(codec)), codec)) == text.splitlines()


def test_binary_data_is_refused():
    for seed in range(20):
        with pytest.raises(InputError):
            decode(b"PK\3\4\0\0" + random.Random(seed).randbytes(400))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_bad_byte_is_located_and_earlier_lines_are_read(end):
    data = f"첫째 줄입니다{end}둘째 줄입니다{end}".encode() + b"\xff" + "셋째".encode()
    with pytest.raises(InputError, match=r"a\.txt:3: .*UTF-8"):
        decode(data, "a.txt")
    lines = []
    with pytest.raises(InputError, match=r"a\.txt:3: "):
        lines.extend(read_lines(io.BytesIO(data), name="a.txt"))
    assert lines == ["첫째 줄입니다", "둘째 줄입니다"]


def test_a_named_encoding_is_read_generously():
    assert decode("똠".encode("cp949"), encoding="EUC-KR") == "똠"
    assert decode("가 나".encode("utf-16-be"), encoding="utf-16") == "가 나"
    assert decode("가".encode("utf-8-sig"), encoding="cp949") == "가"


@pytest.mark.parametrize("name", ["klingon", "hex", "rot13", "a\0"])
def test_what_is_not_an_encoding(name):
    with pytest.raises(InputError, match="not an encoding"):
        decode(b"a", encoding=name)


def test_a_pipe_is_answered_line_by_line():
    pipe = Trickle([b"one\n", "둘\n".encode(), "셋\n".encode()])
    batches = read_line_batches(pipe)
    assert [next(batches), next(batches)] == [["one"], ["둘"]]
    assert list(pipe.pieces) == ["셋\n".encode()]


@pytest.mark.skipif(os.name != "posix", reason="only there can a pipe be asked whether more comes")
def test_a_full_pipe_is_drained_but_never_waited_for():
    reader, writer = os.pipe()
    with os.fdopen(reader, "rb") as source, os.fdopen(writer, "wb", buffering=0) as sink:
        sink.write(b"word\n" * 2_000)
        batches = read_line_batches(source)
        assert next(batches) == ["word"] * 2_000
        sink.write(b"last\n" * 2_000)
        sink.close()
        assert list(batches) == [["last"] * 2_000]


def test_streaming_takes_constant_memory():
    block = "학교에서 공부했다\n".encode() * 2_000
    tracemalloc.start()
    try:
        count = sum(map(len, read_line_batches(Trickle([block] * 100))))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert count == 200_000
    assert peak < 30 * len(block)


def test_missing_and_oversized_files(tmp_path):
    with pytest.raises(InputError, match=r"none\.txt"):
        list(read_lines(tmp_path / "none.txt"))
    (tmp_path / "big.txt").write_text("x" * 2049)
    with pytest.raises(InputError, match="larger than the limit of 2 KB"):
        read_text(tmp_path / "big.txt", limit=2048)
