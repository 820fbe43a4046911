import csv
import random
import shutil

import pytest
from openpyxl import load_workbook

from studio.cli import main
from studio.formats.tables import parse_table
from studio.model.errors import InputError
from studio.model.rows import Stem, Symbol
from studio.store.change import Change, DeleteStems
from studio.store.snapshots import list_snapshots
from studio.store.table_import import guess_columns, plan_import
from studio.store.workspace import Store
from tests.formats.test_tables import SAMPLES, mutated
from tests.support.small_tables import furnish, stem


@pytest.fixture
def store(empty_store):
    return furnish(empty_store)


@pytest.fixture
def run(store, tmp_path, capsys):
    def command(verb, name, *options, text=None, into=store):
        if text is not None:
            (tmp_path / name).write_text(text, encoding="utf-8")
        status = main([verb, "table", str(tmp_path / name), "-w", str(into.path), *options])
        out, err = capsys.readouterr()
        return status, out, err.replace(str(tmp_path / name), name)

    return command


def test_a_linguists_sheet(store, run):
    text = (
        "새 낱말\n\n표제어;품사;원어;뜻\n눕;동사;;to lie\n입다;Verb;;\n하늘;명사;;\n"
        "학교;명사;學校;\n하늘;명사;;\n학생;ncn;學僧;\n빨리;부사;;\n;명사;;\n가;명사;;a;b\n"
    )
    status, out, err = run("import", "a.csv", text=text)
    assert (status, out) == (0, "Added: 4 (marked for review: 4); skipped: 2; refused: 3\n")
    assert err.splitlines()[1:] == [
        "a.csv:10: the tag “부사” is not in the tagset",
        "a.csv:11: the base form is empty",
        "a.csv:12: the row has more cells than the header; put quotes around such text",
    ]
    added = Stem("눕다", "VV", "b_irregular", note="뜻: to lie", source="a.csv", needs_review=True)
    assert stem(store, "눕다")._replace(id=0) == added
    assert stem(store, "하늘").symbol == "consonant"
    assert len(list_snapshots(store.path)) == 1
    assert run("import", "a.csv")[1].startswith("Added: 0")


def test_a_given_symbol_is_kept_and_needs_no_review(store, run):
    run("import", "a.tsv", text="lemma\tPOS\tsymbol\tcost\n입다\tverb\tregular\t1,200\n")
    assert stem(store, "입다")[2:] == ("regular", (), (), "", "", "a.tsv", 1200, False, 7)


def test_a_namesake_lends_its_symbol(store, run):
    store.apply(Change("", put=[Stem("입다", "VV", "regular")]))
    run("import", "a.csv", text="word,pos,hanja\n입다,VV,入\n")
    assert [each.symbol for each in store.stems_named("입다")] == ["regular", "regular"]


def test_without_shapes_the_stems_that_end_alike_decide(store, run):
    shapeless = [symbol._replace(shapes=()) for symbol in store.rows(Symbol)]
    store.apply(Change("", put=[*shapeless, Stem("작다", "VA", "regular")]))
    run("import", "a.csv", text="덥다,형용사\n적다,형용사\n")
    assert (stem(store, "덥다").symbol, stem(store, "적다").symbol) == ("b_irregular", "regular")


def test_options(store, run):
    status, _, err = run("import", "a.txt", text="바다\n하늘\n")
    assert status == 2
    assert "no column holds the parts of speech" in err
    assert run("import", "a.txt", "--tag", "noun", "--dry-run")[1].startswith("Added: 2")
    assert run("import", "b.csv", "--strict", text="word,pos\n바다,NNG\n산,?\n")[0] == 2
    assert run("import", "c.csv", text="word,pos\n산,?\n")[0] == 2
    assert store.stem_count() == 6
    columns = ("--column", "gloss=ignore", "--column", "2=base")
    run("import", "d.csv", *columns, text="gloss,korean,pos\nsea,바다,NNG\n")
    assert stem(store, "바다").note == ""


AWKWARD = [
    Stem("-하", "VV", "regular", note="=1+1", source="@me", weight=-3),
    Stem("'=x", "NNG", "vowel", note='a, "b";\n+c\t=d', hanja="+_x0041_"),
    Stem("007", "NNG", "vowel", note="#N/A", source="1e5"),
    *[Stem("둘", "NNG", "consonant")] * 2,
]


