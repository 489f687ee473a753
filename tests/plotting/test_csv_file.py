"""Text in a CSV file is no formula, and is read back as it was."""

import csv
import subprocess
import sys

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rare_events._util.csv_file import escape_cell, read_csv, unescape_cell, write_csv
from rare_events.studies.job import Job
from rare_events.studies.summary import load_summary, read_runs
from replication.analysis.statistics import by_setting, summarise

TEXTS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "'=1", "'tis", "None", "$x_1$", "a,b"]


@given(st.text("'=+-@ \t1e.a", max_size=6))
def test_any_text_survives_and_only_a_number_begins_like_a_formula(text):
    cell = escape_cell(text)
    assert unescape_cell(cell) == text
    if cell.lstrip().startswith(tuple("=+-@")):
        float(cell)


@pytest.mark.parametrize("number", ["-3.9578", "-1.0e-04", "-inf", "-2", -2.5])
def test_a_negative_number_stays_a_number(number):
    assert escape_cell(number) == number


def test_a_table_holds_no_formula_and_is_read_back_whole(tmp_path):
    job = Job("table", "paper", {"csv": str(tmp_path / "table.csv")})
    table = pd.DataFrame({"=tag": TEXTS, "value": -1.5})
    write_csv(job, table)
    with job.output("csv").open(newline="") as file:
        tags, values = zip(*csv.reader(file), strict=True)
    assert not [tag for tag in tags if tag.lstrip()[0] in "=+-@"]
    assert set(values[1:]) == {"-1.5"}
    assert read_csv(job.output("csv")).to_dict("list") == {"=tag": TEXTS, "value": [-1.5] * 11}
    assert table["=tag"].tolist() == TEXTS


def test_a_setting_survives_from_the_runs_to_a_figure_script(tmp_path):
    files = {kind: str(tmp_path / f"{kind}.csv") for kind in ("runs", "csv")}
    job = Job("mine", "paper", files, {"summaries": {"mine": files["csv"]}})
    measured = {"estimate": 0.5, "cov": 0.1, "cost": 1, "steps": 1, "converged": True}
    write_csv(job, pd.DataFrame({"tag": TEXTS} | measured), "runs")
    runs = read_runs(job.output("runs"))
    assert [setting["tag"] for setting, _ in by_setting(runs)] == TEXTS
    write_csv(job, summarise(runs, None))
    assert load_summary(job, "mine")["tag"].tolist() == TEXTS


def test_the_spread_of_runs_has_a_name_of_its_own():
    runs = pd.DataFrame({"samples": 1, "estimate": [1.0, 2.0, 3.0], "cov": 0.1})
    summary = summarise(runs.assign(cost=1, steps=1, converged=True), None)
    assert summary["empirical_cov"].item() == pytest.approx(0.5)
    assert "cov" not in summary


def test_escaping_needs_no_pandas():
    code = "import sys, rare_events._util.csv_file; sys.exit('pandas' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
