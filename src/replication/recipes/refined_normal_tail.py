"""A multilevel estimator on the normal tail, with or without selective refinement."""

from collections.abc import Callable
from typing import Any

from rare_events._util.types import Seed
from rare_events.estimators.cross_entropy import multilevel_cross_entropy
from rare_events.estimators.multilevel_monte_carlo import multilevel_monte_carlo
from rare_events.models._normal_tail import noise_width
from rare_events.problem import Hierarchy
from rare_events.results.result import Result
from replication.recipes.as_published import as_published

_ESTIMATORS: dict[str, Callable[..., Result]] = {
    "multilevel_cross_entropy": multilevel_cross_entropy,
    "multilevel_monte_carlo": multilevel_monte_carlo,
}


def refined_normal_tail(
    levels: Hierarchy, *, method: str, selective: bool, seed: Seed = None, **settings: Any
) -> Result:
    bounds = [noise_width(level) / 2 for level in range(len(levels))] if selective else None
    return as_published(_ESTIMATORS[method])(levels, error_bounds=bounds, seed=seed, **settings)
