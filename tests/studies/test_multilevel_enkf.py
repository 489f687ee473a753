"""The multilevel EnKF, and the comparison of costs at equal error."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr
from statistics_helpers import assert_unbiased, repeat

from rare_events import ConvergenceWarning, Hierarchy, Problem
from replication.analysis.outlook.equal_error import cost_on_curve, least_cost
from replication.recipes.multilevel_enkf import multilevel_enkf

SLOPES = 1 / np.arange(1, 9)
SETTINGS = {"samples": 800, "weight_cov": 2, "ensemble_level": 1}


def plane(terms, distance):
    return Problem(lambda u: distance - u @ SLOPES[:terms], dimension=terms)


# The last two levels raise the probability by about 60% and 35%.
PLANES = Hierarchy([plane(1, 9), plane(3, 3.5), plane(5, 3.45), plane(8, 3.4)], costs=[1, 2, 4, 8])


@pytest.mark.parametrize("telescoping", [True, False])
def test_the_estimate_is_that_of_the_finest_level(telescoping):
    runs = repeat(multilevel_enkf, PLANES, 250, telescoping=telescoping, **SETTINGS)
    assert_unbiased(runs, ndtr(-3.4 / np.linalg.norm(SLOPES)), control=0.75)


@pytest.mark.parametrize("telescoping", [True, False])
def test_the_cost_is_that_of_every_solve(telescoping):
    solves = np.zeros(len(PLANES), dtype=int)

    def counted(level):
        def limit_state(u):
            solves[level] += len(u)
            return PLANES[level](u)

        return Problem(limit_state, dimension=PLANES[level].dimension)

    levels = Hierarchy(map(counted, range(len(PLANES))), PLANES.costs)
    result = multilevel_enkf(levels, telescoping=telescoping, seed=0, **SETTINGS)
    assert solves[[0, 2, 3]].tolist() == ([0, 600, 200] if telescoping else [0, 0, 800])
    assert result.evaluations == solves.sum()
    assert result.cost == pytest.approx(solves @ PLANES.costs)


def test_an_ensemble_that_stalls_gives_an_unconverged_run_with_its_cost():
    never = Problem(lambda u: 1 + u[:, 0] ** 2, dimension=2)
    with pytest.warns(ConvergenceWarning, match="the ensemble stopped"):
        result = multilevel_enkf(
            Hierarchy([never, never], [1, 4]), samples=20, weight_cov=1, ensemble_level=0, seed=0
        )
    assert not result.converged
    assert result.cost == result.evaluations / 4 > 0


@pytest.mark.parametrize(("target", "cost"), [(0.5, 100), (0.3, 16 / 0.09), (0.05, np.inf)])
def test_a_cost_is_interpolated_and_never_extrapolated(target, cost):
    errors = np.array([[0.4], [0.2], [0.1]])
    assert cost_on_curve(errors, 16 / errors**2, target) == pytest.approx([cost])


def test_the_least_cost_is_that_of_the_best_setting():
    signs = np.tile([-1, 1], 20)
    runs = pd.concat(
        pd.DataFrame({"estimate": 1 + signs * spread / samples**0.5}).assign(
            kernel=kernel, samples=samples, cost=samples, steps=1
        )
        for kernel, spread in (("poor", 3), ("good", 2))
        for samples in (1600, 100, 400)
    )
    costs = least_cost(runs, 1.0, [0.08, 0.16], lambda **_: 0)
    assert costs[:, 0] == pytest.approx([(2 / 0.08) ** 2, (2 / 0.16) ** 2])