def all_stems(store):
    return sorted(each._replace(id=0) for each in store.iter_stems())


@pytest.fixture
def stemless(store, tmp_path):
    with Store.open(shutil.copytree(store.path, tmp_path / "other")) as other:
        other.apply(Change("", bulk=[DeleteStems(range(100))]))
        yield other


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.xlsx"])
def test_export_then_import_loses_nothing(store, stemless, run, name):
    store.apply(Change("", put=AWKWARD))
    assert run("export", name) == (0, "Stems exported: 11\n", "")
    run("import", name, into=stemless)
    assert all_stems(stemless) == all_stems(store)
    assert run("import", name)[1].startswith("Added: 0")


def test_an_export_brings_back_just_the_stems_that_are_missing(store, run):
    ids = store.apply(Change("", put=[Stem("학교", "NNG", "vowel")] * 2)).new_ids
    before = all_stems(store)
    run("export", "a.csv")
    store.apply(Change("", bulk=[DeleteStems(ids[:1])]))
    run("import", "a.csv")
    assert all_stems(store) == before


def test_exported_text_is_never_a_formula(store, run, tmp_path):
    store.apply(Change("", put=AWKWARD))
    for name in ("a.csv", "a.xlsx", "a.dic", "a.dict"):
        run("export", name)
    run("export", "m.csv", "--format", "mecab")
    for name in ("a.csv", "a.dic", "a.dict", "m.csv"):
        with (tmp_path / name).open(encoding="utf-8-sig", newline="") as file:
            cells = {cell for row in csv.reader(file) for cell in row}
        assert {cell for cell in cells if cell[:1] in tuple("=+-@")} <= {"-3"}
    sheet = load_workbook(tmp_path / "a.xlsx").active
    assert {cell.data_type for row in sheet for cell in row} <= {"s", "n", "inlineStr"}


@pytest.mark.parametrize(
    ("format", "line"),
    [("kiwi", "먹\tVV\t0.00"), ("mecab", "학생,,,3,NNG,*,T,학생,*,*,*,*")],
)
def test_user_dictionaries_keep_what_they_can_and_say_what_they_cannot(
    store, stemless, run, tmp_path, format, line
):
    assert "no place for: symbol, features," in run("export", "a", "--format", format)[2]
    assert line in (tmp_path / "a").read_text(encoding="utf-8").splitlines()
    run("import", "a", into=stemless)
    kept = [[(s.base, s.tag, s.symbol, s.weight) for s in all_stems(w)] for w in (store, stemless)]
    assert kept[0] == kept[1]


def test_a_unitex_dictionary_comes_back(store, stemless, run):
    assert "no place for: note, source, weight, needs_review." in run("export", "a.dic")[2]
    run("import", "a.dic", into=stemless)
    assert [each[:6] for each in all_stems(stemless)] == [each[:6] for each in all_stems(store)]


def test_a_failed_export_names_the_file(run):
    assert run("export", "a.doc")[0] == 2
    status, _, err = run("export", "missing/a.csv")
    assert (status, "a.csv" in err) == (2, True)


def test_every_line_of_a_damaged_file_is_accounted_for(store):
    chance, grammar, planned = random.Random(3), store.grammar(), 0
    for _ in range(150):
        table = parse_table(mutated(chance, chance.choice(SAMPLES)), "f")
        try:
            plan = plan_import(store, grammar, table, guess_columns(table, grammar))
        except InputError as error:
            assert error.source == "f"
            continue
        lines = [entry.line for entry in plan.added + plan.skipped + plan.refused]
        assert sorted(lines) == sorted([n for n, _ in table.lines] + [e.line for e in table.errors])
        planned += bool(plan.added)
    assert planned > 20


def test_the_basic_korean_dictionary_imports_as_it_is(starter_store, shared_data, capsys):
    table = shared_data / "krdict-stems.tsv"
    assert main(["import", "table", str(table), "-w", str(starter_store.path)]) == 0
    assert capsys.readouterr().out.endswith("refused: 0\n")
    rows = table.read_text(encoding="utf-8").splitlines()[1:]
    assert {row.split("\t")[0] for row in rows} <= {s.base for s in starter_store.iter_stems()}
