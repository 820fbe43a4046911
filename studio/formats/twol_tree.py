"""What a two-level rule file says, before its names are resolved."""

from dataclasses import dataclass, field
from typing import NamedTuple

from studio.formats.twol_tokens import Place
from studio.model.patterns import Pattern

NULL = ""
ONLY, ALWAYS, ONLY_AND_ALWAYS, NEVER = "=>", "<=", "<=>", "/<="


class Diagnostic(NamedTuple):
    place: Place
    message: str
    is_error: bool = True

    def describe(self, source: str) -> str:
        severity = "error" if self.is_error else "warning"
        return f"{source}:{self.place.line}:{self.place.column + 1}: {severity}: {self.message}"


class RuleFault(Exception):
    """Abandons one statement; the rest of the file is still read."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(message)
        self.diagnostic = Diagnostic(place, message)


class Name(NamedTuple):
    text: str
    place: Place


class Term(NamedTuple):
    """A side is a symbol, a set, NULL, or None for any. A `bare` term was written without `:`."""

    lexical: str | None
    surface: str | None
    bare: bool
    text: str
    place: Place


class Group(NamedTuple):
    """`operator` is one of `|`, `*`, `+`, `?`, `\\`, `#` (a word's edge), or "" for a sequence."""

    operator: str
    parts: tuple["Expression", ...]
    place: Place


Expression = Term | Group


class Context(NamedTuple):
    left: Expression
    right: Expression


class Rule(NamedTuple):
    """`place` is that of the title or, without one, of the centre."""

    title: str
    centre: Expression
    operator: str
    contexts: tuple[Context, ...]
    exceptions: tuple[Context, ...]
    place: Place
    last_line: int


class Listing(NamedTuple):
    """A set and its members, or a jamo and the symbols that spell it."""

    name: Name
    members: tuple[Name, ...]


class StemMarks(NamedTuple):
    """Stems with one of these compatibility symbols, or that fit a pattern, end in `marks`."""

    symbols: tuple[Name, ...]
    patterns: tuple[Pattern, ...]
    marks: tuple[Name, ...]
    place: Place


class SuffixForm(NamedTuple):
    """A suffix that has this `beginning` is written `form`, where None is its other letters."""

    pattern: Pattern
    beginning: tuple[Name, ...]
    form: tuple[Name | None, ...]
    place: Place


@dataclass
class RuleFile:
    alphabet: list[Term] = field(default_factory=list)
    spellings: dict[str, list[Listing]] = field(default_factory=dict)
    stems: list[StemMarks] = field(default_factory=list)
    suffixes: list[SuffixForm] = field(default_factory=list)
    ignored: list[Name] = field(default_factory=list)
    sets: list[Listing] = field(default_factory=list)
    definitions: list[tuple[Name, Expression]] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
