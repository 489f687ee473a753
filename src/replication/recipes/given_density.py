"""Importance sampling in one dimension from a density that a study spells out."""

from rare_events._util.types import Seed
from rare_events.densities.gaussian import Gaussian
from rare_events.densities.student_t import StudentT
from rare_events.estimators.importance_sampling import importance_sampling
from rare_events.problem import Hierarchy
from rare_events.results.result import Result


def given_density(
    levels: Hierarchy,
    *,
    samples: int,
    mean: float,
    variance: float,
    degrees_of_freedom: float,
    seed: Seed = None,
) -> Result:
    """A Student's t with the shape `variance`; 0 degrees of freedom stand for the Gaussian."""
    density = (
        StudentT(mean, variance, degrees_of_freedom)
        if degrees_of_freedom
        else Gaussian(mean, variance)
    )
    return importance_sampling(levels, density=density, samples=samples, check=False, seed=seed)
