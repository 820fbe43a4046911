"""Every message has its translations, with the same fields, and no translation is left over."""

import ast
import json
import re
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

from studio import i18n

PACKAGE = Path(i18n.__file__).parents[1]
OTHERS = [code for code in i18n.LANGUAGES if code != "en"]


@cache
def calls():
    """Each call of `tr` or `later`, with its place."""
    return [
        (f"{path.relative_to(PACKAGE).as_posix()}:{node.lineno}", node)
        for path in sorted(PACKAGE.rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "later")
    ]


def literals(argument):
    if isinstance(argument, ast.IfExp):
        return literals(argument.body) + literals(argument.orelse)
    return [argument.value] if isinstance(argument, ast.Constant) else []


def messages():
    return {text: place for place, call in calls() for text in literals(call.args[0])}


def entries(code):
    return [
        (path.name, english, translated)
        for path in sorted((PACKAGE / "i18n" / code).glob("*.json"))
        for english, translated in json.loads(path.read_bytes(), object_pairs_hook=list)
    ]


def assert_none(faults):
    assert not faults, "\n" + "\n".join(faults)


def fields(text):
    try:
        return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}
    except ValueError:  # A lone brace is fine in a message that is never filled in.
        return None


@pytest.mark.parametrize("code", OTHERS)
def test_every_message_is_translated(code):
    known = i18n.catalogue(code)
    assert_none([f"{place}: {text}" for text, place in messages().items() if not known.get(text)])


@pytest.mark.parametrize("code", OTHERS)
def test_no_translation_is_stale(code):
    used = messages()
    assert_none([f"{file}: {text}" for file, text, _ in entries(code) if text not in used])


@pytest.mark.parametrize("code", OTHERS)
def test_translations_keep_their_fields(code):
    assert_none([f"{file}: {a}" for file, a, b in entries(code) if fields(a) != fields(b)])


@pytest.mark.parametrize("code", OTHERS)
def test_a_message_has_one_translation(code):
    known = i18n.catalogue(code)
    assert_none(
        [f"{file}: {a} → {b} ≠ {known[a]}" for file, a, b in entries(code) if known[a] != b]
    )


def test_calls_fill_their_fields():
    wrong = [
        place for place, call in calls() if isinstance(call.args[0], ast.JoinedStr | ast.BinOp)
    ]
    for place, call in calls():
        given = {keyword.arg for keyword in call.keywords}
        if given and None not in given:
            needed = {name for text in literals(call.args[0]) for name, _ in fields(text)}
            wrong += [place] * bool(needed - given)
    assert_none(wrong)


def test_a_cited_form_does_not_run_into_the_korean_around_it():
    """돕아서에는 would read as one word, to a user who is looking at where words divide."""
    joined = re.compile(r"\{(word|read|rest|stem|morpheme|allomorph|suffix|forms?|base)\}[가-힣]")
    assert_none([f"{file}: {text}" for file, _, text in entries("ko") if joined.search(text)])
