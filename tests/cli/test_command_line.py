"""`rare-events estimate` and its problem files."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from command_helpers import MODEL, PROBLEM, runner
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from rare_events.cli import METHODS, main
from rare_events.cli._table import with_error
from rare_events.problem_file._distributions import FAMILIES

EXAMPLES = Path(__file__).parents[2] / "examples"


def true_probability():
    scale = 350 * np.sqrt(6) / np.pi
    load, strength = stats.gumbel_r(1500 - np.euler_gamma * scale, scale), stats.norm(4000, 200)
    return integrate.quad(lambda x: strength.pdf(x) * load.sf(x), 2000, 6000, epsabs=0)[0]


@pytest.fixture
def run(tmp_path, capfd):
    return runner(tmp_path, capfd, "estimate", "--seed", "1")


@pytest.mark.parametrize("method", METHODS)
def test_every_method_meets_quadrature(run, method):
    status, result, _ = run("--json", "--method", method)
    assert status == 0
    error = 4 * result["cov"] if result["cov"] else {"sis": 1.0}.get(method, 0.05)
    assert result["probability"] == pytest.approx(true_probability(), rel=error)


def test_the_design_point_is_named_and_physical(run):
    point = run("--json", "--method", "form")[1]["design_point"]
    assert point["load"] == pytest.approx(point["strength"], rel=1e-5)
    assert 3500 < point["load"] < 4000


LINEAR = PROBLEM.replace("gumbel", "normal").replace("1500", "2500")
SPREAD = np.hypot(200, 350)
BETA = 1500 / SPREAD


def test_the_answers_meet_the_closed_form(run):
    _, result, _ = run("--json", problem=LINEAR)
    released = "method probability cov interval converged message evaluations failed_solves"
    assert {*released.split(), "reliability_index", "design_point", "seed"} < result.keys()
    assert result["reliability_index"] == pytest.approx(BETA, abs=0.06)
    assert result["importance"]["load"] == pytest.approx((350 / SPREAD) ** 2, abs=0.03)
    load, slope = result["sensitivities"]["load"], stats.norm.pdf(BETA) / stats.norm.sf(BETA)
    assert load["mean"] == pytest.approx(slope / SPREAD, abs=4 * load["mean_standard_error"])
    exact = slope * BETA * 350 / SPREAD**2
    assert load["std"] == pytest.approx(exact, abs=4 * load["std_standard_error"])


def test_the_table_puts_the_most_important_input_first(run):
    text = run("--method", "form", problem=LINEAR)[1]
    header, first, second = (re.split(r"\s{2,}", row.strip()) for row in text.splitlines()[-3:])
    assert header == ["input", "importance", "design point", "d ln P / d mean", "d ln P / d std"]
    assert first[:3] == ["load", "75.4%", "3630.77"]
    assert second[:3] == ["strength", "24.6%", "3630.77"]


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (-1.39712, 0.0553, "-1.397 ± 0.055"),
        (4.8612e-4, 1.62e-5, "(4.86 ± 0.16)e-04"),
        (0.0032, 0.42, "0.00 ± 0.42"),
        (2.0, 1e-9, "2.000 ± 0.001"),
        (1.2345, None, "1.23"),
        (np.nan, np.nan, "-"),
    ],
)
def test_a_value_is_rounded_like_its_error(value, error, text):
    assert with_error(value, error) == text


def test_a_system_shows_its_components_by_name(run):
    model = "def g(u):\n    return {'weld': 3 - u[:, 0], 'bolt': 3.3 - u[:, 1]}\n"
    problem = "limit_state: model.py:g\ndimension: 2\nsystem: series\n"
    shares = run("--json", problem=problem, model=model)[1]["component_shares"]
    weld, bolt = stats.norm.sf([3, 3.3])
    assert shares["weld"] == pytest.approx(weld / (weld + bolt), abs=0.08)
    assert re.search(
        rf"weld +{shares['weld']:.1%} .*\n +bolt", run(problem=problem, model=model)[1]
    )


def test_form_copes_with_a_solver_that_prints_four_digits(run):
    problem = """\
limit_state: model.py:g
vectorized: false
inputs:
  R: {distribution: lognormal, mean: 10, std: 1}
  S: {distribution: lognormal, mean: 4, std: 1}
