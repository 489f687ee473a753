"""`rare-events estimate --report`."""

import base64
import errno
import hashlib
import sys
from html.parser import HTMLParser
from importlib.metadata import version
from pathlib import Path

import pytest
from command_helpers import PROBLEM, runner


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def report(tmp_path):
    return tmp_path / "report.html"


@pytest.fixture
def run(tmp_path, capfd, report):
    return runner(tmp_path, capfd, "estimate", "--seed", "1", "--report", str(report))


@pytest.fixture
def without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)


def test_the_page_holds_the_problem_the_answer_the_warnings_and_a_plot(run, report):
    name = "<script>$\\x</script> & 荷"
    problem = PROBLEM.replace("load", f"'{name}'").replace("std: 2e2", "cov: 2") + "# <b>note\n"
    status, result, _ = run("--json", "--method", "subset_simulation", problem=problem)
    page = Page(report)
    assert status == 0
    assert not page.tags & {"script", "b", "link"}
    assert problem in page.text
    assert f"{name}{result['importance'][name]:.1%}" in page.text
    assert f"Probability of failure{result['probability']:.3g}" in page.text
    assert result["warnings"][0] in page.text
    (source,) = page.sources
    assert base64.b64decode(source.removeprefix("data:image/png;base64,")).startswith(b"\x89PNG")


def test_without_matplotlib_only_the_plot_is_missing(run, report, without_matplotlib):
    status, _, messages = run("--method", "form")
    page = Page(report)
    assert (status, page.sources) == (0, [])
    assert "Reliability index" in page.text
    assert "rare-events[plot]" in page.text
    assert "rare-events[plot]" in messages


def test_a_run_that_did_not_converge_says_so(run, report, without_matplotlib):
    assert run("--method", "subset_simulation", "--max-evaluations", "1500")[0] == 1
    assert "so it gives no answer" in Page(report).text
    assert "Probability of failure" not in Page(report).text


@pytest.mark.parametrize("target", ["absent/report.html", "notes.html", "."])
def test_a_bad_path_is_refused_before_the_run(run, tmp_path, target):
    (tmp_path / "notes.html").write_text("mine")
    status, _, messages = run("--report", tmp_path / target, model="raise SystemExit")
    assert (status, (tmp_path / "notes.html").read_text()) == (2, "mine")
    assert "--report" in messages


def test_a_full_disk_costs_neither_the_result_nor_the_last_report(
    run, report, monkeypatch, without_matplotlib
):
    run("--method", "sorm")
    last = report.read_text("utf-8")
    write_text = Path.write_text

    def write_half(path, text, *options):
        if path.suffix != ".html":
            return write_text(path, text, *options)
        write_text(path, text[:100])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_text", write_half)
    status, result, messages = run("--json", "--method", "form")
    assert (status, result["converged"], report.read_text("utf-8")) == (4, True, last)
    assert "the report was not written" in messages
    assert list(report.parent.glob("*.html")) == [report]


def test_a_checker_can_repeat_a_solve_of_a_command(run, report, tmp_path, without_matplotlib):
    (deck := tmp_path / "deck.txt").write_text("{{load}}\n")
    criterion = "def g(text, strength):\n    return strength - float(text)  # <b>\n"
    model = f"command: cat deck.txt\ntemplates: {deck}\nread: model.py:g"
    problem = PROBLEM.replace("limit_state: model.py:g", model)
    assert run("--budget", 30, problem=problem, model=criterion)[0] == 0
    text = Page(report).text
    assert criterion in text
    assert "{{load}}" in text
    assert f"{hashlib.sha256(criterion.encode()).hexdigest()}  model.py" in text
    assert f"numpy {version('numpy')}" in text
    strength, load, _, g = map(
        float, text.split("strength,load,level,G\n")[1].split()[0].split(",")
    )
    assert g == pytest.approx(strength - load)


def test_the_values_of_env_are_masked(run, report, without_matplotlib):
    model = """\
command: echo {{strength}} {{load}}  # größer
read: model.py:g
Env: &common {TOKEN: s3cret, <<: {KEY: "s3cret two"}}
levels:
  - {cost: 1, env: *common}
  - cost: 2
    env:
      LICENCE: |
        s3cret
        s3cret
"""
    criterion = "def g(text):\n    return float(text.split()[0]) - float(text.split()[1])\n"
    problem = PROBLEM.replace("limit_state: model.py:g\n", model)
    run("--method", "form", "--option", "check=false", problem=problem, model=criterion)
    text = Page(report).text
    assert "s3cret" not in text
    assert "{TOKEN: (masked), <<: {KEY: (masked)}}" in text
    assert "LICENCE: (masked)\ninputs:" in text


def test_a_dictionary_of_margins_calls_for_system(run):
    status, _, messages = run(model="def g(x):\n    return {'weld': x[:, 0], 'bolt': x[:, 1]}\n")
    assert (status, "set system to" in messages) == (3, True)
