import pytest

from studio.compiler.check import check_grammar
from studio.model.errors import StudioError
from studio.model.graph import GraphKind, GraphRef
from studio.model.rows import Feature, Letter, Priority, Stem, Symbol, Tag, TagMapping
from studio.model.rows import TestWord as Word
from studio.store.change import Change
from studio.store.stem_changes import change_stems
from studio.store.table_changes import edit_rows, edit_values, move_users, usage
from studio.store.table_fields import CellReader, cell_text
from studio.store.table_names import Name, NameMapper
from tests.support.small_tables import contents, furnish, stem


@pytest.fixture
def store(empty_store):
    return furnish(empty_store)


def renaming(store, row, name):
    return edit_rows(store, store.grammar(), "Rename", [(row, row._replace(name=name))])


def boxes(store, name, kind=GraphKind.SUFFIX):
    return [box.content for box in store.graph(GraphRef(kind, name)).boxes[2:]]


def errors(store):
    return [problem for problem in check_grammar(store.grammar()) if problem.is_error]


def test_a_renamed_symbol_is_followed(store):
    symbols = store.grammar().symbols
    for old in ("vowel", "softened", "regular"):
        store.apply(renaming(store, symbols[old], old + "2"))
    assert (stem(store, "학교").symbol, stem(store, "먹다").symbol) == ("vowel2", "regular2")
    assert store.grammar().tags["SL"].symbol == "vowel2"
    assert boxes(store, "b", GraphKind.ALLOMORPH) == ["[/<bare,>", "[L우/<softened2,>"]
    assert boxes(store, "verb", GraphKind.DERIVATION) == ["삼다/<regular2,VV>"]
    assert store.grammar().symbols["regular2"].allomorph_graph == "regular"


def test_a_renamed_tag_is_followed(store):
    for old, new in (("NNG", "명사"), ("VV", "V")):
        store.apply(renaming(store, store.grammar().tags[old], new))
    assert stem(store, "학교").tag == "명사"
    assert boxes(store, "after_vowel")[-1] == "<명사+kind=place>"
    assert boxes(store, "plain")[-1] == "는다/[stem=V]<는다,EF>"
    assert store.grammar().symbols["regular"].tags == ("V", "VA")
    assert TagMapping("kaist", "V|VA", "pvg") in store.rows(TagMapping)
    assert Priority("?명사", "#V", 100) in store.rows(Priority)
    assert store.rows(Word)[0].analysis == "학교/명사[kind=place] 이/JKS[case=nom]"


def test_renamed_features_and_values_are_followed(store):
    store.apply(renaming(store, store.grammar().features["kind"], "sort"))
    grammar = store.grammar()
    store.apply(edit_values(store, grammar, "", grammar.features["sort"], {"place": "site"}))
    assert stem(store, "학교").features == (("sort", "site"),)
    assert stem(store, "한글").features == (("rare", ""), ("sort", "thing"))
    assert boxes(store, "after_vowel")[-1] == "<NNG+sort=site>"
    assert TagMapping("kaist", "NNG+sort=site", "nq") in store.rows(TagMapping)
    assert store.rows(Word)[0].analysis == "학교/NNG[sort=site] 이/JKS[case=nom]"
    assert not errors(store)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("x/[!a][a!=v|w][a:=v]<a,T+a=v+b>", "x/[!A][A!=V|w][A:=V]<a,U+A=V+b>"),
        ("<a.T|Z+a=v>+:T+T", "<a.U|Z+A=V>+:T+T"),
        ("x/[tag=T][b=v][b=T]<T,Z+b=v>", "x/[tag=U][b=v][b=T]<T,Z+b=v>"),
        ("x/<-a,-a+/dT>", "x/<-a,-A+/dT>"),
        ("<E>/<+,+a>", "<E>/<+,+A>"),
        ("<SS>+<#> / [ b ] <x, Z+b>", "<SS>+<#> / [ b ] <x, Z+b>"),
    ],
)
def test_only_names_are_renamed_in_a_box(before, after):
    new = {Name("feature", "a"): "A", Name("value", "v", "a"): "V", Name("tag", "T"): "U"}
    mapper = NameMapper(lambda name: new.get(name, name.text))
    assert mapper.box(GraphRef(GraphKind.SUFFIX, "g"), before) == after


def test_every_name_of_the_starter_can_be_changed_at_once_and_back(starter_store):
    store, before = starter_store, contents(starter_store)
    rows = [row for kind in (Symbol, Tag, Feature) for row in store.rows(kind)]
    forth = [(row, row._replace(name=row.name + "_2")) for row in rows]
    undo = store.apply(edit_rows(store, store.grammar(), "", forth))
    assert not errors(store)
    assert all(name.endswith("_2") for name in store.stem_values("symbol"))
    store.apply(undo)
    assert contents(store) == before


def test_new_names_are_followed_into_two_level_rules_but_merges_are_not(store):
    text = (
        "Stems ! regular\r\n  b_irregular regular <NNG+kind=place> = regular ;\r\n"
        "Ignore kind ;\r\nSets\r\n  regular = kind ;\r\n"
    )
    store.apply(Change("", files={"rules/a.twol": text}))
    grammar = store.grammar()
    store.apply(renaming(store, grammar.symbols["regular"], "plain_"))
    store.apply(renaming(store, grammar.tags["NNG"], "N"))
    store.apply(renaming(store, grammar.features["kind"], "sort"))
    symbols = store.grammar().symbols
    store.apply(move_users(store, store.grammar(), [symbols["b_irregular"]], symbols["bare"], True))
    assert (store.path / "rules/a.twol").read_bytes().decode() == (
        "Stems ! regular\r\n  b_irregular plain%_ <N+sort=place> = regular ;\r\n"
        "Ignore sort ;\r\nSets\r\n  regular = kind ;\r\n"
    )


