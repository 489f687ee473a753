"""What the checks of a method's assumptions share.

A check returns a doubt, as a sentence that names the method to use instead, or None. A doubt
becomes the result's `message` and a `ConvergenceWarning`, and leaves the run without an answer.
"""

import copy
import dataclasses
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from scipy.special import ndtr

from rare_events._steps.design_points.search import NoDesignPoint
from rare_events._steps.run import Run, Stalled
from rare_events._util.types import Array
from rare_events.results.result import ConvergenceWarning, Result

USE_ESTIMATE = "use `estimate` instead"

# Fewer effective samples than a twentieth of those drawn, within these limits, are too few.
_EFFECTIVE_SAMPLES = (5, 25)
_HARMLESS_COV = 0.1
# At this many times a plane's probability, a third of the intervals miss unless they are narrow.
_LARGEST_GAIN, _SETTLED_COV = 5.0, 0.05
# With less than this, subset simulation's interval misses too often even on a half-space.
_CHAINS, _SAMPLES, _DISTINCT_SEEDS, _LARGEST_COV = 10, 200, 5, 0.8
_NAMES_SHOWN = 3


def report(run: Run, doubt: str | None, check: bool) -> Result:
    """The result of a finished run. Without `check`, a doubt only warns the estimator's caller."""
    if not doubt:
        return run.result
    warnings.warn(f"{run.method}: {doubt}", ConvergenceWarning, stacklevel=3)
    message = "; ".join(filter(None, [doubt, run.result.message]))
    if check:
        return dataclasses.replace(run.result, message=message, converged=False, cov=None)
    return dataclasses.replace(run.result, message=message)


def first_doubt(*checks: Callable[[], str | None]) -> str | None:
    """Run the checks in turn; after one doubt the others would only cost solves."""
    try:
        return next(filter(None, (check() for check in checks)), None)
    except Stalled as reason:
        return f"the method's assumptions are not checked, since {reason}"


def side_generator(run: Run) -> np.random.Generator:
    """Follows from the run's seed but takes nothing from its stream."""
    return np.random.default_rng(copy.deepcopy(run.rng).integers(2**63))


def look(run: Run, points: Array) -> Array:
    """G, counted, or NaN: a model may break at a point that only a check asks for."""
    with np.errstate(all="ignore"):
        values = run.probe(points, forgiving=True)
        # One point's exception takes a vectorised batch with it.
        if len(points) > 1 and np.isnan(values).all():
            values = np.concatenate([run.probe(point[None], forgiving=True) for point in points])
    return values


def discrete_inputs(run: Run) -> str | None:
    if not (names := run.levels[-1].discrete_inputs):
        return None
    shown = ", ".join([*names[:_NAMES_SHOWN], *["…"] * (len(names) > _NAMES_SHOWN)])
    return (
        f"the search for the design point cannot see the steps of a discrete input ({shown}), "
        f"so the probability may be far off: {USE_ESTIMATE}"
    )


def few_effective_samples(effective: float, drawn: int, cov: float, noun: str) -> str | None:
    if effective >= np.clip(drawn / 20, *_EFFECTIVE_SAMPLES) or cov < _HARMLESS_COV:
        return None
    return (
        f"the {drawn:,} {noun} count as only {effective:.1f}, too few to trust the probability "
        f"or its interval: raise `samples`, or {USE_ESTIMATE}"
    )


def few_chains(samples: int, chains: int, distinct: int, cov: float | None = None) -> str | None:
    if chains < _CHAINS or samples < _SAMPLES:
        reason = f"{chains} chains among {samples:,} samples"
    elif distinct < _DISTINCT_SEEDS:
        reason = f"the chains of one step start from only {distinct} different points"
    elif cov is not None and cov > _LARGEST_COV:
        reason = f"{chains} chains leave a coefficient of variation of {cov:.2g}"
    else:
        return None
    return (
        f"too few chains to trust the probability or its error ({reason}): "
        f"raise `samples`, or {USE_ESTIMATE}"
    )


def rare_large_terms(beta: float, probability: float, cov: float, noun: str) -> str | None:
    """A surface that bends towards the origin gives a few draws weights that most runs lack."""
    plane = ndtr(-beta)
    if probability <= _LARGEST_GAIN * plane or cov < _SETTLED_COV:
        return None
    return (
        f"the probability is far above the {plane:.2g} of a plane through the design point, so "
        f"rare {noun} carry it, and it may be too low with too narrow an interval: "
        f"raise `samples`, or {USE_ESTIMATE}"
    )


@contextmanager
def advice_if_search_fails(run: Run, preface: str = "") -> Iterator[None]:
    try:
        yield
    except NoDesignPoint as reason:
        raise Stalled(f"{preface}{reason}; {discrete_inputs(run) or USE_ESTIMATE}") from None


def interval_of_certain_failure(samples: int) -> tuple[float, float]:
    """Clopper and Pearson's, where every sample failed and so the variance looks like zero."""
    return 0.025 ** (1 / samples), 1.0


def in_words(run: Run, point: Array) -> str:
    """The inputs that are furthest from their medians."""
    problem = run.levels[-1]
    physical = problem.to_physical(point[None])[0]
    extreme = np.sort(np.argsort(-np.abs(point))[:_NAMES_SHOWN])
    shown = [f"{problem.names[k]} = {physical[k] + 0.0:.4g}" for k in extreme]
    return f"({', '.join(shown + ['…'] * (len(point) > _NAMES_SHOWN))})"
