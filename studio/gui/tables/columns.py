"""Each table's columns: their titles, widths and what to write in them."""

from typing import NamedTuple

from studio.i18n import later
from studio.model.rows import (
    Feature,
    Letter,
    Pin,
    Priority,
    Setting,
    Stem,
    Symbol,
    Tag,
    TagMapping,
)


class Column(NamedTuple):
    """`width` is in characters. A `computed` column is no field of the row, and is read-only."""

    field: str
    title: str
    width: int
    help: str = ""
    computed: bool = False


class Value(NamedTuple):
    """One value of a feature, as a row of its own."""

    value: str


_NOTE = Column("note", later("Note"), 24)
_DESCRIPTION = Column("description", later("Description"), 36)
_STEMS = Column("stems", later("Stems"), 8, later("Stems that use it"), True)
_BOXES = Column("boxes", later("Boxes"), 7, later("Boxes of graphs that use it"), True)

COLUMNS: dict[type, tuple[Column, ...]] = {
    Stem: (
        Column("base", later("Base form"), 14, later("As in a dictionary: 학교, 눕다")),
        Column("hanja", later("Hanja"), 10),
        Column("tag", later("Tag"), 6, later("A general tag, or its name in words")),
        Column("symbol", later("Symbol"), 16, later("Decides the allomorphs and the suffixes")),
        Column("needs_review", later("Review"), 6, later("The symbol was guessed; check it")),
        Column("features", later("Features"), 22, later("name=value or name, joined by +")),
        Column("derivations", later("Derivations"), 12, later("Derivation graphs, with spaces")),
        Column("weight", later("Weight"), 7, later("A cost: the lower, the likelier")),
        Column("source", later("Source"), 12),
        _NOTE,
    ),
    Symbol: (
        Column("name", later("Name"), 18, later("Stems and graphs follow a change of name")),
        _STEMS,
        Column("endings", later("Endings"), 9, later("As of the last rebuild"), True),
        _DESCRIPTION._replace(width=30),
        Column("example", later("Example"), 9),
        Column("suffix_graph", later("Suffix graph"), 16, later("What may follow")),
        Column("allomorph_graph", later("Allomorph graph"), 16, later("Edits the stem first")),
        Column("tags", later("Tags"), 14, later("It is proposed for these tags, with spaces")),
        Column("shapes", later("Shapes"), 24, later("How its stems end: ㅂ다 [ㅏㅗ]?다 ^돕다 *")),
        Column("priority", later("Priority"), 8, later("The higher wins between equal shapes")),
        _BOXES,
    ),
    Tag: (
        Column("name", later("Name"), 8, later("Stems and graphs follow a change of name")),
        _DESCRIPTION._replace(width=28, help=later("Imports recognise each phrase in it")),
        _STEMS,
        _BOXES,
        Column("sejong", later("Sejong"), 8, later("Edit it under Mappings"), True),
        Column("kaist", later("KAIST"), 8, later("Edit it under Mappings"), True),
        Column("kind", later("Kind"), 10, later("Chooses its colour, and what counts as a noun")),
        Column("citation", later("Citation suffix"), 13, later("Corpora leave it out: 다")),
        Column("guessable", later("Guessable"), 10, later("Unknown stems may get this tag")),
        Column("characters", later("Characters"), 14, later("Any run of these has the tag: 0-9")),
        Column("symbol", later("Symbol"), 14, later("Of such a run; none makes it punctuation")),
    ),
    Feature: (
        Column("name", later("Name"), 14, later("Stems and graphs follow a change of name")),
        _STEMS,
        _BOXES,
        Column("hidden", later("Hidden"), 8, later("Serves conditions, and shows in no analysis")),
        _DESCRIPTION._replace(width=28),
        Column("values", later("Values"), 30, later("With spaces; none makes it a flag")),
    ),
    Value: (Column("value", later("Value"), 14), _STEMS, _BOXES),
    TagMapping: (
        Column("tagset", later("Tagset"), 10, later("sejong, kaist or a name of your own")),
        Column("pattern", later("Pattern"), 44, later("NNG, 보다|주다.VX or EC+relation=cause")),
        Column("target", later("Becomes"), 10, later("The tag in that tagset")),
        _STEMS._replace(help=later("Stems that this row maps")),
        _BOXES._replace(help=later("Suffix boxes that this row maps")),
    ),
    Letter: (
        Column("character", later("Character"), 10),
        Column("position", later("Position"), 10, later("initial, medial, final, any or reading")),
        Column("letters", later("Letters"), 16, later("May be empty, as for a silent ㅇ")),
    ),
    Priority: (
        Column("first", later("Morpheme"), 28, later("A pattern; ^ word start; ?NNG a guess")),
        Column("second", later("Followed by"), 28, later("Optional; $ word end; #VX next word")),
        Column("cost", later("Cost"), 8, later("Above 0 is less likely, below 0 likelier")),
        _NOTE._replace(width=40),
    ),
    Pin: (Column("graph", later("Suffix graph"), 30),),
    Setting: (Column("name", later("Name"), 20), Column("value", later("Value"), 40)),
}
