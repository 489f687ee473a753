"""What to spend on which stage. `answer` follows the steps of docs/design.md."""

from rare_events._adaptive.core.budget import Budget
from rare_events._adaptive.core.diagnostics import Estimate, Kind
from rare_events._adaptive.predicted.request import Request
from rare_events._adaptive.predicted.schedule import MOST_PREDICTED_INPUTS, Pipeline
from rare_events._adaptive.sampled.schedule import sample_directly
from rare_events._adaptive.surrogate.likelihood import FEW_INPUTS
from rare_events._steps.run import Run
from rare_events._util.types import Array

_MOST_SAMPLED_INPUTS = 10_000  # the points of one gradient then take 800 MB
# A left-out error. Beyond it, among many inputs, one run in four that meets its target is far off.
_CLOSE_FIT = 0.1
# On a coarse level, and on one of very many inputs, whose solves fill the surrogate sooner.
_COARSE_FIT, _COARSE_FIT_OF_MANY, _MANY_INPUTS = 0.2, 0.3, 100


def answer(run: Run, request: Request) -> Estimate:
    """The probability, for at most the budget."""
    if run.dimension > _MOST_SAMPLED_INPUTS:
        return Estimate(0.0).noting(Kind.TOO_MANY_INPUTS(most=_MOST_SAMPLED_INPUTS))
    budget = request.budget_of(run)
    if not _predicts(budget, request):
        return sample_directly(budget, request.target_cov, request.samples)

    pipeline = Pipeline(run, request)
    if refusal := pipeline.refusal():
        return Estimate(0.0).noting(refusal)
    pipeline.explore()
    while pipeline.advance():
        pass
    estimate = pipeline.estimate()
    is_sound = estimate.interval and pipeline.meets_target
    is_trusted = is_sound and _fits_closely(pipeline.surrogate.left_out_errors, run.dimension)
    if is_trusted or not budget.can_sample:
        return estimate
    return sample_directly(budget, request.target_cov, request.samples).noting(Kind.SAMPLED())


def _fits_closely(errors: Array, inputs: int) -> bool:
    coarse = _COARSE_FIT if inputs <= _MANY_INPUTS else _COARSE_FIT_OF_MANY
    return inputs <= FEW_INPUTS or bool(errors[-1] < _CLOSE_FIT and errors.max() < coarse)


def _predicts(budget: Budget, request: Request) -> bool:
    """A surrogate pays where solves are scarce, or where something cheaper can teach it."""
    if budget.run.dimension > MOST_PREDICTED_INPUTS and budget.can_sample:
        return False
    return budget.is_scarce or len(budget.levels) > 1 or bool(request.known or request.gradient)
