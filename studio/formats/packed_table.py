"""A memory-mappable table from text keys to records: one part of a compiled lexicon.

The file is a header, a MARISA trie of the keys, an offset for each record, and the records. Keyed
records come first, in the trie's order; numbered records follow. Like the trie, the offsets are
in the machine's byte order.
"""

import mmap
import struct
import zlib
from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from pathlib import Path

import marisa_trie

# Magic, checksum of all that follows the header, trie bytes, keyed records, all records.
_HEADER = struct.Struct("<8sIIII")
_MAGIC = b"EOJEOL\x00\x01"
# Keys start with this, because a trie cannot report the empty key as a prefix.
KEY_START = "^"


class DamagedTable(Exception):
    pass


def pack_table(keyed: Mapping[str, bytes], numbered: Sequence[bytes] = ()) -> bytes:
    # One trie instead of the default three is larger, but quicker to build and to search.
    trie = marisa_trie.Trie(sorted(keyed), num_tries=1)
    records = [b""] * len(keyed)
    for key, number in trie.iteritems():
        records[number] = keyed[key]
    records += numbered
    offsets = array("I", accumulate(map(len, records), initial=0))
    index = trie.tobytes()
    index += bytes(-len(index) % 8)
    body = b"".join([index, offsets.tobytes(), *records])
    return _HEADER.pack(_MAGIC, zlib.crc32(body), len(index), len(keyed), len(records)) + body


class PackedTable:
    def __init__(self, path: Path) -> None:
        """Raises DamagedTable, also for a file that is missing."""
        try:
            with path.open("rb") as file:
                self._data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            magic, checksum, index_size, self._keyed, count = _HEADER.unpack_from(self._data)
            body = memoryview(self._data)[_HEADER.size :]
            if magic != _MAGIC or zlib.crc32(body) != checksum:
                raise DamagedTable(path.name)
            # The trie does not keep its buffer alive.
            self._index = body[:index_size]
            self.trie = marisa_trie.Trie().map(self._index)
            self._offsets = body[index_size : index_size + 4 * (count + 1)].cast("I")
        except (OSError, ValueError, TypeError, RuntimeError, struct.error) as error:
            raise DamagedTable(path.name) from error
        self._first = _HEADER.size + index_size + 4 * (count + 1)
        self.numbered_count: int = count - self._keyed

    def record(self, number: int) -> bytes:
        offsets, first = self._offsets, self._first
        return self._data[first + offsets[number] : first + offsets[number + 1]]

    def keyed(self, key: str) -> bytes:
        """Empty if the key is absent."""
        number = self.trie.get(key)
        return b"" if number is None else self.record(number)

    def numbered(self, number: int) -> bytes:
        return self.record(self._keyed + number)

    def items(self) -> Iterator[tuple[str, bytes]]:
        """The records whose keys begin with KEY_START."""
        return ((key, self.record(number)) for key, number in self.trie.iteritems(KEY_START))
