"""Saving, undoing, rebuilding and outside changes, as the window shows them."""

import gc
import sqlite3
import threading
from contextlib import closing, contextmanager

import pytest
from PySide6.QtCore import Qt

from studio.compiler.rebuild import rebuild as rebuild_store
from studio.gui import saving
from studio.gui.building import Freshness
from studio.gui.shell.rebuild_bar import RebuildControl
from studio.gui.shell.task_status import TaskStatus
from studio.gui.shell.unsaved_banner import UnsavedBanner
from studio.model.rows import TestWord as Word
from studio.store.change import Change
from studio.store.workspace import Store
from tests.support.small_korean import NOUN
from tests.support.toy import paths, stem

LEFT = Qt.MouseButton.LeftButton
SLOW = 60_000
ADD = Change("Add 바다", put=(stem("바다", "NNG", "noun"),))
EDIT = Change("Edit noun", graphs={NOUN: paths("<E>", "로/<,JKB>")})
BREAK = Change("Break noun", graphs={NOUN: paths("<E>", ":nowhere")})


@pytest.fixture
def session(small_window):
    return small_window.session


@contextmanager
def full_disk():
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def known(session, word):
    return any(not analysis.guessed for analysis in session.annotator.analyse(word))


def state(window):
    return window.findChild(RebuildControl).state.text()


def test_an_edit_is_one_undo_step(small_window, session, trigger):
    seen = []
    session.changed.connect(seen.append)
    assert session.apply(ADD)
    assert session.store.stem(seen[0].new_ids[0]).base == "바다"
    trigger(small_window, "Undo: Add 바다")
    assert session.store.stems_named("바다") == []
    trigger(small_window, "Redo: Add 바다")
    assert len(session.store.stems_named("바다")) == 1
    assert len(seen) == 3
    assert not session.watcher.check()


def test_a_large_change_and_its_undo_leave_the_app_drawing(session, monkeypatch, qtbot):
    monkeypatch.setattr(saving, "_LARGE_PATIENCE", 0)
    before, threads, apply = session.store.stem_count(), [], session.store.apply

    def watched(*values):
        threads.append(threading.current_thread())
        return apply(*values)

    monkeypatch.setattr(session.store, "apply", watched)
    assert session.apply(Change("Many", put=[stem(f"a{n}", "NNG", "noun") for n in range(3000)]))
    assert session.store.stem_count() == before + 3000
    session.undo_stack.undo()
    assert session.store.stem_count() == before
    assert len(threads) == 2
    assert threading.main_thread() not in threads


def test_edits_that_the_disk_refuses_are_kept(qtbot, small_window, session):
    banner = small_window.findChild(UnsavedBanner)
    with full_disk():
        assert not session.apply(EDIT)
        assert not session.apply(ADD)
    assert banner.isVisible()
    assert "is full" in banner.text.text()
    assert session.undo_stack.count() == 0
    qtbot.mouseClick(banner.retry, LEFT)
    assert not banner.isVisible()
    assert session.grammar.graphs[NOUN].boxes[3].content == "로/<,JKB>"
    assert session.store.stems_named("바다")
    assert session.undo_stack.count() == 2


def test_an_unsaved_edit_keeps_the_window_open(small_window, session, answer):
    with full_disk():
        session.apply(EDIT)
        answer("Cancel")
        assert not small_window.close()
    assert small_window.close()
    assert "로" in (session.store.path / NOUN.path).read_text(encoding="utf-8")


def test_an_undo_that_fails_can_be_tried_again(qtbot, session, shown_messages):
    before = session.grammar.graphs[NOUN]
    session.apply(EDIT)
    with full_disk():
        session.undo_stack.undo()
    qtbot.waitUntil(session.undo_stack.canUndo)
    assert "cannot be undone" in shown_messages()[0]
    session.undo_stack.undo()
    assert session.grammar.graphs[NOUN] == before


def test_undo_never_overwrites_an_outside_edit(session, shown_messages):
    session.apply(ADD)
    session.apply(EDIT)
    file = session.store.path / NOUN.path
    file.write_bytes(file.read_bytes().replace("로".encode(), "까지".encode()))
    session.undo_stack.undo()
    assert "cannot be undone" in shown_messages()[0]
    session.undo_stack.undo()
    assert session.store.stems_named("바다") == []
    assert "까지" in file.read_text(encoding="utf-8")


def test_outside_changes_are_noticed(qtbot, session):
    file = session.store.path / NOUN.path
    with qtbot.waitSignal(session.changed, timeout=SLOW) as changed:
        file.write_bytes(file.read_bytes().replace("에서+에".encode(), "로".encode()))
    assert changed.args == [None]
    assert session.grammar.graphs[NOUN].boxes[3].content == "로/<,JKB>"
    with closing(sqlite3.connect(session.store.path / "resources.db")) as database, database:
        database.execute("UPDATE stems SET base = '학생' WHERE base = '학교'")
    session.apply(ADD)  # An own edit in between does not hide it.
    assert session.watcher.check()
    assert not session.watcher.check()
    qtbot.waitUntil(lambda: session.builder.freshness == Freshness.STALE, timeout=SLOW)


