"""The sizes of the pilots and of the final sample, where no surrogate is used."""

import math
from dataclasses import replace

import numpy as np

from rare_events._adaptive.core.budget import USUAL_COV, Budget, advised_budget
from rare_events._adaptive.core.diagnostics import Estimate, Kind
from rare_events._adaptive.sampled.descent import (
    cost_of_repeating,
    descent_cov,
    repeat_descents,
    sample_prior,
)
from rare_events._adaptive.sampled.proposal import SampledProposal
from rare_events._adaptive.sampled.rounds import ImportanceSample
from rare_events._adaptive.sampled.start import Start, find_start
from rare_events._steps.run import Run, Stalled
from rare_events._steps.sampling.particles import Particles
from rare_events.densities.spiked import SpikedGaussian
from rare_events.estimators.monte_carlo import _clopper_pearson

_PILOTS, _PILOT_GROWTH = 8, 1.5  # the last is 17 times the first; a fit that needs more is lost
_PER_INPUT, _PER_PART = 2, 15  # samples of the first pilot, so that every part gets some failures
# Monte Carlo needs few samples above the first probability, and no descent above the second.
_VERY_COMMON, _COMMON = 0.3, 0.1
_AFFORDABLE = 6  # times the planned size: beyond that, a better density is the cheaper way
# Of the cost of repeated subset simulation: the most to lose on a density that never comes good.
_TRIAL_SHARE = 0.25
_OPTIMISM = 1.5  # a pilot misses its largest weights, and so promises too much
# Shares of the probability that lie out of a sample's reach. The first is lost in the error bar.
# From a pilot that misses the second, no final sample of a few times its size can recover.
_UNSEEN_SHARE, _HOPELESS_SHARE = 0.02, 0.25
_ROUGH = 3  # a single descent may be off by this factor, or by so many standard errors
_DISAGREEMENT = 1.5  # times the upper end of an interval: more than chance explains
# Beyond this relative variance the weights are so skewed that intervals must be 1.6 times as wide.
_DOUBTFUL_VARIANCE, _SKEWED_FREEDOM, _HOPELESS_SHORTFALL = 40, 3, 2


def sample_directly(budget: Budget, target_cov: float, samples: int) -> Estimate:
    """The estimate without a surrogate. Spending the budget is a normal end."""
    run, has_budget = budget.run, budget.ends_the_run
    with budget.enforced():
        try:
            return _sample(run, target_cov, samples, has_budget)
        except Stalled:
            if has_budget and run.remaining < samples + 4 * run.dimension:
                used_up = f"the budget of {budget.total:,g} is used up; try twice as much"
                raise Stalled(used_up) from None
            raise


def _sample(run: Run, target_cov: float, samples: int, has_budget: bool) -> Estimate:
    # With a budget the density is fitted as for the usual target, and the rest goes to its sample.
    planned = max(target_cov, USUAL_COV) if has_budget else target_cov
    prior = sample_prior(run, -1, samples)
    if _is_common(prior, planned):
        return _monte_carlo(run, prior, target_cov, has_budget)
    start = find_start(run, prior, planned)
    proposal = SampledProposal(run, start)
    final = _importance_sampling(run, proposal, start, planned, samples, has_budget)
    rival = _cost_of_last_resort(start, proposal.probability, planned, samples)
    estimate = None
    if final is None and not (has_budget and rival > run.remaining):
        estimate = _last_resort(run, start, proposal.probability, planned)
    if estimate is None:
        final = final or ImportanceSample(run, proposal.density)
        final.complete("final", target_cov, math.inf, has_budget)
        estimate = final.estimate()
        is_blind = final.probability == 0 or _unseen_share(final, start) > _UNSEEN_SHARE
        if final.relative_variance > _DOUBTFUL_VARIANCE or estimate.cov is None:
            estimate = replace(estimate, cov=final.cov, degrees_of_freedom=_SKEWED_FREEDOM)
        if is_blind or final.shortfall > _HOPELESS_SHORTFALL:
            enough = advised_budget(2 * run.cost, run.dimension)
            estimate = estimate.noting(Kind.UNEVEN_WEIGHTS(enough=enough))
    if (linearised := start.linearised) and linearised.noise:
        estimate = estimate.noting(Kind.NOISE(size=linearised.noise))
    failures = estimate.samples[estimate.values <= 0]
    return replace(estimate, design_point=start.design_point(failures))


