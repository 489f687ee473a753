"""What to spend on which stage. `answer` follows the steps of docs/estimate.md."""

import math

from rare_events._estimate.diagnostics import Estimate, Kind, Severity
from rare_events._estimate.levels import paying_levels
from rare_events._estimate.policy.learning import MOST_PREDICTED_INPUTS, Pipeline
from rare_events._estimate.policy.request import SAMPLING_COST, Request
from rare_events._estimate.policy.sampling import sample_directly
from rare_events._estimate.surrogate.likelihood import FEW_INPUTS
from rare_events._results.run import Run

_MOST_SAMPLED_INPUTS = 10_000  # the points of one gradient then take 800 MB
# A left-out error. Beyond it, among many inputs, one run in four that meets its target is far off.
_CLOSE_FIT = 0.1


def answer(run: Run, request: Request) -> Estimate:
    """The probability, for at most the budget."""
    if run.dimension > _MOST_SAMPLED_INPUTS:
        return Estimate(0.0).noting(Kind.TOO_MANY_INPUTS(most=_MOST_SAMPLED_INPUTS))
    if not _predicts(run, request):
        return sample_directly(run, request)

    pipeline = Pipeline(run, request)
    if refusal := pipeline.refusal():
        return Estimate(0.0).noting(refusal)
    pipeline.explore()
    while pipeline.advance():
        pass
    estimate = pipeline.estimate()
    is_sound = estimate.interval and pipeline.meets_target and not estimate.has(Severity.DOUBT)
    is_close = run.dimension <= FEW_INPUTS or pipeline.surrogate.left_out_error < _CLOSE_FIT
    if (is_sound and is_close) or not request.can_sample(run):
        return estimate
    return sample_directly(run, request).noting(Kind.SAMPLED())


def _predicts(run: Run, request: Request) -> bool:
    """A surrogate pays where solves are scarce, or where something cheaper can teach it."""
    if run.dimension > MOST_PREDICTED_INPUTS and request.can_sample(run):
        return False
    is_scarce = min(request.budget, request.rounds) < math.inf or run.remaining < SAMPLING_COST
    return (
        is_scarce or len(paying_levels(run.levels)) > 1 or bool(request.known or request.gradient)
    )
