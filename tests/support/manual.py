"""Reading the README and the pages under docs/."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "CREDITS.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / name).read_text("utf-8")


def fenced(text, language):
    """The first block of code in that language."""
    return re.search(f"```{language}\n(.*?)```", text, re.DOTALL)[1]


def transcript(text):
    """Each `$ command` of the indented blocks, with the lines shown below it."""
    found = re.findall(r"^    \$ (.*)\n((?:    (?!\$ ).*\n)*)", text, re.MULTILINE)
    return [(command, [line[4:] for line in shown.splitlines()]) for command, shown in found]
