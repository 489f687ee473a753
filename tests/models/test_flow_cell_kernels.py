import numpy as np
import pytest
from numba import njit

from rare_events._lanes import line_at, ones_between
from rare_events._simd import exp32
from rare_events.models._flow_cell.particle import euler_time


@pytest.mark.parametrize("fastmath", [False, {"contract", "reassoc"}])
def test_exp32_is_accurate_and_saturates(fastmath):
    @njit(fastmath=fastmath)
    def exponentiate(x):
        for i in range(len(x)):
            x[i] = exp32(x[i])
        return x

    x = np.linspace(-86.5, 88.7, 100_001, dtype=np.float32)
    np.testing.assert_allclose(exponentiate(x.copy()), np.exp(x.astype(float)), rtol=1.2e-7)
    edges = np.tile(np.float32([-np.inf, -1e30, -87, 0, 88.8, 1e30, np.inf, np.nan]), 20)
    expected = np.tile([0, 0, 0, 1, np.inf, np.inf, np.inf, np.nan], 20)
    np.testing.assert_array_equal(exponentiate(edges), expected)


def test_lanes_compute_like_arrays():
    @njit
    def combine(array):
        line = line_at(array, 17)
        line[1] = (2 * line[-1] - line[0][3]) / line[0] + ones_between(2, 5)

    array = np.arange(50, dtype=np.float32)
    expected = array.copy()
    expected[33:49] = (2 * array[1:17] - array[20]) / array[17:33] + np.isin(range(16), [2, 3, 4])
    combine(array)
    np.testing.assert_allclose(array, expected, rtol=1e-6)


def trace(stream):
    x, y = np.meshgrid(*[np.linspace(0, 1, 9)] * 2, indexing="ij")
    return euler_time((stream(x, y) - y).ravel(), np.arange(9), 9)


@pytest.mark.parametrize(("qx", "qy", "time"), [(2, 0.6, 0.5), (1, 3, 1 / 6), (1, -2, 0.25)])
def test_the_particle_stops_at_the_first_wall(qx, qy, time):
    assert trace(lambda x, y: qx * y - qy * x) == pytest.approx((time, 1 / np.hypot(qx, qy)))


def test_a_particle_at_rest_has_no_travel_time():
    assert np.isnan(trace(lambda x, y: 0 * x)).all()
