"""The table of differences from scikit-fem samples the limit state, and would show a fault."""

import numpy as np
import pytest

from rare_events import models
from replication.analysis.solvers.differences import differences_by_mesh, near_limit_state
from replication.analysis.solvers.scikit_fem import paired_models

PAIRS = paired_models()


def test_samples_lie_on_both_sides_of_the_limit_state_and_close_to_it():
    problem = models.linear(dimension=20, beta=4)
    u, slopes = near_limit_state(problem, 40, np.random.default_rng(1))
    distances = u.sum(axis=1) / np.sqrt(20) - 4
    assert -0.25 < distances.min() < 0 < distances.max() < 0.25
    np.testing.assert_allclose(problem(u) / slopes, distances, atol=1e-9)


@pytest.mark.parametrize("name", PAIRS)
def test_the_solvers_agree_far_better_than_two_meshes_do(name):
    rows = differences_by_mesh(PAIRS[name], 2, np.random.default_rng(2))
    _, second = next(rows), next(rows)
    assert second.largest_shift < 1e-3
    assert second.largest_difference < 1e-2 * second.coarser_difference


def test_a_solver_on_the_wrong_mesh_would_be_seen():
    pair = PAIRS["Flow rate, correlation length 0.3"]
    wrong = pair._replace(assembled=lambda u, cells: pair.assembled(u, 2 * cells))
    assert next(differences_by_mesh(wrong, 4, np.random.default_rng(3))).largest_shift > 0.01
