import numpy as np
import pytest
from flow_helpers import failure_centre, probability_estimates
from hypothesis import given
from hypothesis import strategies as st
from statistics_helpers import assert_unbiased

from rare_events import LimitStateError, models
from replication.analysis.solvers.scikit_fem import BARYCENTRIC, traced_time

THRESHOLD = 0.016
MODEL = models.groundwater()
U = np.random.default_rng(0).standard_normal((600, 10))


def test_levels_are_the_sources():
    assert MODEL.mesh_sizes == (1 / 2, 1 / 4, 1 / 8)
    assert MODEL.costs == (1 / 16, 1 / 4, 1)
    assert [level.dimension for level in MODEL] == [10] * 3


@pytest.mark.parametrize("quadrature", BARYCENTRIC)
@pytest.mark.parametrize("level", range(3))
def test_travel_time_meets_a_traced_streamline(level, quadrature):
    u = np.vstack([U[:3], 3 * U[3:5]])
    times = models.groundwater(quadrature=quadrature)[level](u) + THRESHOLD
    expected = [traced_time(point, 2 * 2**level, quadrature) for point in u]
    assert times == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("size", [0, 1e-15, 1e-12])
def test_a_streamline_along_edges_is_counted_once(size):
    for level in MODEL:
        assert level(size * U[:50]) == pytest.approx(1 - THRESHOLD, abs=1e-9)


def test_euler_steps_approach_the_streamline():
    settings = {"correlation_length": 0.64, "dimension": 10, "threshold": THRESHOLD}
    euler, exact = models.flow_cell(5, **settings), models.groundwater(6)[1:]
    gaps = [np.abs(a(U[:20]) - b(U[:20])).mean() for a, b in zip(euler, exact, strict=True)]
    assert np.polyfit(np.log(euler.mesh_sizes), np.log(gaps), 1)[0] > 0.8


def test_a_value_does_not_depend_on_its_batch():
    assert MODEL(U)[::50] == pytest.approx([MODEL(u)[0] for u in U[::50]], rel=1e-12)


@given(scale=st.floats(0, 30), seed=st.integers(0, 1000))
def test_any_field_has_a_positive_time_or_is_refused(scale, seed):
    try:
        time = MODEL(scale * np.random.default_rng(seed).standard_normal(10))[0] + THRESHOLD
    except LimitStateError:
        assert scale > 3
    else:
        assert 0 <= time < np.inf


def test_a_hopeless_field_is_refused_and_named():
    with pytest.raises(LimitStateError, match="cannot be solved") as refusal:
        MODEL[-1].limit_state(np.stack([U[0], 100 * U[1]]))
    np.testing.assert_array_equal(refusal.value.point, 100 * U[1])


@pytest.mark.parametrize(
    ("quadrature", "probability"),
    [("centroid", 1.23e-8), ("edge_midpoints", 9.5e-9), ("vertices", 4.6e-9)],
)
def test_failure_probability(quadrature, probability):
    model = models.groundwater(quadrature=quadrature)
    estimates = probability_estimates(model, failure_centre(model, 1000), 1000)
    assert_unbiased(estimates, probability, truth_cov=0.01)


@pytest.mark.parametrize(
    ("name", "value"),
    [("levels", 0), ("levels", 10), ("quadrature", "gauss"), ("threshold", -1), ("dimension", 0)],
)
def test_bad_arguments_are_named(name, value):
    with pytest.raises(ValueError, match=name):
        models.groundwater(**{name: value})
