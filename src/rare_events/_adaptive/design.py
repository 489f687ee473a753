"""The value of a constant at which the probability of failure meets a target."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import cycle
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from rare_events._adaptive.core.budget import FEWEST_CORRECTIONS, advised_budget, check_budget
from rare_events._adaptive.core.diagnostics import Estimate, Kind
from rare_events._adaptive.correction.pool import failure_chance
from rare_events._adaptive.curve import numbers, said
from rare_events._adaptive.known.sources import listed_sources
from rare_events._adaptive.predicted.proposal import PredictedProposal
from rare_events._adaptive.sweep import Sweep, check_constant
from rare_events._adaptive.window import window
from rare_events._steps.run import MAX_EVALUATIONS, Run, Stalled
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.problem import Hierarchy, Problem, as_hierarchy
from rare_events.results.answers import _Record
from rare_events.results.result import Result

_LEARNING_SHARE = 0.6  # of the budget; the corrections share the rest
_OFFSETS = (0.0, -1.0, 1.0)  # of ln P from its target; lessons to both sides teach the slope
_GRID, _MOST_MOVES = 9, 4
_SETTLED = 0.5  # in ln P; a pool serves the values that are so near its own
_POOL_SIZE = 4096
_DIGITS = 5  # of the range, in a value
_WIDENING = 30


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    """What `design` returns."""

    name: str
    value: float | None
    interval: tuple[float, float] | None
    result: Result
    cost: float
    message: str
    target: float
    values: tuple[float, ...]
    results: tuple[Result, ...]
    _record: _Record = field(kw_only=True)
    _predicted: tuple[Array, Array] = field(kw_only=True)

    @property
    def converged(self) -> bool:
        return self.interval is not None

    @property
    def solves(self) -> dict[str, Array]:
        return self._record.solves

    def __repr__(self) -> str:
        lines = [f"design: no {self.name} was found"]
        if self.value is not None and self.interval is not None:
            lines = [f"design: {self.name} = {self.value:.5g}"]
            lines.append("95% interval [{:.5g}, {:.5g}]".format(*self.interval))
        lines.append(
            f"for probability {self.target:.4g}, reliability index {-ndtri(self.target):.4g}"
        )
        return "\n  ".join([*lines, f"cost {self.cost:,.0f}", *filter(None, [self.message])])


def design(
    problem: Problem | Hierarchy,
    name: str,
    bounds: tuple[float, float],
    *,
    budget: float,
    reliability_index: float | None = None,
    probability: float | None = None,
    known: Any = None,
    seed: Seed = None,
    progress: bool | None = None,
) -> Design:
    """The value of a constant input, such as a size, that gives a target reliability.

    The probability should rise or fall steadily between the bounds. The constant takes any real
    value there; to choose among whole numbers or catalogue sizes, use `curve`.

    Args:
        problem: the limit state, or a hierarchy of its approximations.
        name: one of its constants.
        bounds: the least and the greatest value to consider.
        budget: the most that the search may cost, in solves of the finest level.
        reliability_index: the target, as −Φ⁻¹(P).
        probability: or the target as P itself.
        known: earlier solves of the same model, as for `estimate`.
        seed: a whole number or a NumPy generator, to repeat a run.
        progress: whether to show a progress bar; by default on long runs in a terminal.

    Returns:
        The `value`, a 95% `interval` for the value that meets the target exactly, the `result` at
        `value`, the whole `cost` and `solves`, and a `message` with any doubts. If no value
        is found, the first two are None, `converged` is false, and `result` belongs to
        `values[-1]`: the nearest bound, if the target lies beyond them. `plot` draws it.

    Example:
        >>> from scipy import stats
        >>> from rare_events import Problem, design
        >>> inputs = {"load": stats.norm(), "size": 1}
        >>> problem = Problem(lambda load, size: size**2 - load, inputs=inputs)
        >>> round(design(problem, "size", (1, 3), reliability_index=4, budget=60, seed=1).value, 1)
        2.0
    """
    check_constant(levels := as_hierarchy(problem), name)
    if len(ends := sorted(numbers("bounds", bounds))) != 2 or ends[0] == ends[1]:
        raise ValueError(f"bounds must be two different numbers, not {bounds!r}")
    target, budget = _target(reliability_index, probability), checks.positive("budget", budget)
    check_budget(levels, budget, 3, bool(listed_sources(known)))
    goal = math.log(target)
    with Run("design", problem, seed, MAX_EVALUATIONS, progress) as run:
        sweep = Sweep(run, name, ends, budget, known, target)
        predicted = _learn(sweep, run, ends, goal)
        value, estimates = predicted.move_to(goal, _POOL_SIZE), dict[float, Estimate]()
        sweep.search_on(value, sweep.left - 2 * FEWEST_CORRECTIONS)
        # A third correction is for a second that contradicts the target.
        shares = (0.35, 0.6, 1) if sweep.left > 4 * FEWEST_CORRECTIONS else (0.5, 1)
        for share in shares:
            estimates.pop(value, None)  # the last must stay last
            estimates[value] = estimate = sweep.correct(value, share * sweep.left)
            is_settled = _may_be(estimate, target) or (value in ends and estimate.interval)
            if share == 1 or (is_settled and share > shares[0]):
                break
            value = predicted.move_to(goal - predicted.shortfall(estimate), _POOL_SIZE)
        results = {each: sweep.result(each, found) for each, found in estimates.items()}
    findings, interval = [*sweep.known.findings, *estimate.findings], None
    if estimate.interval and _may_be(estimate, target):
        interval = predicted.interval(estimate.interval, goal)
    elif estimate.interval and value in ends and predicted.leads_outward(estimate, goal):
        findings.append(Kind.STOPPED(reason=_out_of_range(name, ends, value, estimate, target)))
    elif estimate.interval:
        findings.append(Kind.OFF_TARGET(enough=advised_budget(budget, levels.dimension)))
    return Design(
        name,
        value if interval else None,
        interval,
        results[value],
        sweep.cost,
        said("design", findings),
        target,
        tuple(results),
        tuple(results.values()),
        _record=sweep.record(),
        _predicted=predicted.nearby(estimate),
    )


def _learn(sweep: Sweep, run: Run, ends: list[float], goal: float) -> "_Prediction":
    """Within the part of the range that matters, which widens again if the goal lies beyond it."""
    predicted = _Prediction(sweep, run, *ends)
    sizes = sweep.explore([*ends, predicted.value], _LEARNING_SHARE * sweep.left)
    low, high = ends
    with suppress(Stalled):
        low, high = window(sweep.solve, sweep.scouted, run.dimension, goal < -1, run.rng)
    is_stale = [low, high] != ends
    for offset in cycle(_OFFSETS):
        if is_stale:
            sweep.narrow(low, high)
            predicted = _Prediction(sweep, run, low, high)
            sizes = sweep.explore([low, high, predicted.value], _LEARNING_SHARE * sweep.left)
        if not sizes or sweep.left < sizes[0] + 2 * FEWEST_CORRECTIONS:
            break
        sweep.learn(value := predicted.move_to(min(goal + offset, goal / 2)), sizes.pop(0))
        is_beyond = value not in ends and value in (low, high) and value == predicted.move_to(goal)
        if is_stale := is_beyond and sweep.left > 5 * FEWEST_CORRECTIONS:
            reach = _WIDENING * (high - low)
            low = max(low - reach * (value == low), ends[0])
            high = min(high + reach * (value == high), ends[1])
    return predicted


class _Prediction:
    """ln P as the surrogate predicts it, from one pool that follows the current `value`."""

    def __init__(self, sweep: Sweep, run: Run, low: float, high: float) -> None:
        self._sweep, self._proposal = sweep, PredictedProposal(run.dimension, run.rng)
        self._grid = np.linspace(low, high, _GRID)
        self._decimals = _DIGITS - math.floor(math.log10(high - low))
        self.value = self._rounded((low + high) / 2)

    def __call__(self, value: float) -> float:
        scores = self._sweep.surrogate_at(value).scores(self._pool.points)
        return math.log(self._pool.weights @ failure_chance(scores) + 1e-300)

    def move_to(self, goal: float, pool_size: int = 0) -> float:
        """To where ln P is `goal`, or to the bound that comes nearest."""
        for _ in range(_MOST_MOVES):
            surrogate = self._sweep.surrogate_at(self.value)
            self._pool = self._proposal.update(surrogate, self._sweep.failures)
            last, self.value = self.value, self._rounded(self._root(goal))
            if last == self.value or abs(self(last) - goal) < _SETTLED:
                break
        if pool_size:
            self._pool = self._proposal.draw(pool_size)
            self.value = self._rounded(self._root(goal))
        return self.value

    def shortfall(self, estimate: Estimate) -> float:
        """By how much ln P at `value` lies above the prediction, as far as that is not noise."""
        if estimate.cov is None:
            return 0.0
        gap = math.log(estimate.probability) - self(self.value)
        return gap * max(1 - estimate.cov**2 / (gap**2 + 1e-300), 0)

    def leads_outward(self, estimate: Estimate, goal: float) -> bool:
        """Whether the prediction, scaled to the estimate at a bound, still points to that bound."""
        return self._root(goal + self(self.value) - math.log(estimate.probability)) == self.value

    def interval(self, probabilities: tuple[float, float], goal: float) -> tuple[float, float]:
        """Where the prediction meets the goal, once scaled to each of these at `value`."""
        here = self(self.value)
        ends = [self._root(goal + here - math.log(end)) for end in probabilities]
        return min(*ends, self.value), max(*ends, self.value)

    def nearby(self, estimate: Estimate) -> tuple[Array, Array]:
        """Values around `value` and their probabilities, scaled to the estimate; for a plot."""
        here = self(self.value)
        values = np.linspace(self._root(here - 1), self._root(here + 1), _GRID)
        return values, estimate.probability * np.exp([self(value) - here for value in values])

    def _root(self, goal: float) -> float:
        """In the grid's nearest cell that has one, or else the bound that comes nearest."""
        gaps: dict[int, float] = {}
        middles = (self._grid[1:] + self._grid[:-1]) / 2
        for cell in np.argsort(abs(middles - self.value), kind="stable").tolist():
            gaps |= {k: self(self._grid[k]) - goal for k in (cell, cell + 1) if k not in gaps}
            if gaps[cell] * gaps[cell + 1] <= 0:
                ends, step = self._grid[cell : cell + 2], 10.0**-self._decimals
                return float(brentq(lambda value: self(value) - goal, *ends, xtol=step))
        # A tie means that the prediction is 0 or 1 throughout, and then the margin decides.
        first, last = abs(gaps[0]), abs(gaps[_GRID - 1])
        if first == last:
            origin = np.zeros((1, self._pool.points.shape[1]))
            first, last = (
                abs(self._sweep.surrogate_at(v).mean(origin)[0]) for v in self._grid[[0, -1]]
            )
        return float(self._grid[0 if first < last else -1])

    def _rounded(self, value: float) -> float:
        """So that the journal knows it again on a processor that rounds differently."""
        if value in self._grid[[0, -1]]:
            return value
        return float(np.clip(round(value, self._decimals), *self._grid[[0, -1]]))


def _target(reliability_index: float | None, probability: float | None) -> float:
    if (reliability_index is None) == (probability is None):
        raise ValueError("give the target as either reliability_index or probability")
    if probability is not None:
        return checks.fraction("probability", probability)
    if not abs(index := checks.finite("reliability_index", reliability_index)) <= 8:
        raise ValueError(f"reliability_index must lie between -8 and 8, not {reliability_index!r}")
    return float(ndtr(-index))


def _may_be(estimate: Estimate, target: float) -> bool:
    """An interval that reaches 1 tells no value from another."""
    low, high = estimate.interval or (0, 1)
    return low <= target <= high < 1


def _out_of_range(
    name: str, ends: list[float], value: float, estimate: Estimate, target: float
) -> str:
    span, found = f"{name} from {ends[0]:g} to {ends[1]:g}", estimate.probability
    verdict = f"every {span} is safer than" if found < target else f"no {span} is as safe as"
    index = f" and the reliability index {-ndtri(found):.3g}" if found < 1 else ""
    return f"{verdict} the target: {value:g} comes nearest, with the probability {found:.3g}{index}"
