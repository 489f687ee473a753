"""What the figures share: intervals, colours and captions."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from workflow_helpers import real_outputs

from rare_events.plotting.colours import METHODS
from rare_events.plotting.errors import cost_against_error
from rare_events.studies.summary import read_runs
from replication.analysis.statistics import Reference, summarise
from replication.catalogue.captions import fill_caption
from replication.drawing.targets import target_colour
from replication.runs.rows import write_rows

ROOT = Path(__file__).parents[2]
SETTINGS = {
    "a": [{"runs": 100, "samples": 250}, {"runs": 100, "samples": 10000}],
    "b": [{"runs": 3, "weight_cov": [0.25, 1.0, 5]}],
    "output": [{"printed": 1.524e-4, "runs": 7}],
}


def normal_runs(sizes, runs, seed):
    """Unbiased estimates of 1 whose RMSE is 0.1."""
    samples = np.repeat(sizes, runs)
    estimates = np.random.default_rng(seed).normal(1, 0.1, len(samples))
    fixed = {"cov": np.nan, "steps": 1, "converged": True}
    return pd.DataFrame({"samples": samples, "estimate": estimates, "cost": samples} | fixed)


def test_intervals_hold_the_truth_about_95_times_in_100():
    summary = summarise(normal_runs(np.arange(1, 151), 100, seed=1), Reference(1.0, 0.0))

    def coverage(name, truth):
        return (summary[f"{name}_lower"].lt(truth) & summary[f"{name}_upper"].gt(truth)).mean()

    error = np.sqrt(0.95 * 0.05 / len(summary))
    assert coverage("mean", 1) == pytest.approx(0.95, abs=3 * error)
    assert coverage("rmse", 0.1) == pytest.approx(0.95, abs=3 * error)
    assert coverage("rmse", 0.12) < 0.5


def test_each_point_of_a_cost_curve_has_its_bar_and_its_own_marker():
    summary = summarise(normal_runs([250, 500, 1000], 20, seed=2), Reference(1.0, 0.0))
    axes = Figure().subplots()
    cost_against_error(axes, summary[::-1], "SIS")
    bars = np.array(axes.collections[0].get_segments())
    np.testing.assert_allclose(bars[:, :, 0], summary[["rmse_lower", "rmse_upper"]])
    assert len({line.get_marker() for line in axes.lines[1:]}) == 3


def test_no_colour_has_two_meanings():
    colours = [method.colour.lower() for method in METHODS.values()]
    colours += map(target_colour, (0.25, 0.5, 1, 2, 5, 7, 10))
    assert len(set(colours)) == len(colours)


def test_a_record_is_read_to_the_last_digit(tmp_path):
    values = (10 ** np.random.default_rng(3).uniform(-300, 5, 2000)).tolist()
    rows = [{"mean": repr(v), "estimate": repr(v), "cov": "", "level_steps": "1"} for v in values]
    write_rows(tmp_path / "runs.csv.gz", rows)
    runs = read_runs(tmp_path / "runs.csv.gz")
    assert runs["estimate"].tolist() == runs["mean"].tolist() == values
    assert runs["cov"].isna().all()


@pytest.mark.parametrize(
    ("caption", "filled"),
    [
        ("N = {{samples}}", "N = 250 and 10,000"),
        ("δ = {{weight_cov}}", "δ = 0.25, 1 and 5"),
        ("{{a.runs}} or {{b.runs}}", "100 or 3"),
        ("{{output.printed}} of {{runs}}", "1.524 × 10⁻⁴ of 100 and 3"),
        ("{runs} and {0.1, 1}", "{runs} and {0.1, 1}"),
    ],
)
def test_placeholders_become_settings(caption, filled):
    assert fill_caption("fig", caption, SETTINGS) == filled


@pytest.mark.parametrize("placeholder", ["{{rums}}", "{{b.samples}}", "{{c.runs}}"])
def test_an_unknown_placeholder_is_named(placeholder):
    with pytest.raises(ValueError, match=f"fig: .*{placeholder}"):
        fill_caption("fig", placeholder, SETTINGS)


def test_captions_follow_the_scale_and_explain_their_abbreviations():
    paper, quick = real_outputs("paper"), real_outputs("quick")
    assert "100 runs with N = 250, 500, 1,000 and 2,000 " in paper["article1_fig04"]["caption"]
    assert "10 runs with N = 250 and 500 " in quick["article1_fig04"]["caption"]
    words = {
        "SIS": "sequential importance sampling",
        "SuS": "subset simulation",
        "EnKF": "Kalman filter",
        "CBREE": "consensus",
        "FORM": "first-order reliability",
        "vMFN": "Nakagami",
        "aCS": "adaptive conditional sampling",
        "MSE": "mean square",
    }
    unexplained = [
        (name, short)
        for name, entry in paper.items()
        for short, long in words.items()
        if "table" not in name and short in entry["caption"] and long not in entry["caption"]
    ]
    assert not unexplained


def test_no_caption_holds_a_typed_finding():
    """A caption is the same text at every scale, so it can only say what is drawn."""
    finding = re.compile(r"full scale|\b[Ww]e (find|see|count)|(?<![\d.])(?!95%)[\d.]+%")
    assert finding.search("the means are up to 30% low")
    captions = {name: e["caption"] for name, e in real_outputs("paper").items()}
    assert {
        name: found[0] for name, text in captions.items() if (found := finding.search(text))
    } == {}
