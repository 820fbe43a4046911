import errno

import pytest

from studio.formats.grf import format_graph
from studio.gui.widgets import messages
from studio.store import journal
from tests.support.small_korean import FINAL
from tests.support.toy import paths, suffix

THEIRS = paths("네/<,EF>")


def write(desk, text):
    (desk.store.path / FINAL.path).write_text(text, "utf-8")


def test_a_file_changed_or_removed_outside_is_followed(desk):
    write(desk, format_graph(THEIRS))
    desk.session.watcher.check()
    assert desk.canvas.graph == THEIRS
    (desk.store.path / FINAL.path).unlink()
    desk.session.watcher.check()
    assert desk.tab is None


@pytest.mark.parametrize("noticed", [True, False])
@pytest.mark.parametrize(
    ("choice", "kept", "copy"),
    [("Keep Mine", "다요", False), ("Keep Theirs", "네", False), ("Keep Both", "네", True)],
)
def test_the_user_chooses_when_both_changed(desk, answer, choice, kept, copy, noticed):
    desk.double_click(2)
    desk.type("요")
    write(desk, format_graph(THEIRS))
    if noticed:
        desk.session.watcher.check()
    answer(choice)
    desk.keys("Return")
    assert desk.store.graph(FINAL).boxes[2].content == f"{kept}/<,EF>"
    assert (suffix("final_2") in desk.store.graph_refs()) == copy
    assert desk.canvas.graph == desk.saved
    assert not copy or desk.contents == ["다요/<,EF>"]


def test_a_damaged_file_is_named_with_its_line_and_never_overwritten(desk, answer):
    damaged = format_graph(THEIRS).replace('"네', "네")
    desk.double_click(2)
    desk.type("요")
    write(desk, damaged)
    answer("Cancel")
    desk.keys("Return")
    assert (desk.tab.ref, desk.contents) == (suffix("final_2"), ["다요/<,EF>"])
    tab = desk.editors.open(FINAL)
    assert "final.grf:23" in tab.damage.text()
    assert not tab.canvas.isVisible()
    assert not desk.editors.commands.actions["add_box"].isEnabled()
    tab.do_paste()
    tab.do_select_all()
    tab.do_delete()
    assert (desk.store.path / FINAL.path).read_text("utf-8") == damaged
    write(desk, format_graph(THEIRS))
    desk.session.watcher.check()
    assert (tab.canvas.isVisible(), tab.canvas.graph) == (True, THEIRS)


def test_edits_that_a_full_disk_refuses_stay_and_are_saved_in_order(desk, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "full")

    with monkeypatch.context() as patch:
        patch.setattr(journal, "swap_files", full)
        desk.click(2)
        desk.keys("Down", "Down")
        assert (desk.saved.boxes[2].y, desk.canvas.graph.boxes[2].y) == (200, 220)
    desk.keys("Down")
    assert (desk.saved.boxes[2].y, desk.steps, desk.session.saver.unsaved) == (230, 3, [])


def test_the_open_graph_is_exported(desk, monkeypatch, tmp_path):
    monkeypatch.setattr(messages, "ask_save_path", lambda *_: tmp_path / "그림.svg")
    desk.keys("Ctrl+E")
    assert "&lt;,EF&gt;" in (tmp_path / "그림.svg").read_text("utf-8")
