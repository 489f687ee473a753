"""A bar in tension, whose probability of failure has a closed form."""

import numpy as np
from scipy import stats

from rare_events import Problem

SCATTER = 0.1  # of the strength's logarithm


class Bar:
    """G = limit − load / (area · strength). It counts its solves and batches."""

    def __init__(self, error=1.0, stops_after=np.inf):
        self.error, self.stops_after, self.solves, self.batches = error, stops_after, 0, 0

    def __call__(self, load, strength, area, limit):
        if self.solves >= self.stops_after:
            raise KeyboardInterrupt
        self.solves, self.batches = self.solves + np.size(load), self.batches + 1
        return limit - self.error * load / (area * strength)


def bar(g=None, scatter=0.2, area=2.5, limit=1.0, **options):
    inputs = {"load": stats.lognorm(scatter, scale=1200), "area": area, "limit": limit}
    inputs["strength"] = stats.lognorm(SCATTER, scale=1200)
    return Problem(g or Bar(), inputs=inputs, **options)


def exact(scatter=0.2, area=2.5, limit=1.0):
    return stats.norm.sf(np.log(area * limit) / np.hypot(scatter, SCATTER))


def assert_meets(result, truth, most_cov=0.06):
    assert result.cov < most_cov
    assert abs(result.probability / truth - 1) < 4 * result.cov
