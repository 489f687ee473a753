"""`rare-events check`."""

import re

import numpy as np
import pytest
from command_helpers import MODEL, PROBLEM, runner
from scipy import stats


@pytest.fixture
def check(tmp_path, capfd):
    return runner(tmp_path, capfd, "check")


def test_it_describes_each_input_and_solves_once_at_the_medians(check):
    model = MODEL.replace("    return", "    print('solved', len(x))\n    return")
    status, found, messages = check("--json", "--budget", 300, "--workers", 4, model=model)
    scale = 350 * np.sqrt(6) / np.pi
    load = stats.gumbel_r(1500 - np.euler_gamma * scale, scale)
    expected = ["gumbel", 1500, 350, load.ppf(1e-6), load.median(), load.isf(1e-6)]
    assert (status, messages) == (0, "solved 1\n")
    assert [*found["inputs"]["load"].values()] == pytest.approx(expected)
    (solve,) = found["levels"]
    assert solve["g"] == pytest.approx(4000 - load.median())
    assert found["runs"] == [{"budget": 300, "seconds": pytest.approx(75 * solve["seconds"])}]


def test_it_leaves_the_journal_alone(check, tmp_path):
    assert check(problem=PROBLEM + "journal: runs.journal\n")[0] == 0
    assert not list(tmp_path.rglob("*.journal"))


def test_an_input_without_moments_is_still_described(check):
    problem = PROBLEM.replace("gumbel, mean: 1500, std: 350", "cauchy, loc: 0, scale: 1")
    load = check("--json", problem=problem)[1]["inputs"]["load"]
    assert (load["mean"], load["std"]) == (None, None)
    assert load["high"] == pytest.approx(1e6 / np.pi)


def test_each_level_is_solved(check):
    levels = "levels: [{cost: 1, constants: {n: 2}}, {cost: 8, constants: {n: 4}}]\n"
    model = "def g(strength, load, n):\n    print(n)\n    return strength / n\n"
    _, text, messages = check(problem=PROBLEM + levels, model=model)
    assert messages.split() == ["2", "4", "2"]  # the first solve is not the one that is timed
    assert re.search(r"\n  0 +2000 .* 0\.12\n  1 +1000 .* 1\n", text)


def test_failure_at_the_medians_is_warned_of(check):
    assert (
        "check G's sign" in check(model="def g(strength, load):\n    return load - strength\n")[2]
    )


def test_a_failed_solve_is_shown_after_the_inputs_whatever_on_nan_says(check):
    model = "def g(x):\n    return x[:, 0] * float('nan')\n"
    status, text, messages = check(problem=PROBLEM + "on_nan: safe\n", model=model)
    assert status == 3
    assert "gumbel" in text
    assert "G returned NaN" in messages


def test_a_name_cannot_steer_the_terminal(check):
    text = check(problem=PROBLEM.replace("load", r'"lo\e[2Jad"'))[1]
    assert r"lo\x1b[2Jad" in text


def test_a_format_that_rounds_an_input_away_is_reported(check):
    problem = "command: echo {{t:8.3f}}\ninputs: {t: {distribution: normal, mean: 2e-3, std: 2e-4}}"
    _, found, messages = check("--json", problem=problem)
    (warning,) = found["warnings"]
    assert "{{t:8.3f}} rounds t by more than 1% of its spread" in warning
    assert warning in messages
