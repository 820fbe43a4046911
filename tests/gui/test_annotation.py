import random
from itertools import combinations
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QImage
from PySide6.QtWidgets import QApplication, QPushButton

from studio.annotate.dag import build_dag
from studio.annotate.layout import layout_word
from studio.gui import theme
from studio.gui.annotation import causes
from studio.gui.annotation.details import feature_matrix
from studio.gui.annotation.target import DagTarget
from studio.gui.annotation.text_input import MOST_TOKENS, sentence_spans
from studio.gui.navigator import Navigator
from studio.gui.shell.rebuild_bar import RebuildControl
from studio.gui.widgets import messages
from studio.model.analysis import Analysis, Morpheme, Sentence, Token
from studio.store.change import Change
from tests.support.small_korean import (
    FINAL,
    SMALL_KOREAN,
    VERB,
    centre_of,
    click_card,
    drawn,
    pane_of,
)
from tests.support.toy import stem

LEFT = Qt.MouseButton.LeftButton
KEY = Qt.Key


def test_rebuild_then_type_a_sentence_and_read_its_dag(qtbot, make_window, empty_store, annotate):
    empty_store.apply(SMALL_KOREAN)
    window = make_window(empty_store)
    assert "Press Rebuild" in pane_of(window).view.hint
    with qtbot.waitSignal(window.session.rebuilt, timeout=60_000):
        qtbot.mouseClick(window.findChild(RebuildControl).button, LEFT)
    annotate(window, "학교에서 컸다 뷁.")
    assert drawn(window) == [
        [("학교", "학교", "NNG"), ("에서", "에서", "JKB")],
        [("ㅋ", "크다", "VA"), ("ㅓㅆ", "었", "EP"), ("다", "다", "EF")],
        [("뷁", "", "unknown word")],
        [(".", "", "PUNCT")],
    ]
    kinds = [card.kind for card in pane_of(window).view.cards()]
    assert kinds[:5] == ["noun", "particle", "predicate", "ending", "ending"]


def test_the_starter_analyses_its_sample_sentence(built_window, settle):
    built_window.starting.emit()
    settle(built_window)
    tokens = pane_of(built_window).view.reading.sentence.tokens
    assert len(tokens) > 2
    assert not any(token.unknown for token in tokens)


def test_a_guess_is_marked_on_its_word_and_cards(qtbot, built_window, annotate):
    guessed, known = annotate(built_window, "뷁쀍에서 학교에서").view.words
    assert (guessed.unknown, known.unknown) == (True, False)
    assert all(card.face.tag.endswith("?") for card in guessed.cards.values())
    assert not any(card.face.tag.endswith("?") for card in known.cards.values())
    with qtbot.waitSignal(built_window.session.navigator.explain_word):
        click_card(qtbot, built_window, "에서")


def test_a_pending_syllable_is_annotated_and_survives_rebuild(qtbot, small_window, ime, rebuild):
    field = pane_of(small_window).input
    field.setFocus()
    ime(field, commit="학", preedit="교")
    qtbot.waitUntil(lambda: drawn(small_window) == [[("학교", "학교", "NNG")]])
    rebuild(small_window)
    ime(field, commit="교")
    assert field.toPlainText() == "학교"


def test_extra_analyses_fold_and_unfold(qtbot, small_window, annotate, settle):
    view = annotate(small_window, "이").view
    assert [(card.face.tag, card.best) for card in view.cards()] == [
        ("NNG", True),
        ("NP", False),
        ("NR", False),
    ]
    for text, cards in (("2 more", 5), ("fewer", 3)):
        fold = view.words[0].fold
        assert fold.text == text
        qtbot.mouseClick(view.viewport(), LEFT, pos=centre_of(view, fold))
        settle(small_window)
        assert len(view.cards()) == cards


def test_tags_merge_into_one_card(small_window, annotate, trigger):
    trigger(small_window, "Merge Analyses That Differ Only in Tags")
    annotate(small_window, "이에서")
    assert drawn(small_window) == [
        [("이", "이", "{NNG, NP, NR, NNB, NNP}"), ("에서", "에서", "JKB")]
    ]


def test_a_coarser_tagset_still_leads_to_the_real_analysis(qtbot, small_window, annotate, trigger):
    trigger(small_window, "coarse")
    pane = annotate(small_window, "이")
    assert drawn(small_window) == [[("이", "이", "N")]]
    click_card(qtbot, small_window, "이")
    assert str(pane.target.analysis) == "이/NNG"


