import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statistics_helpers import assert_unbiased, repeat

from rare_events import (
    ConvergenceWarning,
    Hierarchy,
    Problem,
    models,
    multilevel_cross_entropy,
    multilevel_monte_carlo,
)
from rare_events._steps.run import Run
from rare_events._steps.sampling.refinement import evaluate_selectively

NOISE_BOUNDS = [2.0**-5, 2.0**-6, 2.0**-7, 2.0**-8]


def shifted_levels(shifts, costs=None):
    return Hierarchy([models.linear(1, 2 + shift) for shift in shifts], costs)


@pytest.mark.parametrize("error_bounds", [None, [0.4, 0.1, 0]])
def test_the_estimate_is_that_of_the_finest_level_and_meets_its_target(error_bounds):
    levels, truth = shifted_levels([-0.4, 0.1, 0], [1, 8, 64]), stats.norm.cdf(-2)
    results = repeat(multilevel_monte_carlo, levels, 100, error_bounds=error_bounds)
    assert_unbiased(results, truth, control=1.1)
    assert max(result.cov for result in results) <= 0.1
    spread = np.std([result.probability for result in results]) / truth
    assert spread == pytest.approx(0.1, rel=4 / np.sqrt(2 * 100))


def test_the_cost_is_the_optimum_of_the_exact_variances():
    means = np.diff(stats.norm.cdf([-np.inf, -2.1, -2.02, -2]))
    costs = np.array([1, 1 + 8, 8 + 64]) / 64
    optimum = (np.sqrt(means * (1 - means) * costs).sum() / (0.01 * means.sum())) ** 2
    levels = shifted_levels([0.1, 0.02, 0], [1, 8, 64])
    result = multilevel_monte_carlo(levels, target_cov=0.01, seed=0)
    assert result.cost == pytest.approx(optimum, rel=0.15)


def test_a_coarse_level_that_never_fails_is_corrected():
    assert_unbiased(repeat(multilevel_monte_carlo, shifted_levels([50, 0]), 20), stats.norm.cdf(-2))


def test_without_failures_the_budget_ends_the_run():
    with pytest.warns(ConvergenceWarning, match="max_evaluations"):
        result = multilevel_monte_carlo(shifted_levels([50, 50]), max_evaluations=20_000)
    assert (result.converged, result.probability) == (False, 0)
    assert result.evaluations <= 20_000


@given(
    bounds=st.lists(st.sampled_from([0, 0.01, 0.25, 2]), min_size=1, max_size=4),
    quantile=st.none() | st.floats(0, 1),
    seed=st.integers(0, 100),
)
def test_selective_refinement_puts_every_sample_on_the_right_side(bounds, quantile, seed):
    def level(index):
        def limit_state(u):
            return u[:, 0] + 0.999 * bounds[index] * np.sign(np.sin(40 * (index + 1) * u[:, 1]))

        return Problem(limit_state, dimension=2)

    def threshold(values):
        return 0.0 if quantile is None else np.quantile(values, quantile, method="lower")

    levels = Hierarchy(map(level, range(len(bounds))))
    run = Run("test", levels, seed, 10**6, False)
    points = run.rng.standard_normal((500, 2))
    for index, problem in enumerate(levels):
        selective = evaluate_selectively(run, points, index, bounds, threshold)
        full = problem(points)
        assert threshold(selective) == threshold(full)
        assert np.array_equal(selective <= threshold(full), full <= threshold(full))


def test_selective_refinement_saves_cost_and_leaves_cross_entropy_unchanged():
    levels = models.normal_tail(1e-8)
    full = multilevel_cross_entropy(levels, seed=1)
    selective = multilevel_cross_entropy(levels, error_bounds=NOISE_BOUNDS, seed=1)
    assert selective.probability == full.probability
    assert selective.cost < full.cost / 3


def test_selective_refinement_makes_multilevel_monte_carlo_cheaper():
    levels, settings = models.normal_tail(1e-2), {"target_cov": 0.03, "seed": 1}
    selective = multilevel_monte_carlo(levels, error_bounds=NOISE_BOUNDS, **settings)
    assert selective.cost < multilevel_monte_carlo(levels, **settings).cost / 2


@pytest.mark.parametrize("estimator", [multilevel_monte_carlo, multilevel_cross_entropy])
def test_bounds_that_fail_are_reported(estimator):
    with pytest.warns(ConvergenceWarning, match="error_bounds do not hold"):
        result = estimator(shifted_levels([-0.5, 0]), error_bounds=[0.2, 0], seed=0)
    assert not result.converged


@pytest.mark.parametrize("error_bounds", [0.1, [], [0.1], [0.1, -1], [np.nan, 0], "ab"])
def test_malformed_bounds_are_refused(error_bounds):
    with pytest.raises(ValueError, match="error_bounds"):
        multilevel_monte_carlo(shifted_levels([0.1, 0]), error_bounds=error_bounds)
