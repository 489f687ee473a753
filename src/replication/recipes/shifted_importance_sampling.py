"""An unbiased reference for a problem with one failure mode."""

import numpy as np

from rare_events._util.types import Seed
from rare_events.densities.gaussian import Gaussian
from rare_events.estimators.importance_sampling import importance_sampling
from rare_events.estimators.sis import mlsis
from rare_events.problem import Hierarchy
from rare_events.results.result import Result

_PILOT_SAMPLES = 2000


def shifted_importance_sampling(levels: Hierarchy, *, samples: int, seed: Seed = None) -> Result:
    """Sample φₙ shifted to the mean failure, which MLSIS finds on the four coarsest levels.

    The pilot only places the density, so its own bias does not reach the estimate.
    """
    rng = np.random.default_rng(seed)
    pilot = mlsis(
        levels[:4], samples=_PILOT_SAMPLES, kernel="vmfn", check=False, seed=rng, progress=False
    )
    centre = pilot.failure_samples.mean(axis=0)
    shifted = Gaussian(np.pad(centre, (0, levels.dimension - len(centre))))
    return importance_sampling(
        levels, density=shifted, samples=samples, check=False, seed=rng, progress=False
    )
