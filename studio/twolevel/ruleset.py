"""A whole rule file, compiled."""

from collections.abc import Iterator

from studio.formats.twol import MOST_ERRORS, parse_rules
from studio.formats.twol_tokens import Place
from studio.formats.twol_tree import ONLY, ONLY_AND_ALWAYS, Diagnostic, RuleFault
from studio.i18n import tr
from studio.model.edits import length_of
from studio.model.features import LENGTH
from studio.model.grammar import Grammar
from studio.model.progress import Progress, silent
from studio.model.rows import Stem
from studio.twolevel.pairs import FeasiblePairs
from studio.twolevel.rule import CompiledRule, RuleTooLarge, check_definition
from studio.twolevel.spelling import JamoSpelling, LetterSpelling, Spelling, Symbols

RULES = 500
PAIRS = 2_000
# Finding that a rule is too large is slow, so compiling stops after this many.
_OVERSIZED = 3


class RuleSet:
    """Never raises for what the text says. The rules without errors are compiled all the same."""

    def __init__(self, text: str, grammar: Grammar, progress: Progress = silent) -> None:
        self.grammar = grammar
        self._file = file = parse_rules(text)
        self.feasible = FeasiblePairs(file)
        self.spelling: Spelling = (
            JamoSpelling(file) if any(file.spellings.values()) else LetterSpelling(grammar.alphabet)
        )
        self.ignored = frozenset(name.text for name in file.ignored)
        self.rules: list[CompiledRule] = []
        if len(self.feasible.pairs) > PAIRS or len(file.rules) > RULES:
            message = tr(
                "a file holds at most {rules} rules and {pairs} pairs", rules=RULES, pairs=PAIRS
            )
            place = file.rules[RULES].place if len(file.rules) > RULES else Place(1, 0, 0)
            file.diagnostics.append(Diagnostic(place, message))
        else:
            self._compile(progress)
        found = {*file.diagnostics, *self._lexicon_faults(), *self._conflicts()}
        self.diagnostics = sorted(found, key=lambda d: (not d.is_error, d))[:MOST_ERRORS]
        self.ok = not any(diagnostic.is_error for diagnostic in self.diagnostics)

    def stem_form(self, stem: Stem) -> Symbols:
        """A stem's lexical form: its letters, then its diacritics."""
        symbols = self._letters(stem.base, stem.tag)
        features = dict(stem.features) | {LENGTH: length_of(stem.base, self._citation(stem.tag))}
        for line in self._file.stems:
            if any(name.text == stem.symbol for name in line.symbols) or any(
                pattern.matches(stem.base, stem.tag, features) for pattern in line.patterns
            ):
                symbols += tuple(mark.text for mark in line.marks)
        return symbols

    def suffix_form(self, base: str, tag: str) -> Symbols:
        """A suffix's lexical form, after each line of Suffixes that fits, in order."""
        symbols = self._letters(base, tag)
        for line in self._file.suffixes:
            beginning = tuple(name.text for name in line.beginning)
            if symbols[: len(beginning)] == beginning and line.pattern.matches(base, tag, {}):
                rest = symbols[len(beginning) :]
                symbols = tuple(s for name in line.form for s in ((name.text,) if name else rest))
        return symbols

    def _letters(self, base: str, tag: str) -> Symbols:
        return self.spelling.spell(base.removesuffix(self._citation(tag)))

    def _citation(self, tag: str) -> str:
        return self.grammar.tags[tag].citation if tag in self.grammar.tags else ""

    def _compile(self, progress: Progress) -> None:
        file, feasible = self._file, self.feasible
        for name, expression in file.definitions:
            try:
                check_definition(expression, feasible)
            except RuleFault as fault:
                file.diagnostics.append(fault.diagnostic)
            # A broken one is kept, so that the rules that use it repeat its error and add none.
            if feasible.is_free(name):
                feasible.definitions[name.text] = expression
        oversized = 0
        for number, rule in enumerate(file.rules):
            progress(tr("Compiling rules"), number, len(file.rules))
            if len(file.diagnostics) >= MOST_ERRORS or oversized == _OVERSIZED:
                return
            try:
                self.rules.append(CompiledRule(rule, feasible))
            except RuleFault as fault:
                oversized += isinstance(fault, RuleTooLarge)
                file.diagnostics.append(fault.diagnostic)

    def _conflicts(self) -> Iterator[Diagnostic]:
        restricted: dict[int, CompiledRule] = {}
        for rule in self.rules:
            if rule.source.operator in (ONLY, ONLY_AND_ALWAYS):
                if shared := sorted(rule.centre & restricted.keys()):
                    message = tr(
                        "“{rule}” also restricts {pair}, and both must hold; "
                        "for a choice of contexts, list them in one rule",
                        rule=restricted[shared[0]].title,
                        pair=self.feasible.pairs[shared[0]],
                    )
                    yield Diagnostic(rule.source.place, message, False)
                restricted |= dict.fromkeys(rule.centre, rule)

    def _lexicon_faults(self) -> Iterator[Diagnostic]:
        file, grammar = self._file, self.grammar
        lexical = {pair.lexical for pair in self.feasible.pairs}
        names = [mark for line in file.stems for mark in line.marks]
        names += [name for line in file.suffixes for name in (*line.beginning, *line.form) if name]
        for text, place in names:
            if text not in lexical:
                message = tr("Alphabet has no pair with “{name}” on its lexical side", name=text)
                yield Diagnostic(place, message)
        for text, place in (name for line in file.stems for name in line.symbols):
            if text not in grammar.symbols:
                yield Diagnostic(
                    place, tr("the workspace has no symbol “{name}”", name=text), False
                )
        for text, place in file.ignored:
            if text not in grammar.features:
                yield Diagnostic(
                    place, tr("the workspace has no feature “{name}”", name=text), False
                )
        patterns = [(p, line.place) for line in file.stems for p in line.patterns]
        for pattern, place in patterns + [(line.pattern, line.place) for line in file.suffixes]:
            for tag in set(pattern.tags) - grammar.tags.keys():
                yield Diagnostic(place, tr("the workspace has no tag “{name}”", name=tag), False)
