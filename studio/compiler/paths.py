"""Step 5: count the paths from each root, add the cuts that their number calls for, list them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from studio.compiler.network import Network, State
from studio.i18n import tr
from studio.model import limits
from studio.model.errors import StudioError
from studio.model.graph import START, GraphKind, GraphRef
from studio.model.patterns import Pattern
from studio.model.pieces import Piece
from studio.model.problems import Problem, Severity
from studio.model.progress import Progress, silent

# A state with several ways in is cut when more paths than this leave it. Lists then grow with the
# size of the graphs, not with the product of their choices.
LONGEST_SHARED = 12

# What follows an ending: a list by its number, any stem that fits a pattern, or the word's end.
Link = int | Pattern | None
# Letters, the output that closes them, and a state's number or a link that leaves the network.
_Edge = tuple[str, Piece | None, Link]


class Ending(NamedTuple):
    pieces: tuple[Piece, ...]
    link: Link


class Lists(NamedTuple):
    """The endings of each list, each root's list, and the boxes cut for a loop or for size."""

    endings: list[list[Ending]]
    roots: dict[State, int]
    added_cuts: list[tuple[str, int]]


class TooLarge(StudioError):
    def __init__(self, message: str, state: State) -> None:
        super().__init__(message)
        ref = GraphRef(GraphKind.SUFFIX, state.graph)
        self.problem = Problem(Severity.ERROR, "too-large", message, ref, state.box)


def list_paths(
    network: Network,
    roots: Iterable[State],
    cut_graphs: frozenset[str],
    progress: Progress = silent,
    longest_shared: int = LONGEST_SHARED,
) -> Lists:
    """Raises TooLarge."""
    states = sorted(set(roots))
    root_count = len(states)
    edges = _prune(_explore(network, states, progress))
    cuts = {
        number
        for number, state in enumerate(states)
        if number < root_count
        or (
            edges[number] and state.box == START and not state.leaving and state.graph in cut_graphs
        )
    }
    chosen = set(cuts)
    counts = _count(edges, cuts, longest_shared)
    if sum(counts[number] for number in cuts) > limits.PATHS:
        message = tr("the graphs have more than {limit} paths", limit=limits.PATHS)
        raise TooLarge(message, states[max(cuts, key=counts.__getitem__)])
    lists = {number: index for index, number in enumerate(sorted(cuts))}
    endings = []
    for number, index in lists.items():
        progress(tr("Listing paths"), index, len(lists))
        endings.append(list(dict.fromkeys(_endings(edges, number, lists))))
    added = sorted({states[number][:2] for number in cuts - chosen})
    return Lists(endings, {states[n]: lists[n] for n in range(root_count)}, added)


def _explore(network: Network, states: list[State], progress: Progress) -> list[list[_Edge]]:
    """Extend `states` to all that they lead to, and give the edges of each."""
    numbers = {state: number for number, state in enumerate(states)}
    edges: list[list[_Edge]] = []
    for state in states:
        if len(edges) % 4096 == 0:
            progress(tr("Counting paths"), len(edges), 0)
        if len(state.stack) > limits.CALL_DEPTH:
            raise TooLarge(tr("calls nest more than {limit} deep", limit=limits.CALL_DEPTH), state)
        if len(states) > limits.STATES:
            message = tr(
                "calls and conditions combine in more than {limit} ways; "
                "move calls to the end of their graphs",
                limit=limits.STATES,
            )
            raise TooLarge(message, state)
        own: list[_Edge] = []
        piece = None
        for target, letters, output, stem in network.moves(state):
            if output and not piece:
                piece = Piece("", *output, graph=state.graph, box=state.box)
            if target is None:
                own.append((letters, piece, stem))
                continue
            number = numbers.setdefault(target, len(states))
            if number == len(states):
                states.append(target)
            own.append((letters, piece, number))
        edges.append(own)
    return edges


def _prune(edges: list[list[_Edge]]) -> list[list[_Edge]]:
    """Drop the edges to states from which conditions let no word end."""
    sources: list[list[int]] = [[] for _ in edges]
    waiting = []
    for number, own in enumerate(edges):
        for _, _, link in own:
            if isinstance(link, int):
                sources[link].append(number)
            else:
                waiting.append(number)
    alive = set(waiting)
    while waiting:
        for source in sources[waiting.pop()]:
            if source not in alive:
                alive.add(source)
                waiting.append(source)
    return [[e for e in own if not isinstance(e[2], int) or e[2] in alive] for own in edges]


def _count(edges: list[list[_Edge]], cuts: set[int], longest_shared: int) -> dict[int, int]:
    """Each state's paths up to the cuts. Adds cuts where a loop closes or a list grows long."""
    ways_in = Counter(link for own in edges for _, _, link in own if isinstance(link, int))
    counts: dict[int, int] = {}
    entered: set[int] = set()
    waiting = [(number, False) for number in sorted(cuts, reverse=True)]
    while waiting:
        number, returning = waiting.pop()
        targets = [
            link for _, _, link in edges[number] if isinstance(link, int) and link not in cuts
        ]
        if returning:
            counts[number] = len(edges[number]) + sum(counts[target] - 1 for target in targets)
            if counts[number] > longest_shared and ways_in[number] > 1:
                cuts.add(number)
        elif number not in entered:
            entered.add(number)
            waiting.append((number, True))
            for target in targets:
                if target not in entered:
                    waiting.append((target, False))
                elif target not in counts:
                    cuts.add(target)
    return counts


def _endings(edges: list[list[_Edge]], first: int, lists: dict[int, int]) -> Iterator[Ending]:
    waiting: list[tuple[int, str, tuple[Piece, ...]]] = [(first, "", ())]
    while waiting:
        number, read, closed = waiting.pop()
        for letters, output, link in edges[number]:
            pending, pieces = read + letters, closed
            if output:
                pending, pieces = "", (*closed, Piece(pending, *output[1:]))
            if isinstance(link, int) and link not in lists:
                waiting.append((link, pending, pieces))
                continue
            if pending:
                # A cut fell inside a morpheme: the list after it closes these letters.
                pieces = (*pieces, Piece(pending, glue="+"))
            yield Ending(pieces, lists[link] if isinstance(link, int) else link)
