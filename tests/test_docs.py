"""The manual's code runs and prints what the page shows, and its links lead somewhere."""

import doctest
import html
import importlib
import pkgutil
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import rare_events

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *ROOT.glob("config/**/*.md"), *sorted(ROOT.glob("docs/**/*.md"))]
CODE_AND_OUTPUT = re.compile(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", re.DOTALL)
NUMBER = re.compile(r"[-+]?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?")
PYTHON_PAGES = [
    "README.md",
    "docs/own-model.md",
    "docs/journal.md",
    "docs/reuse.md",
    "docs/inputs.md",
    "docs/results.md",
    "docs/estimate.md",
    "docs/models.md",
    "docs/flow-cell.md",
    "docs/tutorials/first-probability.md",
    "docs/tutorials/random-field.md",
]
MODULES_WITH_EXAMPLES = [
    module.name
    for module in pkgutil.walk_packages(rare_events.__path__, "rare_events.")
    if ">>> " in Path(module.module_finder.find_spec(module.name).origin).read_text("utf-8")
]


def reads_alike(printed, shown):
    """Whether the words are equal and the numbers near.

    Another processor rounds differently, which can send a seeded run down another path.
    """
    words = [NUMBER.sub(" ", text).split() for text in (printed, shown)]
    ours, theirs = (
        [float(number.replace(",", "")) for number in NUMBER.findall(text)]
        for text in (printed, shown)
    )
    return words[0] == words[1] and ours == pytest.approx(theirs, rel=0.25, abs=0)


def test_outputs_that_differ_do_not_read_alike():
    assert reads_alike("P = 1.52e-6 from 4,100 solves", "P = 1.49e-6 from  4,300 solves")
    assert not reads_alike("P = 1.52e-6", "P = 1.52e-7")
    assert not reads_alike("P = 1.52e-6, not converged", "P = 1.52e-6")


@pytest.mark.parametrize("page", PYTHON_PAGES)
def test_a_page_shows_what_its_code_prints(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, shown in CODE_AND_OUTPUT.findall((ROOT / page).read_text("utf-8")):
        exec(code, names)
        printed = capsys.readouterr().out
        assert reads_alike(printed, shown), printed
    assert names, "the page has no code"


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_the_examples_in_docstrings(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert attempted
    assert not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    prose = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def garbled_formulas(markdown):
    """Those that Markdown changes. GitHub applies it first, and only then looks for formulas."""
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", markdown, flags=re.DOTALL)
    shown = " ".join(html.unescape(MarkdownIt().enable("table").render(prose)).split())
    formulas = re.findall(r"\$\$.*?\$\$|\$[^$\n]+\$", prose, re.DOTALL)
    return [formula for formula in formulas if " ".join(formula.split()) not in shown]


def test_markdown_garbles_some_formulas():
    assert len(garbled_formulas(r"$a\,b$, $\{c\}$, $u^*$ and $v^*$, but not $w^\ast$")) == 4


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_formulas_read_the_same_on_github(page):
    assert garbled_formulas(page.read_text("utf-8")) == []
