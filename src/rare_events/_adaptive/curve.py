"""The probability of failure as a function of a constant."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import cycle
from typing import Any

import numpy as np

from rare_events._adaptive.core.budget import FEWEST_CORRECTIONS, check_budget
from rare_events._adaptive.core.diagnostics import Finding, Severity
from rare_events._adaptive.core.spread import farthest_first
from rare_events._adaptive.known.sources import listed_sources
from rare_events._adaptive.sweep import Sweep, check_constant
from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.problem import Hierarchy, Problem, as_hierarchy
from rare_events.results.answers import _Record
from rare_events.results.result import _NO_ANSWER, ConvergenceWarning, Result

_LEAST_LEFT = 0.85  # of the solves reserved for corrections, if the search for modes needs more
_LEARNING_SHARE = 0.55  # of the budget; the corrections at one value teach the others too


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """What `curve` returns."""

    name: str
    values: tuple[float, ...]
    results: tuple[Result, ...]
    cost: float
    message: str
    _record: _Record = field(kw_only=True)

    @property
    def converged(self) -> bool:
        return all(result.converged for result in self.results)

    @property
    def solves(self) -> dict[str, Array]:
        return self._record.solves

    def __repr__(self) -> str:
        lines = [f"curve over {self.name}, cost {self.cost:,.0f}"]
        for value, result in zip(self.values, self.results, strict=True):
            answer = _NO_ANSWER
            if result.interval:
                answer = f"probability {result.probability:.4g}, "
                answer += "95% interval [{:.4g}, {:.4g}]".format(*result.interval)
            lines.append(f"{value:g}: {answer}")
        return "\n  ".join([*lines, *filter(None, [self.message])])


def curve(
    problem: Problem | Hierarchy,
    name: str,
    values: Iterable[float],
    *,
    budget: float,
    known: Any = None,
    seed: Seed = None,
    progress: bool | None = None,
) -> Curve:
    """P(G ≤ 0) for several values of a constant input, from one budget.

    Over a limit this is an exceedance curve, and over a load a fragility curve. One predictor of G
    learns from the solves at all values, and each value gets its own correction and interval.

    Args:
        problem: the limit state, or a hierarchy of its approximations.
        name: one of its constants.
        values: those to give it.
        budget: the most that all of them together may cost, in solves of the finest level.
        known: earlier solves of the same model, as for `estimate`.
        seed: a whole number or a NumPy generator, to repeat a run.
        progress: whether to show a progress bar; by default on long runs in a terminal.

    Returns:
        The `values`, a `Result` for each in `results`, their whole `cost` and `solves`, whether
        all have `converged`, and a `message` with any doubts. `plot` draws it.

    Example:
        >>> from scipy import stats
        >>> from rare_events import Problem, curve
        >>> inputs = {"load": stats.norm(), "limit": 3}
        >>> problem = Problem(lambda load, limit: limit - load, inputs=inputs)
        >>> found = curve(problem, "limit", [3, 4], budget=50, seed=1)
        >>> [f"{result.probability:.0e}" for result in found.results]
        ['1e-03', '3e-05']
    """
    check_constant(levels := as_hierarchy(problem), name)
    given = numbers("values", values)
    if not (ordered := sorted(set(given))):
        raise ValueError("values must hold at least one number")
    budget = checks.positive("budget", budget)
    check_budget(levels, budget, len(ordered), bool(listed_sources(known)))
    spread = _ends_first(ordered)
    with Run("curve", problem, seed, MAX_EVALUATIONS, progress) as run:
        sweep = Sweep(run, name, ordered, budget, known, None)
        reserved = FEWEST_CORRECTIONS * len(ordered) * min(len(levels), 2)
        sizes = sweep.explore(
            spread[:3], min(_LEARNING_SHARE * budget, sweep.left - reserved), may_shift=True
        )
        for value, size in zip(cycle(spread), sizes):
            sweep.learn(value, size)
        sweep.confirm_shift(spread)
        for end in spread[:2]:
            sweep.search_on(end, sweep.left - _LEAST_LEFT * reserved)
        # The ends come last, since the surrogate knows least there.
        estimates = {
            value: sweep.correct(value, sweep.left / (len(spread) - k))
            for k, value in enumerate(spread[::-1])
        }
        results = {value: sweep.result(value, estimates[value]) for value in ordered}
    places: dict[Finding, list[str]] = {finding: [] for finding in sweep.known.findings}
    for value in ordered:
        for finding in estimates[value].findings:
            places.setdefault(finding, []).append(f"{value:g}")
    findings = [
        finding._replace(message=f"at {name} = {', '.join(at)}: {finding.message}")
        if at
        else finding
        for finding, at in places.items()
    ]
    message, in_order = said("curve", findings), tuple(results[value] for value in given)
    return Curve(name, tuple(given), in_order, sweep.cost, message, _record=sweep.record())


def numbers(role: str, given: Any) -> list[float]:
    if isinstance(given, str) or not np.iterable(given):
        raise ValueError(f"{role} must be a sequence of numbers, not {given!r}")
    return [checks.finite(f"each of {role}", value) for value in given]


def said(method: str, findings: Sequence[Finding]) -> str:
    """The message, after a warning if it holds a doubt."""
    message = "; ".join(finding.message for finding in findings)
    if any(finding.severity is not Severity.NOTE for finding in findings):
        warnings.warn(f"{method}: {message}", ConvergenceWarning, stacklevel=3)
    return message


def _ends_first(ordered: list[float]) -> list[float]:
    """Then the middle, the quarters and so on."""
    ranks = np.arange(len(ordered), dtype=float)[:, None]
    later = farthest_first(ranks[1:], ranks[:1], len(ordered) - 1)
    return [ordered[0], *(ordered[int(rank)] for rank in later[:, 0])]
