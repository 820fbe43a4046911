"""A few Korean words, for tests of the app that should not depend on the starter."""

from PySide6.QtCore import Qt

from studio.model.rows import Feature, Letter, Symbol, Tag, TagMapping
from studio.store.change import Change
from tests.support.toy import allomorph, paths, stem, suffix

NOUN, VERB, FINAL = suffix("noun"), suffix("verb"), suffix("final")
SMALL_KOREAN = Change(
    "A little Korean",
    put=(
        Letter("ㅇ", "initial", ""),
        *(Tag(name, kind="noun") for name in ("NNG", "NP", "NR", "NNB", "NNP")),
        Tag("VA", "adjective", "predicate", citation="다"),
        Tag("JKB", kind="particle"),
        Tag("EP", kind="ending"),
        Tag("EF", kind="ending"),
        Feature("tense", values=("past",)),
        Feature("mood", values=("declarative",)),
        Symbol("noun", "noun"),
        Symbol("verb", "verb"),
        Symbol("eu", "", "eu"),
        TagMapping("coarse", "NNG|NP|NR|NNB|NNP", "N"),
        stem("학교", "NNG", "noun"),
        stem("크다", "VA", "eu"),
        *(
            stem("이", tag, "noun", weight=weight)
            for weight, tag in enumerate(("NNG", "NP", "NR", "NNB", "NNP"))
        ),
    ),
    graphs={
        NOUN: paths("<E>", "에서+에/<,JKB>"),
        VERB: paths("ㅓㅆ/<었,EP+tense=past> :final"),
        FINAL: paths("다/<,EF+mood=declarative>"),
        allomorph("eu"): paths("[L/<verb,>"),
    },
)


def pane_of(window):
    return window.docks["annotation"].content()


def drawn(window):
    """What the cards of each word say."""
    words = pane_of(window).view.words
    return [[card.face[:3] for card in word.cards.values()] for word in words]


def centre_of(view, item):
    view.ensureVisible(item)
    return view.mapFromScene(item.sceneBoundingRect().center())


def click_card(qtbot, window, base, tag=None):
    view = pane_of(window).view
    card = next(c for c in view.cards() if base in c.face[:2] and tag in (None, c.face.tag))
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=centre_of(view, card))