def test_the_toolbar_says_whether_the_lexicon_is_up_to_date(qtbot, small_window, session, rebuild):
    session.apply(Change("Test word", put=(Word("학교", ""),)))
    assert state(small_window) == "Lexicon is up to date"
    session.apply(EDIT)
    assert state(small_window) == "Edited since the last rebuild"
    session.undo_stack.undo()
    qtbot.waitUntil(lambda: state(small_window) == "Lexicon is up to date", timeout=SLOW)
    session.apply(ADD)
    rebuild(small_window)
    assert state(small_window).startswith("Lexicon is up to date")
    assert known(session, "바다에서")


def test_a_failed_rebuild_leads_to_the_box(qtbot, small_window, session, rebuild):
    session.apply(BREAK)
    assert not rebuild(small_window).ok
    assert "last good lexicon" in state(small_window)
    assert known(session, "학교에서")
    view = small_window.docks["problems"].built.view
    assert view.isVisible()
    with qtbot.waitSignal(session.navigator.show_graph) as shown:
        point = view.visualRect(view.model().index(0, 1)).center()
        qtbot.mouseClick(view.viewport(), LEFT, pos=point)
    assert shown.args == [NOUN, [3]]
    session.undo_stack.undo()
    assert rebuild(small_window).ok
    assert not view.isVisible()


def test_problems_follow_edits_without_a_rebuild(qtbot, session):
    session.builder.begin()
    with qtbot.waitSignal(session.problems_changed, timeout=SLOW):
        session.apply(BREAK)
    assert (session.problems[0].graph, session.report) == (NOUN, None)


def test_cancel_keeps_the_last_lexicon(qtbot, small_window, session, settle):
    filelock = pytest.importorskip("filelock")
    session.apply(ADD)
    with filelock.FileLock(session.store.path / "build" / "lock"):
        session.rebuild()
        qtbot.mouseClick(small_window.findChild(RebuildControl).cancel, LEFT)
        settle(small_window)
    assert state(small_window) == "Edited since the last rebuild"
    assert known(session, "학교에서")
    assert not known(session, "바다")


def test_rebuild_as_i_edit(qtbot, small_window, session, trigger):
    trigger(small_window, "Rebuild as I Edit")
    with qtbot.waitSignal(session.rebuilt, timeout=SLOW):
        session.apply(ADD)
        session.apply(EDIT)
    assert known(session, "바다로")


def test_an_edit_during_a_rebuild_is_not_left_out(small_window, session, settle):
    session.rebuild()
    session.apply(ADD)
    session.rebuild()
    settle(small_window)
    assert session.builder.freshness == Freshness.FRESH
    assert known(session, "바다")


def test_a_lexicon_built_elsewhere_is_taken_up(qtbot, session):
    with Store.open(session.store.path) as other:
        other.apply(ADD)
        rebuild_store(other)
    session.watcher.check()
    qtbot.waitUntil(lambda: known(session, "바다"), timeout=SLOW)


def test_the_build_report(small_window, session, rebuild, trigger):
    trigger(small_window, "Build Report")
    rebuild(small_window)
    page = small_window.tabs.currentWidget()
    assert page.figures[0].text() == "7"
    assert ("noun", 3) in page.symbols.rows


def test_a_task_shows_progress_and_can_be_cancelled(qtbot, small_window, session, settle):
    def work(progress):
        while not threading.Event().wait(0.005):
            progress("Counting", 1, 4)

    results, status = [], small_window.findChild(TaskStatus)
    session.run_task(work, results.append, label="Corpus")
    qtbot.waitUntil(lambda: status.isVisible() and status.text.text() == "Corpus: Counting")
    qtbot.mouseClick(status.cancel, LEFT)
    settle(small_window)
    assert (results, status.isVisible()) == ([], False)


def test_only_the_newest_task_of_a_key_answers(small_window, session, settle):
    results = []
    for number in range(3):
        session.run_task(lambda _, number=number: number, results.append, key="preview")
    settle(small_window)
    assert results == [2]


def test_garbage_is_collected_on_the_gui_thread_only(qtbot, session):
    threads = []

    class Cycle:
        def __del__(self):
            threads.append(threading.current_thread())

    gc.collect(0)
    cycle = Cycle()
    cycle.itself = cycle
    del cycle
    kept = []
    session.run_task(lambda _: [[] for _ in range(50_000)], kept.append)
    qtbot.waitUntil(lambda: bool(threads), timeout=SLOW)
    assert threads == [threading.main_thread()]
