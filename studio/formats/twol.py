"""Reading a two-level rule file; docs/two-level.md gives the notation."""

import re
import unicodedata

from studio.formats.failures import too_large
from studio.formats.twol_tokens import Kind, Place, Token, tokens
from studio.formats.twol_tree import (
    NULL,
    Context,
    Diagnostic,
    Expression,
    Group,
    Listing,
    Name,
    Rule,
    RuleFault,
    RuleFile,
    StemMarks,
    SuffixForm,
    Term,
)
from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.patterns import Pattern

FILE_BYTES = 256 << 10
NESTING = 32
MOST_ERRORS = 100

_SIDES = re.compile(r"((?:%.|[^:])*)(:?)(.*)")
_CLOSERS = {"[": "]", "(": ")"}
_BETWEEN_STATEMENTS = (Kind.SECTION, Kind.TITLE, Kind.END)


def parse_rules(text: str) -> RuleFile:
    """Never raises: a statement that cannot be read leaves a diagnostic."""
    if len(text.encode(errors="replace")) > FILE_BYTES:
        message = too_large(FILE_BYTES)
        return RuleFile(diagnostics=[Diagnostic(Place(1, 0, 0), message)])
    return _Parser(tokens(text)).read()


class _Parser:
    def __init__(self, found: list[Token]) -> None:
        self._tokens, self._at = found, 0
        self._file = RuleFile()

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def read(self) -> RuleFile:
        section = "Rules"
        while self._next.kind != Kind.END and len(self._file.diagnostics) < MOST_ERRORS:
            start = self._at
            try:
                if self._next.kind == Kind.SECTION:
                    section = self._take().text
                elif not self._accept(";"):
                    self._statement(section)
            except RuleFault as fault:
                self._file.diagnostics.append(fault.diagnostic)
                self._recover(section, start)
        return self._file

    def _recover(self, section: str, start: int) -> None:
        """Go on at the next statement. A rule's further contexts belong to the broken one."""
        self._at = max(self._at, start + 1)
        while self._next.kind not in _BETWEEN_STATEMENTS:
            if self._take().is_mark(";") and not (section == "Rules" and self._context_follows()):
                return

    def _statement(self, section: str) -> None:
        file = self._file
        if section == "Rules":
            file.rules.append(self._rule())
            return
        if self._next.kind == Kind.TITLE:
            raise RuleFault(self._next.place, tr("rules belong under the heading Rules"))
        if section == "Alphabet":
            while self._next.kind == Kind.TERM:
                file.alphabet.append(self._term())
        elif section == "Ignore":
            file.ignored += self._names()
        elif section == "Stems":
            file.stems.append(self._stem_marks())
        elif section == "Suffixes":
            file.suffixes.append(self._suffix_form())
        else:
            name = self._name()
            self._expect("=")
            if section == "Definitions":
                file.definitions.append((name, self._choice(0)))
            else:
                own = file.sets if section == "Sets" else file.spellings.setdefault(section, [])
                own.append(Listing(name, self._names()))
        self._end_statement()

    def _stem_marks(self) -> StemMarks:
        place = self._next.place
        symbols: list[Name] = []
        patterns: list[Pattern] = []
        while not (symbols or patterns) or self._next.kind in (Kind.TERM, Kind.PATTERN):
            if self._next.kind == Kind.PATTERN:
                patterns.append(self._pattern())
            else:
                symbols.append(self._name())
        self._expect("=")
        return StemMarks(tuple(symbols), tuple(patterns), self._names(), place)

    def _suffix_form(self) -> SuffixForm:
        place, pattern = self._next.place, self._pattern()
        if pattern.conditions:
            raise RuleFault(place, tr("a suffix is picked by its base form and tag alone"))
        beginning = self._names()
        self._accept("...")
        self._expect("=")
        form: list[Name | None] = [*self._names()]
        if self._accept("..."):
            form += [None, *self._names()]
        return SuffixForm(pattern, beginning, tuple(form), place)

    def _rule(self) -> Rule:
        place = self._next.place
        title = _composed(self._take().text[1:-1].strip()) if self._next.kind == Kind.TITLE else ""
        start = self._at
        centre = self._choice(0)
        if self._at == start:
            raise self._expected(tr("a pair such as a:b"))
        if self._next.kind != Kind.OPERATOR:
            raise self._expected("=>, <=, <=>, /<=")
        operator = self._take().text
        title = title or " ".join(token.text for token in self._tokens[start : self._at])
        contexts = self._contexts()
        exceptions = self._contexts() if self._accept("except") else ()
        if self._next.text == "where":
            message = tr("variables are not supported; write a rule for each pair, or use a set")
            raise RuleFault(self._next.place, message)
        last_line = self._tokens[self._at - 1].place.line
        return Rule(title, centre, operator, contexts, exceptions, place, last_line)

    def _contexts(self) -> tuple[Context, ...]:
        found: list[Context] = []
        while not found or (self._context_follows() and not self._next.is_mark("except")):
            left = self._choice(0)
            self._expect("_")
            found.append(Context(left, self._choice(0)))
            if not self._next.is_mark("except"):
                self._end_statement()
            if self._next.text == "where":
                break
        return tuple(found)

    def _context_follows(self) -> bool:
        """Whether the next statement has no operator, and so continues a rule."""
        at = self._at
        while (token := self._tokens[at]).kind not in _BETWEEN_STATEMENTS and token.text != ";":
            if token.kind == Kind.OPERATOR:
                return False
            at += 1
        return at > self._at

    def _choice(self, depth: int) -> Expression:
        place = self._next.place
        parts = [self._sequence(depth)]
        while self._accept("|"):
            parts.append(self._sequence(depth))
        return parts[0] if len(parts) == 1 else Group("|", tuple(parts), place)

    def _sequence(self, depth: int) -> Expression:
        place, parts = self._next.place, []
        while self._next.kind == Kind.TERM or self._next.is_mark("[", "(", "\\", "#", ".#."):
            part = self._unit(depth)
            if self._next.is_mark("*", "+"):
                part = Group(self._take().text, (part,), part.place)
            parts.append(part)
        return parts[0] if len(parts) == 1 else Group("", tuple(parts), place)

    def _unit(self, depth: int) -> Expression:
        token = self._next
        if depth > NESTING:
            raise RuleFault(token.place, tr("brackets nest more than {limit} deep", limit=NESTING))
        if self._accept("#", ".#."):
            return Group("#", (), token.place)
        if self._accept("\\"):
            return Group("\\", (self._unit(depth + 1),), token.place)
        if not self._accept(*_CLOSERS):
            return self._term()
        inside = self._choice(depth + 1)
        if not self._accept(_CLOSERS[token.text]):
            raise RuleFault(token.place, tr("this “{mark}” is not closed", mark=token.text))
        return Group("?", (inside,), token.place) if token.text == "(" else inside

    def _term(self) -> Term:
        if self._next.kind != Kind.TERM:
            raise self._expected(tr("a pair such as a:b"))
        token = self._take()
        lexical, colon, surface = _SIDES.findall(token.text)[0]
        sides = _side(lexical), _side(surface if colon else lexical)
        if sides == (NULL, NULL):
            raise RuleFault(token.place, tr("0 stands on one side of a pair, as in a:0 or 0:a"))
        return Term(*sides, not colon, token.text, token.place)

    def _name(self) -> Name:
        token = self._next
        if token.kind != Kind.TERM or _SIDES.findall(token.text)[0][1] or not _side(token.text):
            raise self._expected(tr("a name"))
        return Name(_side(self._take().text) or "", token.place)

    def _names(self) -> tuple[Name, ...]:
        found = []
        while self._next.kind == Kind.TERM:
            found.append(self._name())
        return tuple(found)

    def _pattern(self) -> Pattern:
        if self._next.kind != Kind.PATTERN:
            raise self._expected(tr("a pattern such as <EF>"))
        token = self._take()
        try:
            return Pattern.parse(_composed(token.text[1:-1]))
        except NotationError as error:
            raise RuleFault(token.place, str(error)) from error

    def _end_statement(self) -> None:
        """The semicolon may be left out before a title, a section or the end of the file."""
        if self._next.kind not in _BETWEEN_STATEMENTS:
            self._expect(";")

    def _take(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _accept(self, *marks: str) -> bool:
        found = self._next.is_mark(*marks)
        self._at += found
        return found

    def _expect(self, mark: str) -> None:
        if not self._accept(mark):
            raise self._expected(f"“{mark}”")

    def _expected(self, what: str) -> RuleFault:
        token = self._next
        if token.kind == Kind.END:
            return RuleFault(token.place, tr("expected {what} after this", what=what))
        found = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in token.text[:30])
        return RuleFault(token.place, tr("expected {what}, not “{found}”", what=what, found=found))


def _side(text: str) -> str | None:
    if text in ("", "@", "?"):
        return None
    return NULL if text == "0" else _composed(re.sub("%(.)", r"\1", text))


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)
