"""One call, with no method to choose."""

import math
import warnings

from rare_events import _checks
from rare_events._estimate.adaptive import DOUBT, sample_adaptively
from rare_events._estimate.prediction.answer import (
    DISTRUST,
    SAMPLING_COST,
    predict_and_correct,
)
from rare_events._estimate.prediction.ladder import paying_levels
from rare_events._results.run import MAX_EVALUATIONS, Run
from rare_events._types import Seed
from rare_events.problem import Hierarchy, Problem
from rare_events.result import ConvergenceWarning, Result

_USUAL_COV = 0.05
_COV_WITH_BUDGET = 0.001  # a few hundred solves never reach it, so they are all spent


def estimate(
    problem: Problem | Hierarchy,
    *,
    budget: float | None = None,
    target_cov: float | None = None,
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
        samples: the size of each step of the search for modes; unused while G is predicted.
        seed: a whole number or a NumPy generator, to repeat a run.
        max_evaluations: the most solves, on all levels together. A run that this stops short of
            its target is not converged.
        progress: whether to show a progress bar; by default on long runs in a terminal.

    Returns:
        The result. Its `message` says if the run changed its method or found no failure, and a
        warning is added if the interval is in doubt.

    Example:
        >>> from rare_events import Problem, estimate
        >>> result = estimate(Problem(lambda u: 4 - u[:, 0], 2), budget=100, seed=1)
        >>> print(f"{result.probability:.0e} from {result.evaluations} solves")
        3e-05 from 100 solves
    """
    limit = math.inf if budget is None else _checks.positive("budget", budget)
    if target_cov is None:
        target_cov = _USUAL_COV if budget is None else _COV_WITH_BUDGET
    target_cov = _checks.fraction("target_cov", target_cov)
    samples = _checks.count("samples", samples, 100)
    with Run("estimate", problem, seed, max_evaluations, progress) as run:
        is_scarce = budget is not None or run.max_evaluations < SAMPLING_COST
        if is_scarce or len(paying_levels(run.levels)) > 1:
            run.finish(**predict_and_correct(run, limit, target_cov, samples))
        else:
            run.finish(**sample_adaptively(run, target_cov, samples))
    message = run.result.message
    if run.result.converged and (DOUBT in message or DISTRUST in message):
        warnings.warn(f"estimate: {message}", ConvergenceWarning, stacklevel=2)
    return run.result
