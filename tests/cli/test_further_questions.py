"""`--solves`, `--known`, `--rounds`, and the commands `curve` and `design`."""

import re

import pytest
from command_helpers import runner
from scipy import stats

MODEL = """\
def g(load, strength, width):
    return {"stress": width * strength - load, "=sag": 1500 - load}
"""
PROBLEM = """\
limit_state: model.py:g
system: series
inputs:
  load: {distribution: normal, mean: 500, std: 200}
  strength: {distribution: normal, mean: 1500, std: 150}
constants: {width: 1}
"""


def index(width):
    return (1500 * width - 500) / (200**2 + (150 * width) ** 2) ** 0.5


@pytest.fixture
def run(tmp_path, capfd):
    def run(command, *flags, **files):
        files = {"problem": PROBLEM, "model": MODEL} | files
        return runner(tmp_path, capfd, command)(*flags, **files)

    return run


def test_the_solves_of_one_run_serve_the_next(run, tmp_path):
    table = tmp_path / "solves.csv"
    _, text, _ = run("estimate", "--budget", 60, "--rounds", 3, "--solves", table, "--seed", 1)
    assert "The design point is that of stress." in text
    assert re.search(r"\n  =sag +\S+% +2\.\d+e-07 +\S+ to \S+ +(4\.99|5)", text)
    assert re.search(r"\n  strength +\S+ +-0\.60 +\S+ +\+0\.00", text)
    assert table.read_text().startswith("load,strength,width,level,stress,'=sag\n")

    flags = "--budget", 20, "--known", table, "--json", "--seed", 1
    status, found, _ = run("estimate", *flags, problem=PROBLEM.replace("mean: 500", "mean: 600"))
    assert (status, found["known_solves"], found["evaluations"]) == (0, 60, 20)
    assert found["components"]["stress"]["reliability_index"] == pytest.approx(3.6, abs=0.02)
    status, _, messages = run("estimate", *flags, "--solves", table)
    assert status == 2
    assert "which this run uses" in messages
    assert run("estimate", "--budget", 60, "--solves", table, "--seed", 2)[0] == 0


@pytest.mark.parametrize(
    ("content", "setting"),
    [
        ("depth,level,G\r\n1.0,0,2.0\r\n", ""),
        ("load,strength,width,level,G\n1,2,3,0,4\n", ""),
        (None, "journal: {}\n"),
    ],
)
def test_the_solves_replace_no_file_but_their_own(run, tmp_path, content, setting):
    table = tmp_path / "mine.csv"
    if content:
        table.write_bytes(content.encode())
    files = {"problem": PROBLEM + setting.format(table), "model": "def g(x): raise SystemError"}
    status, _, messages = run("estimate", "--solves", table, **files)
    assert (status, "--solves would replace" in messages) == (2, True)
    assert table.read_bytes() == content.encode() if content else not table.exists()


def test_check_prints_each_margin(run):
    assert re.search(r"stress +1000\n  =sag +1000\n", run("check")[1])
    assert run("check", "--json")[1]["levels"][0]["components"] == {"stress": 1000, "=sag": 1000}


def test_curve(run, tmp_path):
    flags = "--budget", 50, "--seed", 1, "--json", "--report", tmp_path / "curve.html"
    status, found, _ = run("curve", "width", 0.7, 0.9, *flags)
    assert (status, found["values"]) == (0, [0.7, 0.9])
    for width, result in zip(found["values"], found["results"], strict=True):
        assert result["probability"] == pytest.approx(stats.norm.sf(index(width)), rel=0.1)
    page = (tmp_path / "curve.html").read_text("utf-8")
    assert "data:image/png" in page
    assert "All 50 solves" in page


def test_design(run):
    flags = "--reliability-index", 3, "--budget", 60, "--seed", 1
    status, text, _ = run("design", "width", 0.6, 1.2, *flags)
    assert status == 0
    assert index(float(re.match(r"design: width = (\S+)", text)[1])) == pytest.approx(3, abs=0.03)
    status, found, _ = run("design", "width", 0.4, 0.6, *flags, "--json")
    assert (status, found["value"], found["result_at"]) == (1, None, 0.6)
    assert run("design", "width", 0.6, 1.2, "--budget", 60)[0] == 2


def test_a_run_without_an_answer_prints_no_number(run):
    status, found, _ = run("estimate", "--budget", 8, "--seed", 1, "--json")
    assert status == 1
    assert [found[key] for key in ("probability", "interval", "reliability_index")] == [None] * 3
    assert run("estimate", "--budget", 8, "--seed", 1)[1].startswith("estimate: no answer")
