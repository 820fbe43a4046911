import io
import random
import unicodedata
import zipfile

import pytest
from openpyxl import Workbook

from studio.formats.delimited import from_clipboard, to_clipboard
from studio.formats.stem_columns import recognise_columns
from studio.formats.tables import FORMATS, parse_table, read_table
from studio.formats.unitex_dictionary import format_dictionary, parse_dictionary
from studio.model.errors import InputError
from studio.model.rows import Stem

ROWS = [["학교", "명사", "學校"], ["눕다", "동사", ""], ["하늘", "명사", ""]]
PLAIN = "표제어,품사,한자\n학교,명사,學校\n눕다,동사,\n하늘,명사,\n"


def cells(table):
    return [(line + [""] * 3)[:3] for _, line in table.lines]


def read(tmp_path, data, name="낱말 목록.csv", **options):
    (tmp_path / name).write_bytes(data)
    return read_table(tmp_path / name, **options)


@pytest.mark.parametrize(
    "data",
    [
        *(PLAIN.encode(codec) for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp949")),
        *(PLAIN.replace("\n", end).encode() for end in ("\r\n", "\r", "\n\n", "\n,,\n")),
        *(PLAIN.replace(",", mark).encode() for mark in (";", "\t", " , ", "\u00a0,\u3000")),
        unicodedata.normalize("NFD", PLAIN).encode(),
        ("어휘 목록, 2024\n\n" + PLAIN.replace(",", "\t")).encode(),
        ("단어\n" + PLAIN).encode(),
        ("sep=;\n" + PLAIN.replace(",", ";")).encode(),
        PLAIN.replace("학교", '"학교" ').replace("눕다", "\u200b눕다").encode(),
        PLAIN.replace("하늘", "표제어,품사,한자\n하늘").encode(),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, data):
    table = read(tmp_path, data)
    assert (table.titles, cells(table), table.errors) == (("표제어", "품사", "한자"), ROWS, [])


def test_titles_are_known_in_both_languages_and_in_part():
    titles = ["No.", "Word", "표제어 (Lemma)", "Part_of_Speech", "원어", "뜻"]
    assert recognise_columns(titles) == {1: "base", 3: "tag", 4: "hanja"}


def test_a_word_of_the_list_is_not_taken_for_a_header():
    table = parse_table("학교,명사\n단어,명사\n하늘,명사\n")
    assert (table.titles, len(table.lines)) == ((), 3)


def test_lines_are_numbered_as_in_an_editor_and_a_stray_quote_costs_one_line():
    table = parse_table('base,tag,note\n가,NNG,"two\nlines"\n\n"나,NNG,\n다,NNG,\n', "f.csv")
    assert table.lines == [(2, ["가", "NNG", "two\nlines"]), (6, ["다", "NNG", ""])]
    assert list(map(str, table.errors)) == ["f.csv:5: a quotation mark has no partner"]


def test_quotes_are_plain_text_between_tabs():
    table = parse_table('base\ttag\tnote\n가\tNNG\t"so" they say\n')
    assert table.lines[0][1][2] == '"so" they say'


def test_a_workbook_is_read_from_the_sheet_that_has_a_header(tmp_path):
    book = Workbook()
    book.active.append(["About this list"])
    sheet = book.create_sheet("낱말")
    for row in (["목록"], [], [None, "표제어", "비용"], [None, " 학교 ", 12.0], [None, 119, None]):
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    table = read_table(tmp_path / "a.xlsx")
    assert (table.sheet, table.titles) == ("낱말", ("", "표제어", "비용"))
    assert [(n, line[1]) for n, line in table.lines] == [(4, "학교"), (5, "119")]
    assert table.lines[0][1][2] == "12"
    with pytest.raises(InputError, match="no sheet “x”"):
        read_table(tmp_path / "a.xlsx", sheet="x")


def test_unitex_rows():
    text = "주사,注射,N+HUM+/dPRED3,NV\n\n/ a comment\n1\\,2,,N,NV\n나쁨,N\n,,N,NV\n가,,N+?,NV\n"
    stems, errors = parse_dictionary(text, "a.dic")
    assert stems == [
        Stem("주사", "N", "NV", (("HUM", ""), ("PRED3", "")), ("PRED3",), "注射"),
        Stem("1,2", "N", "NV"),
    ]
    assert [error.line for error in errors] == [5, 6, 7]
    assert list(format_dictionary(stems)) == ["주사,注射,N+HUM+/dPRED3,NV", "1\\,2,,N,NV"]


def test_kiwi_rows():
    text = "# mine\n깜짝\tMAG\t-2.5\n묻\tVV-I\n팅\tNNG\t0\t# new\n기달\t기다리/VV\t-5\n가\tNNG\tx\n"
    table = parse_table(text)
    assert table.format == "kiwi"
    assert [line for _, line in table.lines] == [
        ["깜짝", "MAG", "250", ""],
        ["묻", "VV", "0", "VV-I"],
        ["팅", "NNG", "0", "new"],
    ]
    assert [error.line for error in table.errors] == [5, 6]


def test_mecab_rows():
    table = parse_table(
        "대우,,,,NNP,인명,F,대우,*,*,*,*\n"
        "學校,1780,3533,2000.0,NNG,*,F,학교,*,*,*,*\n"
        "갔,0,0,0,VV+EP,*,T,갔,Inflect,VV,EP,가/VV/*+았/EP/*\n"
    )
    assert table.format == "mecab"
    assert [line for _, line in table.lines] == [
        ["대우", "NNP", "", "", "인명"],
        ["학교", "NNG", "2000.0", "學校", ""],
    ]
    assert [error.line for error in table.errors] == [3]


def test_the_clipboard_keeps_any_text_and_makes_no_formula():
    rows = [
        ["=1+1", "-하다", "'=x", "-5"],
        ['say "a"', "a\tb", "two\nlines", ""],
        ["", "", "", "@"],
    ]
    text = to_clipboard(rows)
    assert text.startswith("'=1+1\t'-하다\t''=x\t-5\n")
    assert from_clipboard(text) == rows


SAMPLES = (
    PLAIN,
    'base\ttag\tweight\tnote\n가\tNNG\t3\t"a\nb"\n',
    "주사,注射,N+HUM+/dPRED3,NV\n갈다,,V+t,C\n",
    "깜짝\tMAG\t-2.5\n묻\tVV-I\n",
    "대우,,,,NNP,*,F,대우,*,*,*,*\n구글,0,0,5,NNP,*,T,구글,*,*,*,*\n",
)
PIECES = [
    *',;\t"\\/+=#*\r\n \0\x1a\ufeff\u2028',
    "nan",
    "1e999",
    "sep=",
    "/d",
    "9" * 5000,
    '"' * 301,
]


def mutated(chance, text):
    for _ in range(chance.randint(1, 6)):
        at = chance.randrange(len(text) + 1)
        text = text[:at] + chance.choice(PIECES) * chance.choice((0, 1, 1, 2)) + text[at + 1 :]
    return text


@pytest.mark.parametrize("seed", range(4))
def test_damaged_text_gives_rows_or_located_errors(seed):
    chance, errors = random.Random(seed), 0
    for _ in range(150):
        text = mutated(chance, chance.choice(SAMPLES))
        table = parse_table(text, "f", chance.choice((None, None, *FORMATS[3:])))
        last = len(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"))
        assert all(error.source == "f" and 1 <= error.line <= last for error in table.errors)
        assert all(1 <= number <= last for number, _ in table.lines)
        errors += len(table.errors)
    assert errors > 20


def test_damaged_bytes_and_workbooks_give_errors_that_name_the_file(tmp_path):
    chance, book, saved = random.Random(0), Workbook(), io.BytesIO()
    for row in (["base", "tag"], ["학교", "NNG"]):
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    files = [
        saved.getvalue()[:700],
        b"\xd0\xcf\x11\xe0",
        *(chance.randbytes(99) for _ in range(20)),
    ]
    for _ in range(40):
        victim, damaged = chance.choice(sorted(members)), io.BytesIO()
        with zipfile.ZipFile(damaged, "w") as archive:
            for name, data in members.items():
                archive.writestr(name, mutated(chance, data.decode()) if name == victim else data)
        files.append(damaged.getvalue())
    refused = 0
    for data in files:
        try:
            read(tmp_path, data, "a.xlsx")
        except InputError as error:
            refused += 1
            assert error.source.endswith("a.xlsx")
    assert refused > 20
