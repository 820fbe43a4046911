"""Compares marisa-trie and ducer on a workspace's stems: `packing.py WORKSPACE TEXT`."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import ducer
import marisa_trie

from studio.formats.packed_table import KEY_START
from studio.lexicon.files import LexiconFiles


def main() -> None:
    files = LexiconFiles(Path(sys.argv[1]))
    keys = sorted({key for block in files.blocks for key, _ in block.items()})
    words = dict.fromkeys(Path(sys.argv[2]).read_text(encoding="utf-8").split())
    queries = [KEY_START + word.translate(files.keys) for word in words]

    def with_marisa() -> tuple[int, Callable[[str], list[str]]]:
        trie = marisa_trie.Trie(keys, num_tries=1)
        return len(trie.tobytes()), trie.prefixes

    def with_ducer() -> tuple[int, Callable[[str], list[str]]]:
        data = ducer.Map.build(":memory:", ((key.encode(), n) for n, key in enumerate(keys)))
        table = ducer.Map(data)

        def prefixes(query: str) -> list[str]:
            """ducer has no search for a query's prefixes, so each is tried."""
            beginnings = (query[:end] for end in range(1, len(query) + 1))
            return [key for key in beginnings if key.encode() in table]

        return len(bytes(data)), prefixes

    print(f"| {len(keys):,} keys | packing | size | a word's stems |\n|---|---|---|---|")
    for name, pack in (("marisa-trie", with_marisa), ("ducer", with_ducer)):
        began = time.process_time()
        size, prefixes = pack()
        packed = time.process_time()
        for query in queries:
            prefixes(query)
        each = (time.process_time() - packed) / len(queries) * 1e6
        print(f"| {name} | {packed - began:.2f} s | {size / 1e6:.1f} MB | {each:.1f} µs |")


if __name__ == "__main__":
    main()