def _is_common(prior: Particles, target_cov: float) -> bool:
    """Whether Monte Carlo would be done before a fitted density had paid for itself."""
    share = float(np.mean(prior.g <= 0))
    is_affordable = 1 - share <= share * _AFFORDABLE * len(prior) * target_cov**2
    return share >= _VERY_COMMON or (share >= _COMMON and is_affordable)


def _monte_carlo(run: Run, prior: Particles, target_cov: float, has_budget: bool) -> Estimate:
    sample = ImportanceSample(run, SpikedGaussian.round(np.zeros(run.dimension)))
    sample.add(prior)
    sample.report("monte carlo")
    sample.complete("monte carlo", target_cov, math.inf, has_budget)
    failures = round(sample.probability * len(sample))
    return replace(sample.estimate(), exact_interval=_clopper_pearson(failures, len(sample)))


def _importance_sampling(
    run: Run,
    proposal: SampledProposal,
    start: Start,
    target_cov: float,
    samples: int,
    has_budget: bool,
) -> ImportanceSample | None:
    """Refine the density on pilots until it promises to meet the target; None if it never does.

    The pilot decides, and the final sample is drawn afterwards. Keeping whichever sample looks
    best would favour those that happened to miss their largest weights, and so run low.
    """
    size = max(samples, _PER_INPUT * run.dimension, _PER_PART * len(proposal.parts))
    spent = 0
    for pilots_left in reversed(range(_PILOTS)):
        pilot = ImportanceSample(run, proposal.density)
        pilot.draw(size)
        pilot.report("pilot")
        needed = pilot.needed(target_cov)
        is_affordable = needed <= _AFFORDABLE * size
        proposal.learn(pilot, is_poor=not is_affordable)
        spent += size

        rival = _cost_of_last_resort(start, proposal.probability, target_cov, samples)
        if has_budget:  # half of what is left is kept for the final sample
            rival = min(rival, (run.evaluations + run.remaining / 2) / _TRIAL_SHARE)
        next_size = math.ceil(size * _PILOT_GROWTH)
        is_last = not pilots_left or run.evaluations + next_size > _TRIAL_SHARE * rival
        is_best = is_last and _OPTIMISM * needed < rival
        if (is_affordable or is_best) and _unseen_share(pilot, start) <= _HOPELESS_SHARE:
            final = ImportanceSample(run, proposal.density)
            # The harder the fit was, the longer its rare, large weights can hide.
            final.draw(max(spent, 2 * samples))
            final.report("final")
            most = min(_AFFORDABLE * max(needed, len(final)), rival)
            met = final.complete("final", target_cov, most, has_budget)
            is_spent = has_budget and run.remaining < next_size
            if is_spent or (met and _unseen_share(final, start) <= _UNSEEN_SHARE):
                return final
            proposal.learn(final, is_poor=True)
        if run.evaluations + next_size > _TRIAL_SHARE * rival:
            break
        size = next_size
    return None


def _cost_of_last_resort(start: Start, pooled: float, target_cov: float, samples: int) -> float:
    """Infinite if the descent found no way down, or missed most of what the pilots have found."""
    if not start.probability:
        return math.inf
    solves = -samples * math.log10(start.probability) + samples
    if pooled > start.probability * math.exp(_ROUGH * descent_cov(start.probability, solves)):
        return math.inf
    return cost_of_repeating(start.probability, target_cov)


def _unseen_share(sample: ImportanceSample, start: Start) -> float:
    # The descent may have been led to a mode that turned out not to matter.
    credible = min(_ROUGH * start.probability / sample.probability, 1.0)
    return credible * sample.unseen_share(start.failures)


def _last_resort(run: Run, start: Start, pooled: float, target_cov: float) -> Estimate | None:
    """Repeated subset simulation, unless it misses what the importance samples have found."""
    distrust = "a few weights carry the estimate, so its interval cannot be trusted"
    run.keep(pooled)
    if not len(start.failures):
        raise Stalled(f"{distrust}, and subset simulation finds no way down")
    if (estimate := repeat_descents(run, start.probability, target_cov)) is None:
        return None
    if estimate.interval and pooled > _DISAGREEMENT * estimate.interval[1]:
        run.keep(pooled)
        raise Stalled(f"{distrust}, and subset simulation finds only {estimate.probability:.3g}")
    return estimate.noting(Kind.REPEATED())
