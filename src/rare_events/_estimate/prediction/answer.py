"""From the rounds to an answer, to plain sampling, or to a statement of why there is none."""

import math
from dataclasses import replace
from typing import Any, NoReturn

from rare_events._estimate.adaptive import NOISE, sample_adaptively
from rare_events._estimate.noise import measure_noise
from rare_events._estimate.prediction.contest import MANY_INPUTS
from rare_events._estimate.prediction.ladder import limited
from rare_events._estimate.prediction.lookout import overlooked_modes
from rare_events._estimate.prediction.rounds import Rounds
from rare_events._results.run import Run, Stalled
from rare_events.sampling.particles import Particles

SAMPLING_COST = 6000  # solves that `sample_adaptively` needs on an ordinary problem
DISTRUST = "the predictor of G cannot be trusted"

_MOST_INPUTS = 1000  # beyond, the predictor's own time and memory outgrow any saving
# Relative variances times cost. Sampling alone reaches the second on an ordinary problem, with its
# search, and the third on a hard one.
_POOR, _USELESS, _HOPELESS = 1.0, 10.0, 40.0
_UNTRUSTED_COV = 0.3  # beyond it the error bar is itself a guess
_FEWEST_CHECKS = 8  # correcting solves; fewer say next to nothing about the predictor
_USEFUL_COV = 0.1  # what the advised budget aims at
_OVERLOOKED = "a search found a failure mode that the predictor had overlooked"
_FLAT = "G has the same value at every safe point"
_RETURN_A_MARGIN = "return a margin that shrinks as failure comes nearer"
_CAUSES = "many inputs, a jump, noise or a misleading coarse level"


def predict_and_correct(run: Run, budget: float, target_cov: float, samples: int) -> dict[str, Any]:
    """The fields of a result that costs at most `budget`, which may be infinite."""
    if run.dimension > _MOST_INPUTS:
        reason = f"G is not predicted for more than {_MOST_INPUTS:,} inputs"
        if (outcome := _by_sampling(run, budget, target_cov, samples, reason)) is None:
            raise Stalled(f"{reason}; sampling alone takes at least {SAMPLING_COST:,} solves")
        return outcome

    rounds = Rounds(run, budget, target_cov)
    if not rounds.total:
        raise Stalled(f"{_limit(run, budget)} does not cover one solve on each level")
    rounds.scout()
    while rounds.learn():
        if rounds.is_full and _can_sample(run, budget):
            break
    rounds.settle()
    overlooked = overlooked_modes(run, rounds.ladder, rounds.predictor, rounds.region.reach)
    if overlooked and _can_sample(run, budget):
        outcome = _by_sampling(run, budget, target_cov, samples, _OVERLOOKED)
        if outcome is not None:
            return outcome
    while rounds.has_failure and not rounds.meets_target and rounds.correct():
        if _sampling_is_cheaper(run, rounds) and _can_sample(run, budget):
            break

    if not rounds.meets_target and _can_sample(run, budget):
        reason = f"G proved hard to predict ({_CAUSES})"
        outcome = _by_sampling(run, budget, target_cov, samples, reason)
        if outcome is not None and outcome["cov"] < rounds.ledger.cov:
            return outcome
    if not rounds.ledger.probability > 0:
        _give_up(run, budget, rounds)
    points, values = rounds.predictor.solved
    outcome = rounds.ledger.outcome() | {
        "samples": points,
        "values": values,
        "standard_design_point": rounds.region.design_point(),
    }
    if rounds.predictor.rungs[-1].values.shape[1] > 1:
        failures = outcome["failures"]
        components = rounds.predictor.components_given_failure(failures.points)
        outcome["failures"] = replace(failures, components=components)
    remark = _remark(run, rounds, overlooked)
    if _can_sample(run, budget) and (
        noise := measure_noise(run, Particles(points, values[:, None]))
    ):
        remark = "; ".join(filter(None, [remark, NOISE.format(noise)]))
    if not rounds.meets_target and budget - run.cost > run.remaining:
        run.keep(**outcome)
        raise Stalled("; ".join(filter(None, [f"{_limit(run, budget)} is used up", remark])))
    return outcome | {"message": remark}


