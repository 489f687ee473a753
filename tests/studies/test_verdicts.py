"""The rules that give a verdict, and the committed verdicts' links."""

import re

import numpy as np
import pandas as pd
import pytest
from workflow_helpers import ROOT, runs_of

from rare_events.studies._claims.definitions import checks_of
from rare_events.studies._claims.measures import Measurer
from rare_events.studies._claims.verdicts import COLUMNS, by_claim, judge, verdict
from rare_events.studies.job import Job
from rare_events.studies.study import stable_seed
from rare_events.yaml_file import read_yaml


@pytest.mark.parametrize(
    ("interval", "expected"),
    [
        ((1.2, 1.8), "reproduced"),
        ((0.9, 1.5), "inconclusive"),
        ((0, 3), "inconclusive"),
        ((2.1, 3), "not reproduced"),
        ((np.nan, np.nan), "inconclusive"),
    ],
)
def test_verdict(interval, expected):
    assert verdict(interval, (1, 2)) == expected


def normal_runs(mean, sd, cost=10.0, **setting):
    """400 runs with exactly this mean and spread."""
    noise = np.random.default_rng(stable_seed(0, "", setting, 0)).standard_normal(400)
    return runs_of(mean + sd * (noise - noise.mean()) / noise.std(), cost, **setting)


@pytest.fixture
def judge_on(tmp_path):
    """Judges checks on the given runs of a study `s`, whose reference is 1."""

    def prepare(*parts, **arrays):
        runs = pd.concat(parts)
        runs.to_csv(tmp_path / "runs.csv", index=False)
        pd.DataFrame({"reference": [1.0], "reference_error": 0.0}).to_csv(tmp_path / "summary.csv")
        np.savez(tmp_path / "arrays.npz", **arrays)
        files = {"runs": "runs.csv", "summaries": "summary.csv", "samples": "arrays.npz"}
        inputs = {kind: {"s": tmp_path / file} for kind, file in files.items()}
        measure = Measurer(Job("test", "paper", {}, inputs), {"s": 400})
        return lambda ours, accept, **check: judge(
            "c", {"ours": ours, "accept": accept, **check}, measure
        )

    return prepare


@pytest.fixture
def judged(judge_on):
    """Runs with sd 0.1 at cost 10 and sd 0.2 at cost 5: works of 0.1 and 0.2."""
    few = runs_of([0.9, 0], kernel="few").assign(level_steps=["2 1", "3"])
    check = judge_on(normal_runs(1, 0.1, kernel="a"), normal_runs(1, 0.2, 5.0, kernel="b"), few)
    return lambda ours, **accept: check(ours, accept)


def of(statistic, kernel, **options):
    return {"statistic": statistic, "study": "s", "where": {"kernel": kernel}, **options}


def test_bootstrap_interval_of_a_mean_matches_its_standard_error(judged):
    row = judged(of("mean", "a"), above=0.9)
    assert row["ours"] == pytest.approx(1)
    assert row["upper"] - row["lower"] == pytest.approx(2 * 1.96 * 0.1 / 20, rel=0.12)


def test_costs_are_compared_at_equal_error(judged):
    saving = {"saving": [of("work", "a"), of("work", "b")]}
    assert judged(saving, above=0)["ours"] == pytest.approx(0.5)
    verdicts = [judged(saving, above=bound)["verdict"] for bound in (0, 0.5, 0.9)]
    assert verdicts == ["reproduced", "inconclusive", "not reproduced"]
    assert judged(of("work", ["a", "b"], best_of="kernel"), above=0)["ours"] == pytest.approx(0.1)


def test_a_run_that_stalled_took_no_steps_on_the_finer_levels(judged):
    steps = [judged(of("steps", "few", level=level), above=0)["ours"] for level in (0, 1)]
    assert steps == [2.5, 0.5]


@pytest.mark.parametrize("kernel", ["few", "missing"])
def test_too_few_runs_decide_nothing(judged, kernel):
    assert judged(of("mean", kernel), above=0)["verdict"] == "inconclusive"


def test_a_setting_that_contradicts_is_not_hidden_by_the_pool(judge_on):
    spreads = {100: 0.05, 200: 0.05, 400: 0.15}
    check = judge_on(
        *(normal_runs(1, sd, kernel="a", samples=size) for size, sd in spreads.items()),
        *(normal_runs(1, 0.1, kernel="b", samples=size) for size in reversed(spreads)),
    )
    ratio = {"ratio": [of("sd", "a"), of("sd", "b")]}
    row = check(ratio, {"below": 1})
    assert row["upper"] < 1
    assert (row["settings"], row["settings_agreeing"], row["settings_contradicting"]) == (3, 2, 1)
    assert row["verdict"] == "not reproduced"
    assert row["remark"] == "holds on average, but fails at (N = 400)"
    assert check(ratio, {"below": 1}, on_average=True)["verdict"] == "reproduced"
    assert check(ratio, {"below": 2})["verdict"] == "reproduced"


def test_chance_alone_makes_no_setting_contradict(judge_on):
    """Of 20 settings on the range's end, one lies 2.3 standard errors beyond it: no surprise."""
    others = [normal_runs(1, 0.2, kernel="a", samples=size) for size in range(19)]
    for shift, contradicting in ((0.023, 0), (0.05, 1)):
        check = judge_on(*others, normal_runs(1 + shift, 0.2, kernel="a", samples=19))
        assert check(of("mean", "a"), {"below": 1})["settings_contradicting"] == contradicting


