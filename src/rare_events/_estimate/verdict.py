"""How far the rounds of a run with a surrogate can be believed."""

from dataclasses import replace

import numpy as np

from rare_events._estimate.correction import PooledCorrections
from rare_events._estimate.diagnostics import Estimate, Finding, Kind, advised_budget
from rare_events._estimate.explore.points import CHECK_POINTS
from rare_events._estimate.proposal.predicted import Proposal
from rare_events._estimate.surrogate.likelihood import FEW_INPUTS
from rare_events._results.run import Run
from rare_events._types import Array

FEWEST_TO_JUDGE = 8  # correcting solves; fewer say next to nothing about the surrogate
_UNTRUSTED_COV = 0.4  # beyond it the error bar is itself a guess
_CANCELLED = 0.7  # a cov beyond which the correction has only cancelled the prediction
# A left-out error and a cov. Beyond both, a third of the intervals miss a mode.
_POOR_FIT, _PRECISE = 0.4, 0.05
_FEWEST_EFFECTIVE = 200  # of the pools' thousands; with fewer, their density misses some failures


def verdict(
    run: Run,
    pooled: PooledCorrections,
    proposal: Proposal,
    g: Array,
    has_failure: bool,
    checks: int,
) -> Estimate:
    """`g` holds the run's values on the finest level, and `checks` counts its check points."""
    enough = advised_budget(run.cost, run.dimension, pooled.cov)
    if not has_failure:
        return Estimate(0.0).noting(Kind.NO_FAILURE(least=g.min(initial=np.inf), enough=enough))
    safe = g[(g > 0) & np.isfinite(g)]
    flat = [Kind.FLAT()] if len(safe) >= FEWEST_TO_JUDGE and safe.min() == safe.max() else []
    if pooled.cov > _CANCELLED:
        return Estimate(pooled.guess).noting(Kind.UNCONFIRMED(enough=enough), *flat)
    findings = flat or _doubts(pooled, proposal, checks, run.dimension, enough)
    if checks < min(CHECK_POINTS / 2, run.dimension):
        findings.append(Kind.UNCHECKED())
    return replace(pooled.estimate(), design_point=proposal.design_point()).noting(*findings)


def _doubts(
    pooled: PooledCorrections, proposal: Proposal, checks: int, inputs: int, enough: str
) -> list[Finding]:
    """At most one, the gravest."""
    is_poor_fit = proposal.surrogate.left_out_error > _POOR_FIT and pooled.cov > _PRECISE
    is_untested = round(pooled.effective_solves) < FEWEST_TO_JUDGE
    if pooled.cov > _UNTRUSTED_COV or is_poor_fit or is_untested:
        return [Kind.POOR_SURROGATE(enough=enough)]
    if pooled.pool_size < _FEWEST_EFFECTIVE:
        return [Kind.UNEVEN_WEIGHTS()]
    # Among many inputs even a full set of check points may miss the other side.
    if (checks < CHECK_POINTS / 2 or inputs > FEW_INPUTS) and proposal.lacks_a_side:
        return [Kind.ONE_SIDED(enough=enough)]
    return [Kind.UNEXPLAINED(enough=enough)] * proposal.surrogate.is_unexplained
