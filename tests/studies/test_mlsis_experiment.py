"""The experiments on the bias of MLSIS measure what they say."""

import pytest
from scipy.special import ndtr
from statistics_helpers import assert_unbiased

from rare_events import Hierarchy, Problem, mlsis
from replication.recipes.mlsis_experiment import mlsis_experiment

# On the scale of the diffusion problem, with levels so close that no variant should be biased.
LEVELS = Hierarchy(
    [Problem(lambda u, beta=beta: 0.01 * (beta - u[:, 0]), dimension=2) for beta in (2.52, 2.5)]
)
SETTINGS = {"kernel": "vmfn", "samples": 300, "weight_cov": 0.5}


@pytest.mark.parametrize(
    "experiment", ["published", "burn_in", "short_bridges", "early_bridges", "borrowed"]
)
def test_each_variant_estimates_the_probability(experiment):
    runs = [mlsis_experiment(LEVELS, experiment=experiment, seed=s, **SETTINGS) for s in range(12)]
    for variant in runs[0]:
        estimates = [run[variant] for run in runs]
        assert_unbiased(estimates, ndtr(-2.5), truth_cov=0.015)


def test_the_published_variant_is_mlsis():
    result = mlsis_experiment(LEVELS, experiment="published", seed=3, **SETTINGS)["published"]
    assert result.probability == mlsis(LEVELS, seed=3, **SETTINGS).probability


def test_both_borrowers_take_the_same_steps():
    first, second = mlsis_experiment(LEVELS, experiment="borrowed", seed=0, **SETTINGS).values()
    assert [s["sigma"] for s in first.steps] == [s["sigma"] for s in second.steps]
    assert first.probability != second.probability
