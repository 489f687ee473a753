"""With coarse levels or known solves, `estimate` is right or gives no answer."""

import re

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr
from statistics_helpers import STANDARD_ERRORS

from rare_events import Hierarchy, Problem, curve, estimate

pytestmark = pytest.mark.filterwarnings("ignore::rare_events.ConvergenceWarning")
SEEDS = range(3)


def assert_right(result, truth):
    assert result.cov < 0.1
    assert result.probability == pytest.approx(truth, rel=STANDARD_ERRORS * result.cov)


def assert_no_answer(result):
    assert (result.converged, result.interval, result.cov) == (False, None, None)
    assert repr(result).startswith(f"{result.method}: no answer")
    assert not result.importance and not result.sensitivities


def advice(message):
    return float(re.search(r"a budget of about ([\d,]+)", message)[1].replace(",", ""))


def main_mode(u):
    return 4.2 - u[:, 1:].sum(axis=1) / np.sqrt(u.shape[1] - 1)


def series(u, unit=20):
    return np.minimum(main_mode(u), unit * (3.7 - u[:, 0]))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("budget", [None, 200])
@pytest.mark.parametrize("coarse", [lambda u: series(u) + 0.1, main_mode])
def test_a_steep_mode_is_kept_on_two_levels(coarse, budget, seed):
    levels = Hierarchy([Problem(coarse, 4), Problem(series, 4)], [1, 8])
    assert_right(estimate(levels, budget=budget, seed=seed), 1 - ndtr(4.2) * ndtr(3.7))


@pytest.mark.parametrize("seed", SEEDS)
def test_four_oblique_modes_in_units_a_thousand_times_apart(seed):
    normals = stats.ortho_group(12).rvs(random_state=1)[:, :4]
    problem = Problem(lambda u: ((4 - u @ normals) * [1, 10, 100, 1000]).min(axis=1), 12)
    levels = Hierarchy([Problem(lambda u: problem(u) + 0.1, 12), problem], [1, 10])
    assert_right(estimate(levels, seed=seed), 1 - ndtr(4) ** 4)


def two_criteria(spread=1.0, has_second=True):
    def g(x):
        first = 4 - (x[:, 0] + x[:, 1]) / np.sqrt(2)
        return np.minimum(first, 3 * (3.5 - x[:, 2])) if has_second else first

    return Problem(g, inputs=[stats.norm(0, spread if k == 2 else 1) for k in range(6)])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("earlier", [{"spread": 0.4}, {"has_second": False}])
def test_known_solves_hide_no_mode_that_is_new(earlier, seed):
    first = estimate(two_criteria(**earlier), budget=100, seed=seed)
    truth = 1 - ndtr(4) * ndtr(3.5)
    assert first.probability < truth / 5
    result = estimate(two_criteria(), known=first, budget=20, seed=seed)
    if result.converged:
        assert result.interval[0] < 1.25 * truth and truth < 1.25 * result.interval[1]
    else:
        assert_no_answer(result)
        assert_right(estimate(two_criteria(), known=first, budget=200, seed=seed), truth)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_run_that_cannot_search_advises_a_budget_that_is_enough(seed):
    problem, slopes = Problem(main_mode, 30), np.append(0, np.full(29, -(29**-0.5)))
    assert_no_answer(result := estimate(problem, budget=20, gradient=lambda u: slopes, seed=seed))
    assert advice(result.message) > 20
    assert_right(estimate(problem, budget=advice(result.message), seed=seed), ndtr(-4.2))


def test_a_vague_component_does_not_take_the_samples_of_the_others():
    def g(u):
        return np.column_stack([4.6 - u[:, 0], 4.6 - u[:, 1], 5 - abs(u[:, 2]) ** 3 / 20])

    truth = 1 - ndtr(4.6) ** 2 * (1 - 2 * ndtr(-(100 ** (1 / 3))))
    for seed in SEEDS:
        assert_right(estimate(Problem(g, 6, system="series"), seed=seed), truth)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_curve_shows_only_the_values_that_it_can_vouch_for(seed):
    def g(a, b, c, limit):
        return np.minimum(limit - (a + b) / np.sqrt(2), 20 * (4 - c))

    inputs = dict.fromkeys("abc", stats.norm()) | {"limit": 3.0}
    found = curve(Problem(g, inputs=inputs), "limit", [3, 4, 5], budget=150, seed=seed)
    for limit, result in zip(found.values, found.results, strict=True):
        truth = 1 - ndtr(limit) * ndtr(4)
        if result.converged:
            assert result.interval[0] < 1.25 * truth and truth < 1.25 * result.interval[1]
        else:
            assert f"{limit:g}: no answer" in repr(found)
            assert advice(found.message) > 150