def test_merging_and_deleting_hand_the_users_over(store):
    grammar = store.grammar()
    symbols, tags = grammar.symbols, grammar.tags
    store.apply(move_users(store, grammar, [symbols["b_irregular"]], symbols["regular"], True))
    assert stem(store, "춥다").symbol == "regular"
    assert store.grammar().symbols["regular"].shapes == ("다", "ㅂ다")
    store.apply(move_users(store, store.grammar(), [tags["VA"], tags["JKS"]], tags["NNG"], False))
    assert stem(store, "춥다").tag == "NNG"
    assert TagMapping("kaist", "NNG", "ncn") in store.rows(TagMapping)
    assert "VA" not in store.grammar().tags
    assert not errors(store)


def test_a_deleted_feature_leaves_stems_and_outputs_but_conditions_stay_as_problems(store):
    features = store.grammar().features
    gone = [(features["kind"], None), (features["case"], None)]
    store.apply(edit_rows(store, store.grammar(), "", gone))
    assert stem(store, "한글").features == (("rare", ""),)
    assert boxes(store, "after_vowel")[1:] == ["가/<이,JKS>", "를/<을,JKO>", "<NNG+kind=place>"]
    assert store.rows(Word)[0].analysis == "학교/NNG 이/JKS"
    assert {problem.code for problem in errors(store)} == {"unknown-feature"}


def test_edits_that_would_lose_something_are_refused(store):
    grammar = store.grammar()
    kind, vowel, bare = grammar.features["kind"], grammar.symbols["vowel"], grammar.symbols["bare"]
    for edits, cause in (
        ([(vowel, vowel._replace(name="bare"))], "already a row"),
        ([(None, Priority("?NNG", "#VV", 1))], "already a row"),
        ([(kind, kind._replace(values=("place",)))], "“person” is in use"),
        ([(vowel, vowel._replace(name="bare")), (bare, bare._replace(name="x"))], "two steps"),
        ([(None, Letter("ㅏ", "final", "ㅓ"))], "never a syllable"),
    ):
        with pytest.raises(StudioError, match=cause):
            edit_rows(store, grammar, "", edits)


def test_usage(store):
    used = usage(store, store.grammar(), ["tag", "symbol", "feature"])
    noun, place = Name("tag", "NNG"), Name("value", "place", "kind")
    assert (used.stems[noun], len(used.boxes[noun]), used.rows[noun]) == (4, 1, 7)
    assert (used.stems[place], used.stems[Name("feature", "kind")]) == (1, 3)
    assert used.boxes[Name("symbol", "bare")] == [(GraphRef(GraphKind.ALLOMORPH, "b"), 2)]


def test_adding_and_removing_features_keeps_the_others(store):
    ids = [stem(store, base).id for base in ("학교", "한글")]
    store.apply(change_stems(store, ids, "features", (("kind", "person"),), "add"))
    assert stem(store, "한글").features == (("kind", "person"), ("rare", ""))
    store.apply(change_stems(store, ids, "features", (("kind", "person"),), "remove"))
    assert [store.stem(id_).features for id_ in ids] == [(), (("rare", ""),)]


def test_every_cell_of_the_starter_reads_back_as_it_is(starter_store):
    reader = CellReader(starter_store.grammar())
    kinds = (Symbol, Tag, Feature, TagMapping, Letter, Priority)
    rows = [
        *(row for kind in kinds for row in starter_store.rows(kind)),
        *starter_store.iter_stems(),
    ]
    for row in rows:
        for field in set(row._fields) - {"id"}:
            assert reader.read(type(row), field, cell_text(row, field)) == getattr(row, field)


@pytest.mark.parametrize(
    ("kind", "field", "text", "cause"),
    [
        (Stem, "base", "두 말", "has a space"),
        (Stem, "base", "가" * 101, "at most 100"),
        (Stem, "tag", "gerund", "not in the tagset"),
        (Stem, "features", "kind=animal", "not a value"),
        (Stem, "derivations", "noun", "no graph"),
        (Stem, "weight", "1.5", "not a whole number"),
        (Stem, "weight", "1.000", "not a whole number"),
        (Stem, "note", "a\0b", "U+0000"),
        (Symbol, "name", "a,b", "cannot be a name"),
        (Symbol, "shapes", "[ㅏ", "not a shape"),
        (Tag, "characters", "9-0", "backwards"),
        (Feature, "name", "length", "built-in"),
        (Priority, "second", "#ZZ", "not in the tagset"),
    ],
)
def test_bad_cells_say_why(store, kind, field, text, cause):
    assert cause in CellReader(store.grammar()).fault(kind, field, text)


def test_cells_are_read_as_spreadsheets_and_input_methods_write_them(store):
    reader = CellReader(store.grammar())
    numbers = ("1,200", "1 200", "1200.0", "1.200E+03", "１２００", " +1200")
    assert {reader.read(Stem, "weight", text) for text in numbers} == {1200}
    tags = ("ＮＮＧ", "nng", "common noun", "명사", "일반명사", "ncn")
    assert {reader.read(Stem, "tag", text) for text in tags} == {"NNG"}