@pytest.mark.parametrize(
    ("printed", "margin", "expected"),
    [(1, 0.3, "reproduced"), (1, 0.45, "inconclusive"), (10, 0.45, "not reproduced")],
)
def test_a_range_too_wide_to_fail_confirms_nothing(judge_on, printed, margin, expected):
    check = judge_on(normal_runs(1, 0.1, kernel="a"))
    assert check(of("mean", "a"), {"relative": margin}, printed=printed)["verdict"] == expected


@pytest.mark.parametrize("accept", [{"below": 2}, {"above": 2}])
def test_an_undecidable_check_is_measured_but_gives_its_reason(judge_on, accept):
    row = judge_on(normal_runs(1, 0.1, kernel="a"))(of("mean", "a"), accept, undecidable="open")
    assert (row["verdict"], row["remark"]) == ("inconclusive", "open")
    assert row["ours"] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(("unconverged", "expected"), [(200, "reproduced"), (201, "inconclusive")])
def test_a_mean_of_mostly_unconverged_runs_decides_nothing(judge_on, unconverged, expected):
    runs = normal_runs(1, 0.1, kernel="a").assign(converged=np.arange(400) >= unconverged)
    check = judge_on(runs)
    row = check(of("mean", "a"), {"above": 0.5})
    assert (row["verdict"], row["unconverged"], row["runs"]) == (expected, unconverged, 400)
    assert check(of("cov", "a"), {"below": 0.5})["verdict"] == "reproduced"


def test_least_costs_are_read_off_the_curves(judge_on):
    """At every error `a` costs a quarter of `b`, though no two of their settings share one."""
    check = judge_on(
        *(normal_runs(1, sd, 1 / sd**2, kernel="a", samples=sd) for sd in (0.02, 0.05, 0.2)),
        *(normal_runs(1, sd, 4 / sd**2, kernel="b", samples=sd) for sd in (0.03, 0.1)),
        normal_runs(1, 0.3, 1e4, kernel="b", samples=0.3),  # beaten, and so no part of the curve
    )
    row = check({"cost_at_equal_error": [of("rmse", "a"), of("rmse", "b")]}, {"below": 1})
    assert row["ours"] == pytest.approx(0.25)
    assert (row["settings_agreeing"], row["verdict"]) == (5, "reproduced")


def test_only_values_without_sampling_are_exact(judge_on):
    check = judge_on(normal_runs(1, 0.1, kernel="a"), share=[1] * 15 + [0] * 5, fixed=0.75)
    sampled = check({"samples": "s", "key": "share", "random": True}, {"above": 0.7})
    fixed = check({"samples": "s", "key": "fixed"}, {"above": 0.7})
    assert sampled["standard_error"] == pytest.approx((0.75 * 0.25 / 20) ** 0.5, rel=0.1)
    assert (sampled["exact"], sampled["verdict"]) == (False, "inconclusive")
    assert (fixed["exact"], fixed["verdict"]) == (True, "reproduced")
    assert not check(of("steps", "a"), {"above": 0})["exact"]


def test_checks_inherit_and_narrow():
    inner = [{"where": {"samples": 1}}, {"where": {"samples": 2}, "printed": 5}]
    claim = {"printed": 4, "ours": {"ratio": [of("sd", "a"), of("sd", "b")]}}
    first, second = checks_of(claim | {"checks": [{"where": {"level": 3}, "checks": inner}]})
    assert (first["printed"], second["printed"]) == (4, 5)
    assert second["ours"]["ratio"][1]["where"] == {"kernel": "b", "level": 3, "samples": 2}


def test_a_claim_counts_once_and_follows_its_worst_check():
    verdicts = {
        "all": ["reproduced", "reproduced", "not counted"],
        "open": ["reproduced", "inconclusive"],
        "one cell": ["reproduced", "inconclusive", "not reproduced"],
        "ours": ["not counted"],
    }
    rows = [{"claim": name, "verdict": v} for name, checks in verdicts.items() for v in checks]
    claims = by_claim(pd.DataFrame(rows, columns=COLUMNS).assign(source="s"))
    assert claims[["claim", "verdict", "checks"]].to_numpy().tolist() == [
        ["all", "reproduced", 2],
        ["open", "inconclusive", 2],
        ["one cell", "not reproduced", 3],
    ]


def test_each_committed_failure_links_to_a_finding_that_exists():
    headings = re.findall(r"^#+ (.*)", (ROOT / "docs/findings.md").read_text("utf-8"), re.MULTILINE)
    anchors = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
    listed = read_yaml(ROOT / "config/claims.yaml")
    claims = {(source, name): claim for source in listed for name, claim in listed[source].items()}
    assert {claim["finding"] for claim in claims.values() if "finding" in claim} <= anchors
    committed = pd.read_csv(ROOT / "figures/gallery/claims.csv").query(
        "verdict == 'not reproduced'"
    )
    failed = set(zip(committed["source"], committed["claim"], strict=True)) & set(claims)
    assert failed
    assert [key for key in failed if "finding" not in claims[key]] == []
