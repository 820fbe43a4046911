"""Step 3: generate each stem's allomorphs and derived stems.

Stems that differ only in their letters share one Plan, so the graphs are walked once for all.
"""

from collections.abc import Iterator
from typing import NamedTuple

from studio.compiler.spell import Line, resolve, spell_graphs, spell_items
from studio.i18n import tr
from studio.model import limits
from studio.model.edits import (
    APPEND,
    DROP_LETTER,
    DROP_SYLLABLE,
    Edit,
    StemClass,
    apply_edits,
    length_of,
)
from studio.model.errors import NotationError
from studio.model.faults import (
    Fault,
    feature_faults,
    graph_faults,
    symbol_faults,
    tag_faults,
)
from studio.model.features import (
    LENGTH,
    STEM,
    TAG,
    Features,
    format_features,
    merge_features,
    parse_features,
)
from studio.model.grammar import Grammar
from studio.model.graph import END, START, GraphKind, GraphRef
from studio.model.notation import Mark
from studio.model.problems import Problem, Severity
from studio.model.rows import Stem

Trail = tuple[tuple[GraphRef, int], ...]
# Tag, symbol, features, derivations and length, as text.
PlanKey = tuple[str, str, str, str, str]
_DROPS = {Mark.DROP_LETTER: DROP_LETTER, Mark.DROP_SYLLABLE: DROP_SYLLABLE}
# A path of more boxes than this is taken for a loop.
_LONGEST_TRAIL = 300


class Recipe(NamedTuple):
    """A path through edit graphs: what it does to the letters, and what the result is."""

    edits: tuple[Edit, ...]
    result: StemClass
    trail: Trail


class Plan(NamedTuple):
    allomorphs: tuple[Recipe, ...] = ()
    derivations: tuple[Recipe, ...] = ()
    faults: tuple[Fault, ...] = ()


class Allomorph(NamedTuple):
    """A form of `stem`. Its `kind.symbol` says what follows; `trail` is the boxes that made it."""

    stem: Stem
    letters: str
    kind: StemClass
    trail: Trail


class Expansion(NamedTuple):
    """A derived stem keeps the id of the row it comes from."""

    allomorphs: list[Allomorph]
    derived: list[Stem]
    problems: list[Problem]


class _TooManyPaths(Exception):
    pass


