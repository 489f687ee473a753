"""What to spend on which stage. `answer` follows the steps of docs/estimate.md."""

import math

from rare_events._estimate.diagnostics import Estimate, Kind
from rare_events._estimate.levels import paying_levels
from rare_events._estimate.policy.learning import MOST_PREDICTED_INPUTS, Pipeline
from rare_events._estimate.policy.request import SAMPLING_COST, Request
from rare_events._estimate.policy.sampling import sample_directly
from rare_events._estimate.surrogate.likelihood import FEW_INPUTS
from rare_events._results.run import Run
from rare_events._types import Array

_MOST_SAMPLED_INPUTS = 10_000  # the points of one gradient then take 800 MB
# A left-out error. Beyond it, among many inputs, one run in four that meets its target is far off.
_CLOSE_FIT = 0.1
# On a coarse level, and on one of very many inputs, whose solves fill the surrogate sooner.
_COARSE_FIT, _COARSE_FIT_OF_MANY, _MANY_INPUTS = 0.2, 0.3, 100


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
    is_sound = estimate.interval and pipeline.meets_target
    if (
        is_sound and _fits_closely(pipeline.surrogate.left_out_errors, run.dimension)
    ) or not request.can_sample(run):
        return estimate
    return sample_directly(run, request).noting(Kind.SAMPLED())


def _fits_closely(errors: Array, inputs: int) -> bool:
    coarse = _COARSE_FIT if inputs <= _MANY_INPUTS else _COARSE_FIT_OF_MANY
    return inputs <= FEW_INPUTS or bool(errors[-1] < _CLOSE_FIT and errors.max() < coarse)


def _predicts(run: Run, request: Request) -> bool:
    """A surrogate pays where solves are scarce, or where something cheaper can teach it."""
    if run.dimension > MOST_PREDICTED_INPUTS and request.can_sample(run):
        return False
    is_scarce = min(request.budget, request.rounds) < math.inf or run.remaining < SAMPLING_COST
    return (
        is_scarce or len(paying_levels(run.levels)) > 1 or bool(request.known or request.gradient)
    )