def _can_sample(run: Run, budget: float) -> bool:
    return min(budget - run.cost, run.remaining) >= SAMPLING_COST


def _sampling_is_cheaper(run: Run, rounds: Rounds) -> bool:
    """One round with a rare, large weight is no reason to give up, so the median decides first."""
    ledger = rounds.ledger
    if not rounds.is_tested or rounds.corrections_needed < SAMPLING_COST / 2:
        return False
    is_overdue = run.cost > SAMPLING_COST and ledger.cov**2 * run.cost > _HOPELESS
    return is_overdue or ledger.usual_work > _USELESS


def _by_sampling(
    run: Run, budget: float, target_cov: float, samples: int, reason: str
) -> dict[str, Any] | None:
    """Adaptive importance sampling; None if the budget ends before it has an error bar."""
    is_budget_nearer = budget - run.cost < run.remaining
    try:
        with limited(run, budget - run.cost):
            outcome = sample_adaptively(run, target_cov, samples)
    except Stalled:
        if not is_budget_nearer:
            raise
        outcome = dict(run._kept)
    notes = [f"{reason}, so the finest level was sampled instead", outcome.get("message")]
    return outcome | {"message": "; ".join(filter(None, notes))} if "cov" in outcome else None


def _remark(run: Run, rounds: Rounds, overlooked: int | None) -> str:
    cov = rounds.ledger.cov
    if overlooked:
        enough = f"a budget of about {2 * SAMPLING_COST:,} may be enough"
        return f"{DISTRUST}: {_OVERLOOKED}, so the estimate is probably too low; {enough}"
    values = rounds.predictor.solved[1]
    safe = values[values > 0]
    if len(safe) >= _FEWEST_CHECKS and safe.min() == safe.max():
        return f"{DISTRUST}: {_FLAT}, so the interval may be too narrow; {_RETURN_A_MARGIN}"
    if cov > _UNTRUSTED_COV or rounds.ledger.solves < _FEWEST_CHECKS:
        return f"{DISTRUST}, so the interval may be too narrow; {_advice(run, cov)}"
    is_wide = cov > _USEFUL_COV and rounds.ledger.solves * cov**2 > _POOR / 2
    if is_wide or rounds.ledger.solve_variance > _POOR:
        return (
            f"G is hard to predict ({_CAUSES}), so the estimate rests mostly on importance sampling"
        )
    if overlooked is None and run.dimension > MANY_INPUTS:
        return "with so many inputs G is predicted by a trend, which follows only one failure mode"
    return ""


def _give_up(run: Run, budget: float, rounds: Rounds) -> NoReturn:
    points, values = rounds.predictor.solved
    if rounds.has_failure:
        run.keep(min(rounds.pool.probability, 1.0), samples=points, values=values)
        reason = f"{DISTRUST}: the probability is its guess, which the solves could not confirm"
    else:
        run.keep(0.0, samples=points, values=values)
        reason = f"no failure was found, and the least G was {values.min():.3g}"
    raise Stalled(f"{reason}; {_limit(run, budget)} is used up, and {_advice(run, math.inf)}")


def _limit(run: Run, budget: float) -> str:
    if budget - run.cost <= run.remaining:
        return f"the budget of {budget:,g}"
    return f"the budget max_evaluations={run.max_evaluations:,}"


def _advice(run: Run, cov: float) -> str:
    """A predictor needs a few solves for each input; one that had them calls for sampling."""
    least = 100 + 5 * run.dimension
    enough = max(least, 2 * run.cost, min(run.cost * (cov / _USEFUL_COV) ** 2, 2 * SAMPLING_COST))
    if 2 * run.cost < least:
        enough = least
    return f"a budget of about {float(f'{enough:.2g}'):,.0f} may be enough"