def test_a_selected_path_shows_its_features_building_up(qtbot, small_window, annotate):
    matrix = annotate(small_window, "컸다").details.matrix
    click_card(qtbot, small_window, "었")
    rows = {
        matrix.verticalHeaderItem(row).text(): [matrix.item(row, n).text() for n in range(3)]
        for row in range(matrix.rowCount())
    }
    assert matrix.isVisible()
    assert rows == {
        "tag": ["VA", "EP", "EF"],
        "tense": ["", "past", "past"],
        "mood": ["", "", "declarative"],
    }


def test_a_further_stem_starts_its_features_afresh():
    first = Morpheme("a", "a", "V", (("transitive", ""),), stem_id=1)
    ending, second = Morpheme("b", "b", "E", graph="g"), Morpheme("c", "c", "V", stem_id=2)
    assert feature_matrix(Analysis((first, ending, second))) == {
        "transitive": [("+", True), ("+", False), ("", False)]
    }


def test_a_click_leads_to_the_stem_the_path_or_the_explanation(
    qtbot, small_window, annotate, settle
):
    view, session = annotate(small_window, "컸다 뷁").view, small_window.session
    with qtbot.waitSignal(session.navigator.show_stem) as shown:
        click_card(qtbot, small_window, "크다")
    assert session.store.stem(shown.args[0]).base == "크다"
    with qtbot.waitSignal(session.navigator.show_trail, timeout=60_000) as shown:
        click_card(qtbot, small_window, "다", "EF")
    trail = [tuple(place) for place in shown.args[0]]
    assert (VERB, 3) in trail
    assert trail[-1] == (FINAL, 2)
    assert view.hasFocus()
    with qtbot.waitSignal(session.navigator.explain_word) as shown:
        click_card(qtbot, small_window, "뷁")
    assert shown.args == ["뷁"]
    settle(small_window)


def test_an_unknown_word_offers_why_not(qtbot, small_window, annotate):
    pane = annotate(small_window, "뷁")
    qtbot.keyClick(pane.view, KEY.Key_Home)
    buttons = [b.text() for b in pane.details.findChildren(QPushButton) if b.isVisible()]
    assert sorted(buttons) == ["Add Stem…", "Why not?"]


def test_add_stem_is_prefilled_from_a_guess(qapp):
    guess = Analysis(
        (Morpheme("뷁", "뷁", "NNP"), Morpheme("에서", "에서", "JKB", graph="noun")), True
    )
    token, asked = Token("뷁에서", 0, 3, (guess,)), []
    navigator = Navigator()
    navigator.add_stem.connect(lambda *values: asked.append(values))
    window = SimpleNamespace(session=SimpleNamespace(navigator=navigator))
    causes.add_stem(window, DagTarget(Sentence("뷁에서", (token,)), token, guess))
    assert asked == [("뷁", "NNP")]


def test_the_keyboard_walks_morphemes_and_analyses(qtbot, small_window, annotate):
    pane, seen = annotate(small_window, "학교에서 이"), []
    qtbot.keyClick(pane.input, KEY.Key_F6)
    for key in (KEY.Key_Right, KEY.Key_Right, KEY.Key_Down, KEY.Key_Left):
        qtbot.keyClick(small_window.focusWidget(), key)
        seen.append(str(pane.target.morpheme))
    assert seen == ["에서/JKB", "이/NNG", "이/NP", "에서/JKB"]
    qtbot.keyClick(pane.view, KEY.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == "학교/NNG 에서/JKB"


def test_the_context_menu_gives_hooks_what_was_pointed_at(small_window, annotate):
    view, targets = annotate(small_window, "학교에서").view, []
    small_window.add_dag_menu(lambda menu, target: targets.append(target))
    point = centre_of(view, view.cards()[1])
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, view.mapToGlobal(point))
    QApplication.sendEvent(view.viewport(), event)
    QApplication.activePopupWidget().close()
    assert [(t.token.surface, t.morpheme.base) for t in targets] == [("학교에서", "에서")]


def test_a_long_sentence_wraps_at_full_size(small_window, annotate):
    view = annotate(small_window, " ".join(["학교에서", "컸다", "이에서", "이"] * 10)).view
    frames = [word.mapRectToScene(word.frame) for word in view.words]
    assert len(frames) == 40
    assert (view.zoom, view.words[3].fold.text) == (1, "4 more")
    assert view.horizontalScrollBar().maximum() == view.horizontalScrollBar().minimum()
    assert not any(a.intersects(b) for a, b in combinations(frames, 2))
    view.do_zoom_fit()
    assert view.verticalScrollBar().maximum() == view.verticalScrollBar().minimum()


