import re

import pytest

from tests.support.manual import PAGES, ROOT, page


def prose(path):
    return re.sub(r"```.*?```|^    [^\n]*", "", page(path), flags=re.DOTALL | re.MULTILINE)


def links(path):
    """The file and anchor of each relative link."""
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(path))):
        if "://" not in target:
            file, _, anchor = target.partition("#")
            yield (path.parent / file).resolve() if file else path, anchor


def anchors(path):
    headings = re.findall(r"^#+ (.*)", prose(path), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_every_link_leads_somewhere(path):
    broken = [
        f"{file.name}#{anchor}"
        for file, anchor in links(path)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    manual = page("README.md").split("## Manual")[1]
    listed = re.findall(r"^\| \[.*?\]\((.*?)\)", manual, re.MULTILINE)
    assert sorted(ROOT / name for name in listed) == sorted((ROOT / "docs").glob("*.md"))
