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
    cross_entropy,
    models,
    multilevel_cross_entropy,
)
from rare_events.densities.family import Family

TAIL = stats.norm.cdf(-3.5)


@pytest.mark.parametrize(
    ("problem", "truth", "settings"),
    [
        (models.linear(2), TAIL, {}),
        (models.linear(2), TAIL, {"floor_rule": "hold"}),
        (models.linear(2), TAIL, {"degrees_of_freedom": 3, "variance_floor": 0.01}),
        (models.linear(30), TAIL, {"family": "vmfn"}),
        (models.series_system(), 2.222795e-3, {"components": 4}),
        (models.series_system(), 2.222795e-3, {"components": 4, "family": "vmfn"}),
    ],
)
def test_every_family_is_unbiased(problem, truth, settings):
    assert_unbiased(repeat(cross_entropy, problem, 30, **settings), truth, control=1.15)


def test_the_reported_cov_is_the_spread_of_the_runs():
    results = repeat(cross_entropy, models.linear(2), 200, samples=300)
    spread = np.std([result.probability for result in results]) / TAIL
    reported = np.mean([result.cov for result in results])
    assert reported == pytest.approx(spread, rel=4 / np.sqrt(2 * 200))


def test_the_last_density_has_the_moments_of_the_normal_tail():
    result = cross_entropy(models.linear(1, 1.0), samples=200_000, variance_floor=0, seed=1)
    density, tail = result.steps[-1]["density"], stats.truncnorm(1, np.inf)
    error = 4 * tail.std() / np.sqrt(200_000 * stats.norm.sf(1))
    assert density.mean.item() == pytest.approx(tail.mean(), abs=error)
    assert density.covariance.item() == pytest.approx(tail.var(), abs=error)


def test_thresholds_fall_by_the_minimal_step_and_end_at_zero():
    settings = {"quantile": 0.9, "seed": 1}
    result = cross_entropy(models.linear(1), min_step=0.7, **settings)
    thresholds = np.array([step["threshold"] for step in result.steps])
    assert thresholds[-1] == 0
    assert np.diff(thresholds[:-1]).max() == pytest.approx(-0.7)


def test_clipping_widens_only_the_narrow_direction_and_holding_keeps_the_last_fit():
    rng = np.random.default_rng(0)
    rotation = np.array([[0.6, 0.8], [-0.8, 0.6]])
    corners, weights = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]), np.ones(4)
    narrow = corners * [0.1, 2] @ rotation
    clipped = Family("gaussian", 1, 0.25, "clip", None).fit(narrow, weights, rng)
    assert np.allclose(clipped.covariance, rotation.T @ np.diag([0.25, 4]) @ rotation)

    holding = Family("gaussian", 1, 0.25, "hold", None)
    assert np.allclose(holding.fit(narrow, weights, rng).covariance, np.eye(2))
    holding.fit(3 * corners, weights, rng)
    held = holding.fit(narrow + 1, weights, rng)
    assert np.allclose(held.covariance, 9 * np.eye(2))
    assert np.allclose(held.mean, 1)


def test_one_level_is_the_single_level_method():
    levels = models.normal_tail()
    single, multi = cross_entropy(levels, seed=3), multilevel_cross_entropy(levels[-1:], seed=3)
    assert (single.probability, single.cost) == (multi.probability, multi.cost)


def test_skewed_levels_do_not_bias_the_estimate():
    results = repeat(multilevel_cross_entropy, models.normal_tail(1e-8, skewed=True), 40)
    assert_unbiased(results, 1e-8, control=1.1)
    assert sum(step.level == 1 for step in results[0].steps) >= 1
    assert results[0].cost < 0.7 * cross_entropy(models.normal_tail(1e-8), seed=0).cost


@pytest.mark.parametrize("settings", [{}, {"family": "vmfn"}, {"floor_rule": "hold"}])
def test_levels_may_add_inputs(settings):
    fine = Problem(lambda u: 3.5 - u @ [0.96, 0.28, 0.0], dimension=3)
    levels = Hierarchy([models.linear(1), fine], costs=[0.1, 1])
    assert_unbiased(repeat(multilevel_cross_entropy, levels, 30, **settings), TAIL, control=1.15)


@pytest.mark.parametrize(
    ("problem", "settings", "advice"),
    [
        (models.normal_tail(1e-8), {"variance_floor": 0, "min_step": 0.01}, "variance_floor"),
        (models.normal_tail(1e-8), {"variance_floor": 0}, "variance_floor"),
        (models.linear(60), {}, "vmfn"),
        (models.linear(20), {"samples": 20}, "samples"),
        (Problem(lambda u: 1 + u[:, 0] ** 2, dimension=2), {}, "never fail"),
        (Problem(lambda u: np.full(len(u), np.inf), dimension=2), {}, "flat"),
        (models.linear(2), {"max_evaluations": 2500}, "max_evaluations"),
    ],
)
def test_a_hopeless_run_ends_promptly_with_advice(problem, settings, advice):
    with pytest.warns(ConvergenceWarning, match=advice):
        result = cross_entropy(problem, seed=0, **settings)
    assert not result.converged
    assert 0 <= result.probability <= 1
    assert result.evaluations <= 30_000


@pytest.mark.parametrize(
    "settings",
    [
        {"samples": 1},
        {"quantile": 1},
        {"min_step": -1},
        {"family": "normal"},
        {"components": 0},
        {"variance_floor": -0.1},
        {"floor_rule": "hold", "components": 2},
        {"degrees_of_freedom": 0.5},
        {"degrees_of_freedom": 3, "family": "vmfn"},
    ],
)
def test_a_bad_argument_is_named(settings):
    with pytest.raises(ValueError, match=next(iter(settings))):
        cross_entropy(models.linear(), **settings)


@pytest.mark.filterwarnings("ignore::rare_events.ConvergenceWarning")
@given(
    dimension=st.integers(1, 4),
    beta=st.floats(-5, 12),
    samples=st.integers(2, 60),
    family=st.sampled_from(["gaussian", "vmfn"]),
    components=st.integers(1, 3),
    variance_floor=st.sampled_from([0, 0.1, 1]),
)
def test_tiny_runs_give_a_probability(dimension, beta, **settings):
    assert 0 <= cross_entropy(models.linear(dimension, beta), seed=0, **settings).probability <= 1
