"""Each way in which a system fails, against planes."""

import pickle

import numpy as np
import pytest
from scipy import stats

from rare_events import Problem, estimate, subset_simulation

INPUTS = {"load": stats.norm(10, 2), "strength": stats.norm(20, 1.5), "stiffness": stats.norm(5, 1)}
# The reliability index and α of each. A third, the uplift, hardly ever fails.
EXACT = {"stress": (4.0, [0.8, -0.6, 0]), "sag": (3.7, [0, 0, -1])}


def g(load, strength, stiffness):
    return {"stress": strength - load, "sag": 1000 * (stiffness - 1.3), "uplift": load + 2}


@pytest.mark.parametrize(("budget", "seed"), [(60, 1), (60, 2), (60, 5), (60, 10), (None, 1)])
def test_each_mode_has_its_own_answers(budget, seed):
    result = estimate(Problem(g, inputs=INPUTS, system="series"), budget=budget, seed=seed)
    result = pickle.loads(pickle.dumps(result))
    for name, (index, alpha) in EXACT.items():
        mode, truth = result.components[name], stats.norm.sf(index)
        low, high = mode.interval
        assert low <= mode.probability <= high < 2 * low
        assert abs(mode.probability - truth) < high - low
        assert mode.reliability_index == pytest.approx(index, abs=0.06)
        assert list(mode.alpha.values()) == pytest.approx(alpha, abs=0.02)
        assert mode.named_design_point["load"] == pytest.approx(10 + 2 * index * alpha[0], abs=0.1)
    assert result.design_point_components == ("sag",)
    assert (
        result.component_shares["sag"]
        == result.component_shares[1]
        == pytest.approx(0.77, abs=0.08)
    )
    uplift = result.components["uplift"]
    assert uplift.interval is None or uplift.interval[0] < stats.norm.sf(6) < uplift.interval[1]
    assert (uplift.probability is None) == (uplift.interval is None) == bool(uplift.message)
    assert list(result.solves)[-3:] == [*EXACT, "uplift"]


def test_a_parallel_systems_components_fail_more_often_than_it_does():
    result = estimate(Problem(lambda u: 2 - u, 2, system="parallel"), budget=60, seed=1)
    assert result.components["G[1]"].probability == pytest.approx(stats.norm.sf(2), rel=0.05)
    assert result.probability < result.components["G[1]"].probability / 20


def test_another_method_has_shares_by_name_and_says_what_it_lacks():
    result = subset_simulation(Problem(g, inputs=INPUTS, system="series"), check=False, seed=1)
    shares = result.component_shares
    assert (shares["uplift"], type(shares[::-1]), type(2 * shares)) == (0, np.ndarray, np.ndarray)
    with pytest.raises(KeyError, match="'weld' is none of stress, sag, uplift"):
        shares["weld"]
    with pytest.raises(KeyError, match="Only estimate"):
        result.components["sag"]


def test_a_component_that_no_solve_has_failed_has_no_number():
    def capped(u):
        return {"near": 2 - u[:, 0], "capped": np.minimum(1, 7 - u[:, 1])}

    mode = estimate(Problem(capped, 2, system="series"), budget=60, seed=1).components["capped"]
    assert (mode.probability, mode.interval, mode.reliability_index) == (None, None, None)
    assert "no answer" in mode.message
