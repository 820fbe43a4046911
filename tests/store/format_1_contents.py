"""What the workspace in `format-1/` holds. That folder never changes: users have ones like it."""

from studio.model import rows
from studio.model.graph import GraphKind, GraphRef
from studio.model.rows import Feature, Letter, Pin, Priority, Setting, Stem, Symbol, Tag, TagMapping
from tests.store.support import line_graph

# Every column of every table differs from its default somewhere.
ROWS = (
    Stem("공부", "NNG", "noun", (("act", ""),), ("하다",), "工夫", "study", "fixture", 7, True, 1),
    Stem("먹다", "VV", "verb", id=5),
    Symbol("ending", "endings"),
    Symbol("noun", "조사", "", "A noun", "공부", ("NNG",), ("*", "부"), 2),
    Symbol("verb", allomorph_graph="verb"),
    Tag("EF", kind="ending"),
    Tag("JKB", kind="particle"),
    Tag("NNG", "Common noun", "noun", guessable=True),
    Tag("SN", characters="0-9", symbol="noun"),
    Tag("VV", kind="predicate", citation="다"),
    Feature("act", "An action"),
    Feature("coda", values=("open", "closed"), hidden=True),
    TagMapping("kaist", "NNG", "ncn"),
    Letter("ㅇ", "initial", ""),
    Letter("ㅘ", "medial", "ㅗㅏ"),
    rows.TestWord("공부고", "", False, "A noun takes no ending"),
    rows.TestWord("공부에서", "공부/NNG 에서/JKB"),
    Priority("NNG", "JKB", -3, "Usual"),
    Pin("endings"),
    Setting("boundaries", "loose"),
)
GRAPHS = {
    GraphRef(GraphKind.ALLOMORPH, "verb"): line_graph("[/<ending,>"),
    GraphRef(GraphKind.DERIVATION, "하다"): line_graph("하다/<verb,VV>"),
    GraphRef(GraphKind.SUFFIX, "endings"): line_graph("지요/<,EF>"),
    GraphRef(GraphKind.SUFFIX, "조사"): line_graph("에서/<,JKB>"),
}
FILES = {"texts/sample.txt": "공부에서 먹지요 공부하지요\n"}
