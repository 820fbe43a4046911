"""Requests to show something. Any panel emits them; the one that owns the thing serves them."""

from PySide6.QtCore import QObject, Signal


class Navigator(QObject):
    """Use as `session.navigator.show_stem.emit(12)`. Every argument must be given."""

    show_graph = Signal(object, object)  # GraphRef, the indices of the boxes to light up
    show_trail = Signal(object)  # [(GraphRef, box), …]: a path through calls
    show_stem = Signal(object)  # the stem's id
    show_stems = Signal(str)  # the symbol whose stems to list; "" for all
    show_import = Signal(object)  # the ImportPlan that was just carried out
    show_row = Signal(str, object)  # the table and the row, as in a Problem
    add_stem = Signal(str, str)  # base form, tag; either may be ""
    show_text = Signal(str)  # text for the annotation pane
    explain_word = Signal(str)
    generate = Signal(str)  # a lemma
