"""A surrogate of solves that are all at hand, where `estimate` fits one round by round."""

import math
from collections.abc import Sequence

import numpy as np

from rare_events._adaptive.core.solves import Solves
from rare_events._adaptive.surrogate import Surrogate

# A share of the solves, and steps of the optimiser. The first fit's forecasts calibrate the second.
_FITS = ((0.75, 50), (1.0, 50))


def fitted_afresh(
    surrogate: Surrogate, solves: Sequence[Solves], rng: np.random.Generator
) -> Surrogate:
    for share, steps in _FITS:
        sizes = ((own, math.ceil(share * len(own))) for own in solves)
        surrogate = surrogate.fit(
            [Solves(own.points[:n], own.values[:n]) for own, n in sizes], steps, rng
        )
    return surrogate
