"""The last step of a method that adapts its own density, and so may have fitted a bad one."""

import math
from typing import Any

from rare_events._steps.run import Run, Stalled
from rare_events._steps.sampling.importance import failure_log_weights, weighted_outcome
from rare_events._steps.sampling.weights import effective_sample_size, log_mean
from rare_events._util.types import Array
from rare_events.densities.base import Density

_ENOUGH_EFFECTIVE_SAMPLES = 25  # a CoV of 20%


def is_degenerate(log_weights: Array, dimension: int) -> bool:
    """Whether so few weights carry the mean that neither it nor its error can be trusted."""
    # A small run cannot have that many; it needs a tenth of its samples and one for each input.
    needed = min(_ENOUGH_EFFECTIVE_SAMPLES, max(len(log_weights) / 10, dimension))
    return effective_sample_size(log_weights) < needed


def outcome_unless_degenerate(
    run: Run, density: Density, points: Array, values: Array, advice: str
) -> dict[str, Any]:
    """The importance sampling estimate. The run stalls if a few weights carry it."""
    log_weights = failure_log_weights(density, points, values)
    if is_degenerate(log_weights, run.dimension):
        size = effective_sample_size(log_weights)
        probability = math.exp(min(log_mean(log_weights), 0.0))
        run.keep(probability, effective_sample_size=size, samples=points, values=values)
        raise Stalled(
            f"the density is degenerate: {len(points):,} samples count as {size:.1f}; {advice}"
        )
    return weighted_outcome(run, points, values, log_weights)
