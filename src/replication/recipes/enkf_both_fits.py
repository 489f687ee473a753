"""One particle run of the EnKF, ended once with each family of densities."""

import copy

from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events._steps.sampling.importance import sampled_outcome
from rare_events._util.types import Seed
from rare_events.densities.mixture import FAMILIES
from rare_events.estimators.enkf import evolve, fitted_density
from rare_events.problem import Hierarchy, Problem
from rare_events.results.result import Result


def enkf_both_fits(
    problem: Problem | Hierarchy,
    *,
    samples: int,
    weight_cov: float,
    components: int = 1,
    localization: float | None = None,
    seed: Seed = None,
) -> dict[str, Result]:
    """What `enkf` returns for each `family`, which only adaptive localisation uses earlier."""
    ensemble = None
    with Run("enkf", problem, seed, MAX_EVALUATIONS, progress=False) as shared:
        ensemble = evolve(shared, samples, weight_cov, localization=localization)
    if ensemble is None:
        return dict.fromkeys(FAMILIES, shared.result)
    results = {}
    for family in FAMILIES:
        with copy.copy(shared) as run:
            run.rng = copy.deepcopy(shared.rng)
            density = fitted_density(run, ensemble, family, components)
            run.finish(**sampled_outcome(run, density, len(ensemble)))
        results[family] = run.result
    return results
