import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from flow_helpers import failure_centre, probability_estimates
from hypothesis import given
from hypothesis import strategies as st
from statistics_helpers import assert_unbiased

from rare_events import LimitStateError, models
from replication.analysis.solvers import flow_cell as reference

THRESHOLD = 0.03
MODEL = models.flow_cell()
FULL = models.flow_cell(level_dependent_dimension=False)
each_level = pytest.mark.parametrize("level", range(6))


def prior(count, dimension=150):
    return np.random.default_rng(count).standard_normal((count, dimension))


def oracle(u, level):
    return np.array([reference.solve(point, 4 * 2**level).travel_time for point in u])


def relative_errors(problem, u, times):
    return np.abs((problem(u) + THRESHOLD) / times - 1)


@pytest.fixture(scope="module")
def centre():
    return failure_centre(FULL[2])


@pytest.fixture(scope="module")
def failed(centre):
    u = centre + prior(200)
    return u[FULL(u) <= 0]


def test_levels_are_the_articles():
    assert [level.dimension for level in MODEL] == [10, 20, 40, 80, 150, 150]
    assert [level.dimension for level in FULL] == [150] * 6
    assert MODEL.mesh_sizes == tuple(2.0 ** -np.arange(2, 8))
    assert MODEL.costs == tuple(4.0 ** np.arange(-5, 1))
    assert models.flow_cell(levels=2).dimension == 20


@each_level
def test_a_uniform_medium_takes_unit_time(level):
    assert FULL[level](np.zeros(150)) == pytest.approx(1 - THRESHOLD, abs=1e-6)


@each_level
@pytest.mark.parametrize("region", ["prior", "failure"])
def test_travel_time_meets_scikit_fem(level, region, failed):
    count = 15 if level < 4 else 7
    u = (prior(count) if region == "prior" else failed[:count])[:, : MODEL[level].dimension]
    assert len(u) == count
    errors = relative_errors(MODEL[level], u, oracle(u, level))
    assert np.median(errors) < 1e-5
    # An Euler step that lands across an edge moves the time by a step's share at most.
    assert errors.max() < 1e-2


@pytest.mark.parametrize("level", [0, 2, 4])
def test_the_precise_solver_meets_scikit_fem(level, failed):
    u = np.vstack([prior(1), failed[:1]])
    times = [FULL[level].limit_state.precise_time(point) for point in u]
    assert times == pytest.approx(oracle(u, level), rel=1e-10)


def test_both_solvers_agree_beyond_the_articles_meshes():
    fine, u = models.flow_cell(levels=7)[-1], prior(1)
    assert relative_errors(fine, u, fine.limit_state.precise_time(u[0])) < 5e-5


@pytest.mark.parametrize("level", range(5))
def test_extreme_fields_are_solved_correctly(level, failed):
    u = 3 * np.vstack([prior(8), failed[:2]])
    assert relative_errors(FULL[level], u, oracle(u, level)).max() < 2e-5


def test_extreme_fields_on_the_finest_mesh_take_either_solver():
    u, model = 3 * prior(30), FULL[-1].limit_state
    kept = u[~np.isnan(model.fast(u))]
    assert 0 < len(kept) < len(u)
    assert relative_errors(FULL, kept, [model.precise_time(point) for point in kept]).max() < 2e-5
    assert relative_errors(FULL, u[:2], oracle(u[:2], 5)).max() < 2e-5


@pytest.mark.parametrize("scale", [30, 1e4, 1e300, np.inf, np.nan])
def test_a_hopeless_field_is_refused_and_named(scale):
    u = prior(3)
    u[1] *= scale
    with pytest.raises(LimitStateError, match="cannot be solved") as refusal:
        FULL[3].limit_state(u)
    np.testing.assert_array_equal(refusal.value.point, u[1])


@given(scale=st.floats(0, 12), seed=st.integers(0, 1000), level=st.integers(0, 2))
def test_any_field_is_solved_or_refused(scale, seed, level):
    u = scale * np.random.default_rng(seed).standard_normal((1, 150))
    model = FULL[level].limit_state
    try:
        time = model(u)[0] + THRESHOLD
    except LimitStateError:
        assert scale > 3
    else:
        assert time == pytest.approx(model.precise_time(u[0]), rel=2e-5)


@each_level
def test_a_value_does_not_depend_on_its_batch(level):
    u, model = prior(12), FULL[level].limit_state
    together = model(u)
    # Overflowing samples leave infinities and NaN in the work arrays.
    assert np.isnan(model.fast(1e3 * u)).all()
    np.testing.assert_array_equal(np.concatenate([model(point[None]) for point in u]), together)
    np.testing.assert_array_equal(model(np.asfortranarray(u)[::-1])[::-1], together)


def test_threads_and_copies_give_the_same_values():
    batches = prior(400).reshape(8, 50, 150)
    expected = [FULL(batch) for batch in batches]
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(FULL, batches)), expected)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(FULL))(batches[0]), expected[0])


def test_keywords_reach_the_solver():
    model = models.flow_cell(levels=4, threshold=0.5, correlation_length=0.2, dimension=7)
    u = prior(1, 7)
    expected = reference.solve(u[0], 32, correlation_length=0.2).travel_time
    assert model(u) + 0.5 == pytest.approx(expected, rel=2e-5)


def test_failure_probability_at_h_1_32(centre):
    assert_unbiased(probability_estimates(FULL[3], centre, 2000), 4.41e-7, truth_cov=0.01)


def test_the_oracle_conserves_mass_and_ends_on_the_boundary():
    solution = reference.solve(prior(1)[0], 8)
    lower, upper = solution.velocity.reshape(2, 8, 8, 2)
    discharge = np.concatenate([upper[..., 0].mean(axis=1), lower[..., 0].mean(axis=1)])
    assert discharge == pytest.approx(discharge[0], rel=1e-12)
    steps = np.linalg.norm(np.diff(solution.path, axis=0), axis=1)
    assert steps[:-1] == pytest.approx(1 / 16)
    assert solution.path[0] == pytest.approx([0, 0.5])
    assert solution.path[-1, 0] == pytest.approx(1)
    assert solution.centroids[0] == pytest.approx([2 / 24, 1 / 24])


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("levels", 0),
        ("levels", 9),
        ("level_dependent_dimension", "yes"),
        ("threshold", 0),
        ("correlation_length", -1),
        ("dimension", 2.5),
    ],
)
def test_bad_arguments_are_named(name, value):
    with pytest.raises(ValueError, match=name):
        models.flow_cell(**{name: value})
