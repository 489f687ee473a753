import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import expon, gamma, norm
from statistics_helpers import STANDARD_ERRORS, assert_unbiased, repeat

from rare_events import ConvergenceWarning, Problem, line_sampling, models
from rare_events._steps.run import lognormal_interval

CONVEX = 4.207306e-3


@given(beta=st.floats(-4, 12), dimension=st.integers(1, 40))
def test_half_spaces_are_exact(beta, dimension):
    result = line_sampling(models.linear(dimension, beta), samples=2, seed=0)
    assert result.converged
    assert result.probability == pytest.approx(ndtr(-beta), rel=1e-7)
    assert result.cov < 1e-7


@pytest.mark.parametrize("direction", [None, [1, 0.8]])
def test_the_estimate_is_unbiased_and_its_error_bar_is_right(direction):
    runs = 150
    results = repeat(line_sampling, models.convex(), runs, samples=200, direction=direction)
    assert_unbiased(results, CONVEX, control=1.03)
    spread = np.std([result.probability for result in results], ddof=1) / CONVEX
    claimed = np.mean([result.cov for result in results])
    assert claimed / spread == pytest.approx(1, abs=STANDARD_ERRORS / np.sqrt(2 * runs))


@pytest.mark.parametrize(
    "distort",
    [
        np.sign,
        np.cbrt,
        lambda g: g**3,
        lambda g: np.expm1(8 * g),
        lambda g: np.maximum(g, 0),
        lambda g: np.where(g > 0, np.inf, -np.inf),
    ],
)
def test_only_the_sign_of_g_matters(distort):
    convex, settings = models.convex(), {"samples": 50, "direction": [1, 1], "seed": 0}
    result = line_sampling(Problem(lambda u: distort(convex(u)), 2), **settings)
    plain = line_sampling(convex, **settings)
    assert result.probability == pytest.approx(plain.probability, rel=4e-4)
    assert result.evaluations < 50 * 60


def test_lines_that_never_or_always_fail_count():
    def g(u):
        return np.select([u[:, 1] > 1, u[:, 1] < -1.5], [1.0, -1.0], 1 - u[:, 0] + u[:, 1] / 2)

    truth = ndtr(-1.5) + quad(lambda z: norm.pdf(z) * ndtr(-1 - z / 2), -1.5, 1)[0]
    results = repeat(line_sampling, Problem(g, 2), 30, direction=[1, 0])
    assert_unbiased(results, truth, control=1.1)


def test_lines_advance_together_at_a_few_evaluations_each():
    sizes, levels = [], models.flow_rate(levels=6)
    problem = Problem(lambda u: sizes.append(len(u)) or levels(u), 10)
    result = line_sampling(problem, samples=3000, seed=0)
    assert result.evaluations == sum(sizes) < 5 * 3000
    assert len(sizes) < 40
    assert (levels(result.samples) <= 0).all()


@pytest.mark.parametrize(
    ("problem", "direction", "reason"),
    [
        (models.series_system(), None, "several modes"),
        (models.parabolic(), None, "several modes"),
        (models.linear(2, 3), [-1, -1], "direction is wrong|no line"),
        (Problem(lambda u: np.abs(u[:, 0] - 3.2) - 0.2, 2), None, "bounded"),
        (Problem(lambda u: 1 + u[:, 0] ** 2, 2), None, "FORM found no direction"),
        (Problem(lambda u: 1 + u[:, 0] ** 2, 2), [1, 0], "no line"),
    ],
)
def test_broken_assumptions_are_reported(problem, direction, reason):
    with pytest.warns(ConvergenceWarning, match=reason):
        result = line_sampling(problem, direction=direction, seed=0)
    assert not result.converged
    assert result.interval is None


def test_finished_batches_survive_the_end_of_the_budget():
    with pytest.warns(ConvergenceWarning, match="max_evaluations"):
        result = line_sampling(models.convex(), samples=10**5, max_evaluations=20_000, seed=0)
    assert result.evaluations <= 20_000
    assert result.probability == pytest.approx(CONVEX, rel=0.05)


@pytest.mark.parametrize(
    ("name", "value"),
    [("samples", 1), ("direction", [0, 0]), ("direction", [1]), ("tolerance", 0)],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        line_sampling(models.convex(), **{name: value})


@pytest.mark.filterwarnings("ignore::rare_events.ConvergenceWarning")
def test_the_interval_allows_for_rare_lines():
    problem, truth = Problem(lambda x: 16 - x.sum(axis=1), inputs=[expon()] * 3), gamma(3).sf(16)
    runs = (line_sampling(problem, check=False, seed=seed) for seed in range(200))
    quiet = [result for result in runs if not result.message]
    least = 0.9 - STANDARD_ERRORS * np.sqrt(0.9 * 0.1 / len(quiet))

    def coverage(intervals):
        return np.mean([lower < truth < upper for lower, upper in intervals])

    assert coverage(result.interval for result in quiet) > least
    assert coverage(lognormal_interval(r.probability, r.cov) for r in quiet) < least
