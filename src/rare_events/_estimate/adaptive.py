"""Adaptive importance sampling: descend, survey the modes, refine a mixture, then sample it."""

import math
from typing import Any

import numpy as np

from rare_events._estimate.descent import (
    cost_of_repeating,
    descent_cov,
    repeat_descents,
    sample_prior,
)
from rare_events._estimate.proposal import Proposal
from rare_events._estimate.start import Start, find_start, with_fresh_witnesses
from rare_events._estimate.tally import Tally
from rare_events._results.run import Run, Stalled
from rare_events.densities.spiked import SpikedGaussian
from rare_events.estimators.monte_carlo import _clopper_pearson
from rare_events.sampling.particles import Particles

_PILOTS, _PILOT_GROWTH = 8, 1.5  # the last is 17 times the first; a fit that needs more is lost
_PER_INPUT, _PER_PART = 2, 15  # samples of the first pilot, so that every part gets some failures
_SOUND_SHORTFALL = 3  # a pilot this much too small for an error bar still shows a trend
_PROGRESS = 0.7  # a pilot's variance over the last one's: above it, more pilots gain too little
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
# Beyond this relative variance the weights are so skewed that intervals were seen to run low.
_DOUBTFUL_VARIANCE = 40
DOUBT = "the importance weights are very uneven, so the interval may be too narrow and too low"
NOISE = (
    "G is not repeatable: it varies by about {:.2g} between solves of one input, "
    "and the probability includes that noise"
)


def sample_adaptively(run: Run, target_cov: float, samples: int) -> dict[str, Any]:
    prior = sample_prior(run, -1, samples)
    if _is_common(prior, target_cov):
        return _monte_carlo(run, prior, target_cov)
    start = find_start(run, prior, target_cov)
    proposal = Proposal(run, start)
    if start.survey.is_cut_short and start.probability:
        start = with_fresh_witnesses(run, start, samples)
    outcome = _importance_sampling(run, proposal, start, target_cov, samples)
    if outcome is None:
        outcome = _last_resort(run, start, proposal.probability, target_cov)
    if start.survey.noise:
        note = NOISE.format(start.survey.noise)
        outcome["message"] = "; ".join(filter(None, [outcome["message"], note]))
    failures = outcome["samples"][outcome["values"] <= 0]
    return outcome | {"standard_design_point": start.survey.design_point(failures)}


def _is_common(prior: Particles, target_cov: float) -> bool:
    """Whether Monte Carlo would be done before a fitted density had paid for itself."""
    share = float(np.mean(prior.g <= 0))
    is_affordable = 1 - share <= share * _AFFORDABLE * len(prior) * target_cov**2
    return share >= _VERY_COMMON or (share >= _COMMON and is_affordable)


def _monte_carlo(run: Run, prior: Particles, target_cov: float) -> dict[str, Any]:
    tally = Tally(run, SpikedGaussian.round(np.zeros(run.dimension)))
    tally.add(prior)
    tally.report("monte carlo")
    tally.complete("monte carlo", target_cov, limit=math.inf)
    failures = int(np.isfinite(tally.log_weights).sum())
    return tally.outcome() | {"interval": _clopper_pearson(failures, len(tally))}


def _importance_sampling(
    run: Run, proposal: Proposal, start: Start, target_cov: float, samples: int
) -> dict[str, Any] | None:
    """Refine the density on pilots until it promises to meet the target; None if it never does.

    The pilot decides, and the final sample is drawn afterwards. Keeping whichever sample looks
    best would favour those that happened to miss their largest weights, and so run low.
    """
    size = max(samples, _PER_INPUT * run.dimension, _PER_PART * len(proposal.parts))
    previous_variance, spent = math.inf, 0
    for pilots_left in reversed(range(_PILOTS)):
        pilot = Tally(run, proposal.density)
        pilot.draw(size)
        pilot.report("pilot")
        needed = pilot.needed(target_cov)
        is_affordable = needed <= _AFFORDABLE * size
        proposal.learn(pilot, is_poor=not is_affordable)
        spent += size

        rival = _cost_of_last_resort(start, proposal.probability, target_cov, samples)
        next_size = math.ceil(size * _PILOT_GROWTH)
        is_last = not pilots_left or run.evaluations + next_size > _TRIAL_SHARE * rival
        is_sound = pilot.shortfall <= _SOUND_SHORTFALL
        has_settled = is_sound and pilot.relative_variance > _PROGRESS * previous_variance
        is_best = (is_last or has_settled) and _OPTIMISM * needed < rival
        if (is_affordable or is_best) and _unseen_share(pilot, start) <= _HOPELESS_SHARE:
            final = Tally(run, proposal.density)
            # The harder the fit was, the longer its rare, large weights can hide.
            final.draw(max(spent, 2 * samples))
            final.report("final")
            met = final.complete(
                "final", target_cov, min(_AFFORDABLE * max(needed, len(final)), rival)
            )
            if met and _unseen_share(final, start) <= _UNSEEN_SHARE:
                is_doubtful = final.relative_variance > _DOUBTFUL_VARIANCE
                return final.outcome() | {"message": DOUBT if is_doubtful else ""}
            proposal.learn(final, is_poor=True)
        if run.evaluations + next_size > _TRIAL_SHARE * rival:
            break
        previous_variance = pilot.relative_variance if is_sound else math.inf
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


def _unseen_share(tally: Tally, start: Start) -> float:
    # The descent may have been led to a mode that turned out not to matter.
    witnessed = min(_ROUGH * start.probability / tally.probability, 1.0)
    return witnessed * tally.unseen_share(start.witnesses)


def _last_resort(run: Run, start: Start, pooled: float, target_cov: float) -> dict[str, Any]:
    """Repeated subset simulation, unless it misses what the importance samples have found."""
    distrust = "a few weights carry the estimate, so its interval cannot be trusted"
    run.keep(pooled)
    if not len(start.witnesses):
        raise Stalled(f"{distrust}, and subset simulation finds no way down")
    outcome = repeat_descents(run, start.probability, target_cov)
    if pooled > _DISAGREEMENT * outcome["interval"][1]:
        run.keep(pooled)
        raise Stalled(f"{distrust}, and subset simulation finds only {outcome['probability']:.3g}")
    return outcome | {"message": "no importance density fitted: by repeated subset simulation"}
