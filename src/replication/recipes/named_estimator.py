"""Lets one study compare several estimators."""

from collections.abc import Callable
from typing import Any

from rare_events._util.types import Seed
from rare_events.estimators.cbree import cbree
from rare_events.estimators.cross_entropy import cross_entropy, multilevel_cross_entropy
from rare_events.estimators.enkf import enkf
from rare_events.estimators.importance_sampling import importance_sampling
from rare_events.estimators.line_sampling import line_sampling
from rare_events.estimators.monte_carlo import monte_carlo
from rare_events.estimators.multilevel_monte_carlo import multilevel_monte_carlo
from rare_events.estimators.sis import mlsis, sis
from rare_events.estimators.subset_simulation import multilevel_subset_simulation, subset_simulation
from rare_events.problem import Hierarchy, Problem
from rare_events.results.result import Result
from replication.recipes.as_published import as_published

_ESTIMATORS: list[Callable[..., Result]] = [
    cbree,
    cross_entropy,
    enkf,
    importance_sampling,
    line_sampling,
    mlsis,
    monte_carlo,
    multilevel_cross_entropy,
    multilevel_monte_carlo,
    multilevel_subset_simulation,
    sis,
    subset_simulation,
]


def named_estimator(
    problem: Problem | Hierarchy, *, method: str, seed: Seed = None, **settings: Any
) -> Result:
    estimators = {estimator.__name__: estimator for estimator in _ESTIMATORS}
    return as_published(estimators[method])(problem, seed=seed, **settings)
