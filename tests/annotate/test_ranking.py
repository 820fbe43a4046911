import random
from itertools import pairwise, product

import pytest

from studio import Annotator
from studio.annotate.clues import LINKS, SENTENCE_EDGE, left_clues, own_clues, right_clues
from studio.annotate.model_files import RankingModel
from studio.annotate.ranking import Ranker
from studio.lexicon.lexicon import Lexicon
from studio.model.analysis import Analysis, Morpheme
from studio.model.priorities import pattern_of, split_mark
from studio.model.rows import Priority


@pytest.fixture(scope="module")
def annotator(built_starter):
    return Annotator.open(built_starter)


def first(annotator, text, word):
    token = next(t for t in annotator.sentence(text).tokens if t.surface == word)
    return " ".join(f"{m.base}/{m.tag}" for m in token.analyses[0].morphemes)


@pytest.mark.parametrize(
    ("text", "word", "wanted"),
    [
        ("책 한 권", "한", "한/MM"),
        ("공부를 한 것이다.", "한", "하다/VV 은/ETM"),
        ("밥을 먹고 있다.", "있다", "있다/VX 다/EF"),
        ("책이 있다.", "있다", "있다/VA 다/EF"),
        ("의사가 되었다.", "의사가", "의사/NNG 이/JKC"),
        ("의사가 웃었다.", "의사가", "의사/NNG 이/JKS"),
        ("규칙에 따라서 정했다.", "따라서", "따르다/VV 어서/EC"),
        ("따라서 문제가 없다.", "따라서", "따라서/MAJ"),
        ("“학교”를 보았다.", "를", "를/JKO"),
    ],
)
def test_the_starters_rules_choose_by_context(annotator, text, word, wanted):
    assert first(annotator, text, word) == wanted


def test_ranking_only_reorders(annotator):
    for token in annotator.sentence("나는 한 학교에서 뷁뷁을 보고 있다, 😀 3개.").tokens:
        assert sorted(token.analyses) == sorted(annotator.analyse(token.surface))


def test_every_starter_rule_has_a_note(annotator):
    rules = annotator.lexicon.manifest.priorities
    assert rules
    assert [rule for rule in rules if not rule.note] == []


@pytest.mark.parametrize(
    ("field", "text", "mark", "pattern"),
    [
        ("first", "?NNG", "?", "NNG"),
        ("first", "?|!.SF", "", "?|!.SF"),
        ("first", "^", "", None),
        ("second", "# VX", "#", "VX"),
        ("second", "#.SW", "", "#.SW"),
        ("second", "#$", "#", None),
        ("second", "#", "#", ""),
        ("second", "", "", None),
    ],
)
def test_marks_are_told_from_base_forms(field, text, mark, pattern):
    assert (split_mark(field, text)[0], pattern_of(field, text)) == (mark, pattern)


def path_cost(path, rules, model):
    tags = pairwise(["^", *(a.morphemes[0].tag for a in path), "$"])
    rights = [SENTENCE_EDGE, *map(right_clues, path)]
    lefts = [*map(left_clues, path), SENTENCE_EDGE]
    links = [(r[a], s[b]) for r, s in zip(rights, lefts, strict=True) for a, b in LINKS]
    return (
        sum(a.cost + sum(model.own.get(clue, 0) for clue in own_clues(a)) for a in path)
        + sum(rules.get(pair, 0) for pair in tags)
        + sum(model.links.get(a, {}).get(b, 0) for a, b in links)
    )


@pytest.mark.parametrize("seed", range(30))
def test_the_first_analyses_are_the_cheapest_path(built_starter, seed):
    chance, tags = random.Random(seed), "ABC"

    def cost():
        return chance.randint(-50, 50)

    def analyses(word):
        own = chance.sample(tags, chance.randint(1, 3))
        made = [Analysis((Morpheme(word, word, tag),), False, cost()) for tag in own]
        return tuple(sorted(made, key=lambda analysis: analysis.cost))

    words = {word: analyses(word) for word in "xyz"}
    rules = {pair: cost() for pair in product("^" + tags, tags + "$")}
    names = [*tags, "edge", "x/A", "y/B"]
    links = {a: {b: cost() for b in names} for a in names} if seed % 2 else {}
    model = RankingModel({}, {"one x/A": cost(), "one B": cost()} if links else {}, links)
    rows = [Priority(a, f"#{b}", value) for (a, b), value in rules.items()]
    manifest = Lexicon.open(built_starter).manifest._replace(priorities=rows)
    sentence = chance.choices("xyz", k=chance.randint(1, 5))

    ranked = Ranker(manifest, words.__getitem__, model if links else None).rank(sentence)

    costs = [path_cost(path, rules, model) for path in product(*map(words.get, sentence))]
    assert path_cost([own[0] for own in ranked], rules, model) == min(costs)


def test_unknown_words_and_empty_sentences_pass_through(built_starter):
    annotator = Annotator.open(built_starter, guess=False)
    assert annotator.sentence("").tokens == ()
    tokens = annotator.sentence("뷁뷁 먹고 있다 뷁뷁").tokens
    assert [bool(token.analyses) for token in tokens] == [False, True, True, False]
    assert tokens[2].analyses[0].morphemes[0].tag == "VX"
