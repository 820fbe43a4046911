import random

import pytest

from studio.cli import main
from studio.model import rows
from studio.model.errors import InputError
from studio.model.rows import Stem, Symbol, Tag
from studio.store import text_form
from studio.store.change import Change
from studio.store.records import TABLE_NAMES, field_types
from studio.store.snapshots import list_snapshots
from studio.store.text_form import format_table, parse_table
from tests.store.support import ROOT, SEED, contents


def test_the_starters_two_forms_agree(starter_store):
    text_form.dump(starter_store)
    for table in TABLE_NAMES.values():
        file = f"tables/{table}.tsv"
        dumped, written = (starter_store.path / file).read_bytes(), (ROOT / file).read_bytes()
        assert dumped == written, f"{file} differs: run `eojeol tables load -w .`, or `dump`"


@pytest.mark.parametrize("kind", TABLE_NAMES, ids=TABLE_NAMES.values())
def test_random_rows_survive_the_text_form(kind):
    chance = random.Random(0)

    def value(field, number):
        declared = field_types(kind)[field]
        if field == "id":
            return 0
        if declared in (int, bool):
            return declared(chance.randint(-1, 1))
        if field == "features":
            return chance.choice([(), (("a", ""), ("b", "c"))])
        if declared is not str:
            return chance.choice([(), ("a",), ("\\t", "b")])
        text = "".join(chance.choices('\\\\tn\t\n\r "#가', k=chance.randint(0, 4)))
        needed = field in (kind._fields[0], "tag", "symbol", "kind")
        return f"{text}{number}" if needed else text

    table = [kind(*(value(field, number) for field in kind._fields)) for number in range(200)]
    assert sorted(parse_table(kind, format_table(kind, table))) == sorted(table)


def test_cells_left_out_take_defaults():
    assert parse_table(Tag, "name\tguessable\tkind\r\n\r\nA\r\nB\tYes\t\r\n") == [
        Tag("A"),
        Tag("B", guessable=True),
    ]
    words = parse_table(rows.TestWord, "word\tanalysis\twanted\na\nb\t\t\nc\t\tno\n")
    assert [word.wanted for word in words] == [True, False, False]


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        (Tag, "", ":1: the header"),
        (Tag, "name\tcolour\n", ":1: “colour”"),
        (Tag, "name\nA\n\nA\n", ":4: “A” is on line 2"),
        (Tag, "name\nA\tB\n", ":2: the row has more cells"),
        (Tag, "name\tguessable\nA\tmaybe\n", ":2: guessable must be yes or no"),
        (Symbol, "name\tpriority\nA\t1.5\n", ":2: priority must be a whole number"),
        (Stem, "base\ttag\n물\tNNG\n", ":2: a row of stems needs its symbol"),
        (Stem, "base\ttag\tsymbol\tfeatures\n물\tN\tn\ta=\n", ":2: “a=” is not a feature"),
    ],
)
def test_a_bad_line_is_located(kind, text, message):
    with pytest.raises(InputError, match=message):
        parse_table(kind, text, "table.tsv")


def test_the_command_makes_a_database_from_the_files_and_keeps_what_it_deletes(tmp_path):
    (tmp_path / "tables").mkdir()
    file = tmp_path / "tables" / "pins.tsv"
    file.write_text("graph\nb\na\n")
    assert main(["tables", "load", "-w", str(tmp_path)]) == 0
    assert (contents(tmp_path)["pins"], file.read_text()) == ([("a",), ("b",)], "graph\na\nb\n")
    file.write_text("graph\n")
    assert main(["tables", "load", "-w", str(tmp_path)]) == 0
    assert (contents(tmp_path)["pins"], len(list_snapshots(tmp_path))) == ([], 1)
    file.write_text("name\n")
    assert main(["tables", "load", "-w", str(tmp_path)]) == 2
    assert main(["tables", "dump", "-w", str(tmp_path)]) == 0
    assert file.read_text() == "graph\n"


def test_loading_changes_only_what_differs(empty_store):
    empty_store.apply(SEED)
    empty_store.apply(Change("Twin", put=(Stem("가다", "VV", "verb"),)))
    text_form.dump(empty_store)
    before, file = contents(empty_store.path), empty_store.path / "tables" / "stems.tsv"
    assert text_form.difference(empty_store).is_empty
    file.write_text(file.read_text("utf-8").replace("가다", "오다", 1), "utf-8")
    inverse = empty_store.apply(text_form.difference(empty_store))
    stems = [(stem.id, stem.base) for stem in empty_store.iter_stems()]
    assert stems == [(1, "학교"), (2, "나무"), (3, "가다"), (5, "오다")]
    empty_store.apply(inverse)
    assert contents(empty_store.path) == before
