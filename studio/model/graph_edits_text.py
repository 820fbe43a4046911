"""A box's content as the fields that people edit, and edits to that text."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from studio.model.graph import Graph
from studio.model.graph_edits import EMPTY, is_note
from studio.model.notation import called_names, escape, join_content, split_content, unescape

_BRACKET = re.compile(r"\s*\[([^\[\]]*)\]")
_CONDITION = re.compile(r"!?[\w.-]+(?::=[\w.-]*|!?=[\w.|-]+)?")
_OUTPUT_NAME = re.compile(r"<\s*[-+]?((?:\\.|[^<>,\\])*),")


class BoxText(NamedTuple):
    """The parts of a box, escapes kept. `brackets` holds conditions and `name:=value` settings."""

    lines: tuple[str, ...] = (EMPTY,)
    brackets: tuple[str, ...] = ()
    output: str = ""

    @classmethod
    def of(cls, content: str) -> "BoxText":
        lines, output = split_content(content)
        brackets = []
        # Other Unitex grammars use brackets as plain output, which must stay as it is.
        while (match := _BRACKET.match(output)) and _CONDITION.fullmatch(match[1].replace(" ", "")):
            brackets.append(match[1].replace(" ", ""))
            output = output[match.end() :]
        return cls(tuple(lines), tuple(brackets), output.strip() if brackets else output)

    @classmethod
    def typed(cls, lines: str, brackets: str = "", output: str = "") -> "BoxText":
        """Read an editor's fields. Unitex's one-line `a+b/output` is understood too."""
        found: list[str] = []
        tests = re.sub(r"\s*(!=|=|\|)\s*|\s+(?=:=)", _close_up, _clean(brackets))
        conditions = re.findall(r"[^\s,\[\]]+", tests)
        output = " ".join(_clean(output).splitlines()).strip()
        for row in _clean(lines).splitlines():
            part = cls.of(end_safely(row.strip()))
            found += filter(None, map(_strip, part.lines))
            if output and part.output and part.output != output:
                found[-1:] = ["".join(found[-1:]) + escape("/" + part.output)]
            conditions += [c for c in part.brackets if c not in conditions]
            output = output or part.output
        if "," in output and not re.search(r"[<>\[\]{}]", output):
            output = f"<{output}>"
        return cls(tuple(found) or (EMPTY,), tuple(conditions), end_safely(output))

    @property
    def conditions(self) -> tuple[str, ...]:
        return tuple(text for text in self.brackets if ":=" not in text)

    @property
    def settings(self) -> tuple[str, ...]:
        return tuple(text for text in self.brackets if ":=" in text)

    @property
    def content(self) -> str:
        brackets = "".join(f"[{text}]" for text in self.brackets)
        return _escape_quotes(join_content(self.lines, brackets + self.output))


def note_content(text: str) -> str:
    """A comment box that shows exactly `text`."""
    return "/" + "+".join(escape(line) for line in _clean(text).strip().splitlines())


def note_text(content: str) -> str:
    """What a box says, read as a comment."""
    units = re.findall(r"\\.|<[^<>]*>|.", content[1:] if is_note(content) else content)
    return "".join("\n" if unit == "+" else unescape(unit) for unit in units)


@lru_cache(maxsize=4096)
def calls_in(graph: Graph) -> frozenset[str]:
    """The names in a graph's calls, on a path or not."""
    return frozenset(name for box in graph.boxes for name in called_names(box.content))


def call_line(name: str) -> str:
    return ":" + escape(name)


def rename_calls(content: str, rename: Callable[[str], str]) -> str:
    lines = split_content(content)[0]
    rest = content[len(join_content(lines)) :]
    for number, line in enumerate(lines):
        for name in called_names(line):
            if rename(name) != name:
                lines[number] = call_line(rename(name))
    return join_content(lines) + rest


def output_name(content: str) -> str:
    """The base form or symbol in a box's output, whether or not the rest can be read."""
    match = _OUTPUT_NAME.search(split_content(content)[1])
    return unescape(match[1]).strip() if match else ""


def with_output_name(content: str, name: str) -> str:
    match = _OUTPUT_NAME.search(content, len(content) - len(split_content(content)[1]))
    if not match:
        return content
    return content[: match.start(1)] + escape(name).replace(",", "\\,") + content[match.end(1) :]


def _close_up(match: re.Match[str]) -> str:
    """Drop the spaces around an operator, but for those after `:=`, which may end a setting."""
    if match[1] == "=" and match.string[: match.start()].endswith(":"):
        follows = re.match(r"[\w.-]+\s*(?:$|[,\]])", match.string[match.end() :])
        return "=" if follows else match[0]
    return match[1] or ""


def _clean(text: str) -> str:
    """Text pasted from elsewhere may be decomposed, or hold tabs and invisible marks."""
    text = re.sub("[\u200b\ufeff\x00]", "", unicodedata.normalize("NFC", text))
    return re.sub("[\t\u00a0\u3000]", " ", text)


def _strip(line: str) -> str:
    return end_safely(line.strip())


def end_safely(text: str) -> str:
    """A last lone backslash would swallow the separator after it."""
    return text + "\\" * ((len(text) - len(text.rstrip("\\"))) % 2)


def _escape_quotes(content: str) -> str:
    """As the file will hold it, so that what is saved equals what is read back."""
    return re.sub(r'\\.|"', lambda match: '\\"' if match[0] == '"' else match[0], content)
