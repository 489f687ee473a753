"""Ensembles in the plane, saved with what a figure needs to draw them over the failure domain."""

from collections.abc import Mapping, Sequence

import numpy as np

from rare_events._util.types import Array
from rare_events.problem import Problem
from rare_events.studies.job import Job


def save_ensembles(
    job: Job, problem: Problem, ensembles: Mapping[str, Sequence[Array]], targets: Sequence[float]
) -> None:
    """Each method has one ensemble a target. G is saved on a square that holds them all."""
    points = np.array(list(ensembles.values()))
    ticks = (np.abs(points).max() + 1) * np.linspace(-1, 1, 281)
    grid = np.stack(np.meshgrid(ticks, ticks), axis=-1)
    g, values = (problem(u.reshape(-1, 2)).reshape(u.shape[:-1]) for u in (grid, points))
    job.save_samples(
        methods=list(ensembles),
        targets=targets,
        points=points,
        failed_share=(values <= 0).mean(axis=-1),
        ticks=ticks,
        g=g,
    )
