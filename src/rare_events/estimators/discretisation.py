"""Is the mesh fine enough? Article II, applied to a hierarchy of one's own."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr

from rare_events._steps.assumptions.diagnostics import discrete_inputs, report
from rare_events._steps.design_points.search import DIFFERENCE_STEP, TOLERANCE, SearchByGradients
from rare_events._steps.run import MAX_EVALUATIONS, Run, Stalled
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.problem import Hierarchy

_ORDERS = (0.1, 30.0)
_SETTLED_WITHIN = 0.3


@dataclass(frozen=True)
class LevelError:
    """FORM on one level. The numbers are None where it found no design point."""

    mesh_size: float
    reliability_index: float | None
    probability: float | None
    relative_error: float | None


@dataclass(frozen=True, repr=False)
class DiscretisationError:
    """Each level's estimated error P_f,h / P_f − 1, coarsest first.

    `reliability_index` and `probability` are FORM's, extrapolated to h = 0 with the observed
    `order`, which is None if the levels differ too little to show one. If `converged` is false,
    `message` says why and there are no error estimates.
    """

    levels: tuple[LevelError, ...]
    order: float | None
    reliability_index: float | None
    probability: float | None
    evaluations: int
    cost: float
    converged: bool
    message: str

    def coarsest_level(self, relative_error: float) -> int | None:
        """The coarsest level that is accurate enough.

        Args:
            relative_error: The largest error to accept, such as 0.05.

        Returns:
            The index from which on every level is this accurate; None if the finest is not.
        """
        allowed = checks.positive("relative_error", relative_error)
        index = None
        for candidate, level in reversed(list(enumerate(self.levels))):
            if level.relative_error is None or abs(level.relative_error) > allowed:
                break
            index = candidate
        return index

    def __repr__(self) -> str:
        if self.converged:
            title = f"order {_shown(self.order, '.2f')}, FORM at h = 0: {self.probability:.4g}"
        else:
            title = "NOT CONVERGED"
        row = "{:>5}  {:>9}  {:>8}  {:>10}  {:>14}".format
        lines = [f"discretisation error: {title}", row("level", "h", "β", "FORM", "relative error")]
        for index, level in enumerate(self.levels):
            beta, probability = _shown(level.reliability_index, ".5f"), level.probability
            size, error = f"{level.mesh_size:.4g}", _shown(level.relative_error, "+.2e")
            lines.append(row(index, size, beta, _shown(probability, ".4e"), error))
        lines.append(f"{self.evaluations:,} evaluations, cost {self.cost:,.0f}")
        return "\n  ".join([*lines, self.message] if self.message else lines)


def discretisation_error(
    hierarchy: Hierarchy,
    *,
    difference_step: float = DIFFERENCE_STEP,
    tolerance: float = TOLERANCE,
    seed: Seed = 0,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> DiscretisationError:
    """Estimate the relative error of the failure probability on each level, without sampling.

    By Proposition 2.11 and Theorem 2.12 of Article II, the probability and its FORM estimate
    converge at the order of the solver. So: run FORM on each level, fit β_h = β + C hˢ to the
    finest three, and take Φ(−β_h)/Φ(−β) − 1 as the error. It is an estimate, not a bound.

    With discrete inputs it does not converge. It follows one failure mode and does not look for
    others: `form` on one level does.

    Args:
        hierarchy: At least three levels. Without `mesh_sizes`, each is taken to halve h.
        difference_step: The half-width of FORM's central differences, in standard deviations.
        tolerance: FORM's. Differences in β below a tenth of it count as noise.
        seed: Fixes the start of the search.
        max_evaluations: The most solves that all levels together may take.
        progress: Whether to show a progress bar; by default on long runs in a terminal.

    Returns:
        The estimated error of each level, and the observed order.

    Example:
        >>> from rare_events import Hierarchy, Problem, discretisation_error
        >>> sizes = [0.4, 0.2, 0.1, 0.05]
        >>> levels = [Problem(lambda u, h=h: 3 + h**2 - u[:, 0], dimension=1) for h in sizes]
        >>> errors = discretisation_error(Hierarchy(levels, mesh_sizes=sizes))
        >>> print(f"{errors.order:.1f}", errors.coarsest_level(0.05))
        2.0 2
    """
    sizes = _mesh_sizes(hierarchy)
    betas: list[float | None] = [None] * len(sizes)
    limit, order = None, None
    with Run("discretisation_error", hierarchy, seed, max_evaluations, progress) as run:
        notes, noise = _form_on_each_level(run, betas, difference_step, tolerance)
        first = max((k + 1 for k, beta in enumerate(betas) if beta is None), default=0)
        if len(sizes) - first < 3:
            raise Stalled(f"FORM must succeed on the three finest levels; {notes[-1]}")
        limit, order, remarks = _extrapolate(sizes[first:], np.array(betas[first:]), noise)
        if hierarchy.mesh_sizes is None:
            remarks.append("h is assumed to halve from level to level")
        run.finish(0.0, message="; ".join(notes + remarks))
    result = report(run, discrete_inputs(run), check=True)
    return DiscretisationError(
        tuple(_level_error(float(h), beta, limit) for h, beta in zip(sizes, betas, strict=True)),
        order,
        limit,
        None if limit is None else float(ndtr(-limit)),
        run.evaluations,
        run.cost,
        result.converged,
        result.message,
    )


def _mesh_sizes(hierarchy: Hierarchy) -> Array:
    if not isinstance(hierarchy, Hierarchy) or len(hierarchy) < 3:
        raise ValueError("hierarchy must be a Hierarchy of at least three levels, to show an order")
    sizes = np.array(hierarchy.mesh_sizes or 0.5 ** np.arange(len(hierarchy)))
    if (np.diff(sizes) >= 0).any():
        raise ValueError(f"mesh_sizes must fall from level to level, not {hierarchy.mesh_sizes}")
    return sizes


def _form_on_each_level(
    run: Run, betas: list[float | None], difference_step: float, tolerance: float
) -> tuple[list[str], float]:
    """Fill in `betas`; return the failures, and the difference in β that may be noise.

    Each search starts at the last design point, so that all levels follow one failure mode.
    """
    failures, noise = [], tolerance / 10
    last: Array | None = None
    for level, problem in enumerate(run.levels):
        search = SearchByGradients(run, level, difference_step=difference_step, tolerance=tolerance)
        warm = [] if last is None else [np.pad(last, (0, problem.dimension - len(last)))]
        for start in [*warm, None]:
            try:
                design = search.find(start)
            except Stalled as reason:
                failure = f"level {level}: {reason}"
            else:
                betas[level], last = design.beta, design.point
                noise = max(noise, 4 * design.roughness)
                break
        else:
            failures.append(failure)
    return failures, noise


def _extrapolate(sizes: Array, betas: Array, noise: float) -> tuple[float, float | None, list[str]]:
    """β at h = 0, the observed order, and what the user should know about them."""
    resolved = np.abs(np.diff(betas)) > noise
    usable = np.flatnonzero(resolved[:-1] & resolved[1:])
    orders = [_observed_order(sizes[k : k + 3], betas[k : k + 3]) for k in usable[-2:]]
    order = orders[-1] if orders else None
    if not resolved[-1]:
        return float(betas[-1]), order, ["the finest levels agree within FORM's tolerance"]
    if not resolved[-2] or order is None:
        raise Stalled("β does not settle on the three finest levels: refine further")
    assumed, remarks = order, []
    if len(orders) == 1:
        remarks = ["no fourth level confirms the order"]
    elif orders[0] is None or abs(orders[0] - order) > _SETTLED_WITHIN:
        # A high order seen once is often β passing a turning point, far from its limit.
        assumed = min(order, 1.0)
        remarks = [f"the order has not settled, so the errors are rough and assume {assumed:.2g}"]
    _, middle, finest = _error_shape(sizes[-3:], betas[-3:], assumed)
    return float(betas[-1] - (betas[-1] - betas[-2]) * finest / (finest - middle)), order, remarks


def _observed_order(sizes: Array, betas: Array) -> float | None:
    """The s of β_h = β + C hˢ through three levels; None if they do not converge."""

    def misfit(order: float) -> float:
        coarse, fine = np.diff(_error_shape(sizes, betas, order)) / np.diff(betas)
        return math.log(fine / coarse)

    if misfit(_ORDERS[0]) <= 0:
        return None
    return brentq(misfit, *_ORDERS) if misfit(_ORDERS[1]) < 0 else _ORDERS[1]


def _error_shape(sizes: Array, betas: Array, order: float) -> Array:
    """hˢ on three levels, up to a factor.

    Its sign alternates if β zigzags, as it does when a point's place in its element alternates.
    """
    return np.array([1, np.sign(np.diff(betas).prod()), 1]) * (sizes / sizes[1]) ** order


def _level_error(size: float, beta: float | None, limit: float | None) -> LevelError:
    if beta is None:
        return LevelError(size, None, None, None)
    with np.errstate(over="ignore"):
        error = None if limit is None else float(np.expm1(log_ndtr(-beta) - log_ndtr(-limit)))
    return LevelError(size, beta, float(ndtr(-beta)), error)


def _shown(value: float | None, spec: str) -> str:
    return "–" if value is None else format(value, spec)
