"""Selective refinement: solve on a finer level only where the coarser one leaves doubt.

Elfverson, Hellman and Målqvist, SIAM/ASA J. Uncertain. Quantif. 4(1), 2016, in the form of
Algorithm 2 in Riedl (2018).
"""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from rare_events._steps.run import Run, Stalled
from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.problem import Hierarchy


def checked_bounds(error_bounds: Iterable[float] | None, levels: Hierarchy) -> list[float] | None:
    """The argument `error_bounds` as one non-negative number for each level."""
    if error_bounds is None:
        return None
    given = list(error_bounds) if isinstance(error_bounds, Iterable) else []
    bounds = [checks.finite("error_bounds", bound) for bound in given]
    if len(bounds) != len(levels) or min(bounds) < 0:
        raise ValueError(
            f"error_bounds must hold one non-negative number for each of the {len(levels)} "
            f"levels, not {error_bounds!r}"
        )
    return bounds


def _failure(values: Array) -> float:
    return 0.0


def evaluate_selectively(
    run: Run,
    points: Array,
    level: int,
    bounds: list[float] | None,
    threshold: Callable[[Array], float] = _failure,
) -> Array:
    """G on `level`; given bounds, a coarser value wherever that is on the same side for sure."""
    if bounds is None:
        return run.evaluate(points, level)
    *_, values = refinements(run, points, bounds[: level + 1], threshold)
    return values


def refinements(
    run: Run, points: Array, bounds: list[float], threshold: Callable[[Array], float] = _failure
) -> Iterator[Array]:
    """Yield the best known values of G after each level that has a bound, coarsest first.

    `bounds[ℓ]` bounds |G − G_ℓ|. The last values lie on the same side of the threshold as those
    of the last level do. The threshold may depend on the values, as a quantile does, provided
    that it never falls when one of them rises; it then comes out exactly as well.
    """
    values = run.evaluate(points, 0)
    yield values
    errors = np.full(len(points), bounds[0], dtype=float)
    for level in range(1, len(bounds)):
        # Two bounds separate a value from the last level's: its own and that level's.
        lowest, highest = values - (errors + bounds[-1]), values + (errors + bounds[-1])
        in_doubt = (lowest <= threshold(highest)) & (highest >= threshold(lowest))
        finer = run.evaluate(points[in_doubt], level)
        _check_bounds(values[in_doubt], finer, errors[in_doubt] + bounds[level], level)
        values = values.copy()
        values[in_doubt], errors[in_doubt] = finer, bounds[level]
        yield values


def _check_bounds(coarse: Array, fine: Array, allowed: Array, level: int) -> None:
    if np.any((fine < coarse - allowed) | (fine > coarse + allowed)):
        raise Stalled(
            f"error_bounds do not hold: level {level} differs from a coarser one by more than "
            "the sum of their bounds; widen them or leave them out"
        )
