"""Finding a workspace's tag from the way a file or a user names a part of speech."""

import re
from contextlib import suppress

from studio.formats.stem_columns import fold
from studio.model.errors import NotationError
from studio.model.grammar import Grammar
from studio.model.patterns import Pattern

# What dictionaries and other analysers call each Sejong tag. The workspace's own names, its
# descriptions and its mappings all come first; these serve only where it says nothing.
_OTHER_NAMES = {
    "NNG": "noun, common noun, general noun, n, 명사, 일반 명사, 보통 명사, 명",
    "NNP": "proper noun, propn, 고유 명사",
    "NNB": "bound noun, dependent noun, counter, NNBC, 의존 명사, 단위 명사",
    "NP": "pronoun, pron, 대명사, 대",
    "NR": "numeral, num, 수사, 수",
    "VV": "verb, v, 동사, 자동사, 타동사, 동",
    "VA": "adjective, descriptive verb, adj, a, 형용사, 형",
    "VX": "auxiliary, auxiliary verb, auxiliary adjective, aux, 보조 용언, 보조 동사, 보조 형용사",
    "MM": "determiner, adnominal, det, 관형사, 관",
    "MAG": "adverb, adv, 부사, 일반 부사, 부",
    "MAJ": "conjunction, conjunctive adverb, conj, 접속 부사, 접속사",
    "IC": "interjection, exclamation, intj, 감탄사, 감",
    "XR": "root, 어근",
    "XPN": "prefix, 접두사",
}
_BETWEEN_NAMES = re.compile(r"[,;:/·|()—]| - |(?<=[a-z]) (?=[가-힣])|(?<=[가-힣]) (?=[A-Za-z])")


class TagNames:
    """Resolves a tag's name, a phrase of its description, or its name in another tagset."""

    def __init__(self, grammar: Grammar) -> None:
        self._tags = grammar.tags
        own = {fold(name): name for name in grammar.tags}
        described: dict[str, set[str]] = {}
        for tag in grammar.tags.values():
            for phrase in _BETWEEN_NAMES.split(tag.description):
                described.setdefault(fold(phrase), set()).add(tag.name)
        mapped: dict[str, str] = {}
        for mapping in sorted(grammar.mappings, key=lambda row: len(row.pattern)):
            with suppress(NotationError):
                tags = Pattern.parse(mapping.pattern).tags
                if tags and tags[0] in grammar.tags:
                    mapped.setdefault(fold(mapping.target), tags[0])
        known = mapped | {n: min(tags) for n, tags in described.items() if len(tags) == 1} | own
        self._names = dict(known)
        for sejong, others in _OTHER_NAMES.items():
            names = [fold(name) for name in (sejong, *others.split(","))]
            if found := next((known[name] for name in names if name in known), None):
                self._names = dict.fromkeys(names, found) | self._names
        self._names.pop("", None)

    def resolve(self, text: str) -> str | None:
        return text if text in self._tags else self._names.get(fold(text))
