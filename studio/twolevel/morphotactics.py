"""Which suffixes may follow which, read from the suffix graphs one morpheme at a time."""

from functools import cache
from typing import NamedTuple

from studio.compiler.generate import Allomorph
from studio.compiler.network import Move, Network, State
from studio.i18n import tr
from studio.model.errors import StudioError
from studio.model.features import Condition
from studio.model.grammar import Grammar
from studio.model.patterns import Pattern
from studio.model.pieces import Piece, join, settle

# Boxes entered in search of the next suffixes of one state.
_PATIENCE = 200_000
# A loop inside one morpheme, or a chain of outputs glued to it, is followed this many times.
_TURNS = 3


class Suffix(NamedTuple):
    base: str
    tag: str

    def __str__(self) -> str:
        return f"{self.base}/{self.tag}"


class Choices(NamedTuple):
    """What may come next: the end of the word, a stem, or a suffix with its letters and state."""

    ends: bool
    stems: frozenset[Pattern]
    suffixes: dict[Suffix, set[tuple[str, State]]]


Node = frozenset[State]


class _Unconditioned(Network):
    def __init__(self, grammar: Grammar, ignored: frozenset[str]) -> None:
        super().__init__(grammar)
        self._ignored = ignored

    def refusing(self, state: State) -> list[Condition]:
        return [c for c in super().refusing(state) if c.name not in self._ignored]


class Morphotactics:
    """Conditions on `ignored` features always hold, so that sound plays no part in the order."""

    def __init__(self, grammar: Grammar, ignored: frozenset[str] = frozenset()) -> None:
        self._alphabet, self._ignored = grammar.alphabet, ignored
        self._network = _Unconditioned(grammar, ignored)
        self._moves = cache(self._find_moves)
        self._glued = cache(self._find_glued)
        self._outputs: dict[State, tuple[set[Pattern | None], set[tuple[Piece, State]]]] = {}
        self._choices: dict[State, Choices] = {}
        self._nodes: dict[Node, tuple[bool, frozenset[Pattern], dict[Suffix, Node]]] = {}

    def after_stem(self, form: Allomorph) -> State | None:
        state = self._network.after_stem(form.kind)
        return state and self._plain(state)

    def following(self, node: Node) -> tuple[bool, frozenset[Pattern], dict[Suffix, Node]]:
        """As `choices`, for several states at once, and without the letters."""
        if node not in self._nodes:
            own = [self.choices(state) for state in node]
            targets: dict[Suffix, set[State]] = {}
            for suffix, ways in (item for choices in own for item in choices.suffixes.items()):
                targets.setdefault(suffix, set()).update(state for _, state in ways)
            self._nodes[node] = (
                any(choices.ends for choices in own),
                frozenset().union(*(choices.stems for choices in own)),
                {suffix: frozenset(targets[suffix]) for suffix in sorted(targets)},
            )
        return self._nodes[node]

    def choices(self, state: State) -> Choices:
        if state not in self._choices:
            exits, outputs = self._next_outputs(state)
            suffixes: dict[Suffix, set[tuple[str, State]]] = {}
            pieces = {(piece, target) for piece, target in outputs if not piece.glue}
            for _ in range(_TURNS + 1):
                for piece, target in pieces:
                    suffix = Suffix(piece.base or self._alphabet.compose(piece.letters), piece.tag)
                    suffixes.setdefault(suffix, set()).add((piece.letters, target))
                pieces = {
                    (join(piece, glued, self._alphabet), further)
                    for piece, target in pieces
                    for glued, further in self._glued(target)
                }
            stems = frozenset(pattern for pattern in exits if pattern is not None)
            self._choices[state] = Choices(None in exits, stems, suffixes)
        return self._choices[state]

    def _next_outputs(self, first: State) -> tuple[set[Pattern | None], set[tuple[Piece, State]]]:
        """The ways out of the network, and the pieces that the next closing outputs make."""
        if first in self._outputs:
            return self._outputs[first]
        exits: set[Pattern | None] = set()
        outputs: set[tuple[Piece, State]] = set()
        seen: set[tuple[State, str, tuple[Piece, ...]]] = set()
        # Each entry also has the boxes that read its letters, which shows a loop.
        waiting: list[tuple[State, str, tuple[Piece, ...], tuple[State, ...]]] = [
            (first, "", (), ())
        ]
        while waiting:
            state, letters, held, trail = waiting.pop()
            if (state, letters, held) in seen or trail.count(state) >= _TURNS:
                continue
            seen.add((state, letters, held))
            if len(seen) > _PATIENCE:
                raise StudioError(tr("{graph} has too many paths in one suffix", graph=first.graph))
            for target, read, output, pattern in self._moves(state):
                longer = (*trail, state) if read or output else trail
                if target is None:
                    exits.update([pattern] * (not letters and not held))
                elif output is None:
                    waiting.append((target, letters + read, held, longer))
                else:
                    pieces = (*held, Piece(letters, output.name, output.tag, glue=output.glue))
                    if output.glue == "+":
                        waiting.append((target, "", pieces, longer))
                    else:
                        outputs.add((settle(pieces, self._alphabet)[0], target))
        self._outputs[first] = exits, outputs
        return exits, outputs

    def _find_glued(self, state: State) -> list[tuple[Piece, State]]:
        return [output for output in self._next_outputs(state)[1] if output[0].glue]

    def _find_moves(self, state: State) -> list[Move]:
        moves = self._network.moves(state)
        return [Move(self._plain(m.target), *m[1:]) if m.target else m for m in moves]

    def _plain(self, state: State) -> State:
        if not self._ignored or not state.features:
            return state
        kept = tuple(pair for pair in state.features if pair[0] not in self._ignored)
        return state._replace(features=kept)
