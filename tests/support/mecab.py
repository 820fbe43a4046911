"""Writes small dictionaries in MeCab's binary format."""

import struct
from itertools import groupby


def row(surface, tag, cost=2000, semantic="*", kind="*", parts="*", reading=None):
    return surface, cost, f"{tag},{semantic},F,{reading or surface},{kind},*,*,{parts}"


def dictionary_bytes(rows):
    rows = sorted(rows, key=lambda each: each[0].encode())
    tokens, strings, values = b"", b"", {}
    for surface, group in groupby(rows, key=lambda each: each[0]):
        homographs = list(group)
        values[surface.encode()] = len(tokens) // 16 << 8 | len(homographs)
        for _, cost, features in homographs:
            tokens += struct.pack("<HHHhII", 0, 0, 0, cost, len(strings), 0)
            strings += features.encode() + b"\0"
    sections = [_double_array(values), tokens, strings]
    size = 72 + sum(map(len, sections))
    numbers = (size ^ 0xEF718F77, 102, 0, len(rows), 1, 1, *map(len, sections), 0)
    return struct.pack("<10I32s", *numbers, b"UTF-8") + b"".join(sections)


def _double_array(values):
    """Each node gets 257 units of its own, which wastes room but needs no search."""
    prefixes = sorted({key[:end] for key in values for end in range(len(key) + 1)})
    bases = {prefix: 1 + 257 * number for number, prefix in enumerate(prefixes)}
    units = bytearray(8 * (1 + 257 * len(prefixes)))
    for prefix, base in bases.items():
        parent = bases[prefix[:-1]] if prefix else 0
        struct.pack_into("<iI", units, 8 * (parent + prefix[-1] + 1) if prefix else 0, base, parent)
        if prefix in values:
            struct.pack_into("<iI", units, 8 * base, -values[prefix] - 1, base)
    return bytes(units)
