"""The models with one wrong Karhunen–Loève constant, which accounts for three printed values.

On (−½, ½) the eigenfunctions are cos wx and sin wx, with squared norms ½ ± sin(w)/2w. Here the
sines are divided by the cosines' norm, which is the same as scaling every second input.
"""

from functools import partial

import numpy as np

from rare_events._util.types import Array
from rare_events.models._diffusion import coefficient, diffusion
from rare_events.models._flow_rate import flow_rate
from rare_events.models._karhunen_loeve import IntervalExpansion
from rare_events.problem import Problem


def misnormalised_diffusion() -> Problem:
    """The finest level of `diffusion`, for which Article III prints 1.682e-4."""
    return _with_wrong_sines(diffusion()[-1], coefficient().expansion)


def misnormalised_flow_rate(correlation_length: float) -> Problem:
    """The finest level of `flow_rate`, for which Article II prints 3.38e-4 and 7.18e-5."""
    problem = flow_rate(correlation_length)[-1]
    return _with_wrong_sines(problem, IntervalExpansion(correlation_length, problem.dimension))


def _with_wrong_sines(problem: Problem, expansion: IntervalExpansion) -> Problem:
    w = expansion.frequencies[1::2]
    scales = np.ones(problem.dimension)
    scales[1::2] = np.sqrt((w - np.sin(w)) / (w + np.sin(w)))
    return Problem(partial(_with_scaled_inputs, problem, scales), problem.dimension)


def _with_scaled_inputs(problem: Problem, scales: Array, u: Array) -> Array:
    return problem.limit_state(u * scales)
