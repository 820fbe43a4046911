import random
from itertools import islice

import pytest

from studio.formats.kodic import Dictionary, Entry, installed_dictionary
from studio.model.errors import InputError
from tests.support.mecab import dictionary_bytes, row

ROWS = [
    row("학교", "NNG", 2263),
    row("학교", "NNP", -7, "지명"),
    row("학", "NNG"),
    row("學校", "NNG", reading="학교"),
    row("도와", "VV+EC", 491, kind="Inflect", parts="돕/VV/*+아/EC/*"),
]


def test_surfaces_come_from_the_trie_and_the_rest_from_the_tokens(tmp_path):
    (tmp_path / "sys.dic").write_bytes(dictionary_bytes(ROWS))
    assert list(Dictionary(tmp_path / "sys.dic")) == [
        Entry("學校", "NNG", "*", "학교", "*", "*", 2000),
        Entry("도와", "VV+EC", "*", "도와", "Inflect", "돕/VV/*+아/EC/*", 491),
        Entry("학", "NNG", "*", "학", "*", "*", 2000),
        Entry("학교", "NNG", "*", "학교", "*", "*", 2263),
        Entry("학교", "NNP", "지명", "학교", "*", "*", -7),
    ]


@pytest.mark.parametrize("keep", [0, 40, 72, 500, -1])
def test_a_truncated_file_is_refused_by_name(tmp_path, keep):
    (tmp_path / "sys.dic").write_bytes(dictionary_bytes(ROWS)[:keep])
    with pytest.raises(InputError, match=r"sys\.dic.*damaged"):
        Dictionary(tmp_path / "sys.dic")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"sys\.dic"):
        Dictionary(tmp_path / "sys.dic")


def test_damage_gives_entries_or_a_readable_error(tmp_path):
    whole, chance, refused = dictionary_bytes(ROWS), random.Random(3), 0
    used = [place for place, byte in enumerate(whole) if byte]
    for _ in range(300):
        data = bytearray(whole)
        for place in chance.sample(used, 2):
            data[place] = chance.randrange(256)
        (tmp_path / "sys.dic").write_bytes(data)
        try:
            assert len(list(Dictionary(tmp_path / "sys.dic"))) == len(ROWS)
        except InputError:
            refused += 1
    assert refused > 100


def test_the_installed_dictionary_is_read():
    entries = Dictionary(installed_dictionary()[0])
    nouns = [entry for entry in islice(entries, 200_000) if entry.tag == "NNG"]
    assert len(entries) > 800_000
    assert ("學校", "학교") in {(entry.surface, entry.reading) for entry in nouns}
    assert all(e.surface == e.reading for e in nouns if e.surface.startswith("가족"))
