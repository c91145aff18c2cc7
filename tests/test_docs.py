"""The docs point only at things that exist."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LINK = re.compile(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
SOURCE_PATH = re.compile(r"`((?:balance_api|scoring|workers|tests|benchmarks)/[a-z_/.]+)`")
MODULE_COMMAND = re.compile(r"python -m ((?:scoring|tests|benchmarks)[a-z_.]+)")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)$", page.read_text())
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in LINK.findall(page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@each_page
def test_source_files_and_modules_that_are_named_exist(page):
    text = page.read_text()
    assert not [path for path in SOURCE_PATH.findall(text) if not (ROOT / path).exists()]
    modules = [ROOT / name.replace(".", "/") for name in MODULE_COMMAND.findall(text)]
    assert not [m for m in modules if not (m.is_dir() or m.with_suffix(".py").exists())]
