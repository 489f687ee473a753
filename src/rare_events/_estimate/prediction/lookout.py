"""A search for failure modes that the predictor has overlooked, on the cheapest faithful level."""

import math
from contextlib import suppress

import numpy as np
from numpy.linalg import norm
from scipy.stats import rankdata, siegelslopes

from rare_events._estimate.prediction.contest import MANY_INPUTS
from rare_events._estimate.prediction.ladder import Ladder, limited
from rare_events._estimate.prediction.pool import CERTAIN
from rare_events._estimate.prediction.predictor import Predictor
from rare_events._estimate.survey import Survey
from rare_events._results.run import Run, Stalled
from rare_events._types import Array
from rare_events.sampling.particles import evaluated

_SCOUTS = 300  # about four of them fall into a mode at the reach
_BUDGET_SHARE = 0.2  # of what is left; with less than twice the scouts, no search is made
_MOST_GRADIENTS = 60  # enough to follow a few failures to their design points
_COMPARED = 64  # solves that show whether the coarsest level follows the lowest rung
# Rank correlations. A level that lacks one of two equal modes reaches about 0.65.
_FAITHFUL_RUNG, _FAITHFUL_LEVEL = 0.9, 0.75
# Times the usual error of a level, and a share of G: the error of a mesh stays below one of them.
_DROP, _LEAST_DROP = 50.0, 0.25
_INSIDE = 0.5  # a mode is confirmed this far beyond its design point, as the levels differ
_APART = 0.5  # about the cosine of the angle between two modes that no one trend can follow
_SLIGHT = 0.5  # a mode this near the reach holds about 1% of the probability


def overlooked_modes(run: Run, ladder: Ladder, predictor: Predictor, reach: float) -> int | None:
    """How many modes fail on the finest level where the predictor expects none.

    None if the budget does not allow a search.
    """
    level = _faithful_level(run, ladder, predictor)
    affordable = _BUDGET_SHARE * min(ladder.left / run.levels.costs[level], run.remaining)
    if affordable < 2 * _SCOUTS:
        return None
    survey, inputs = Survey(run, reach), run.levels[level].dimension
    points = np.clip(survey.scout_density.sample(_SCOUTS, run.rng), -reach - 0.5, reach + 0.5)
    points[:, inputs:] = 0
    points = points[predictor.margins(points) > CERTAIN]
    allowed = min(affordable, _SCOUTS + _MOST_GRADIENTS * (inputs + 10))
    before = run.evaluations
    with limited(run, allowed), suppress(Stalled):
        if len(points):
            survey.locate(evaluated(run, points, level), level)
    run.record("search", level, solves=run.evaluations - before)

    modes = [mode for mode in survey.modes if 0 < mode.beta < reach - _SLIGHT]
    modes = sorted(modes, key=lambda mode: mode.beta)[: int(min(ladder.left / 2, len(modes)))]
    if not modes:
        return 0
    inside = np.array([mode.centre * (1 + _INSIDE / mode.beta) for mode in modes])
    others = int((inside @ inside[0] < _APART * norm(inside, axis=1) ** 2).sum())
    if others and level == ladder.levels[-1] and run.dimension > MANY_INPUTS:
        return others  # a trend follows one mode, even if it now and then predicts another
    inside = inside[predictor.margins(inside) > CERTAIN]
    if not len(inside):
        return 0
    return int((predictor.combined(ladder.solve("search", len(ladder) - 1, inside)) <= 0).sum())


def _faithful_level(run: Run, ladder: Ladder, predictor: Predictor) -> int:
    """The cheapest level whose G rises and falls with the finest level's."""
    for level, rung in zip(ladder.levels[:0:-1], predictor.rungs[:0:-1], strict=True):
        coarse, fine = rung.below[:, 0], rung.values[:, 0]
        if not _rank_correlation(coarse, fine) >= _FAITHFUL_RUNG or _has_drop(coarse, fine):
            return level
    lowest, rung = ladder.levels[0], predictor.rungs[0]
    points = rung.points[:_COMPARED]
    affordable = _BUDGET_SHARE * min(ladder.left / run.levels.costs[0], run.remaining)
    if len(ladder) == 1 or lowest == 0 or affordable < 2 * _SCOUTS:
        return lowest
    coarsest = run.evaluate(points, 0)
    run.record("search", 0, solves=len(points))
    agreement = _rank_correlation(coarsest, rung.values[:_COMPARED, 0])
    return 0 if agreement >= _FAITHFUL_LEVEL else lowest


def _has_drop(coarse: Array, fine: Array) -> bool:
    """Whether a few fine values lie far below the line that the others follow: a mode's trace."""
    is_finite = np.isfinite(coarse) & np.isfinite(fine)
    coarse, fine = coarse[is_finite][:_COMPARED], fine[is_finite][:_COMPARED]
    if len(np.unique(coarse)) < 2:
        return True
    slope, intercept = siegelslopes(fine, coarse)
    errors = fine - slope * coarse - intercept
    usual = max(_DROP * np.median(abs(errors)), _LEAST_DROP * np.median(abs(fine)))
    return bool((errors < -np.maximum(usual, _LEAST_DROP * abs(fine))).any())


def _rank_correlation(first: Array, second: Array) -> float:
    a, b = (rankdata(values) - (len(values) + 1) / 2 for values in (first, second))
    return float(a @ b / (math.sqrt((a @ a) * (b @ b)) or 1.0))
