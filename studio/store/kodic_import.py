"""Importing the stems of mecab-ko-dic. docs/korean.md says what is taken, and why."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import select

from studio.formats.kodic import installed_dictionary
from studio.formats.kodic_words import COUNTER, REPORT_EVERY, STATE, Key, Words
from studio.i18n import tr
from studio.model.errors import NotationError
from studio.model.features import Features
from studio.model.grammar import Grammar
from studio.model.graph import GraphKind, find_graph
from studio.model.memory import without_collection
from studio.model.notation import Mark, parse_box
from studio.model.progress import Progress, silent
from studio.model.rows import Setting, Stem
from studio.model.shapes import ShapeIndex
from studio.store import schema
from studio.store.change import Change
from studio.store.snapshots import Reason, take_snapshot
from studio.store.workspace import Store

SOURCE = "ko-dic"
# The dictionary's version, then the tags whose stems have all been imported from it.
IMPORTED = "kodic_imported"

_CLASSES = {
    COUNTER: ("semantic", "counter"),
    "인명": ("semantic", "person"),
    "지명": ("semantic", "place"),
    "장소": ("semantic", "place"),
    "행위": ("semantic", "action"),
    STATE: ("semantic", "state"),
    "상태변화": ("semantic", "change"),
    "양태부사": ("adverb", "manner"),
    "정도부사": ("adverb", "degree"),
    "시간부사": ("adverb", "time"),
    "공간부사": ("adverb", "place"),
    "양상부사": ("adverb", "modal"),
    "부정부사": ("adverb", "negation"),
    "접속부사": ("adverb", "conjunctive"),
}
_COMBINES = "combines"
_OTHER_PREDICATE = {"VV": "VA", "VA": "VV"}


@dataclass(frozen=True)
class KodicReport:
    added: int = 0
    present: int = 0
    left_deleted: int = 0
    without_symbol: int = 0
    to_review: int = 0

    def __str__(self) -> str:
        lines = [
            tr("Stems added from mecab-ko-dic: {count:,}", count=self.added),
            self.present and tr("Already there, and left alone: {count:,}", count=self.present),
            self.left_deleted
            and tr("Deleted or renamed by you, and left out: {count:,}", count=self.left_deleted),
            self.without_symbol
            and tr("Left out, as no symbol’s shapes fit: {count:,}", count=self.without_symbol),
            self.to_review and tr("Marked for review: {count:,}", count=self.to_review),
        ]
        return "\n".join(line for line in lines if line)


def import_kodic(
    store: Store, progress: Progress = silent, dictionary: Path | None = None
) -> KodicReport:
    change, report = plan_import(store, progress, dictionary)
    if not change.is_empty:
        take_snapshot(store, Reason.IMPORT, progress)
        with without_collection():
            store.apply(change, progress)
    return report


def kodic_change(store: Store, progress: Progress = silent) -> Change:
    return plan_import(store, progress)[0]


def plan_import(
    store: Store, progress: Progress = silent, dictionary: Path | None = None
) -> tuple[Change, KodicReport]:
    """The stems that the workspace lacks, as one undo step. No existing row is touched."""
    path, version = (dictionary, dictionary.name) if dictionary else installed_dictionary()
    maker, count = _StemMaker(store.grammar()), Counter[str]()
    new: list[Stem] = []
    unfinished: set[str] = set()
    with without_collection():
        words = Words(path, progress)
        present, finished = _imported(store, version)
        for number, key in enumerate(words.costs):
            if number % REPORT_EVERY == 0:
                progress(tr("Choosing symbols"), number, len(words.costs))
            if (maker.base(key), key[1]) in present:
                count["present"] += 1
            elif key[1] in finished:
                count["left_deleted"] += 1
            elif stem := maker.stem(key, words):
                new.append(stem)
            else:
                count["without_symbol"] += 1
                unfinished.add(key[1])
    tags = {tag for _, tag in words.costs} - unfinished
    record = [Setting(IMPORTED, " ".join([version, *sorted(tags)]))] if new else []
    report = KodicReport(len(new), to_review=sum(stem.needs_review for stem in new), **count)
    return Change(tr("Import mecab-ko-dic"), put=[*new, *record]), report


def _imported(store: Store, version: str) -> tuple[set[tuple[str, str]], set[str]]:
    """The workspace's bases and tags, and the tags in which a missing stem is a deleted one.

    A user who has deleted all of a tag's imported stems and imports again wants them back.
    """
    stems = schema.stems.c
    own = select(stems.base, stems.tag).where(
        stems.tag.in_(_OTHER_PREDICATE), stems.source != SOURCE
    )
    with store.reading() as connection:
        present = {(base, tag) for base, tag in connection.execute(select(stems.base, stems.tag))}
        # The dictionary often gives a predicate both tags; the linguist's choice stands.
        present.update((base, _OTHER_PREDICATE[tag]) for base, tag in connection.execute(own))
        in_use = set(connection.scalars(select(stems.tag).where(stems.source == SOURCE).distinct()))
    record = dict(store.rows(Setting)).get(IMPORTED, "").split()
    return present, in_use & set(record[1:]) if record[:1] == [version] else set()


class _StemMaker:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._shapes = ShapeIndex(grammar.symbols.values(), grammar.alphabet)
        self._citations = {tag.name: tag.citation for tag in grammar.tags.values()}
        self._features: dict[str, Features] = {
            name: ((feature, value),)
            for name, (feature, value) in _CLASSES.items()
            if feature in grammar.features and value in grammar.features[feature].values
        }

    def base(self, key: Key) -> str:
        return key[0] + self._citations.get(key[1], "")

    def stem(self, key: Key, words: Words) -> Stem | None:
        base, tag = self.base(key), key[1]
        symbol = self._shapes.likeliest(base, tag)
        if symbol is None or tag not in self._citations:
            return None
        semantic = words.classes[key][1].rpartition("|")[2] if key in words.classes else ""
        note = self._doubt(key, symbol, words.inflected[key]) if key in words.inflected else ""
        features, hanja = self._features.get(semantic, ()), " ".join(words.hanja.get(key, ()))
        if words.combines(key) and _COMBINES in self._grammar.features:
            features = ((_COMBINES, ""), *features)
        return Stem(
            base, tag, symbol, features, (), hanja, note, SOURCE, words.costs[key], bool(note)
        )

    def _doubt(self, key: Key, symbol: str, forms: list[str]) -> str:
        """A note if the dictionary alters a stem that its symbol keeps whole.

        Those rows are too noisy to overrule the shapes, so a linguist is asked instead.
        """
        spell = self._grammar.alphabet.spell
        altered = sorted({form for form in forms if not spell(form).startswith(spell(key[0]))})
        if altered and self._keeps_stem(symbol):
            return tr("mecab-ko-dic also has {forms}", forms=", ".join(altered[:3]))
        return ""

    def _keeps_stem(self, symbol: str) -> bool:
        """Whether its allomorph graph drops nothing but a citation suffix."""
        name = self._grammar.symbols[symbol].allomorph_graph
        ref = find_graph(self._grammar.graphs, GraphKind.ALLOMORPH, name) if name else None
        if ref is None:
            return False
        graph = self._grammar.graphs[ref]
        try:
            boxes = [parse_box(graph.boxes[n].content or "<E>", ref.kind) for n in graph.live()]
        except NotationError:
            return False
        items = [item for box in boxes for line in box.lines for item in line]
        return Mark.DROP_LETTER not in items and items.count(Mark.DROP_SYLLABLE) <= 1