"""
    model = "def g(R, S):\n    return 1 - float(f'{S / R:.4g}')\n"
    status, result, _ = run("--json", "--method", "form", problem=problem, model=model)
    r, s = np.log1p([0.1**2, 0.25**2])
    assert status == 0
    beta = (np.log(10 / 4) - r / 2 + s / 2) / np.sqrt(r + s)
    assert result["reliability_index"] == pytest.approx(beta, abs=0.002)


def test_the_budget_is_kept(run):
    _, result, _ = run("--json", "--budget", "100")
    assert result["cost"] <= 100
    assert result["probability"] == pytest.approx(true_probability(), rel=4 * result["cov"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_people_save_it_reads_the_same(run, encoding):
    typed = PROBLEM.replace("normal", "Normal").replace("2e2", "200.0").replace("\n", "\r\n")
    assert run("--json", problem=typed, encoding=encoding) == run("--json")


def test_workers_and_pointwise_calls_do_not_change_the_result(run):
    expected = run("--json")[1]
    assert run("--json", "--workers", "2")[1] == expected
    assert run("--json", problem=PROBLEM + "vectorized: false\n")[1] == expected


def test_what_the_model_prints_stays_out_of_the_result(run):
    status, result, messages = run("--json", model="print('licence checked')\n" + MODEL)
    assert (status, result["converged"]) == (0, True)
    assert "licence checked" in messages


def test_a_doubtful_value_is_warned_of_and_the_json_stays_valid(run):
    problem = PROBLEM.replace("std: 350", "cov: 7")
    _, result, messages = run("--json", "--method", "form", problem=problem)
    assert "inputs.load: cov: 7 is a standard deviation of 700%" in messages
    assert messages == f"rare-events: warning: {result['warnings'][0]}\n"


def test_any_keyword_of_the_method_can_be_set(run):
    flags = "--json", "--method", "subset_simulation"
    assert run(*flags, "--option", "samples=3e2") == run(*flags, "--samples", "300") != run(*flags)


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--method form --option diference-step=0.1", "use difference_step"),
        ("--method form --option tolerance", "needs a name and a value"),
        ("--method form --option tolerance=small", "tolerance must be a positive"),
        ("--method form --option gradient=1", "does not apply to form"),
        ("--method form --budget 50", "--budget does not apply to --method form"),
        ("--samples 200 --option samples=300", "samples is given twice"),
        ("--workers 0", "at least 1"),
    ],
)
def test_a_mistake_in_the_options_is_named(run, flags, named):
    status, text, messages = run(*flags.split())
    assert (status, text) == (2, "")
    assert named in messages


def test_no_convergence_is_exit_status_1(run):
    status, text, _ = run("--method", "subset_simulation", "--max-evaluations", "1500")
    assert status == 1
    assert "NOT CONVERGED" in text


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("limit_state", "limit_stat", "did you mean limit_state"),
        ("model.py:g", "model.py:h", "limit_state: model.py defines no function h"),
        ("model.py:g", "other.py:g", "limit_state: there is no file"),
        ("gumbel", "gumble", "inputs.load: distribution 'gumble' is unknown; did you mean gumbel"),
        ("std: 350", "std: -350", "inputs.load: std"),
        ("std: 350", "spread: 350", "inputs.load: the key 'spread'"),
        (", std: 350", "", "inputs.load: gumbel needs mean and std"),
        ("mean: 1500", "mean:1500", "space after the colon"),
        (PROBLEM, "", "empty"),
        ("1500", "1,500", "without commas"),
        ("strength", "load", "'load' is given twice"),
        ("inputs:", "version: 2\ninputs:", "version"),
        ("inputs:", "on_nan: skip\ninputs:", "on_nan"),
        ("inputs:", "correlation: [[load, strength, 0.999]]\ninputs:", "impossible"),
        ("inputs:", "correlation: [[lod, strength, 0.5]]\ninputs:", "did you mean load"),
        ("inputs:", "dimension: 1e9\ninputs:", "limit of 2,000"),
    ],
)
def test_a_mistake_is_named_with_its_key(run, old, new, named):
    status, text, messages = run(problem=PROBLEM.replace(old, new))
    assert (status, text) == (2, "")
    assert named in messages
    assert "problem.yaml" in messages


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ("return 1 / 0", "ZeroDivisionError"),
        ("raise SystemExit(0)", "SystemExit"),
        ("return x[:, 0] * float('nan')", "strength = "),
    ],
)
def test_a_failing_model_is_exit_status_3(run, body, named):
    status, _, messages = run(model=f"def g(x):\n    {body}\n")
    assert status == 3
    assert named in messages


def test_the_example_keeps_its_journal_beside_the_problem(tmp_path, capfd):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    with (tmp_path / "beam.yaml").open("a") as file:
        file.write("journal: beam.journal\n")
    outputs = [
        (main(["estimate", str(tmp_path / "beam.yaml")]), capfd.readouterr().out) for _ in range(2)
    ]
    (status, first), (_, second) = outputs
    assert status == 0
    assert "reused from the journal" in second
    assert [line for line in second.splitlines() if "reused" not in line] == first.splitlines()
    assert (tmp_path / "beam.journal").stat().st_size > 1000


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "exponential"])
@given(mean=st.floats(1e-3, 1e6), cov=st.floats(0.01, 2))
def test_a_distribution_has_the_moments_asked_for(family, mean, cov):
    distribution = FAMILIES[family]["mean", "cov"](mean, cov)
    assert (distribution.mean(), distribution.std()) == pytest.approx((mean, cov * mean))
