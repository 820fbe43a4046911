"""A tiny Korean workspace for the tests of the tables, independent of the starter's content."""

from studio.model.graph import Box, Graph, GraphKind, GraphRef
from studio.model.rows import (
    Feature,
    Letter,
    Priority,
    Stem,
    Symbol,
    Tag,
    TagMapping,
)
from studio.model.rows import TestWord as Word
from studio.store.change import Change

VOWELS = "[ㅏㅐㅓㅔㅗㅚㅛㅜㅟㅠㅡㅢㅣ]"


def choice(*contents):
    """A graph in which each content is one path of one box."""
    boxes = [Box(content, 200, 60 * n, (1,)) for n, content in enumerate(contents, 1)]
    start = Box("<E>", 60, 60, tuple(range(2, len(boxes) + 2)))
    return Graph((start, Box("", 600, 60), *boxes))


SUFFIXES = {
    "after_vowel": choice(
        "<E>", "가/<이,JKS+case=nom>", "를/<을,JKO+case=acc>", "<NNG+kind=place>"
    ),
    "after_consonant": choice("<E>", "이/<이,JKS+case=nom>", "을/<을,JKO+case=acc>"),
    "plain": choice("다/<다,EF>", "고/<고,EC>", "는다/[stem=VV]<는다,EF>"),
    "after_closed": choice(":plain", "어/<어,EC>", "으니/<으니,EC>"),
    "after_u": choice("ㅓ/<어,EC>", "니/<으니,EC>"),
}
ALLOMORPHS = {
    "regular": choice("[/<closed,>"),
    "b": choice("[/<bare,>", "[L우/<softened,>"),
}
ROWS = (
    Letter("ㅇ", "initial", ""),
    Letter("ㅝ", "medial", "ㅜㅓ"),
    Tag("NNG", "Common noun", "noun", guessable=True),
    Tag("VV", "Verb", "predicate", "다", guessable=True),
    Tag("VA", "Adjective", "predicate", "다"),
    Tag("SL", "Latin word", "symbol", characters="A-Z", symbol="vowel"),
    *(Tag(name, kind="particle") for name in ("JKS", "JKO")),
    *(Tag(name, kind="ending") for name in ("EF", "EC")),
    Feature("case", values=("nom", "acc")),
    Feature("kind", values=("place", "person", "thing")),
    Feature("rare"),
    Symbol("vowel", "after_vowel", tags=("NNG",), shapes=(VOWELS,)),
    Symbol("consonant", "after_consonant", tags=("NNG",), shapes=(f"[!{VOWELS[1:]}",)),
    Symbol("regular", "", "regular", tags=("VV", "VA"), shapes=("다",)),
    Symbol("b_irregular", "", "b", "ㅂ becomes 우", tags=("VV", "VA"), shapes=("ㅂ다",)),
    Symbol("closed", "after_closed"),
    Symbol("bare", "plain"),
    Symbol("softened", "after_u"),
    TagMapping("kaist", "NNG", "ncn"),
    TagMapping("kaist", "NNG+kind=place", "nq"),
    TagMapping("kaist", "VV|VA", "pvg"),
    TagMapping("kaist", "JKS", "jcs"),
    Priority("?NNG", "#VV", 100),
    Priority("NNG+kind=place", "JKS+case=nom", -50),
    Word("학교가", "학교/NNG[kind=place] 이/JKS[case=nom]"),
    Stem("학교", "NNG", "vowel", (("kind", "place"),), hanja="學校", source="own", weight=5),
    Stem("학생", "NNG", "consonant", (("kind", "person"),), hanja="學生", source="own", weight=3),
    Stem("한글", "NNG", "consonant", (("kind", "thing"), ("rare", "")), note="a script"),
    Stem("공부", "NNG", "vowel", derivations=("verb",), hanja="工夫", needs_review=True),
    Stem("먹다", "VV", "regular", source="own"),
    Stem("춥다", "VA", "b_irregular"),
)


def furnish(store):
    graphs = {GraphRef(GraphKind.SUFFIX, name): graph for name, graph in SUFFIXES.items()}
    graphs |= {GraphRef(GraphKind.ALLOMORPH, name): graph for name, graph in ALLOMORPHS.items()}
    graphs[GraphRef(GraphKind.DERIVATION, "verb")] = choice("삼다/<regular,VV>")
    store.apply(Change("Furnish", put=ROWS, graphs=graphs))
    return store


def contents(store):
    """All that a change to the tables could touch."""
    return store.grammar(), store.rows(Word), list(store.iter_stems())


def stem(store, base):
    (found,) = store.stems_named(base)
    return found
