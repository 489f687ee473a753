"""The user's gradient of G, which takes names and constants as G does."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rare_events._util.types import Array
from rare_events.evaluation.arguments import Layout, ways_to_call
from rare_events.problem.names import in_order
from rare_events.problem.problem import Problem


def physical_gradient(function: Callable[..., Any], layout: Layout) -> Callable[[Array], Array]:
    """From one point's random inputs to the derivatives of G with respect to them."""
    call = ways_to_call(function, layout, system=False, role="gradient")[0]
    size = len(layout.random)

    def gradient(x: Array) -> Array:
        slopes = np.asarray(in_order("gradient", call(x), layout.random), dtype=float).ravel()
        if len(slopes) == len(layout.declared) > size:
            return slopes[[name not in layout.constants for name in layout.declared]]
        if len(slopes) != size:
            raise ValueError(f"gradient must return {size} numbers, not {len(slopes)}")
        return slopes

    return gradient


def standard_gradients(
    problem: Problem, gradient: Callable[[Array], Array], points: Array
) -> Array:
    """The chain rule: from a `physical_gradient` to ∇G at these standard normal points."""
    factor, step = problem._correlation_factor, 2.0**-14
    shift = np.full(problem.dimension, step)
    if factor is not None:
        shift = np.linalg.solve(factor, shift)  # moves every input's normal score alike
    stretch = problem.to_physical(points + shift) - problem.to_physical(points - shift)
    slopes = np.array([gradient(x) for x in problem.to_physical(points)]).reshape(points.shape)
    by_score = slopes * stretch / (2 * step)
    return by_score if factor is None else by_score @ factor
