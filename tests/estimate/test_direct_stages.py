"""Each stage of `estimate` without a budget, alone, against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import ndtr
from statistics_helpers import assert_unbiased

from rare_events import Problem
from rare_events._adaptive.core.noise import measure_noise
from rare_events._adaptive.sampled.cut_sets import cut_set_density
from rare_events._adaptive.sampled.descent import (
    cost_of_repeating,
    descend,
    repeat_descents,
    sample_prior,
)
from rare_events._adaptive.sampled.facets import Facets, fit_facets
from rare_events._adaptive.sampled.product import Product
from rare_events._adaptive.sampled.rounds import ImportanceSample
from rare_events._steps.design_points.from_inside import SearchFromInside
from rare_events._steps.design_points.modes import ModeSearch
from rare_events._steps.run import Run
from rare_events._steps.sampling.particles import evaluated
from rare_events.densities.base import log_likelihood_ratio
from rare_events.densities.mixture import Mixture
from rare_events.densities.spiked import SpikedGaussian, SpikedMixture


def run_of(g, dimension, seed=0):
    return Run("test", Problem(g, dimension), seed, 10**6, False)


def plane(u):
    return 3 - u[:, 0]


def noisy_plane(size):
    rng = np.random.default_rng(1)
    return lambda u: plane(u) + size * rng.standard_normal(len(u))


def weights_of(density, fails, size=20_000):
    points = density.sample(size, np.random.default_rng(0))
    return np.exp(log_likelihood_ratio(density, points)) * fails(points)


def test_the_descent_ends_among_failures_with_about_the_right_probability():
    runs = [run_of(plane, 3, seed) for seed in range(40)]
    descents = [descend(run, -1, sample_prior(run, -1, 500)) for run in runs]
    assert all(np.mean(descent.particles.g <= 0) >= 0.1 for descent in descents)
    assert_unbiased(descents, ndtr(-3))


def test_repeated_descents_meet_the_target_and_weight_their_failures():
    outcome = repeat_descents(run_of(plane, 3), ndtr(-3), 0.05)
    assert outcome.cov <= 0.05
    assert outcome.probability == pytest.approx(ndtr(-3), rel=4 * outcome.cov)
    failures = outcome.failures
    means = [failures.points[failures.groups == k, 0].mean() for k in np.unique(failures.groups)]
    assert_unbiased(means, stats.truncnorm.mean(3, np.inf), control=1.03)


@pytest.mark.parametrize(
    ("g", "design_point"),
    [
        (plane, [3, 0, 0]),
        (lambda u: np.sign(plane(u)), [3, 0, 0]),
        (lambda u: 2 - u[:, :2].min(axis=1), [2, 2, 0]),
    ],
    ids=["plane", "pass or fail", "corner"],
)
def test_a_failure_is_followed_to_its_design_point(g, design_point):
    start = evaluated(run_of(g, 3), np.array([[4.0, 2.5, -1.0]]))
    mode, _ = SearchFromInside(g, 3, bound=8).follow(start, lambda point: False)
    assert mode.centre == pytest.approx(design_point, abs=0.25)


def test_check_points_find_every_mode_unless_the_search_is_cut_short():
    def g(u):
        return 4 - u.max(axis=1)

    rng = np.random.default_rng(0)
    whole, short = (ModeSearch(g, 10, rng, reach=5, allowed=most) for most in (np.inf, 330))
    whole.look_around()
    short.look_around()
    assert sorted(mode.centre.argmax() for mode in whole.modes) == list(range(10))
    assert len(short.modes) < 5


def noise_of(g):
    run = run_of(g, 3)
    prior = sample_prior(run, -1, 200)
    return measure_noise(run, prior.points, prior.g, 40)


@pytest.mark.parametrize(("size", "expected"), [(0, 0), (1e-9, 0), (0.01, 0.01), (2, 2)])
def test_noise_is_measured_unless_it_is_harmless(size, expected):
    standard_error = 1 / np.sqrt(2 * 40)
    assert noise_of(noisy_plane(size)) == pytest.approx(expected, rel=4 * standard_error)


@pytest.mark.parametrize("g", [lambda u: np.ceil(plane(u)), lambda u: np.sin(500 * u[:, 0])])
def test_steps_and_ripples_are_no_noise(g):
    assert noise_of(g) == 0


def test_each_side_of_a_component_gets_a_plane_and_a_flat_one_gets_none():
    u = 2 * np.random.default_rng(0).standard_normal((2000, 4))
    values = np.column_stack([1e6 * plane(u), np.ones(len(u)), 2.5 - abs(u[:, 1])])
    facets = fit_facets(u, values)
    assert list(facets.owners) == [0, 2, 2]
    assert facets.offsets == pytest.approx([3, 2.5, 2.5], abs=0.01)
    assert facets.normals[0] == pytest.approx([1, 0, 0, 0], abs=0.01)
    assert sorted(facets.normals[1:, 1]) == pytest.approx([-1, 1], abs=0.01)


@pytest.mark.parametrize(("needed", "count"), [(1, 20), (3, 8), (6, 6)])
def test_cut_sets_give_the_binomial_probability_with_even_weights(needed, count):
    facets = Facets(np.eye(count), np.full(count, 2.5), np.zeros(count), np.arange(count))
    density = cut_set_density(facets, needed)
    weights = weights_of(density, lambda u: (u >= 2.5).sum(axis=1) >= needed, 5000)
    assert_unbiased(weights, stats.binom.sf(needed - 1, count, ndtr(-2.5)), control=1.1)
    assert weights.std() < weights.mean()


def test_cut_sets_allow_more_planes_than_inputs():
    normals = np.array([[1, 0], [0, 1], [np.sqrt(0.5)] * 2])
    facets = Facets(normals, np.array([2, 2, 1.0]), np.zeros(3), np.arange(3))
    weights = weights_of(cut_set_density(facets, 3), lambda u: (u >= 2).all(axis=1))
    assert_unbiased(weights, ndtr(-2) ** 2, control=1.1)


@pytest.mark.parametrize("axes", [None, stats.ortho_group.rvs(6, random_state=0)[:5]])
def test_a_product_pools_like_coordinates_and_samples_its_own_density(axes):
    basis = np.eye(6) if axes is None else axes
    points = np.random.default_rng(1).standard_normal((2000, 6)) + 1.5 * basis[:2].sum(axis=0)
    density = Product.fit(points, np.full(2000, 1 / 2000), 2000, axes=axes)
    first, second, *rest = density.groups
    assert first == second
    assert len(set(rest)) == 1
    assert first not in rest
    weights = weights_of(density, lambda u: (u @ basis[:2].T >= 2).all(axis=1))
    assert_unbiased(weights, ndtr(-2) ** 2, control=1.15)


@given(st.lists(st.integers(0, 4), min_size=1, max_size=5), st.integers(0, 30))
def test_the_fast_mixture_equals_the_plain_one(ranks, size):
    rng = np.random.default_rng(size)
    parts = [
        SpikedGaussian(
            rng.normal(size=4),
            stats.ortho_group.rvs(4, random_state=rng)[:rank],
            rng.uniform(0.1, 3, rank),
            rng.uniform(0.5, 2),
        )
        for rank in ranks
    ]
    shares, points = rng.uniform(0.1, 1, len(parts)), 3 * rng.normal(size=(size, 4))
    expected = Mixture(shares, parts).joint_log_pdf(points)
    assert SpikedMixture(shares, parts).joint_log_pdf(points) == pytest.approx(expected)


def test_without_a_surrogate_the_correction_is_plain_importance_sampling():
    density = SpikedGaussian.round(np.array([3.0, 0]))
    sample = ImportanceSample(run_of(plane, 2), density)
    for size in (1500, 501, 999, *[200] * 10):
        sample.draw(size)
    points = sample.kept.points
    terms = np.exp(4.5 - 3 * points[:, 0]) * (points[:, 0] >= 3)
    assert sample.probability == pytest.approx(terms.mean(), rel=1e-12)
    assert sample.cov == pytest.approx(stats.sem(terms) / terms.mean(), rel=0.005)


def test_descents_that_scatter_far_more_than_promised_are_given_up():
    def g(u):  # a few descents meet the hidden mode early, and then carry the mean
        return np.minimum(5.5 - u[:, 0], np.where(u[:, 1] > 3.8, -1, 100))

    run = run_of(g, 2)
    assert repeat_descents(run, ndtr(-3.8), 0.05) is None
    assert run.evaluations < 6 * cost_of_repeating(ndtr(-3.8), 0.05)


def test_a_sample_knows_which_failures_it_cannot_reach():
    sample = ImportanceSample(
        run_of(lambda u: 4 - abs(u[:, 0]), 1), SpikedGaussian.round(np.array([4.0]))
    )
    sample.draw(1000)
    assert sample.unseen_share(np.array([[4.1], [4.5], [5.0], [-4.1]])) == 0.25