def test_a_rebuild_refreshes_the_view_and_keeps_its_place(
    qtbot, small_window, annotate, rebuild, trigger, settle
):
    pane = annotate(small_window, "컸다. " + "학교에서 " * 60 + "이 뷁")
    trigger(small_window, "The First Three")
    settle(small_window)
    for key in (KEY.Key_End, KEY.Key_Left, KEY.Key_Down):
        qtbot.keyClick(pane.view, key)
    pane.view.verticalScrollBar().setValue(300)
    small_window.session.apply(Change("add", put=(stem("뷁", "NNP", "noun"),)))
    rebuild(small_window)
    assert drawn(small_window)[-1] == [("뷁", "뷁", "NNP")]
    assert (pane.input.index, str(pane.target.analysis)) == (1, "이/NP")
    assert pane.view.verticalScrollBar().value() == 300


def test_moving_through_sentences(qtbot, small_window, annotate, settle):
    pane, seen = annotate(small_window, "😀😀😀😀 학교. 컸다!\n\n이"), []
    for _ in range(3):
        seen.append(pane.view.reading.sentence.text)
        qtbot.keyClick(pane.input, KEY.Key_Up, Qt.KeyboardModifier.AltModifier)
        settle(small_window)
    assert seen == ["이", "컸다!", "😀😀😀😀 학교."]
    pane.number.setValue(2)
    assert pane.input.extraSelections()[0].cursor.selectedText() == "컸다!"


def test_text_without_full_stops_comes_in_pieces():
    text = "이 " * (2 * MOST_TOKENS + 1)
    assert [len(text[a:b].split()) for a, b in sentence_spans(text)] == [MOST_TOKENS] * 2 + [1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp949"])
def test_opening_a_text(small_window, tmp_path, monkeypatch, trigger, settle, encoding):
    path = tmp_path / "글 하나.txt"
    path.write_bytes(("학교에서 컸다.\r\n" * 3000).encode(encoding))
    monkeypatch.setattr(messages, "ask_open_path", lambda *_: path)
    trigger(small_window, "Open Text…")
    settle(small_window)
    pane = pane_of(small_window)
    assert (len(pane.input.spans), pane.view.reading.sentence.text) == (3000, "학교에서 컸다.")


def test_a_doubtful_encoding_is_asked_for(small_window, tmp_path, monkeypatch, trigger, answer):
    def choose(dialog):
        assert "line 1" in dialog.warning.text()
        dialog.encodings.setCurrentIndex(dialog.encodings.findData("cp1252"))
        assert (dialog.preview.toPlainText(), dialog.warning.text()) == ("kylä on", "")
        dialog.accept()

    path = tmp_path / "text.txt"
    path.write_bytes("kylä on".encode("cp1252"))
    monkeypatch.setattr(messages, "ask_open_path", lambda *_: path)
    answer(choose)
    trigger(small_window, "Open Text…")
    assert pane_of(small_window).input.sentence == "kylä on"


def test_pictures_are_light_and_keep_text_as_text(
    small_window, annotate, trigger, tmp_path, monkeypatch
):
    annotate(small_window, "학교에서 < &")
    theme.set_mode("dark")
    for suffix in ("svg", "png", "pdf"):
        monkeypatch.setattr(messages, "ask_save_path", lambda *_, s=suffix: tmp_path / f"dag.{s}")
        trigger(small_window, "Picture of the Analyses…")
    texts = {text.strip() for text in ElementTree.parse(tmp_path / "dag.svg").getroot().itertext()}
    assert {"학교에서", "JKB", "<", "&"} <= texts
    assert QImage(str(tmp_path / "dag.png")).pixelColor(1, 1).name() == "#ffffff"
    assert (tmp_path / "dag.pdf").read_bytes().startswith(b"%PDF")
    assert theme.colors().dark


@pytest.mark.parametrize("seed", range(15))
def test_cards_never_overlap_and_the_best_path_is_level(seed):
    rng = random.Random(seed)
    words = {"".join(rng.choices("abcd", k=rng.randint(1, 5))) for _ in range(rng.randint(1, 30))}
    analyses = tuple(Analysis(tuple(Morpheme(c, c, "T") for c in word)) for word in sorted(words))
    dag = build_dag(Sentence("word", (Token("word", 0, 4, analyses),)))
    nodes = {node for path in dag.paths[0] for node in path}
    layout = layout_word(dag, 0, {node: (rng.randint(30, 90), 40) for node in nodes})
    assert set(layout.links) == set(dag.edges)
    assert all(abs(layout.centres[node][1]) < 1 for node in dag.paths[0][0])
    assert all(layout.centres[node][1] > 20 for node in nodes - set(dag.paths[0][0]))
    for a, b in combinations(nodes, 2):
        (ax, ay), (bx, by) = layout.centres[a], layout.centres[b]
        assert abs(ax - bx) > (layout.widths[a] + layout.widths[b]) / 2 or abs(ay - by) > 40
