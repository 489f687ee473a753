"""One call, with no method to choose."""

import math
import warnings
from collections.abc import Callable
from typing import Any

from rare_events._adaptive.core.budget import USUAL_COV
from rare_events._adaptive.core.diagnostics import Severity
from rare_events._adaptive.predicted.request import Request
from rare_events._adaptive.with_known import answer_with
from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events._util import checks
from rare_events._util.types import Seed
from rare_events.problem import Hierarchy, Problem
from rare_events.results.result import ConvergenceWarning, Result

_COV_WITH_BUDGET = 0.001  # a few hundred solves never reach it, so they are all spent


def estimate(
    problem: Problem | Hierarchy,
    *,
    budget: float | None = None,
    target_cov: float | None = None,
    known: Any = None,
    rounds: int | None = None,
    gradient: Callable[..., Any] | None = None,
    samples: int = 500,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """P(G ≤ 0) with a 95% interval, and no method to choose.

    Where solves are scarce it learns to predict G, and corrects the predicted probability with
    solves chosen at random, so that the interval includes the predictor's error. Solves count as
    scarce with a `budget`, with `max_evaluations` below 6,000, or in a hierarchy with a level
    that costs at most a quarter of the finest; such levels then join in the prediction.
    Otherwise, or if G proves hard to predict and the budget allows, it searches for the failure
    modes and fits an importance density to them, which takes a few thousand solves.

    Args:
        problem: the limit state, or a hierarchy of its approximations.
        budget: the most that the run may cost, in solves of the finest level. Spending it is a
            normal end.
        target_cov: the coefficient of variation at which to stop. By default 0.05, and with a
            budget 0.001, which gives the best answer for that cost.
        known: earlier solves of the same model, even under other distributions or constants: a
            result of `estimate`, `curve` or `design`, the path of a journal or a CSV file, a table
            of named columns, or a list of these. They teach the predictor, and `budget` counts
            only new solves.
        rounds: the most batches of solves on each level, at least 2. It needs a `budget`.
        gradient: takes one point's inputs, as an array or by name, and returns the partial
            derivatives of the finest level's G, as for `form`. It is called once after each of
            the first 300 solves there, and is not counted in the budget.
        samples: the size of each step of the search for modes; unused while G is predicted.
        seed: a whole number or a NumPy generator, to repeat a run.
        max_evaluations: the most solves, on all levels together. A run that this stops short of
            its target is not converged.
        progress: whether to show a progress bar; by default on long runs in a terminal.

    Returns:
        The result. Its `message` says if the run changed its method or found no failure, and a
        run whose interval is in doubt gives no answer.

    Example:
        >>> from rare_events import Problem, estimate
        >>> result = estimate(Problem(lambda u: 4 - u[:, 0], 2), budget=100, seed=1)
        >>> print(f"{result.probability:.0e} from {result.evaluations} solves")
        3e-05 from 100 solves
    """
    request = _request(budget, target_cov, rounds, gradient, samples)
    with Run("estimate", problem, seed, max_evaluations, progress) as run:
        found, further = answer_with(run, request, known)
        run.finish(**found.fields(), **further)
        if found.has(Severity.FAILURE) or found.has(Severity.WARNING):
            subject = "estimate did not converge" if found.has(Severity.FAILURE) else "estimate"
            warnings.warn(f"{subject}: {found.message}", ConvergenceWarning, stacklevel=2)
    return run.result


def _request(
    budget: float | None,
    target_cov: float | None,
    rounds: int | None,
    gradient: Callable[..., Any] | None,
    samples: int,
) -> Request:
    if gradient is not None and not callable(gradient):
        raise ValueError(f"gradient must be callable, not {gradient!r}")
    if rounds is not None and budget is None:
        raise ValueError("rounds needs a budget, which is shared out among them")
    if target_cov is None:
        target_cov = USUAL_COV if budget is None else _COV_WITH_BUDGET
    return Request(
        budget=math.inf if budget is None else checks.positive("budget", budget),
        target_cov=checks.fraction("target_cov", target_cov),
        samples=checks.count("samples", samples, 100),
        rounds=math.inf if rounds is None else checks.count("rounds", rounds, 2),
        gradient=gradient,
    )