class StemGenerator:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.citations = {tag.name: tag.citation for tag in grammar.tags.values()}
        kinds = (GraphKind.ALLOMORPH, GraphKind.DERIVATION)
        self._graphs = {kind: spell_graphs(grammar, kind) for kind in kinds}
        self._plans: dict[PlanKey, Plan] = {}
        self._steps = 0

    def expand(self, stem: Stem) -> Expansion:
        """The allomorphs of the stem and of the stems derived from it."""
        plan = self.plan(self.key(stem))
        found = self._follow(stem, plan)
        for derived in found.derived:
            more = self._follow(derived, self.plan(self.key(derived)))
            found.allomorphs.extend(more.allomorphs)
            found.problems.extend(more.problems)
        return found

    def run(self, ref: GraphRef, stem: Stem) -> Expansion:
        """What one graph alone makes of a stem: allomorphs or derived stems, by its kind."""
        self._steps = 0
        start = _start(stem.tag, stem.symbol, stem.features, self.key(stem)[-1])
        try:
            recipes = tuple(self._paths(ref, start)) if ref in self.grammar.graphs else ()
        except _TooManyPaths:
            return self._follow(stem, _too_many())
        derives = ref.kind == GraphKind.DERIVATION
        return self._follow(stem, Plan(derivations=recipes) if derives else Plan(recipes))

    def key(self, stem: Stem) -> PlanKey:
        length = length_of(stem.base, self.citations.get(stem.tag, ""))
        features, derivations = format_features(stem.features), " ".join(stem.derivations)
        return stem.tag, stem.symbol, features, derivations, length

    def plan(self, key: PlanKey) -> Plan:
        if key not in self._plans:
            self._steps = 0
            try:
                self._plans[key] = self._plan(*key)
            except NotationError as error:
                self._plans[key] = Plan(faults=(("notation", str(error)),))
            except _TooManyPaths:
                self._plans[key] = _too_many()
        return self._plans[key]

    def _plan(self, tag: str, symbol: str, codes: str, derivations: str, length: str) -> Plan:
        grammar, features = self.grammar, parse_features(codes)
        faults = [*tag_faults(grammar, tag), *feature_faults(grammar, features)]
        if not resolve(grammar, GraphKind.ALLOMORPH, symbol):
            faults += symbol_faults(grammar, symbol)
        start = _start(tag, symbol, features, length)
        derived: list[Recipe] = []
        for name in derivations.split():
            faults += graph_faults(grammar, GraphKind.DERIVATION, name)
            if name := resolve(grammar, GraphKind.DERIVATION, name):
                derived += self._paths(GraphRef(GraphKind.DERIVATION, name), start)
        return Plan(tuple(self._allomorphs(start, first=True)), tuple(derived), tuple(faults))

    def _allomorphs(self, recipe: Recipe, first: bool) -> Iterator[Recipe]:
        name = recipe.result.symbol
        symbol = self.grammar.symbols.get(name)
        if symbol and (not symbol.allomorph_graph or (symbol.suffix_graph and not first)):
            yield recipe
        elif graph := resolve(
            self.grammar, GraphKind.ALLOMORPH, symbol.allomorph_graph if symbol else name
        ):
            for longer in self._paths(GraphRef(GraphKind.ALLOMORPH, graph), recipe):
                if sum(box == START for _, box in longer.trail) > limits.CALL_DEPTH:
                    raise _TooManyPaths
                yield from self._allomorphs(longer, first=False)

    def _paths(self, ref: GraphRef, start: Recipe) -> Iterator[Recipe]:
        """Each path's recipe, continuing `start`. A path that names no symbol makes nothing."""
        graphs = self._graphs[ref.kind]
        unnamed = start._replace(result=start.result._replace(symbol=""))
        # Each entry: a recipe, the box to enter, and the call boxes to return to.
        waiting: list[tuple[Recipe, str, int, Trail]] = [(unnamed, ref.name, START, ())]

        def leave(recipe: Recipe, graph: str, box: int, stack: Trail) -> None:
            recipe = recipe._replace(result=self._written(ref.kind, graph, box, recipe.result))
            waiting.extend((recipe, graph, t, stack) for t in reversed(graphs[graph][box].targets))

        while waiting:
            self._steps += 1
            recipe, graph, box, stack = waiting.pop()
            if self._steps > 10 * limits.EDIT_PATHS or len(recipe.trail) > _LONGEST_TRAIL:
                raise _TooManyPaths
            here = GraphRef(ref.kind, graph)
            if box == END and stack:
                leave(recipe, stack[-1][0].name, stack[-1][1], stack[:-1])
            elif box == END:
                if recipe.result.symbol:
                    yield recipe
            elif all(
                c.holds(dict(recipe.result.state)) for c in graphs[graph][box].meaning.conditions
            ):
                recipe = recipe._replace(trail=(*recipe.trail, (here, box)))
                for line in reversed(graphs[graph][box].lines):
                    if line.call:
                        waiting.append((recipe, line.call, START, (*stack, (here, box))))
                    else:
                        edits = (*recipe.edits, *self._edits(line, here, box))
                        leave(recipe._replace(edits=edits), graph, box, stack)

    def _edits(self, line: Line, ref: GraphRef, box: int) -> Iterator[Edit]:
        for item in line.items:
            action = _DROPS.get(item, APPEND) if isinstance(item, Mark) else APPEND
            letters = spell_items((item,), self.grammar.alphabet)
            yield Edit(action, letters, ref.kind.value, ref.name, box)

    def _written(self, kind: GraphKind, graph: str, box: int, old: StemClass) -> StemClass:
        node = self._graphs[kind][graph][box]
        if not node.writes:
            return old
        tag, features, symbol, state = old.tag, old.features, old.symbol, dict(old.state)
        if output := node.meaning.output:
            renews = kind == GraphKind.DERIVATION and output.tag
            features = output.features if renews else merge_features(features, output.features)
            tag, symbol = output.tag or tag, output.name
            state.update(output.features, **{STEM: tag, TAG: tag})
        changed = (state | dict(node.meaning.assignments)).items()
        return StemClass(
            tag, features, symbol, tuple(sorted((n, v) for n, v in changed if v is not None))
        )

    def _follow(self, stem: Stem, plan: Plan) -> Expansion:
        found = Expansion([], [], [stem_problem(stem, fault) for fault in plan.faults])
        letters = self.grammar.alphabet.spell(stem.base)
        for derives, recipes in ((False, plan.allomorphs), (True, plan.derivations)):
            for edits, result, trail in recipes:
                form = apply_edits(letters, edits)
                if isinstance(form, Edit):
                    found.problems.append(_ran_off(stem, form))
                elif derives:
                    found.derived.append(
                        stem._replace(
                            base=self.grammar.alphabet.compose(form),
                            tag=result.tag,
                            symbol=result.symbol,
                            features=result.features,
                            derivations=(),
                        )
                    )
                else:
                    found.allomorphs.append(Allomorph(stem, form, result, trail))
        return found


def stem_problem(stem: Stem, fault: Fault) -> Problem:
    return Problem(Severity.ERROR, *fault, table="stems", row=stem.id, label=stem.base)


def _start(tag: str, symbol: str, features: Features, length: str) -> Recipe:
    state = merge_features(features, ((LENGTH, length), (STEM, tag), (TAG, tag)))
    return Recipe((), StemClass(tag, features, symbol, state), ())


def _too_many() -> Plan:
    message = tr("its allomorph or derivation graphs loop, or have too many paths")
    return Plan(faults=(("too-many-paths", message),))


def _ran_off(stem: Stem, edit: Edit) -> Problem:
    message = tr("this edit runs off the start of the stem {base}", base=stem.base)
    ref = GraphRef(GraphKind(edit.folder), edit.graph)
    return stem_problem(stem, ("edit-runs-off", message))._replace(graph=ref, box=edit.box)
