"""Discretisation errors far below the sampling error of either level."""

from rare_events.estimators.line_sampling import line_sampling
from rare_events.problem import Hierarchy
from rare_events.results.result import Result


def line_sampling_on_each_level(
    levels: Hierarchy, *, samples: int, seed: int = 0
) -> dict[str, Result]:
    """Variant k is level k, from 1. All levels share the seed, so their errors nearly cancel."""
    return {
        str(number): line_sampling(level, samples=samples, check=False, seed=seed, progress=False)
        for number, level in enumerate(levels, start=1)
    }
