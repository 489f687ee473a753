"""Tests that each line is safe up to its crossing and fails from there on."""

import numpy as np
from scipy.special import log_ndtr, ndtri, ndtri_exp

from rare_events._steps.assumptions.diagnostics import USE_ESTIMATE, look, side_generator
from rare_events._steps.design_points.crossings import Crossings
from rare_events._steps.run import Run, Stalled
from rare_events._util.types import Array

_LINES_AT_ENDS, _LINES_BETWEEN = 100, 32
_UNCHECKED_SHARE = 0.01
# Nearer to the crossing than this, a wrong sign may be a rough G and not a second crossing.
_MARGIN = 0.1


def require_one_crossing(run: Run, lines: Crossings, probability: float) -> None:
    """Stop the run if a line has the wrong sign at a far end."""
    far = _far(lines, probability)
    feet, distances = lines.feet[:_LINES_AT_ENDS], lines.distances[:_LINES_AT_ENDS]
    wrong = np.zeros(len(feet), dtype=bool)
    for end in (-far, far):
        wrong |= _contradicts(run.evaluate(feet + end * lines.direction), end, distances)
    if wrong.any():
        raise Stalled(
            f"{wrong.sum()} of {len(feet)} checked lines do not pass once from safe to failed: "
            "the direction is wrong, or the failure domain is bounded or has several modes; "
            f"{USE_ESTIMATE}"
        )


def crossings_between(run: Run, lines: Crossings, probability: float) -> str | None:
    """The ends cannot show a pair of further crossings: try points before and after the first."""
    far, rng = _far(lines, probability), side_generator(run)
    chosen = np.arange(_LINES_BETWEEN) % len(lines.feet)
    feet, distances = lines.feet[chosen], lines.distances[chosen]
    crossing = distances.clip(-far, far)
    shares = (np.arange(_LINES_BETWEEN) + rng.random(_LINES_BETWEEN)) / _LINES_BETWEEN
    before = crossing - shares * (crossing + far)
    after = -ndtri_exp(log_ndtr(-crossing - _MARGIN) + np.log1p(-shares))
    wrong = np.zeros(len(feet), dtype=bool)
    for places in (before, after):
        wrong |= _contradicts(
            look(run, feet + np.outer(places, lines.direction)), places, distances
        )
    if not wrong.any():
        return None
    return (
        f"{wrong.sum()} of {len(feet)} checked lines cross G = 0 more than once, or G is noisy, "
        f"so the probability may be far off: {USE_ESTIMATE}"
    )


def _far(lines: Crossings, probability: float) -> float:
    """As far out as a second crossing could change the estimate by 1%."""
    far = -ndtri(_UNCHECKED_SHARE * max(min(probability, 1 - probability), 1e-300))
    return min(far, lines.reach)


def _contradicts(values: Array, places: Array | float, distances: Array) -> Array:
    wrong_sign = np.where(places > distances, values > 0, values <= 0)
    return wrong_sign & (np.abs(places - distances) > _MARGIN)
