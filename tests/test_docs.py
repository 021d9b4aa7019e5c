"""The manual is true: its examples print what the pages show, its links lead somewhere, and its lists are whole."""

import dataclasses
import doctest
import importlib
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from exactwave import Limits, verify

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *ROOT.glob("CONTRIBUTING.md"), *sorted((ROOT / "docs").rglob("*.md"))]
REFERENCE = ROOT / "docs" / "reference"
PACKAGES = ["exactwave", "extension", "splitting", "lifting", "filterbank", "laurent", "numfield"]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    return re.findall(
        r"^```(pycon|console|json)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=name_of)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {}
    for language, body in blocks(page):
        if language == "json":
            assert verify(body)
            continue
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
            names = test.globs
            continue
        for example in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
            command, _, expected = example.partition("\n")
            done = subprocess.run(command, shell=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            assert doctest.OutputChecker().check_output(expected, done.stdout, FLAGS), f"{command}\n{done.stdout}"
            assert done.returncode == 0, command


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    """The anchors of a page's headings, as GitHub spells them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere_in_plain_markdown(page):
    links = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", re.sub(r"`[^`]*`|\$[^$]*\$", "", prose(page)))
    targets = [(page.parent / path if path else page, anchor) for path, anchor in links]
    assert [path for path, _ in targets if not path.exists()] == []
    assert [f"{path.name}#{anchor}" for path, anchor in targets if anchor and anchor not in anchors(path)] == []


@pytest.mark.parametrize("package", PACKAGES)
def test_the_api_reference_lists_each_public_name_once(package):
    listed = re.findall(rf"^- `{package}\.(\w+)`", prose(REFERENCE / "api.md"), re.MULTILINE)
    assert sorted(listed) == sorted(importlib.import_module(package).__all__)


def test_the_commands_page_is_true_to_the_parser():
    up_to_date = runpy.run_path(str(ROOT / "docs" / "_site" / "commands.py"))["up_to_date"]
    page = (REFERENCE / "commands.md").read_text(encoding="utf-8")
    assert page == up_to_date(page), "run `python docs/_site/commands.py`"


def test_the_limits_page_has_each_default():
    rows = re.findall(r"^\| `(\w+)` \| ([\d,]+) \|", prose(REFERENCE / "limits.md"), re.MULTILINE)
    assert {name: int(default.replace(",", "")) for name, default in rows} == dataclasses.asdict(Limits())
