"""Each stage of `estimate` with few solves, on its own."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import approx_fprime
from scipy.special import ndtr
from statistics_helpers import assert_unbiased

from rare_events import Hierarchy, Problem, models
from rare_events._estimate.prediction import design, likelihood, modes
from rare_events._estimate.prediction.contest import Contest
from rare_events._estimate.prediction.correction import Correction, choose, correct
from rare_events._estimate.prediction.features import Coordinates, Features
from rare_events._estimate.prediction.ladder import Ladder, paying_levels
from rare_events._estimate.prediction.ledger import Ledger
from rare_events._estimate.prediction.pool import Pool, quasi_random
from rare_events._estimate.prediction.predictor import Predictor
from rare_events._estimate.prediction.process import Process
from rare_events._estimate.prediction.region import Region
from rare_events._estimate.prediction.trend import Trend
from rare_events._estimate.prediction.warp import Warp
from rare_events._results.run import Run
from rare_events.densities.mixture import Mixture
from rare_events.densities.spiked import SpikedGaussian


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def plain(points):
    return Coordinates(points, points)


def pool_near(distance, rng, margins):
    density = Mixture([1], [SpikedGaussian.round(np.array([distance, 0.0]))])
    points, weights = quasi_random(density, 1024, rng)
    return Pool(points, weights, margins(points))


def taught(problem, points, rng):
    """A predictor that knows G at `points`."""
    ladder = Ladder(Run("test", problem, 0, 10**6, False), np.inf)
    predictor, values = Predictor(ladder, rng), ladder.solve("learning", 0, points)
    predictor.add(0, points, np.zeros_like(values), values)
    predictor.fit(40, explore=True)
    return predictor


@given(st.lists(st.floats(1e-9, 1e3), min_size=1, max_size=40), st.data())
def test_exactly_so_many_distinct_rows_are_chosen(shares, data):
    size, shares = data.draw(st.integers(1, len(shares))), np.array(shares)
    rows, inclusion = choose(shares, size, -shares, np.random.default_rng(size))
    assert len(set(rows)) == size
    assert ((inclusion > 0) & (inclusion <= 1)).all()


def test_each_row_is_chosen_as_often_as_it_is_told(rng):
    shares, expected = np.array([20.0, 4, 3, 2, 1]), np.array([1, 0.8, 0.6, 0.4, 0.2])
    draws = [choose(shares, 3, shares, rng) for _ in range(2000)]
    assert all(inclusion == pytest.approx(expected[rows]) for rows, inclusion in draws)
    counts = np.bincount(np.concatenate([rows for rows, _ in draws]))
    assert counts / 2000 == pytest.approx(expected, abs=4 * 0.5 / np.sqrt(2000))


@pytest.mark.parametrize("counts", [[60], [120, 60]], ids=["one rung", "two rungs"])
def test_the_correction_repairs_a_wrong_prediction(counts, rng):
    estimates = []
    for _ in range(100):
        pool = pool_near(3, rng, lambda u: (3.3 - u[:, 0]) / 0.15)

        def solve(rung, rows, u=pool.points):
            if rung + 1 < len(counts):
                return (2.8 - u[rows, 0]) / 0.15
            return np.where(u[rows, 0] >= 3, -np.inf, np.inf)

        estimates.append(correct(pool, counts, solve, rng))
    assert pool.probability < 0.5 * ndtr(-3)
    assert_unbiased(estimates, ndtr(-3), control=1.25)
    scatter = np.var([estimate.probability for estimate in estimates])
    assert np.mean([e.observed_variance + e.pool_variance for e in estimates]) > 0.6 * scatter


def test_solves_that_all_agree_do_not_prove_the_prediction_exact(rng):
    ledger, pool = Ledger(), pool_near(3, rng, lambda u: 1e6 * (3 - u[:, 0]))
    agreeing = Correction(1e-3, 0.0, 0.0, 0.0, np.empty(0, dtype=int), np.empty(0), 25)
    ledger.add(pool, agreeing, 25)
    assert (ledger.probability, ledger.cov) == pytest.approx((1e-3, 0.01))
    assert ledger.is_contradicted_by(agreeing._replace(probability=2e-3))
    assert not ledger.is_contradicted_by(agreeing._replace(probability=1.01e-3))


def test_the_pool_integrates_a_tail(rng):
    pools = [pool_near(4, rng, lambda u: 1e6 * (4 - u[:, 0])) for _ in range(20)]
    assert_unbiased(pools, ndtr(-4), control=1.02)


def test_the_likelihood_has_the_gradient_that_it_states(rng):
    z, prior = rng.standard_normal((2, 15, 3)), likelihood.Prior.of(3)
    data = likelihood.Data(Coordinates(*z), *rng.standard_normal((2, 15)), rng.random(15))
    vector = 0.3 * rng.standard_normal(len(prior.mean))
    differences = approx_fprime(
        vector, lambda v: likelihood.negative_log_posterior(v, data, prior)[0], 1e-6
    )
    gradient = likelihood.negative_log_posterior(vector, data, prior)[1]
    assert gradient == pytest.approx(differences, rel=1e-3, abs=1e-3)


@given(st.floats(-20, 20), st.floats(-5, 5), st.floats(-50, 50).filter(lambda g: abs(g) > 1e-3))
def test_a_warp_keeps_the_sign_and_can_be_undone(centre, log_width, g):
    warp = Warp(centre, log_width)
    assert np.sign(warp(g)) == np.sign(g)
    assert warp.inverse(warp(g)) == pytest.approx(g, abs=1e-8)


def test_a_discrete_input_takes_no_values_between_its_own(rng):
    problem = Problem(lambda x: x[:, 0], inputs=[stats.poisson(2), stats.norm()])
    points = 2 * rng.standard_normal((2000, 2))
    feature = Features(problem)(points).physical[:, 0]
    counts = problem.to_physical(points)[:, 0]
    assert feature == pytest.approx(np.polyval(np.polyfit(counts, feature, 1), counts), abs=1e-9)


def test_the_logarithm_of_a_lognormal_input_is_its_normal_score(rng):
    u = rng.standard_normal((50, 2))
    coordinates = Features(Problem(lambda x: x[:, 0], inputs=[stats.lognorm(0.4), stats.norm()]))(u)
    assert coordinates.logarithmic == pytest.approx(u, abs=1e-3)
    expected = np.expm1(0.4 * u[:, 0]) / np.sinh(0.4)
    assert coordinates.physical[:, 0] == pytest.approx(expected, abs=1e-3)


REGRESSIONS = {
    "process": (lambda rng: Process(2, rng), 60, 2),
    "trend": (lambda rng: Trend(50, is_normal=True), 300, 50),
}


@pytest.mark.parametrize("kind", REGRESSIONS)
@pytest.mark.parametrize("has_level_below", [False, True])
def test_a_regression_foresees_new_values(kind, has_level_below, rng):
    """With a level below, G holds a term that only that level can explain."""
    make, size, n = REGRESSIONS[kind]
    u, regression = rng.standard_normal((size + 200, n)), make(rng)
    below = has_level_below * rng.standard_normal(len(u))
    g = 2 - np.exp(0.3 * (u @ (1 / np.arange(1, n + 1)) + 0.1 * u[:, 0] * u[:, 1] + below))
    for _ in range(2):
        regression.fit(plain(u[:size]), below[:size], g[:size], 40)
    errors = regression.mean(plain(u[size:]), below[size:]) - regression.warped(g[size:])
    assert errors.std() < 0.05 * regression.warped(g).std()


def test_the_trend_measures_noise_and_its_calibration_follows_its_errors(rng):
    u, trend, below = rng.standard_normal((600, 5)), Trend(5, is_normal=True), np.zeros(300)
    g = 0.5 - u[:, 0] + 0.1 * rng.standard_normal(600)
    trend.fit(plain(u[:300]), below, g[:300], 1)
    trend.check(plain(u[300:]), below, g[300:])
    assert trend.calibration == pytest.approx(1, abs=0.25)
    trend.check(plain(u[300:]), below, g[300:] + 0.2)
    assert trend.calibration == pytest.approx(np.sqrt(5), abs=0.5)


def test_the_more_accurate_regression_leads_unless_the_run_explores(rng):
    n, below = 12, np.zeros(90)
    contest = Contest(Features(Problem(lambda u: u[:, 0], n)), n, rng)
    u = rng.standard_normal((180, n))
    g = u[:, 0] + (u**2).sum(axis=1) - 10
    contest.fit(plain(u[:90]), below, g[:90], 5, explore=True)
    contest.check(plain(u[90:]), below, g[90:])
    for explore, leader in [(True, Process), (False, Trend)]:
        contest.fit(plain(u[:90]), below, g[:90], 0, explore)
        assert isinstance(contest.leader, leader)


def test_both_design_points_of_a_two_sided_limit_are_found(rng):
    def g(u):
        return np.minimum(3 - u[:, 0], 4 + u[:, 0])

    found = modes.rough_design_points(g, 3 * rng.standard_normal((10, 2)))
    assert found == pytest.approx(np.array([[3, 0], [-4, 0]]), abs=0.01)


def test_the_region_covers_every_predicted_mode(rng):
    problem = Problem(lambda u: 16 - u[:, 0] ** 2, 2)
    region = Region(taught(problem, rng.uniform(-6, 6, (60, 2)), rng), 2, rng)
    region.update()
    assert region.draw(4096).probability == pytest.approx(2 * ndtr(-4), rel=0.05)


def test_lessons_lie_on_the_predicted_boundary(rng):
    pool = pool_near(3, rng, lambda u: (3 - u[:, 0]) / 0.1)
    points = design.doubtful_points(12, pool, np.empty((0, 2)), np.zeros((1, 2)), rng)
    assert abs(points[:, 0] - 3).max() < 0.3
    assert np.ptp(points[:, 1]) > 2


def test_a_scout_tries_the_heavy_tail_of_an_input_that_seems_idle(rng):
    problem = Problem(lambda x: 4 - x[:, 0], inputs=[stats.norm(), stats.gumbel_r()])
    predictor = taught(problem, rng.standard_normal((20, 2)), rng)
    assert design.scouts(2, predictor, 5.0, rng)[0].tolist() == [0, 6]


@pytest.mark.parametrize(
    ("costs", "dimensions", "expected"),
    [
        ([1, 2, 3], [2, 2, 2], [2]),
        ([1, 1000], [2, 2], [0, 1]),
        ([1, 2, 4, 8, 16, 32], [2] * 6, [1, 5]),
        ([1, 4, 16, 64], [1, 2, 3, 3], [1, 2, 3]),
    ],
)
def test_only_levels_that_pay_are_solved(costs, dimensions, expected):
    levels = Hierarchy([models.linear(n, 3.0) for n in dimensions], costs)
    assert paying_levels(levels) == expected
