"""Looking up many words at once gives what looking up each gives."""

import random
import re
from itertools import product

import pytest

from studio.compiler.rebuild import rebuild
from studio.lexicon.bulk import endings
from studio.lexicon.bulk.arrays import in_order, ints
from studio.lexicon.lexicon import Lexicon
from studio.lexicon.search import WordSearch
from studio.model import rows as model_rows
from studio.model.graph import Graph
from studio.model.rows import Letter, Priority, Setting, Symbol, Tag
from tests.support.random_rtn import STEMS, SYMBOLS, as_graphs, sound_rtn
from tests.support.toy import allomorph, built, fill, paths, stem, suffix

ROOT = suffix("root")


def words_of(characters, longest):
    return ["".join(w) for n in range(1, longest + 1) for w in product(characters, repeat=n)]


@pytest.fixture
def agreed(monkeypatch):
    """Compares the two ways, and gives the analysed words and those of them found in bulk."""
    singly, search = set(), WordSearch.search

    def noted(self, word, hits=None):
        singly.add(word)
        return search(self, word, hits)

    monkeypatch.setattr(WordSearch, "search", noted)

    def compare(path, words):
        lexicon = Lexicon.open(path)
        expected = {word: "\t".join(lexicon.describe(word)) for word in words}
        singly.clear()
        found = Lexicon.open(path).describe_all(words, b"\t")
        assert [text.decode() for text in found] == [expected[word] for word in words]
        analysed = set(filter(expected.get, words))
        return analysed, analysed - singly

    return compare


def with_glue(rng, graph):
    def glued(_):
        return "<" + rng.choice(["", "", "", "", "+", "+", "-"])

    boxes = (box._replace(content=re.sub(r"<(?=\w?,)", glued, box.content)) for box in graph.boxes)
    return Graph(tuple(boxes))


@pytest.mark.parametrize("seed", range(24))
def test_random_networks(empty_store, agreed, seed):
    rng, in_bulk = random.Random(seed), set()
    pairs = rng.sample(list(product(["^", "N", "V", "S", "p.T"], ["$", "N", "S", "T", ""])), 6)
    rules = [
        Priority(*pair, rng.randint(-3, 3)) for pair in pairs if pair not in [("^", "$"), ("^", "")]
    ]
    stems = [row._replace(weight=rng.randrange(3)) for row in (*STEMS, STEMS[0])]
    fill(empty_store, {}, *SYMBOLS, Symbol("root"), *stems, *rules)
    while len(in_bulk) < 4:
        graphs = as_graphs(sound_rtn(rng, recursive=seed % 4 > 0)[0])
        if seed % 2:
            graphs = {ref: with_glue(rng, graph) for ref, graph in graphs.items()}
        fill(empty_store, graphs, Symbol("root"))
        if rebuild(empty_store, longest_shared=rng.choice([0, 2, 10**9])).ok:
            _, in_bulk = agreed(empty_store.path, words_of("ab", 8))


@pytest.mark.parametrize("largest", [0, 5, 2**16, 2**33 + 1, 2**63 - 1])
@pytest.mark.parametrize("count", [0, 1, 127])
def test_sorting_keeps_equal_values_as_they_came(largest, count):
    values = random.Random(count).choices([0, largest // 2, largest], k=count)
    found, order = in_order(ints(values))
    assert found.tolist() == sorted(values)
    assert order.tolist() == sorted(range(count), key=values.__getitem__)


@pytest.mark.parametrize("step", [1, 2**40])
def test_analyses_come_by_cost_and_then_by_text(empty_store, agreed, step):
    weights = {"a": step, "b": -step, "ab": 0, "ba": step, "aa": 3 * step}
    rows = [stem(base, tag, weight=weight) for base, weight in weights.items() for tag in "VN"]
    built(fill(empty_store, {ROOT: paths("<E>", "<N>")}, *rows, rows[0]._replace(weight=0)))
    assert "abab" in agreed(empty_store.path, words_of("abc", 6))[1]


def test_the_starter(built_store, agreed):
    rng = random.Random(0)
    words = [row.word for row in built_store.rows(model_rows.TestWord)]
    words += [rng.choice(words)[: rng.randint(1, 3)] + rng.choice(words)[-2:] for _ in range(3000)]
    words += [
        head + tail for head in ("1,200", "3개", "DNA", "學校") for tail in ("", "를", "였다")
    ]
    analysed, in_bulk = agreed(built_store.path, words)
    assert analysed == in_bulk and len(analysed) > 500


def test_respelled_characters_runs_and_stems_without_letters(empty_store, agreed):
    rows = [
        *(Letter("A", "any", "a"), Letter("c", "any", "ab"), Letter("h", "any", "")),
        Tag("D", characters="A1", symbol="root"),
        *(Symbol("dropped", "", "dropped"), Symbol("last")),
        *(stem("a"), stem("ab"), stem("b", "V", "dropped"), stem("bb", "V", "last")),
    ]
    graphs = {
        ROOT: paths("<E>", "b/<,S> <N>", "<D>", "a/<,T> <V>"),
        allomorph("dropped"): paths("L/<root,>", "<$>/<root,>"),
    }
    built(fill(empty_store, graphs, *rows))
    analysed, in_bulk = agreed(empty_store.path, words_of("abcAh1", 4))
    assert in_bulk == {word for word in analysed if "h" not in word} != analysed


def test_more_sets_of_patterns_than_a_number_has_bits(empty_store, agreed):
    names = words_of("abc", 4)[-70:]
    graph = paths("<E>", *(f"{name}/<,S> <{name}.N>" for name in names))
    built(fill(empty_store, {ROOT: graph}, stem("x"), *map(stem, names)))
    _, in_bulk = agreed(empty_store.path, [f"x{a}{b}" for a, b in product(names, repeat=2)])
    assert in_bulk == {f"x{name}{name}" for name in names}


def test_odd_long_and_very_ambiguous_words_are_searched_singly(empty_store, agreed):
    rows = [stem("a"), stem("aa"), stem("b", weight=2**63 - 1)]
    built(fill(empty_store, {ROOT: paths("<E>", "<N>")}, *rows))
    hard = ["a" * 20, "b" * 50]
    words = ["", "a\0a", "b" * 101, *hard, "bb", *words_of("ac", 9)]
    analysed, in_bulk = agreed(empty_store.path, words)
    assert analysed - in_bulk == set(hard)


@pytest.mark.parametrize("stems", [[], [stem("a")]])
def test_a_lexicon_without_endings(empty_store, agreed, stems):
    built(fill(empty_store, {}, Symbol("root"), *stems))
    assert agreed(empty_store.path, words_of("ab", 9))[1] == {row.base for row in stems}


@pytest.mark.parametrize("kind", ["loose", "large"])
def test_some_lexicons_are_searched_word_by_word(empty_store, agreed, monkeypatch, kind):
    boundaries = Setting("boundaries", "loose" if kind == "loose" else "strict")
    built(fill(empty_store, {ROOT: paths("b/<,S>")}, boundaries, stem("a")))
    if kind == "large":
        monkeypatch.setattr(endings, "_MOST_CELLS", 4)
    assert agreed(empty_store.path, words_of("ab", 9)) == ({"ab"}, set())
