"""Decoding users' text files. Nothing is normalised, so offsets refer to the text as written."""

import codecs
import io
import re
import select
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain
from pathlib import Path
from typing import IO

from studio.formats.encoding import SAMPLE_BYTES, choose_encoding
from studio.formats.failures import file_error, too_large
from studio.i18n import tr
from studio.model.errors import InputError

BLOCK_BYTES = 1 << 18
_FULL_PIPE, _PIPE_WAIT = 1 << 12, 0.005
_MARK = "\ufeff"
_NOT_PLAIN = re.compile(rb"[^\x01-\x7f]")
_LINE_END = re.compile(r"\r\n|\r|\n")


def read_text(path: Path, encoding: str | None = None, limit: int | None = None) -> str:
    try:
        with path.open("rb") as file:
            _check_size(path.stat().st_size, limit, str(path))
            # Counted while reading too, as a pipe or a device has no size.
            data = b"".join(_blocks(file, str(path), limit))
    except OSError as error:
        raise file_error(error, path) from error
    return decode(data, str(path), encoding)


def decode(data: bytes, source: str = "", encoding: str | None = None) -> str:
    """The text without its byte-order mark. Line ends are kept."""
    codec = _choose(data, True, source, encoding)
    try:
        return data.decode(codec).lstrip(_MARK)
    except UnicodeError as error:
        line = len(_LINE_END.findall(_readable_part(error, codec))) + 1
        raise _undecodable(codec, source, line) from error


def read_lines(
    source: Path | IO[bytes], encoding: str | None = None, name: str = ""
) -> Iterator[str]:
    """Each line without its end, in constant memory. `name` is the stream's, for errors."""
    return chain.from_iterable(read_line_batches(source, encoding, name))


def read_line_batches(
    source: Path | IO[bytes], encoding: str | None = None, name: str = "", most: int = BLOCK_BYTES
) -> Iterator[list[str]]:
    """The lines in lists, each as soon as it has arrived, so that a pipe can be answered.

    A list comes from about `most` bytes, or fewer.
    """
    name = name or (str(source) if isinstance(source, Path) else "")
    try:
        with source.open("rb") if isinstance(source, Path) else nullcontext(source) as stream:
            yield from _batches(_texts(_blocks(stream, name, most=most), name, encoding), name)
    except OSError as error:
        raise file_error(error, name) from error


class _BadBytes(Exception):
    """Carries the codec to the place where the line is known."""


def _blocks(
    stream: IO[bytes], source: str, limit: int | None = None, most: int = BLOCK_BYTES
) -> Iterator[bytes]:
    read, size = getattr(stream, "read1", stream.read), 0
    while part := read(most):
        parts, room = [part], most - len(part)
        # A pipe holds little, but a writer that has filled it most likely has more.
        while room and len(part) >= _FULL_PIPE and _more_comes(stream):
            parts.append(part := read(room))
            room -= len(part)
        size += most - room
        _check_size(size, limit, source)
        yield b"".join(parts)


def _more_comes(stream: IO[bytes]) -> bool:
    try:
        return bool(select.select([stream], [], [], _PIPE_WAIT)[0])
    except (OSError, ValueError, TypeError):  # Not a real file, or a pipe on Windows.
        return False


def _check_size(size: int, limit: int | None, source: str) -> None:
    if limit is not None and size > limit:
        raise InputError(too_large(limit), source)


def _texts(blocks: Iterator[bytes], source: str, asked: str | None) -> Iterator[str]:
    """Decode as bytes arrive. Whole lines of ASCII read alike in UTF-8 and CP949, and pass."""
    held, whole = b"", True
    for block in blocks:
        held += block
        unusual = _NOT_PLAIN.search(held)
        if not unusual and not asked:
            if held.endswith(b"\n") or len(held) >= SAMPLE_BYTES:
                yield held.decode()
                held = b""
            continue
        evidence = held[unusual.start() if unusual else 0 :]
        if len(evidence) >= SAMPLE_BYTES or evidence.endswith((b"\n", b"\n\0")):
            whole = False
            break
    codec = _choose(held, whole, source, asked)
    decoder, at_start = codecs.getincrementaldecoder(codec)(), True
    for block in chain([held], blocks, [b""]):
        failure = None
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeError as error:
            text, failure = _readable_part(error, codec), error
        yield text.lstrip(_MARK) if at_start else text
        if failure:
            raise _BadBytes(codec) from failure
        at_start = at_start and not text


def _batches(texts: Iterator[str], source: str) -> Iterator[list[str]]:
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    unfinished: list[str] = []
    count, failure = 0, None
    try:
        for text in texts:
            *lines, rest = newlines.decode(text).split("\n")
            if lines:
                lines[0] = "".join(unfinished) + lines[0]
                unfinished, count = [], count + len(lines)
                yield lines
            unfinished.append(rest)
    except _BadBytes as error:
        failure = error
    ended = bool(newlines.decode("", final=True))
    if ended or (any(unfinished) and not failure):
        yield ["".join(unfinished)]
    if failure:
        raise _undecodable(str(failure), source, count + ended + 1) from failure


def _choose(data: bytes, whole: bool, source: str, asked: str | None) -> str:
    unusual = _NOT_PLAIN.search(data)
    # The evidence begins where ASCII ends. An even offset keeps UTF-16's pairs together.
    start = unusual.start() & ~1 if unusual and unusual.start() > 64 else 0
    sample = data[start : start + SAMPLE_BYTES]
    return choose_encoding(sample, whole and start + SAMPLE_BYTES >= len(data), source, asked)


def _readable_part(error: UnicodeError, codec: str) -> str:
    if isinstance(error, UnicodeDecodeError):
        return error.object[: error.start].decode(codec, "ignore")
    return ""


def _undecodable(codec: str, source: str, line: int) -> InputError:
    cause = tr(
        "this line is not {encoding} text; repair it, or name the encoding with --encoding",
        encoding=codec.upper(),
    )
    return InputError(cause, source, line)
